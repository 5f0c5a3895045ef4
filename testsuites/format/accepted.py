"""The file beside a suite that holds its accepted results, a block for each item.

In format 2 every line begins with its item's id. Git can then keep the lines of two branches, in any order, and
no line is taken for another item's. In format 1 the id stands once, above its block.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.errors import Place, mistake
from ...core.files import refuse_conflict_marks
from .items import Item
from .notation import check_format
from .observations import Observation

SUITE_SUFFIX, ACCEPTED_SUFFIX = ".suite", ".accepted"
_TITLE = "# Written by `pattarai accept`: what the grammar gave, which is not always what is right."
FORMAT = 2
# By item id: the text that the result is for, and the result.
Records = dict[str, tuple[str, Observation]]


def accepted_path(suite: Path) -> Path:
    return suite.with_name(suite.name.removesuffix(SUITE_SUFFIX) + ACCEPTED_SUFFIX)


def recordable(actual: Observation, *, with_faults: bool) -> Observation:
    """The result without what differs from run to run. `with_faults` is for suites that cannot mark a known failure."""
    faults = actual.faults if with_faults else []
    return replace(actual, faults=faults, expected="", parses={}, guessed=[], syntax="", edges=0, seconds=0.0)


def needs_record(item: Item, actual: Observation) -> bool:
    """Whether to store a result. A word item that lists all its forms and passes already states its result."""
    return not item.pairing or bool(actual.faults or item.expectations) or not item.pairing.exact


def read_records(lines: Sequence[str], file: str) -> Records:
    if not lines:
        return {}
    refuse_conflict_marks("\n".join(lines), file)
    check_format(lines, file, FORMAT)
    blocks: dict[str, tuple[int, dict[str, Any]]] = {}
    fields: dict[str, Any] = {}
    number = 0
    try:
        for number, line in enumerate(lines, 1):
            if line.startswith("["):
                name, _, line = line[1:].partition("]")
                fields = blocks.setdefault(name, (number, {}))[1]
            if line.strip() and not line.startswith(("#", "format")):
                name, _, value = line.strip().partition(":")
                if name.startswith("word"):
                    words = fields.setdefault("words", {})
                    words[int(name.removeprefix("word") or len(words) + 1)] = json.loads(value)
                else:
                    fields[name] = json.loads(value)
        records = {}
        for name, (number, fields) in blocks.items():  # noqa: B007 (the line of an error)
            fields["words"] = [word for _, word in sorted(fields.get("words", {}).items())]
            records[name] = (fields.pop("text"), _checked(Observation.from_json(fields)))
    except (ValueError, TypeError, LookupError, AttributeError):
        hint = "Delete the item's lines, and accept it again."
        raise mistake(Place(file, number), "this accepted result cannot be read", hint) from None
    return records


def _checked(record: Observation) -> Observation:
    named = [at for pair in record.subjects for at in pair if at] + [at for _, ats in record.diagnostics for at in ats]
    if max(named, default=0) > len(record.words) or record.count < 0:
        raise ValueError
    if record.brackets.count("(") != record.brackets.count(")"):
        raise ValueError
    return record


def record_lines(records: Records, ids: Iterable[str]) -> list[str]:
    """The records of the items with these ids, in this order."""
    blocks = (_block(name, *records[name]) for name in ids if name in records)
    return [_TITLE, f"format {FORMAT}", *(line for block in blocks for line in block)]


def _block(name: str, text: str, result: Observation) -> Iterator[str]:
    yield ""
    fields: Mapping[str, Any] = {"text": text, **result.to_json()}
    for field, value in fields.items():
        for label, part in [(f"word {n}", w) for n, w in enumerate(value, 1)] if field == "words" else [(field, value)]:
            yield f"[{name}] {label}: {json.dumps(part, ensure_ascii=False)}"

"""The file beside a suite that holds its accepted results, a block for each item."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.errors import Place, mistake
from .items import Item
from .notation import FORMAT, check_format
from .observations import Observation

SUITE_SUFFIX, ACCEPTED_SUFFIX = ".suite", ".accepted"
_TITLE = "# Written by `pattarai accept`: what the grammar gave, which is not always what is right."
_INDENT = "    "
# By item id: the text that the result is for, and the result.
Records = dict[str, tuple[str, Observation]]


def accepted_path(suite: Path) -> Path:
    return suite.with_name(suite.name.removesuffix(SUITE_SUFFIX) + ACCEPTED_SUFFIX)


def recordable(actual: Observation, *, with_faults: bool) -> Observation:
    """Without what differs from run to run. `with_faults` is for suites that cannot mark a known failure."""
    faults = actual.faults if with_faults else []
    return replace(actual, faults=faults, expected="", parses={}, guessed=[], syntax="", edges=0, seconds=0.0)


def needs_record(item: Item, actual: Observation) -> bool:
    """An exact word item that passes has said all there is to record."""
    return not item.pairing or bool(actual.faults or item.expectations) or not item.pairing.exact


def read_records(lines: Sequence[str], file: str) -> Records:
    if not lines:
        return {}
    check_format(lines, file)
    blocks: dict[str, tuple[int, dict[str, Any]]] = {}
    fields: dict[str, Any] = {}
    number = 0
    try:
        for number, line in enumerate(lines, 1):
            if line.startswith("["):
                blocks[line.strip()[1:-1]] = (number, fields := {})
            elif line.strip() and not line.startswith(("#", "format")):
                name, _, value = line.strip().partition(":")
                if name == "word":
                    fields.setdefault("words", []).append(json.loads(value))
                else:
                    fields[name] = json.loads(value)
        records = {}
        for name, (number, fields) in blocks.items():  # noqa: B007 (the line of an error)
            records[name] = (fields.pop("text"), _checked(Observation.from_json(fields)))
    except (ValueError, TypeError, LookupError, AttributeError):
        hint = "If git left a conflict here, keep either side. Or delete the item's block, and accept it again."
        raise mistake(Place(file, number), "this accepted result cannot be read", hint) from None
    return records


def _checked(record: Observation) -> Observation:
    named = [at for pair in record.subjects for at in pair if at] + [at for _, ats in record.diagnostics for at in ats]
    if max(named, default=0) > len(record.words) or record.count < 0:
        raise ValueError
    if record.brackets.count("(") != record.brackets.count(")"):
        raise ValueError
    return record


def record_lines(records: Records, items: Sequence[Item]) -> list[str]:
    """In the suite's order, and without the records of items that it no longer has."""
    blocks = (_block(item.id, *records[item.id]) for item in items if item.id in records)
    return [_TITLE, f"format {FORMAT}", *(line for block in blocks for line in block)]


def _block(name: str, text: str, result: Observation) -> Iterator[str]:
    yield ""
    yield f"[{name}]"
    fields: Mapping[str, Any] = {"text": text, **result.to_json()}
    for field, value in fields.items():
        for label, part in [("word", word) for word in value] if field == "words" else [(field, value)]:
            yield f"{_INDENT}{label}: {json.dumps(part, ensure_ascii=False)}"

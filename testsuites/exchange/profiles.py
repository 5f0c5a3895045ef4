"""DELPH-IN tsdb profiles: a folder with a schema, and a file of @-separated rows for each relation."""

import gzip
import json
import os
import re
import shutil
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ...core.encodings.decoding import decoded_lines
from ...core.errors import Place, Problems, mistake
from ...core.files import read_lines
from ..format.items import Item, Judgement
from ..history.runs import Run
from .cells import as_name, cells_of, item_of

_SCHEMA = Path(__file__).parent / "assets" / "relations"
_WELL_FORMED = {Judgement.UNGRAMMATICAL: 0, Judgement.GRAMMATICAL: 1, Judgement.MARGINAL: 2}
_COLUMNS = {"text": "i-input", "judgement": "i-wf"} | {
    name: f"i-{name}" for name in ("gloss", "translation", "author", "date", "category")
}
_OURS = " pattarai:"  # The fields that tsdb has no column for follow this mark in i-comment, as JSON.
# The forms of a date that tsdb can read.
_DATE = re.compile(r"(\d{4}-\d\d?-\d\d?|(\d\d?-)?(\d\d?|[a-z]{3})-\d\d(\d\d)?)( \(?[\d:]+\)?)?")
_ESCAPED = {"\\\\": "\\", "\\n": "\n", "\\s": "@"}
_Row = Mapping[str, object]


def _schema(path: Path) -> dict[str, dict[str, bool]]:
    """Read the schema, which gives each relation's columns and says which of them hold integers."""
    schema: dict[str, dict[str, bool]] = {}
    columns: dict[str, bool] = {}
    for words in filter(None, (line.partition("#")[0].split() for line in read_lines(path))):
        if len(words) == 1 and words[0].endswith(":"):
            columns = schema[words[0][:-1]] = {}
        else:
            columns[words[0]] = ":integer" in words
    return schema


def _rows(
    folder: Path, relation: str, columns: Sequence[str], problems: Problems
) -> Iterator[tuple[Place, dict[str, str]]]:
    paths = [path for path in (folder / relation, folder / f"{relation}.gz") if path.is_file()]
    if not paths:
        return
    path = max(paths, key=lambda path: path.stat().st_mtime)
    try:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as stream:
            lines = list(decoded_lines(stream, str(path)))  # type: ignore[arg-type]
    except (OSError, EOFError, zlib.error) as error:
        raise mistake(Place(str(path)), f"cannot read the file: {error}") from None
    for number, line in enumerate(lines, 1):
        cells = [re.sub(r"\\[\\ns]", lambda match: _ESCAPED[match[0]], cell) for cell in line.split("@")]
        if len(cells) > len(columns):
            problems.error(Place(str(path), number), f"the row has {len(cells)} fields, and the schema {len(columns)}")
        elif line.strip():  # A row may be short, since the Grammar Matrix leaves out the last fields.
            yield Place(str(path), number), dict(zip(columns, cells, strict=False))


def read(path: Path, problems: Problems) -> Iterator[Item]:
    schema = _schema(path / "relations")
    if "i-input" not in schema.get("item", {}):
        raise mistake(Place(str(path / "relations")), "the schema has no relation 'item' with a field 'i-input'")
    items, phenomena, links = (
        list(_rows(path, relation, list(schema.get(relation, {})), problems))
        for relation in ("item", "phenomenon", "item-phenomenon")
    )
    names = {row.get("p-id"): as_name(row.get("p-name", "")) for _, row in phenomena}
    tags: dict[str | None, list[str]] = {}
    for _, row in links:
        tags.setdefault(row.get("i-id"), []).append(names.get(row.get("p-id"), ""))
    for place, row in items:
        cells = {name: row.get(column, "") for name, column in _COLUMNS.items()}
        note, _, ours = row.get("i-comment", "").partition(_OURS)
        cells |= {"id": row.get("i-id", ""), "note": note, "tags": " ".join(tags.get(row.get("i-id"), []))}
        if cells["judgement"].isdecimal() and int(cells["judgement"]) > 1:  # tsdb counts these as neither good nor bad
            cells["judgement"] = Judgement.MARGINAL
        cells["kind"] = "" if cells["text"].startswith("*") else "sentence"
        with suppress(ValueError, AttributeError):
            cells |= {name: str(value) for name, value in json.loads(ours).items()}
        yield item_of(cells, place, problems)


def write_profile(folder: Path, items: Sequence[Item], run: Run | None = None) -> None:
    """Make a profile of the items, with the readings and trees of a run of them. It appears whole or not at all."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise mistake(Place(str(folder)), "this already exists", "Name a new or empty folder.")
    numbers = _numbers(items)
    tags = {tag: n for n, tag in enumerate(dict.fromkeys(tag for item in items for tag in item.tags), 1)}
    links = [(numbers[item.key], tags[tag]) for item in items for tag in item.tags]
    tables: dict[str, list[_Row]] = {
        "item": [_item_row(numbers[item.key], item) for item in items],
        "phenomenon": [{"p-id": number, "p-name": tag} for tag, number in tags.items()],
        "item-phenomenon": [{"ip-id": n, "i-id": item, "p-id": tag} for n, (item, tag) in enumerate(links, 1)],
        **(_result_rows(run, numbers) if run else {}),
    }
    target = folder.resolve()
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        scratch.mkdir(parents=True)
        shutil.copyfile(_SCHEMA, scratch / "relations")
        for relation, columns in _schema(_SCHEMA).items():
            rows = (
                [row.get(name, -1 if number else "") for name, number in columns.items()]
                for row in tables.get(relation, [])
            )
            (scratch / relation).write_bytes("".join("@".join(map(_escaped, row)) + "\n" for row in rows).encode())
        scratch.replace(target)
    except OSError as error:
        raise mistake(Place(str(folder)), f"cannot write the profile: {error.strerror}") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _escaped(value: object) -> str:
    return str(value).replace("\\", "\\\\").replace("\n", "\\n").replace("@", "\\s")


def _numbers(items: Sequence[Item]) -> dict[str, int]:
    """Number the items. If their ids are distinct numbers they are kept, so an imported profile matches its source."""
    own = {int(item.id) for item in items if re.fullmatch("[1-9][0-9]{0,17}", item.id)}
    return {item.key: int(item.id) if len(own) == len(items) else number for number, item in enumerate(items, 1)}


def _item_row(number: int, item: Item) -> _Row:
    cells = cells_of(item)
    ours = {name: value for name, value in cells.items() if value and name not in (*_COLUMNS, "tags", "note")}
    if item.date and not _DATE.fullmatch(item.date):
        ours["date"] = item.date
    return {
        **{column: cells[name] for name, column in _COLUMNS.items()},
        "i-id": number,
        "i-date": item.date if _DATE.fullmatch(item.date) else "",
        "i-origin": item.suite,
        "i-wf": _WELL_FORMED[item.judgement],
        "i-length": len(item.text.split()),
        "i-comment": item.note + _OURS + json.dumps(ours, ensure_ascii=False),
    }


def _result_rows(run: Run, numbers: Mapping[str, int]) -> dict[str, list[_Row]]:
    parses: list[_Row] = []
    results: list[_Row] = []
    for outcome in run.outcomes:
        number, actual = numbers[outcome.item.key], outcome.actual
        # tsdb takes any sentence with readings for grammatical, so one with a diagnostic is given none.
        readings = -1 if actual.limit else actual.count * actual.is_well_formed
        error = actual.limit or " ".join(code for code, _ in actual.diagnostics)
        time = round(actual.seconds * 1000)
        parses.append(
            {
                "parse-id": number,
                "run-id": 1,
                "i-id": number,
                "readings": readings,
                "total": time,
                "tcpu": time,
                "error": error,
            }
        )
        trees = actual.parses.values() if readings > 0 else []
        results += [{"parse-id": number, "result-id": rank, "tree": tree} for rank, tree in enumerate(trees)]
    about = {"run-id": 1, "application": "Pattarai", "grammar": run.info.grammar, "items": len(parses)}
    return {"run": [about], "parse": parses, "result": results}

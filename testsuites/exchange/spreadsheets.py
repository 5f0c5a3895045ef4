"""Suites as tables: a row for each item, and a column for each field."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ...core.errors import Place, Problems
from ...core.formats.tables import Header, find_header, table_lines, table_rows
from ..format.items import Item
from .cells import cells_of, item_of

_TEXT_COLUMNS = ("text", "sentence", "input", "i-input")
_SYNONYMS = {
    **dict.fromkeys(_TEXT_COLUMNS, "text"),
    **dict.fromkeys(["judgment", "grammatical", "grammaticality", "wf", "i-wf"], "judgement"),
    **dict.fromkeys(["tag", "phenomenon", "phenomena"], "tags"),
    **dict.fromkeys(["comment", "comments", "notes", "remark", "remarks", "i-comment"], "note"),
    **{f"i-{name}": name for name in ("id", "gloss", "translation", "author", "date", "category")},
}


def item_rows(items: Sequence[Item]) -> list[list[str]]:
    """A header and a row for each item, without the columns that none of them uses."""
    rows = list(map(cells_of, items))
    columns = [name for name in cells_of(Item("")) if name in ("id", "text") or any(row[name] for row in rows)]
    return [columns, *([row[name] for name in columns] for row in rows)]


def suite_header(lines: Sequence[str]) -> Header | None:
    headers = [header for key in _TEXT_COLUMNS if (header := find_header(lines, key))]
    return min(headers, key=lambda header: (header.line, -len(header.columns)), default=None)


def read(path: Path, problems: Problems) -> Iterator[Item]:
    """Unlike a lexicon's rows, these may begin with # and hold curly quotes."""
    lines = table_lines(path, problems)
    if not (header := suite_header(lines)):
        hint = "The first row names the columns, one of them 'text' or 'sentence'."
        problems.error(Place(str(path), 1), "the table has no header row", hint)
        return
    header = header._replace(columns=[_SYNONYMS.get(column, column) for column in header.columns])
    for row in table_rows(str(path), lines, header, problems, known=[*cells_of(Item("")), "#"]):
        yield item_of({"text": "", **row.cells}, row.place, problems)

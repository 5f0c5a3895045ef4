"""Suites as tables: a row for each item, and a column for each field."""

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...core.errors import Place, Problems
from ...core.files import as_seen, read_lines
from ...core.tables import find_header, format_rows, unguarded
from ..items import Item
from .cells import cells_of, item_of

_TEXT_COLUMNS = ("text", "sentence", "input", "i-input")
_SYNONYMS = {
    **dict.fromkeys(_TEXT_COLUMNS, "text"),
    **dict.fromkeys(["judgment", "grammatical", "wf", "i-wf"], "judgement"),
    **dict.fromkeys(["tag", "phenomenon", "phenomena"], "tags"),
    **dict.fromkeys(["comment", "notes", "i-comment"], "note"),
    "i-id": "id",
}


def table_text(items: Sequence[Item], separator: str = ",") -> str:
    rows = list(map(cells_of, items))
    columns = [name for name in cells_of(Item("")) if name in ("id", "text") or any(row[name] for row in rows)]
    return format_rows([columns, *([row[name] for name in columns] for row in rows)], separator)


def read(path: Path, problems: Problems) -> Iterator[Item]:
    """Unlike a lexicon's rows, these may go on over lines, begin with # and hold curly quotes."""
    lines = list(map(as_seen, read_lines(path)))
    headers = [header for key in _TEXT_COLUMNS if (header := find_header(lines, key))]
    if not headers:
        hint = "The first row names the columns, one of them 'text' or 'sentence'."
        problems.error(Place(str(path), 1), "the table has no header row", hint)
        return
    header = min(headers, key=lambda header: (header.line, -len(header.columns)))
    columns = [_SYNONYMS.get(column, column) for column in header.columns]
    rows = csv.reader(io.StringIO("\n".join(lines[header.line :])), delimiter=header.separator, strict=True)
    place = Place(str(path), header.line + 1)
    try:
        for row in rows:
            cells = dict(zip(columns, map(unguarded, row), strict=False))
            if any(map(str.strip, row[len(columns) :])):
                problems.error(place, f"the row has more cells than the header's {len(columns)}")
            elif any(map(str.strip, row)):
                yield item_of({"text": "", **cells}, place, problems)
            place = place._replace(line=header.line + rows.line_num + 1)
    except csv.Error as error:
        problems.error(
            place, f"the row cannot be read: {error}", "Put a cell with quotes in quotes, and double its own."
        )

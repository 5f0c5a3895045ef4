"""Tables as spreadsheets save them: any separator, any letter case in the header, title and empty rows."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .errors import Place, Problems, mistake
from .files import read_source

_SEPARATORS = "\t,;|"
_HEADER_SEARCH_DEPTH = 20


class Row(NamedTuple):
    place: Place
    cells: dict[str, str]

    def get(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> float:
        """The cell as a weight; a decimal comma is read as a point."""
        text = self.get(column).replace(",", ".") or "0"
        if not text.replace(".", "", 1).isdecimal():
            raise mistake(self.place, f"the {column} '{self.get(column)}' is not a number of 0 or more")
        return float(text)


class Header(NamedTuple):
    line: int
    separator: str
    columns: list[str]


def find_header(lines: Sequence[str], key: str) -> Header | None:
    """The first row that has a column named `key`."""
    candidates = [(n, line) for n, line in enumerate(lines, 1) if line.strip() and not line.startswith("#")]
    for number, line in candidates[:_HEADER_SEARCH_DEPTH]:
        for separator in _SEPARATORS:
            columns = [cell.strip().strip('"').strip().lower() for cell in line.split(separator)]
            if key in columns:
                return Header(number, separator, columns)
    return None


def read_table(path: Path, key: str, problems: Problems) -> Iterator[Row]:
    """The rows of a table with a `key` column. Rows that are empty or begin with # are skipped."""
    with problems.collecting():
        lines = read_source(path).split("\n")
        header = find_header(lines, key)
        if header:
            yield from _rows(str(path), lines, header, key, problems)
        elif any(line.strip() and not line.startswith("#") for line in lines):
            hint = f"The first row names the columns, one of them '{key}', with tabs or commas between."
            problems.error(Place(str(path), 1), "the table has no header row", hint)


def _rows(file: str, lines: Sequence[str], header: Header, key: str, problems: Problems) -> Iterator[Row]:
    # Each line is read alone, so that a stray quote cannot swallow the rows after it.
    for number, line in enumerate(lines[header.line :], header.line + 1):
        place = Place(file, number)
        try:
            cells = (
                next(csv.reader([line], delimiter=header.separator)) if '"' in line else line.split(header.separator)
            )
        except csv.Error as error:
            problems.error(place, f"the row cannot be read: {error}")
            continue
        cells = [cell.strip() for cell in cells]
        if not any(cells) or cells[0].startswith("#"):
            continue
        row = Row(place, {column: cell for column, cell in zip(header.columns, cells, strict=False) if column})
        if any(cells[len(header.columns) :]):
            problems.error(place, f"the row has more cells than the header's {len(header.columns)}")
        elif not row.get(key):
            problems.error(place, f"the row has no {key}")
        else:
            yield row


def format_rows(rows: Iterable[Sequence[str]], separator: str = "\t") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()

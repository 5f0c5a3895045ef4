"""Tables as spreadsheets save them: any separator, any letter case in the header, title and empty rows."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .errors import Place, Problems, mistake
from .files import read_as_written, read_source, write_text

_SEPARATORS = "\t,;|"
_HEADER_SEARCH_DEPTH = 20
_NUMBER = re.compile(r"(?:\d{1,30}(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d\d?)?")
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
# A spreadsheet would run a cell that begins like this as a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def unguarded(cell: str) -> str:
    """A cell without the apostrophe that `format_rows` puts before what looks like a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


class Row(NamedTuple):
    place: Place
    cells: dict[str, str]

    def get(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> float:
        """The cell as a weight; a decimal comma is read as a point."""
        text = self.get(column).replace(",", ".") or "0"
        if not _NUMBER.fullmatch(text):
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
        cells = [unguarded(cell.strip()) for cell in cells]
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
    guarded = (["'" + cell if _FORMULA.match(cell) else cell for cell in row] for row in rows)
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(guarded)
    return text.getvalue()


def append_rows(path: Path, key: str, rows: Sequence[Mapping[str, str]]) -> int:
    """Add rows to a table, or begin one, and return the line of the first.

    The file keeps its separator, encoding, line ends and comments. A column that it lacks is added to its header.
    """
    text, encoding = read_as_written(path) if path.exists() else ("", "utf-8")
    ending = "\r\n" if "\r\n" in text else "\n"
    lines = [line.rstrip("\r\n") for line in _LINE.findall(text)]
    header = find_header(read_source(path).split("\n"), key) if lines else None
    if header is None:
        if any(line.strip() and not line.startswith("#") for line in lines):
            raise mistake(Place(str(path), 1), "the table has no header row", f"It needs a column '{key}'.")
        header = Header(len(lines) + 1, "", list(dict.fromkeys(column for row in rows for column in row)))
    separator = header.separator
    if not separator or (len(header.columns) == 1 and path.suffix.lower() == ".csv"):
        separator = "," if path.suffix.lower() == ".csv" else "\t"
    if header.line > len(lines):
        lines.append(separator.join(header.columns))
    needed = dict.fromkeys(column for row in rows for column, cell in row.items() if cell)
    missing = [column for column in needed if column not in header.columns]
    lines[header.line - 1] += "".join(separator + column for column in missing)
    cells = [[" ".join(row.get(column, "").split()) for column in header.columns + missing] for row in rows]
    first = len(lines) + 1
    lines += format_rows(cells, separator).split("\n")[:-1]
    write_text(path, "".join(line + ending for line in lines), encoding)
    return first


def remove_lines(path: Path, numbers: Collection[int]) -> None:
    """Take rows out of a table by their line numbers, and leave every other byte as it is."""
    text, encoding = read_as_written(path)
    write_text(path, "".join(line for n, line in enumerate(_LINE.findall(text), 1) if n not in numbers), encoding)

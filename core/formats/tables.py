"""Tables as spreadsheets save them: any separator, any letter case in the header, title and empty rows."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..errors import Place, Problems, did_you_mean, mistake
from ..files import as_seen, is_under_git, plain_quotes, read_as_written, read_settled, read_source, write_text
from .workbooks import is_workbook, read_sheets

_SEPARATORS = "\t,;|"
_HEADER_SEARCH_DEPTH = 20
_MOST_LINES_IN_A_ROW = 100
_NUMBER = re.compile(r"(?:\d{1,30}(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d\d?)?")
_LIST_NUMBER = re.compile(r"\(?\d+[.)]?|[-*•]")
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


class _Record(NamedTuple):
    lines: range  # more than one where a cell in quotes goes on over lines
    cells: list[str]


def table_lines(path: Path, problems: Problems) -> list[str]:
    """A table's lines as they are seen. A workbook gives a line for each row of its first sheet."""
    if not is_workbook(path):
        return as_seen(read_settled(path)).split("\n")
    sheets = read_sheets(path)
    for sheet in sheets[1:]:
        message = f"only the first sheet is read, so '{sheet.title}' is left out"
        problems.warn(Place(str(path)), message, "Give it a file of its own.")
    return as_seen(format_rows(sheets[0].rows if sheets else [])).split("\n")


def _is_comment(line: str) -> bool:
    return not line.strip() or line.startswith("#")


def find_header(lines: Sequence[str], key: str) -> Header | None:
    """The first row that has a column named `key`. It may begin with # only as the name of a column of numbers."""
    candidates = [(n, line) for n, line in enumerate(lines, 1) if not _is_comment(line) or line[1:2] in (*_SEPARATORS,)]
    for number, line in candidates[:_HEADER_SEARCH_DEPTH]:
        for separator in _SEPARATORS:
            columns = [cell.strip().strip('"').strip().lower() for cell in line.split(separator)]
            if key in columns:
                return Header(number, separator, columns)
    return None


def read_table(path: Path, key: str, problems: Problems, known: Collection[str] | None = None) -> Iterator[Row]:
    """The rows of a table with a `key` column. Rows that are empty or begin with # are skipped."""
    with problems.collecting():
        lines = list(map(plain_quotes, table_lines(path, problems)))
        if header := find_header(lines, key):
            for row in table_rows(str(path), lines, header, problems, known, comments=True):
                if row.get(key):
                    yield row
                else:
                    problems.error(row.place, f"the row has no {key}")
        elif not all(map(_is_comment, lines)):
            hint = f"The first row names the columns, one of them '{key}', with tabs or commas between."
            problems.error(Place(str(path), 1), "the table has no header row", hint)


def table_rows(
    file: str,
    lines: Sequence[str],
    header: Header,
    problems: Problems,
    known: Collection[str] | None = None,
    comments: bool = False,
) -> Iterator[Row]:
    """The rows under a header. A column that holds something but is not `known`, or has no name, gets a warning."""
    doubtful = {n for n, name in enumerate(header.columns) if not name or not (known is None or name in known)}
    for record in _records(lines, header, comments):
        place, cells = Place(file, record.lines.start), dict[str, str]()
        if any(record.cells[len(header.columns) :]):
            problems.error(place, f"the row has more cells than the header's {len(header.columns)}")
            continue
        for number, (column, cell) in enumerate(zip(header.columns, record.cells, strict=False)):
            if cell.startswith('"') and lines[place.line - 1].count('"') == len(record.lines) == 1:
                if comments:  # in a lexicon the quote is a stray one; in a suite it may be part of the sentence
                    cell = cell[1:]
                elif header.separator != "\t" or not file.lower().endswith(".tsv"):
                    problems.error(
                        place, "the row cannot be read: its quote is never closed", "Close it, or take it out."
                    )
            if cell and number in doubtful:
                doubtful.remove(number)
                _warn_of_column(Place(file, header.line), column or f"number {number + 1}", known or (), problems)
            if column:  # the cells of two columns with one name are both kept
                cells[column] = (
                    ", ".join(dict.fromkeys(filter(None, [cells[column], cell]))) if column in cells else cell
                )
        yield Row(place, cells)


def _warn_of_column(place: Place, column: str, known: Collection[str], problems: Problems) -> None:
    listed = f"The columns are {', '.join(known)}." if known else "Give it a name."
    problems.warn(place, f"the column '{column}' is not known, and is left out", did_you_mean(column, known, listed))


def _records(lines: Sequence[str], header: Header, comments: bool) -> Iterator[_Record]:
    number = header.line
    while number < len(lines):
        line, length = lines[number], 1
        if '"' in line and not (comments and line.startswith("#")):
            cells, length = _quoted_cells(lines[number : number + _MOST_LINES_IN_A_ROW], header)
        else:
            cells = line.split(header.separator)
        cells = [unguarded(cell.strip()) for cell in cells]
        if any(cells) and not (comments and cells[0].startswith("#")):
            yield _Record(range(number + 1, number + 1 + length), cells)
        number += length


def _quoted_cells(lines: Sequence[str], header: Header) -> tuple[list[str], int]:
    """The cells of the row that begins these lines, and how many of the lines it takes.

    Quotes count only around a whole cell, so a sentence may begin with a quotation. If the first two lines each
    have all their cells, an open quote is a stray one, and swallows nothing.
    """
    separator, width = header.separator, len(header.columns)
    are_whole = width > 1 and all(line.count(separator) >= width - 1 for line in lines[:2])
    text, cells, position = lines[0] if are_whole else "\n".join(lines), [], 0
    pattern = re.compile(rf' *"((?:[^"]|"")*+)" *(?![^{separator}\n])|[^{separator}\n]*')
    while match := pattern.match(text, position):
        cells.append(match[0] if match[1] is None else match[1].replace('""', '"').replace("\n", " "))
        position = match.end() + 1
        if text[match.end() : position] != separator:
            break
    return cells, text.count("\n", 0, position - 1) + 1


def list_rows(file: str, lines: Sequence[str], key: str, problems: Problems) -> Iterator[Row]:
    """One word a line. A number beside it, as in a numbered list or a frequency list, is passed over."""
    for number, line in enumerate(lines, 1):
        cells = re.split(r"[\s,;]+", re.sub(r"^\s*\d+[.)]", "", line.partition("#")[0]).strip())
        words = [cell.strip('"') for cell in cells if cell and not _LIST_NUMBER.fullmatch(cell)]
        if len(words) > 1:
            hint = f"Put one word on a line, or begin the file with a row that names its columns, one of them '{key}'."
            problems.error(Place(file, number), "the line has more than one word", hint)
        elif words:
            yield Row(Place(file, number), {key: words[0]})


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
        if not all(map(_is_comment, lines)):
            raise mistake(Place(str(path), 1), "the table has no header row", f"It needs a column '{key}'.")
        header = Header(len(lines) + 1, "", list(dict.fromkeys(column for row in rows for column in row)))
    separator = header.separator
    if not separator or (len(header.columns) == 1 and path.suffix.lower() == ".csv"):
        separator = "," if path.suffix.lower() == ".csv" else "\t"
    if header.line > len(lines):
        lines.append(separator.join(header.columns))
    missing = [column for column in dict.fromkeys(chain(*rows)) if column not in header.columns]
    if not any(row.get(column) for row in rows for column in missing):
        missing = []
    # Under git all the columns are added at once, so that two branches agree on the header.
    elif not is_under_git(path):
        missing = [column for column in missing if any(row.get(column) for row in rows)]
    lines[header.line - 1] += "".join(separator + column for column in missing)
    cells = [[" ".join(row.get(column, "").split()) for column in header.columns + missing] for row in rows]
    first = len(lines) + 1
    lines += format_rows(cells, separator).split("\n")[:-1]
    write_text(path, "".join(line + ending for line in lines), encoding)
    return first


def remove_rows(path: Path, key: str, first_lines: Collection[int]) -> None:
    """Take rows out of a table by their line numbers, and leave every other byte as it is."""
    text, encoding = read_as_written(path)
    lines = read_source(path).split("\n")
    records = _records(lines, header, comments=True) if (header := find_header(lines, key)) else ()
    numbers = {number for record in records if record.lines.start in first_lines for number in record.lines}
    write_text(path, "".join(line for n, line in enumerate(_LINE.findall(text), 1) if n not in numbers), encoding)

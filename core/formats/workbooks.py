"""Excel's .xlsx files, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from pathlib import Path
from typing import NamedTuple

from ..errors import Place, SourceError, mistake, printable
from ..files import read_bytes
from ..overwriting import note_input

WORKBOOK_SUFFIX = ".xlsx"
_LARGEST_UNPACKED = 200_000_000  # bytes


class Sheet(NamedTuple):
    title: str
    rows: list[list[str]]


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == WORKBOOK_SUFFIX


def read_sheets(path: Path) -> list[Sheet]:
    """The sheets that are not empty. A formula gives the value that it had when the file was saved."""
    from openpyxl import load_workbook

    note_input(path)
    data, place = io.BytesIO(read_bytes(path)), Place(str(path))
    try:
        if sum(member.file_size for member in zipfile.ZipFile(data).infolist()) > _LARGEST_UNPACKED:
            raise mistake(place, f"the workbook unpacks to over {_LARGEST_UNPACKED:,} bytes", "Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles and other things that are not text.
            sheets = []
            for sheet in load_workbook(data, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record a wrong size
                sheets.append(Sheet(sheet.title, [list(map(_text, row)) for row in sheet.iter_rows(values_only=True)]))
    except SourceError:
        raise
    except Exception:  # openpyxl passes on whatever a damaged file causes in zipfile, the XML reader or itself
        raise mistake(place, "this is not an Excel workbook, or it is damaged", "Save it again, or as CSV.") from None
    return [sheet for sheet in sheets if any(map(any, sheet.rows))]


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return "" if value is None else " ".join(printable(str(value)).split())


def workbook_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """A workbook of one sheet, in which every cell is text and none is a formula."""
    from openpyxl import Workbook

    book, data = Workbook(), io.BytesIO()
    for number, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            book.worksheets[0].cell(number, column, text).data_type = "s"
    book.save(data)
    return data.getvalue()

"""The text layer of a PDF file, in the order in which it is drawn, with its lines joined into paragraphs."""

import io
import logging
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from pdfminer.converter import PDFLayoutAnalyzer
from pdfminer.layout import LTChar
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import decode_text

from ...core.encodings.fonts import Font, font_of_family
from ...core.errors import Place, mistake
from ...morphology.text.passages import Span
from .blocks import MOST_BYTES, RAISED, Blocks, Document

_STREAM = re.compile(rb"(?<!end)stream\r?\n")
# These distances are in units of the size of the type.
_WORD_GAP, _LINE_STEP, _RAISED_BY = 0.2, 0.6, 0.2
_PARAGRAPH_GAP = 1.25  # times the page's usual distance between lines
_SIZE_CHANGE = 0.1

# Python would print each of the library's remarks on a sloppy file, unless somebody listens for them.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class _Glyph(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    font: Font | None


class _Line(NamedTuple):
    glyphs: list[_Glyph]
    baseline: float
    size: float


def pdf_lines(data: bytes, document: Document, pages: list[int]) -> Iterator[str]:
    """Lines are numbered through the whole file, and `pages` is told the number of the first one on each page."""
    _check_streams(data, document)
    blocks, number, offset, empty = Blocks(document), 0, 0, []
    for page, glyphs in enumerate(_pages(data, document), 1):
        pages.append(number + 1)
        if not (lines := list(_lines(glyphs))):
            empty.append(page)
            continue
        steps = [upper.baseline - lower.baseline for upper, lower in pairwise(lines)]
        usual = min(median([step for step in steps if step > 0] or [0]), 2 * lines[-1].size)
        for line, following in zip(lines, [*lines[1:], None], strict=True):
            number, column = number + 1, 0
            for glyph in line.glyphs:
                start = offset + column
                blocks.add(glyph.text, Span(number, column + 1, start, start + len(glyph.text)), glyph.font)
                column += len(glyph.text)
            offset += column + 1
            if _ends_paragraph(line, following, usual, _margin_of(line, lines)):
                blocks.end()
            blocks.space()
        yield from blocks.take()
    blocks.end()
    yield from blocks.take()
    hint = "If it is a scan, run an OCR program on it first, such as `ocrmypdf -l tam`."
    if not number:
        raise mistake(Place(document.name), "this PDF file has no text layer", hint)
    if empty:
        others = f" (nor have {len(empty) - 1:,} later pages)" if len(empty) > 1 else ""
        document.left_out(0, f"page {empty[0]} has no text layer{others}", hint)


def _check_streams(data: bytes, document: Document) -> None:
    """The library unpacks a stream whole, so those that are not pictures are measured first."""
    room = MOST_BYTES
    for found in _STREAM.finditer(data):
        if b"/Image" in data[max(0, found.start() - 300) : found.start()].rpartition(b"obj")[2].replace(
            b"/ImageB", b""
        ):
            continue
        packed: bytes | memoryview = memoryview(data)[found.end() : data.find(b"endstream", found.end())]
        with suppress(zlib.error):
            while packed:  # it may be compressed more than once
                packed = zlib.decompressobj().decompress(packed, room + 1)
                if (room := room - len(packed)) < 0:
                    raise document.too_large(MOST_BYTES, "bytes")


def _pages(data: bytes, document: Document) -> Iterator[list[_Glyph]]:
    resources = PDFResourceManager()
    try:
        for page in PDFPage.get_pages(io.BytesIO(data)):
            PDFPageInterpreter(resources, device := _Device(resources)).process_page(page)
            yield device.glyphs
    except PDFPasswordIncorrect:
        raise mistake(Place(document.name), "this PDF file has a password", "Save a copy that has none.") from None
    except Exception as error:  # a damaged file can make the library raise nearly anything
        message = f"this PDF file cannot be read: {error or type(error).__name__}"
        raise mistake(Place(document.name), message, "It may be damaged or cut short.") from None


_font_of = cache(font_of_family)


class _Device(PDFLayoutAnalyzer):
    """Gathers glyphs. Those that the file marks with their `ActualText` become one, which has that text."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.glyphs: list[_Glyph] = []
        self._marks: list[tuple[int, object]] = []  # for each open mark, its first glyph and its text

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        self._marks.append((len(self.glyphs), props.get("ActualText") if isinstance(props, dict) else None))

    def end_tag(self) -> None:
        first, text = self._marks.pop() if self._marks else (0, None)
        if isinstance(text, bytes) and (marked := self.glyphs[first:]):
            left, right = min(glyph.left for glyph in marked), max(glyph.right for glyph in marked)
            self.glyphs[first:] = [marked[0]._replace(text=decode_text(text), left=left, right=right, font=None)]

    def handle_undefined_char(self, font: Any, cid: int) -> str:
        return "\ufffd"

    def render_char(self, matrix: Any, font: Any, *others: Any) -> float:
        advance = super().render_char(matrix, font, *others)
        drawn = self.cur_item._objs.pop()
        assert isinstance(drawn, LTChar)
        typeface = _font_of(str(drawn.fontname).rpartition("+")[2])
        text = drawn.get_text().replace("\0", "\ufffd")
        self.glyphs.append(_Glyph(text, drawn.x0, drawn.x1, matrix[5], drawn.size, typeface))
        return advance


def _lines(glyphs: list[_Glyph]) -> Iterator[_Line]:
    """The lines of a page, with a space wherever words stand apart."""
    line: _Line | None = None
    reach = 0.0
    for glyph in glyphs:
        if line and abs(glyph.baseline - line.baseline) > _LINE_STEP * max(glyph.size, line.size):
            yield line
            line = None
        if not line:
            if not glyph.text.strip():
                continue
            line, reach = _Line([], glyph.baseline, glyph.size), glyph.left
        if glyph.left - reach > _WORD_GAP * line.size and not (line.glyphs[-1].text + glyph.text).count(" "):
            line.glyphs.append(glyph._replace(text=" "))
        if glyph.text.isdecimal() and glyph.baseline - line.baseline > _RAISED_BY * line.size:
            glyph = glyph._replace(text=glyph.text.translate(RAISED))
        line.glyphs.append(glyph)
        reach = max(reach, glyph.right)
    if line:
        yield line


def _margin_of(line: _Line, lines: list[_Line]) -> float:
    """How far to the right the text goes in this line's column."""
    right = line.glyphs[-1].right
    return max((other.glyphs[-1].right for other in lines[:200] if other.glyphs[0].left < right), default=right)


def _ends_paragraph(line: _Line, following: _Line | None, usual_step: float, margin: float) -> bool:
    """A line is a paragraph's last if the type changes, if space follows, or if the next word would have fitted."""
    room = margin - line.glyphs[-1].right
    if following is None:
        return room > (margin - line.glyphs[0].left) / 3 or len(line.glyphs) < 20
    if abs(following.size - line.size) > _SIZE_CHANGE * line.size:
        return True
    if line.baseline - following.baseline > _PARAGRAPH_GAP * usual_step:
        return True
    word_end = next((glyph.left for glyph in following.glyphs if glyph.text.isspace()), following.glyphs[-1].right)
    return room > word_end - following.glyphs[0].left + line.size

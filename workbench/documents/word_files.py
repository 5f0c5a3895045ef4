"""The text of a Word file (.docx): its body, and then its footnotes, endnotes, headers and footers.

A paragraph counts as a line. The XML is read as a stream, so that a limit on its size holds while it is unpacked.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

from ...core.encodings.fonts import Font, font_of_family
from ...core.errors import Place, mistake
from ...morphology.text.passages import Span
from .blocks import MOST_BYTES, RAISED, Blocks, Document

_BODY = re.compile(r"word/document\d*\.xml")
_OTHER_PARTS = [re.compile(rf"word/{name}\d*\.xml") for name in ("footnotes", "endnotes", "header", "footer")]
_SIGNS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_NOT_TEXT = frozenset(["Fallback", "moveFrom", "del", "pPr"])  # a copy for old programs, what was deleted, and settings


def docx_lines(data: bytes, document: Document) -> Iterator[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = sorted(archive.namelist())
            if not any(map(_BODY.fullmatch, names)):
                hint = "If it is a zip file, unpack it and name the folder. An Excel file must be saved as plain text."
                raise mistake(Place(document.name), "this is not a text file, nor a Word document", hint)
            parts = [name for pattern in (_BODY, *_OTHER_PARTS) for name in names if pattern.fullmatch(name)]
            # No more of a part is ever unpacked than the size that it declares.
            if sum(archive.getinfo(name).file_size for name in parts) > MOST_BYTES:
                raise document.too_large(MOST_BYTES, "bytes")
            reader = _Reader(document, Blocks(document))
            for name in parts:
                with archive.open(name) as part:
                    yield from reader.lines(part)
    except (zipfile.BadZipFile, zlib.error, ParseError, EOFError, ValueError, RuntimeError) as error:
        hint = "Open it in Word and save it again as .docx, with no password."
        raise mistake(Place(document.name), f"this Word file cannot be read: {error}", hint) from None


@dataclass
class _Reader:
    document: Document
    blocks: Blocks
    paragraphs: int = 0
    offset: int = 0
    notes: int = 0
    # The runs of each paragraph that is open, since one may hold a text box with paragraphs of its own.
    open_paragraphs: list[list[tuple[str, Font | None]]] = field(default_factory=list)

    def lines(self, part: IO[bytes]) -> Iterator[str]:
        hidden = 0
        for event, element in iterparse(part, ("start", "end")):
            name = _name(element)
            if name in _NOT_TEXT:
                hidden += 1 if event == "start" else -1
            elif hidden:
                continue
            elif name == "p" and event == "start":
                self.open_paragraphs.append([])
            elif name == "p":
                self._add_paragraph(self.open_paragraphs.pop())
                element.clear()
                yield from self.blocks.take()
            elif name == "r" and event == "end" and self.open_paragraphs:
                self.open_paragraphs[-1].append(self._run(element))

    def _run(self, run: Element) -> tuple[str, Font | None]:
        text = ""
        for child in run:
            if (name := _name(child)) in ("footnoteReference", "endnoteReference"):
                self.notes += 1
                text += str(self.notes).translate(RAISED)
            else:
                text += (child.text or "").replace("\n", " ") if name == "t" else _SIGNS.get(name, "")
        if _setting(run, "vertAlign", "val") == "superscript" and text.isdecimal():
            text = text.translate(RAISED)
        return text, font_of_family(typeface) if (typeface := _setting(run, "rFonts", "ascii")) else None

    def _add_paragraph(self, runs: list[tuple[str, Font | None]]) -> None:
        self.paragraphs += 1
        column = 0
        for text, font in runs:
            for line in re.findall("\n|.+", text):
                start = self.offset + column
                if line == "\n":
                    self.blocks.end_line()
                else:
                    self.blocks.add(line, Span(self.paragraphs, column + 1, start, start + len(line)), font)
                column += len(line)
        self.offset += column + 1
        self.blocks.end()


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _setting(run: Element, name: str, attribute: str) -> str:
    found = run.find(f"{{*}}rPr/{{*}}{name}")
    settings = found.items() if found is not None else ()
    return next((value for key, value in settings if key.rpartition("}")[2] == attribute), "")

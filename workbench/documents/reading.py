"""Telling what kind of file a user has given, and reading its text. Each reader is imported when it is needed."""

import gzip
import io
import os
import re
import zlib
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from ...core.encodings.decoding import LONGEST_LINE, decoded_lines, marked_encoding
from ...core.encodings.fonts import font, font_names
from ...core.errors import PattaraiError, Place, Problem, mistake
from .blocks import MOST_BYTES, MOST_CHARACTERS, Document

_SUFFIXES = {
    "text": ".txt .text",
    "html": ".html .htm .xhtml",
    "markdown": ".md .markdown",
    "subtitles": ".srt .vtt .sbv .ass .ssa",
    "jsonl": ".jsonl .ndjson",
    "json": ".json",
    "conllu": ".conllu",
    "docx": ".docx",
    "pdf": ".pdf",
}
FORMATS = tuple(_SUFFIXES)
FORMAT_OF_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_GZIP = b"\x1f\x8b\x08"
_BINARY = {"pdf": b"%PDF-", "docx": b"PK\x03\x04"}
# How a file with no telling name, such as standard input, begins.
_BEGINNINGS = {
    "html": rb"(?i)\s*(<\?xml[^>]*>\s*)?(<!doctype html|<html[\s>])",
    "subtitles": rb"WEBVTT\s|\[Script Info\]|\s*\d+\s*\n\d\d:\d\d:\d\d,\d+ --> ",
    "jsonl": rb'\{"[^"\n]*":',
    "conllu": rb"(#.*\n)*1(-\d+)?(\t[^\t\n]+){9}\r?\n",
}
_PEEKED = 4096


@dataclass
class InputSettings:
    """How a file is to be read. With `keeps_markup`, a file that is text already is given whole, markup and all."""

    warn: Callable[[Problem], None]
    encoding: str | None = None
    format: str | None = None
    field: str | None = None
    keeps_markup: bool = False


@dataclass
class Pages:
    """The number of the first line on each page of a PDF file, as far as it has been read."""

    first_lines: list[int] = field(default_factory=list)

    def of(self, line: int) -> tuple[int, int] | None:
        """The page of a line, and its number on that page."""
        page = bisect_right(self.first_lines, line)
        return (page, line - self.first_lines[page - 1] + 1) if page else None


def format_by_name(name: str) -> str | None:
    return FORMAT_OF_SUFFIX.get(Path(name.lower().removesuffix(".gz")).suffix)


def document_lines(stream: IO[bytes], name: str, how: InputSettings, pages: Pages | None = None) -> Iterator[str]:
    """The lines of a plain file, or a line and a blank one for each block of a document."""
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    if buffered.peek(_PEEKED).startswith(_GZIP):
        buffered = io.BufferedReader(_Unpacking(buffered, name))
    start = buffered.peek(_PEEKED)[:_PEEKED]
    kind = how.format or _binary_format(start) or format_by_name(name) or _format_by_beginning(start)
    if kind == "text" or (how.keeps_markup and kind not in _BINARY):
        return decoded_lines(buffered, name, how.encoding, warn=how.warn)
    typeface = font(how.encoding) if how.encoding and how.encoding in font_names() else None
    document = Document(name, how.warn, typeface, how.field)
    if kind == "pdf":
        return _pdf_reader(name)(_whole(buffered, document), document, (pages or Pages()).first_lines)
    if kind == "docx":
        from .word_files import docx_lines

        return docx_lines(_whole(buffered, document), document)
    encoding = how.encoding or (_declared_in_html(start) if kind == "html" else None)
    if typeface:  # only the text is converted, since the font would make letters of the markup too
        buffered, encoding = io.BufferedReader(io.BytesIO(_as_utf8(_whole(buffered, document)))), "utf-8"
    if kind in ("html", "json"):  # programs write these as one line
        return _text_reader(kind)(decoded_lines(buffered, name, encoding, longest=MOST_CHARACTERS), document)
    warn = None if kind == "conllu" else how.warn
    return _text_reader(kind)(decoded_lines(buffered, name, encoding, warn=warn, longest=LONGEST_LINE), document)


def documents_in(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files under a folder that have the suffix of a text, and the others. Hidden files are neither."""

    def refuse(error: OSError) -> None:
        raise error

    found: list[Path] = []
    for inside, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        found += [Path(inside, name) for name in sorted(names) if name[0] not in ".~#"]
    texts = [path for path in found if format_by_name(path.name) and path.is_file()]
    return texts, sorted(set(found) - set(texts))


def _binary_format(start: bytes) -> str | None:
    return next((kind for kind, signature in _BINARY.items() if start.startswith(signature)), None)


def _format_by_beginning(start: bytes) -> str:
    start = start.removeprefix(b"\xef\xbb\xbf")
    return next((kind for kind, pattern in _BEGINNINGS.items() if re.match(pattern, start)), "text")


def _declared_in_html(start: bytes) -> str | None:
    """A page in a Western code page says so. Any other is read as Unicode, which tells of a font encoding."""
    is_western = re.search(rb"(?i)<meta[^>]*charset=[\"']?(windows-1252|iso-8859-1)\b", start)
    return "cp1252" if is_western and not re.search(rb"\xe0[\xa4-\xb7][\x80-\xbf]", start) else None


def _as_utf8(data: bytes) -> bytes:
    try:
        return data.decode(marked_encoding(data) or "utf-8").encode()
    except UnicodeError:
        return data.decode("cp1252", "replace").encode()


def _whole(stream: IO[bytes], document: Document) -> bytes:
    data = bytearray()
    while chunk := stream.read(1 << 20):
        data += chunk
        if len(data) > MOST_BYTES:
            raise document.too_large(MOST_BYTES, "bytes")
    return bytes(data)


def _text_reader(kind: str) -> Callable[[Iterable[str], Document], Iterator[str]]:
    if kind == "markdown":
        from .markdown import markdown_lines

        return markdown_lines
    from .json_records import json_file_lines, json_lines
    from .subtitles import subtitle_lines
    from .treebanks import treebank_lines
    from .web_pages import html_lines

    readers = {"html": html_lines, "subtitles": subtitle_lines, "jsonl": json_lines, "json": json_file_lines}
    return readers.get(kind, treebank_lines)


def _pdf_reader(name: str) -> Callable[[bytes, Document, list[int]], Iterator[str]]:
    try:
        from .pdf_files import pdf_lines
    except ImportError:
        raise PattaraiError(f"{name}: reading a PDF file needs an extra: pip install 'pattarai[pdf]'") from None
    return pdf_lines


class _Unpacking(io.RawIOBase):
    """A gzip stream, unpacked as it is read, so that every limit on lines holds for what is inside."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self._packed, self._name = gzip.GzipFile(fileobj=stream), name

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._packed.readinto(buffer)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise mistake(Place(self._name), f"this gzip file is damaged or cut short: {error}") from None

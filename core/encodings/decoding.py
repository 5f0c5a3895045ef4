"""From bytes to lines of text that are safe to pass on, or to an error that names the encoding."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import IO

from ..errors import PattaraiError, Place, Problem, SourceError, did_you_mean, mistake, printable
from .fonts import font, font_names, font_of

LONGEST_LINE = 1_000_000  # in characters
_SAMPLE_SIZE = 4096
_BLOCK_SIZE = 32_768
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_UTF16_HIGH_BYTES = b"\x00\x0b\x0c\x0d\x20"  # Latin, the scripts of South India, and punctuation
_SIGNATURES = {
    b"PK\x03\x04": "a Word, Excel or zip file",
    b"\xd0\xcf\x11\xe0\xa1\xb1": "a Word or Excel file",
    b"%PDF-": "a PDF file",
    b"{\\rtf": "an RTF file",
    b"\x1f\x8b\x08": "a gzip file",
}
_UNDECODED = re.compile("[\ud800-\udfff]")
_SUSPECT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class PlacedLine(str):
    """A line that knows where it began in its file, in characters, however the lines before it ended."""

    __slots__ = ("offset",)
    offset: int


class FirstLine(PlacedLine):
    """The line that begins a file, among the lines of several."""

    __slots__ = ()

    def __init__(self, _text: str) -> None:
        self.offset = 0


def checked_encoding(name: str) -> str:
    """The name of a font encoding, or Python's own name for one of its text codecs."""
    if name.lower() in font_names():
        return name.lower()
    try:
        b"\0\0\0\0".decode(name, "surrogateescape")  # fails for a codec that is not for text files
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        known = [*font_names(), "utf-8", "utf-16", "cp1252"]
        hint = did_you_mean(name.lower(), known, f"Give {', '.join(known)} or another of Python's codecs.")
        raise PattaraiError(f"There is no encoding called '{name}'. {hint}") from None


def marked_encoding(start: bytes) -> str | None:
    """What a byte-order mark says, or the pattern of UTF-16 that has none."""
    if marked := next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None):
        return marked
    start = start[:_SAMPLE_SIZE]
    if len(start) >= 4 and (b"\0" in start or b"\x0b" in start):
        for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
            if len(high.translate(None, _UTF16_HIGH_BYTES)) * 20 < len(high) and low.count(0) * 20 < len(low):
                return name
    return None


def decoded_lines(
    stream: IO[bytes],
    name: str,
    encoding: str | None = None,
    *,
    warn: Callable[[Problem], None] | None = None,
    longest: int = LONGEST_LINE,
) -> Iterator[str]:
    """A stream's lines without their ends, and with no control characters.

    Each is a `PlacedLine`, unless it begins one character after the end of the line before.
    With no `encoding`, text that seems to be in a font encoding is refused. A line that is too long is an error,
    unless there is `warn` to hear of it: then it comes as an empty one.
    """
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    start = buffered.peek(_SAMPLE_SIZE)[:_SAMPLE_SIZE]
    typeface = font(encoding) if encoding and encoding != "utf-8" and encoding in font_names() else None
    codec = marked_encoding(start) or (_carrier(start) if typeface else encoding) or "utf-8"
    _check_start(start, name, codec, guess=encoding is None)
    text = io.TextIOWrapper(buffered, codec, errors="surrogateescape", newline="")
    offset = number = 0
    try:
        for block in _plain_blocks(text) if text.seekable() and not typeface and longest >= 2 * _BLOCK_SIZE else ():
            yield from (lines := block[:-1].split("\n"))
            number, offset = number + len(lines), offset + len(block)
        for number in count(number + 1):  # noqa: B020
            if not (whole := text.readline(longest + 2)):
                return
            line, length = whole.rstrip("\r\n"), len(whole)
            if typeface and len(line) <= longest:
                length += len(converted := typeface.convert(line)) - len(line)
                line = converted
            if _SUSPECT.search(line):
                if "\0" in line or _UNDECODED.search(line):
                    raise _refusal(line + (text.read(_SAMPLE_SIZE) if text.seekable() else ""), name, number, codec)
                line = printable(line)
            if len(whole) > longest and len(whole.rstrip("\r\n")) > longest:
                message = f"the line has over {longest:,} characters"
                if warn is None:
                    raise mistake(Place(name, number), message, "Break it into shorter ones.")
                warn(Problem(Place(name, number), f"{message}, so it is left out", "Break it up.", "warning"))
                while whole and whole[-1] not in "\r\n":
                    length += len(whole := text.readline(longest))
                line = ""
            placed = PlacedLine(line)
            placed.offset = offset
            offset += length
            yield placed
    except UnicodeError:
        raise _refusal("", name, number, codec) from None
    finally:
        if not buffered.closed:
            text.detach()


def _plain_blocks(text: io.TextIOWrapper) -> Iterator[str]:
    """The whole blocks at the start of a file whose lines need no mending, and so no placing. They are read faster."""
    while True:
        start = text.tell()
        try:
            block = text.read(_BLOCK_SIZE) + text.readline(_BLOCK_SIZE)
        except UnicodeError:
            block = ""
        if len(block) < _BLOCK_SIZE or block[-1] != "\n" or _SUSPECT.search(block):
            text.seek(start)
            return
        yield block


def _carrier(start: bytes) -> str:
    """How a font's glyphs are stored: as its own bytes, or as UTF-8 by an editor that took them for Latin letters."""
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeError:
        return "latin-1"
    return "utf-8" if len(start) - len(text) > 2 else "latin-1"  # a syllable or two can be UTF-8 by chance


def _check_start(start: bytes, name: str, codec: str, guess: bool) -> None:
    if kind := next((kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)), None):
        raise mistake(Place(name), f"this is not a text file, but {kind}", "Save it as plain text or CSV, in UTF-8.")
    sample = start.decode(codec, "replace").removesuffix("\ufffd") if guess else ""
    if typeface := font_of(sample, is_valid=True):
        raise _in_font(Place(name), typeface.title, typeface.name, " If it is not, give --encoding utf-8.")


def _refusal(text: str, name: str, line: int, codec: str) -> SourceError:
    place = Place(name, line)
    if "\0" in text:
        return mistake(place, "this is not a text file", "Save it as plain text in UTF-8.")
    if not codec.startswith("utf-8"):
        return mistake(place, f"this is not {codec.upper()} text", "The file may be cut short, or in another encoding.")
    if typeface := font_of(text.encode("utf-8", "surrogateescape")[:_SAMPLE_SIZE].decode("latin-1"), is_valid=False):
        return _in_font(place, typeface.title, typeface.name)
    hint = (
        "Save the file as UTF-8. One that a command names can also be read with --encoding, such as cp1252."
        f" If it was typed in an old font other than {', '.join(font_names())}, convert it to Unicode first."
    )
    return mistake(place, "this is not UTF-8 or UTF-16 text", hint)


def _in_font(place: Place, title: str, name: str, otherwise: str = "") -> SourceError:
    converting = f"pattarai transliterate --encoding {name} --to native -i FILE -o NEW"
    hint = f"Give --encoding {name}, or convert the file: `{converting}`.{otherwise}"
    return mistake(place, f"this looks like text in the {title} encoding, not Unicode", hint)

"""What every reader of a document builds: its paragraphs as lines that know where each word came from."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ...core.encodings.decoding import LONGEST_LINE, PlacedLine
from ...core.encodings.fonts import Font
from ...core.errors import Place, Problem, SourceError, mistake, printable
from ...morphology.text.marks import SUPERSCRIPTS
from ...morphology.text.passages import ExtractedLine, Piece, Span

MOST_CHARACTERS = 50_000_000  # in a document that must be read whole
MOST_BYTES = 200_000_000  # in a Word or PDF file, and in each of its parts once that is decompressed
RAISED = str.maketrans("0123456789", SUPERSCRIPTS)
_RUN = re.compile(r"\S+|\s+")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Document(NamedTuple):
    """What a reader needs to know beside the file's contents."""

    name: str
    warn: Callable[[Problem], None]  # hears of text that is left out
    font: Font | None = None  # the font encoding that the user says the text is in
    field: str | None = None  # the key of the text in JSON

    def left_out(self, line: int, message: str, hint: str = "") -> None:
        self.warn(Problem(Place(self.name, line), message, hint, "warning"))

    def too_large(self, limit: int, unit: str) -> SourceError:
        message = f"the document holds over {limit:,} {unit} once it is unpacked"
        return mistake(Place(self.name), message, "Split it, or save it as plain text, which may be of any length.")


class _Run(NamedTuple):
    text: str
    span: Span
    font: Font | None


class Blocks:
    """Gathers text into blocks. A block, such as a heading or a cue, becomes one line and then a blank one."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._words: list[list[_Run]] = [[]]
        self._lines: list[str] = []

    def add(self, text: str, span: Span, font: Font | None = None) -> None:
        """Text from one line of the file. If it is not as long as its span, as with `&amp;`, it is placed whole."""
        is_verbatim = len(text) == span.end - span.start
        for run in _RUN.finditer(text):
            if run[0].isspace():
                self.space()
                continue
            first, last = run.span()
            own = Span(span.line, span.column + first, span.start + first, span.start + last) if is_verbatim else span
            self._words[-1].append(_Run(run[0], own, font or self._document.font))

    def space(self) -> None:
        if self._words[-1]:
            self._words.append([])

    def end_line(self) -> None:
        """Ends the line but not the block, so that a sentence may go on."""
        texts, pieces, length = [], [], 0
        for word in filter(None, self._words):
            for text, span in _converted(word):
                texts.append(text)
                pieces.append(Piece(length, length + len(text), span))
                length += len(text)
            texts.append(" ")
            length += 1
        self._words = [[]]
        if length > LONGEST_LINE + 1:
            message = f"the paragraph has over {LONGEST_LINE:,} characters, so it is left out"
            self._document.left_out(pieces[0].span.line, message, "Break it up.")
        elif pieces:
            self._lines.append(ExtractedLine.of(printable(_SURROGATE.sub("\ufffd", "".join(texts[:-1]))), pieces))

    def end(self) -> None:
        self.end_line()
        if self._lines and self._lines[-1]:
            self._lines.append("")

    def take(self) -> list[str]:
        """The lines that have been finished since the last call."""
        lines, self._lines = self._lines, []
        return lines


def _converted(word: list[_Run]) -> Iterator[tuple[str, Span]]:
    """A font's glyphs are converted a word at a time, since a vowel sign and its consonant may be in two runs."""
    for font, group in groupby(word, key=lambda run: run.font):
        runs = list(group)
        if font:
            yield font.convert("".join(run.text for run in runs)), runs[0].span._replace(end=runs[-1].span.end)
        else:
            yield from ((run.text, run.span) for run in runs)


class Source:
    """Lines of a file as one text, whose stretches can be added to blocks with their places."""

    def __init__(self, lines: Iterable[tuple[int, int, str]], document: Document) -> None:
        """Each line comes with its number and its offset, as `placed` gives them."""
        self._places: list[tuple[int, int]] = []
        self.line_starts = [0]  # in `text`
        texts = []
        for number, offset, line in lines:
            self._places.append((number, offset))
            self.line_starts.append(self.line_starts[-1] + len(line) + 1)
            texts.append(line)
            if self.line_starts[-1] > MOST_CHARACTERS:
                raise document.too_large(MOST_CHARACTERS, "characters")
        self.text = "\n".join(texts)

    def lines(self) -> Iterator[str]:
        """The lines again, each with its offset."""
        for (_, offset), text in zip(self._places, self.text.split("\n"), strict=False):
            line = PlacedLine(text)
            line.offset = offset
            yield line

    def span(self, start: int, end: int) -> Span:
        index = bisect_right(self.line_starts, start) - 1
        (number, offset), column = self._places[index], start - self.line_starts[index]
        return Span(number, column + 1, offset + column, offset + column + end - start)

    def copy(self, start: int, end: int, blocks: Blocks) -> None:
        for number, line in enumerate(self.text[start:end].split("\n")):
            if number:
                blocks.space()
            if line:
                blocks.add(line, self.span(start, start + len(line)))
            start += len(line) + 1


def placed(lines: Iterable[str]) -> Iterator[tuple[int, int, str]]:
    """Each line of a file with its number and its offset."""
    offset = 0
    for number, line in enumerate(lines, 1):
        offset = line.offset if isinstance(line, PlacedLine) else offset
        yield number, offset, line
        offset += len(line) + 1

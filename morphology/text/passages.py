"""Running text as sentences whose tokens know their line and column, for tools that point into a file."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

from ...core.encodings.decoding import FirstLine, PlacedLine
from .tokens import WRAPPED, Sentence, Tokeniser

_LONGEST_SENTENCE = 200  # lines: text with no full stops must not gather in memory


class Span(NamedTuple):
    """Lines and columns count characters from 1. `start` and `end` count from 0 in the whole text."""

    line: int
    column: int
    start: int
    end: int


class Piece(NamedTuple):
    """The characters of a line from `first` up to `stop`, and where they stand in the file."""

    first: int
    stop: int
    span: Span

    def inner(self, index: int) -> int | None:
        """How far into the span an index of the line is; None if the file writes the piece in some other way."""
        return index - self.first if self.stop - self.first == self.span.end - self.span.start else None


class ExtractedLine(PlacedLine):
    """Text that was taken out of a document's markup, and knows where each of its pieces came from."""

    __slots__ = ("pieces",)
    pieces: list[Piece]

    @classmethod
    def of(cls, text: str, pieces: list[Piece]) -> Self:
        line = cls(text)
        line.pieces, line.offset = pieces, pieces[0].span.start
        return line

    def span(self, start: int, end: int) -> Span:
        """The place in the file of this stretch of the line, with any markup that is inside it."""
        first = self.pieces[bisect_right(self.pieces, start, key=lambda piece: piece.first) - 1]
        last = self.pieces[bisect_left(self.pieces, end, key=lambda piece: piece.stop)]
        skipped, kept = first.inner(start) or 0, last.inner(end)
        stop = last.span.end if kept is None else last.span.start + kept
        return Span(first.span.line, first.span.column + skipped, first.span.start + skipped, stop)


class Passage(NamedTuple):
    sentence: Sentence
    spans: list[Span]  # one for each token

    def span(self, first: int, last: int) -> Span:
        return self.spans[first]._replace(end=self.spans[last].end)

    def written(self, first: int, last: int) -> str:
        """The tokens from `first` to `last`, both included, as they were written."""
        tokens = self.sentence.tokens
        return self.sentence.text[tokens[first].start : tokens[last].end]


class Locator:
    """Finds the tokens of sentences in the lines that they were cut from. Both must come in the text's order."""

    def __init__(self) -> None:
        self.waiting: deque[tuple[int, int, str]] = deque()  # each line's number, offset and text
        self._number = self._offset = self._column = 0

    def take(self, line: str) -> str:
        """A line's end counts as one character, unless the line knows its own place."""
        offset = line.offset if isinstance(line, PlacedLine) else self._offset
        line = line[:-1] if line.endswith("\n") else line
        self._number = 1 if isinstance(line, FirstLine) else self._number + 1
        self._offset = offset + len(line) + 1
        if line.strip():
            self.waiting.append((self._number, offset, line))
        return line

    def spans(self, sentence: Sentence) -> list[Span]:
        spans, column = [], self._column
        for token in sentence.tokens:
            written = sentence.text[token.start : token.end]
            while (column := self.waiting[0][2].find(written, column)) < 0:
                self.waiting.popleft()
                column = 0
            number, offset, line = self.waiting[0]
            if isinstance(line, ExtractedLine):
                spans.append(line.span(column, column + len(written)))
            else:
                spans.append(Span(number, column + 1, offset + column, offset + column + len(written)))
            column += len(written)
        self._column = column
        return spans


def passages(tokeniser: Tokeniser, text: str | Iterable[str], by_line: bool = False) -> Iterator[Passage]:
    """The sentences of a text, or of its lines. With `by_line`, no sentence goes on into the next line."""
    locator = Locator()

    def feed() -> Iterator[str]:
        for line in map(locator.take, text.split("\n") if isinstance(text, str) else text):
            yield line
            if by_line or len(line.strip()) < WRAPPED or len(locator.waiting) > _LONGEST_SENTENCE:
                yield ""

    return (Passage(sentence, locator.spans(sentence)) for sentence in tokeniser.sentences(feed()) if sentence.tokens)

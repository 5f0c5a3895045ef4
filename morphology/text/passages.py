"""Running text as sentences whose tokens know their line and column, for tools that point into a file."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...core.encodings.decoding import PlacedLine
from .tokens import Sentence, Tokeniser

_WRAPPED = 50  # characters: a shorter line was not broken for width, so it is a heading or an item of a list
_LONGEST_SENTENCE = 200  # lines: text with no full stops must not gather in memory


class Span(NamedTuple):
    """Lines and columns count characters from 1. `start` and `end` count from 0 in the whole text."""

    line: int
    column: int
    start: int
    end: int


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
        line = line.removesuffix("\n")
        self._number, self._offset = self._number + 1, offset + len(line) + 1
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
            number, offset, _ = self.waiting[0]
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
            if by_line or len(line.strip()) < _WRAPPED or len(locator.waiting) > _LONGEST_SENTENCE:
                yield ""

    return (Passage(sentence, locator.spans(sentence)) for sentence in tokeniser.sentences(feed()) if sentence.tokens)

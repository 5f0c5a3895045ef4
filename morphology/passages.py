"""Running text as sentences whose tokens know their line and column, for tools that point into a file."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..core.decoding import PlacedLine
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


def passages(tokeniser: Tokeniser, text: str | Iterable[str], by_line: bool = False) -> Iterator[Passage]:
    """The sentences of a text, or of its lines. A line's end counts as one character, unless the line says otherwise.

    With `by_line`, no sentence goes on into the next line.
    """
    waiting: deque[tuple[int, int, str]] = deque()  # each line's number, offset and text

    def feed() -> Iterator[str]:
        offset = 0
        for number, line in enumerate(text.split("\n") if isinstance(text, str) else text, 1):
            offset = line.offset if isinstance(line, PlacedLine) else offset
            line = line.removesuffix("\n")
            if line.strip():
                waiting.append((number, offset, line))
            offset += len(line) + 1
            yield line
            if by_line or len(line.strip()) < _WRAPPED or len(waiting) > _LONGEST_SENTENCE:
                yield ""

    column = 0
    for sentence in tokeniser.sentences(feed()):
        spans = []
        for token in sentence.tokens:
            written = sentence.text[token.start : token.end]
            while (column := waiting[0][2].find(written, column)) < 0:
                waiting.popleft()
                column = 0
            number, offset, _ = waiting[0]
            spans.append(Span(number, column + 1, offset + column, offset + column + len(written)))
            column += len(written)
        if spans:
            yield Passage(sentence, spans)

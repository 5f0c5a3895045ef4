"""The tokens of a command's input, each with its place there."""

import re
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...morphology.text.passages import Locator, Span
from ...morphology.text.tokens import Sentence, Token, Tokeniser
from .options import input_lines, json_line
from .texts import file_texts

_CHUNK = re.compile(r"\S+")


class PlacedToken(NamedTuple):
    form: str
    span: Span
    file: str  # as a JSON field with a comma before it; empty unless the input is a file

    def json_fields(self) -> str:
        line, column, start, end = self.span[:4]
        return f'"line": {line}, "column": {column}, "start": {start}, "end": {end}{self.file}'


class TokenPlaces:
    """Each argument counts as a line, and each file is counted from its own start."""

    def __init__(self, arguments: Sequence[str], input_file: Path | None) -> None:
        self._arguments, self._input_file = arguments, input_file
        self._locator, self._file = Locator(), ""

    def lines(self) -> Iterator[str]:
        """The input, to be handed on to `tokens` line by line."""
        if self._arguments:
            return (line for text in input_lines(self._arguments, self._input_file) for line in text.split("\n"))
        return self._lines_of(list(file_texts([], self._input_file)))

    def _lines_of(self, texts: Iterable[tuple[str, Iterator[str]]]) -> Iterator[str]:
        for name, lines in texts:
            self._locator = Locator()
            self._file = f', "file": {json_line(name).rstrip()}' if self._input_file else ""
            yield from lines

    def tokens(
        self, lines: Iterable[str], tokeniser: Tokeniser, read: Callable[[str], str] | None
    ) -> Iterator[PlacedToken]:
        """`read` turns a romanised line into the language's script. Places point into the line as it was given."""
        for line in lines:
            sentence = tokeniser.sentence(given := self._locator.take(line))
            if read and (native := read(given)) != given:
                places = self._as_typed(tokeniser.sentence(native), sentence)
            else:
                places = zip(sentence.tokens, self._locator.spans(sentence), strict=True)
            yield from (PlacedToken(token.form, span, self._file) for token, span in places)

    def _as_typed(self, native: Sentence, typed: Sentence) -> Iterator[tuple[Token, Span]]:
        if len(native.tokens) == len(typed.tokens):
            return zip(native.tokens, self._locator.spans(typed), strict=True)
        # Some letter was spelt with a punctuation mark, so a token is given all that stands between two spaces.
        chunks = [Token(match[0], *match.span()) for match in _CHUNK.finditer(typed.text)]
        spans = self._locator.spans(typed._replace(tokens=chunks))
        starts = [match.start() for match in _CHUNK.finditer(native.text)][: len(spans)]
        return ((token, spans[bisect(starts, token.start) - 1]) for token in native.tokens)

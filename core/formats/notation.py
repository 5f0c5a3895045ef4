"""Reading a notation with Lark, statement by statement, so that one mistake does not hide the next."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ..errors import Place, Problems, did_you_mean
from ..files import read_source

_MOST_CHOICES = 8  # A message lists at most this many things that could have come next.
# The limit for one kind of operator in a statement keeps the recursive readers far from Python's stack limit.
_MOST_OPERATORS = 200
_OPERATORS = {"(": "brackets", "+": "parts", "?": "optional parts", "*": "repeated parts"}


class Notation:
    """A language whose statements each begin in the first column and go on over indented lines, or after a comma."""

    def __init__(self, grammar: Path, terminal_names: Mapping[str, str], example: str) -> None:
        self._lark = Lark(grammar.read_text("utf-8"), parser="lalr", propagate_positions=True, maybe_placeholders=True)
        self._names = {"$END": "the end of the statement", **terminal_names}
        self._example = example

    def read(self, path: Path, problems: Problems) -> Iterator["Statement"]:
        """The file's well-formed statements; for each other one, an error and a statement with no tree."""
        with problems.collecting():
            for line, text in _split(read_source(path)):
                statement = Statement(str(path), line, text)
                try:
                    if excess := [name for sign, name in _OPERATORS.items() if text.count(sign) > _MOST_OPERATORS]:
                        hint = f"The limit is {_MOST_OPERATORS}. Split it in two."
                        problems.error(statement.place(), f"the statement has too many {excess[0]}", hint)
                    else:
                        statement.tree = self._lark.parse(text)
                except UnexpectedInput as error:
                    place = Place(str(path), line + max(error.line, 1) - 1, max(error.column, 1))
                    problems.error(place, self._describe(error), self._example)
                yield statement

    def _describe(self, error: UnexpectedInput) -> str:
        if isinstance(error, UnexpectedCharacters):
            return f"{error.char!r} does not belong here"
        assert isinstance(error, UnexpectedToken)
        found = self._names["$END"] if error.token.type == "$END" else f"'{error.token}'"
        expected = sorted({self._terminal(name) for name in error.accepts or error.expected})
        if len(expected) > _MOST_CHOICES:
            guess = did_you_mean(
                error.token, (name.strip("'") for name in expected), f"Expected {', '.join(expected)}."
            )
            return f"{found} does not belong here. {guess}"
        return f"expected {' or '.join(expected)}, but found {found}"

    def _terminal(self, name: str) -> str:
        return self._names.get(name) or f"'{self._lark.get_terminal(name).pattern.value}'"


class Statement:
    def __init__(self, file: str, line: int, text: str) -> None:
        self.file, self.line, self.text = file, line, text
        self.tree: Tree[Token] | None = None

    def place(self, token: Token | None = None) -> Place:
        if token is None:
            return Place(self.file, self.line)
        return Place(self.file, self.line + (token.line or 1) - 1, token.column or 0)


def _split(source: str) -> Iterator[tuple[int, str]]:
    first, after_comma = 0, False
    lines: list[str] = []
    for number, line in enumerate(source.split("\n"), 1):
        code = line.strip() and not line.lstrip().startswith("#")
        if code and not (lines and (line[0].isspace() or after_comma)):
            if lines:
                yield first, "\n".join(lines).rstrip()
            first, lines = number, [line]
        elif lines:
            lines.append(line if code else "")
        if code:
            after_comma = line.partition("#")[0].rstrip().endswith(",")
    if lines:
        yield first, "\n".join(lines).rstrip()

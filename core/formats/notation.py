"""Reading a notation with Lark, statement by statement, so that one mistake does not hide the next."""

import io
import os
import pickle
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import lark
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ..cache import Cache, code_key, digest
from ..errors import PattaraiError, Place, Problems, did_you_mean
from ..files import read_source

_MOST_CHOICES = 8  # A message lists at most this many things that could have come next.
# The limit for one kind of operator in a statement keeps the recursive readers far from Python's stack limit.
_MOST_OPERATORS = 200
_OPERATORS = {"(": "brackets", "+": "parts", "?": "optional parts", "*": "repeated parts"}


class _TableReader(pickle.Unpickler):
    """Lark saves its tables as a pickle. A cache folder may be shared, so nothing in one may name code to run."""

    def find_class(self, module: str, name: str) -> type:
        if (module, name) != (Token.__module__, Token.__name__):
            raise pickle.UnpicklingError(f"{module}.{name} has no place in a parser's tables")
        return Token


class Notation:
    """A language whose statements each begin in the first column and go on over indented lines, or after a comma."""

    def __init__(self, grammar: Path, terminal_names: Mapping[str, str], example: str) -> None:
        self._grammar = grammar.read_text("utf-8")
        self._key = digest(code_key(), lark.__version__, self._grammar)
        self._names = {"$END": "the end of the statement", **terminal_names}
        self._example = example

    @cached_property
    def _lark(self) -> Lark:
        """Lark's tables take longer to make than an edited statement takes to parse, so they are kept."""
        store, memo = Cache(), f"{digest(self._key, sys.version)}.lark"
        if saved := store.read(memo):
            with suppress(pickle.UnpicklingError):
                return Lark.load(_TableReader(io.BytesIO(saved)).load())
        made = Lark(self._grammar, parser="lalr", maybe_placeholders=True)
        made.save(tables := io.BytesIO())
        with suppress(PattaraiError):
            store.store(memo, tables.getvalue())
        return made

    def read(self, path: Path, problems: Problems) -> Iterator["Statement"]:
        """The file's well-formed statements; for each other one, an error and a statement with no tree.

        The trees of a file's statements are kept in the cache, so that after an edit only the changed ones are parsed.
        """
        store, memo = Cache(), f"{digest(self._key, os.fsencode(path.absolute()))}.statements"
        known, trees = store.read_json(memo) or {}, {}
        with problems.collecting():
            for line, text in _split(read_source(path)):
                statement = Statement(str(path), line, text)
                statement.tree = _from_json(known[text]) if text in known else self._parse(statement, problems)
                if statement.tree:
                    trees[text] = known.get(text) or _to_json(statement.tree)
                yield statement
        if trees.keys() - known.keys():
            with suppress(PattaraiError):  # With a full disk, the next reading is only slower.
                store.store_json(memo, trees)

    def _parse(self, statement: "Statement", problems: Problems) -> Tree[Token] | None:
        if excess := [name for sign, name in _OPERATORS.items() if statement.text.count(sign) > _MOST_OPERATORS]:
            hint = f"The limit is {_MOST_OPERATORS}. Split it in two."
            problems.error(statement.place(), f"the statement has too many {excess[0]}", hint)
            return None
        try:
            return self._lark.parse(statement.text)
        except UnexpectedInput as error:
            place = Place(statement.file, statement.line + max(error.line, 1) - 1, max(error.column, 1))
            problems.error(place, self._describe(error), self._example)
            return None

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


def _to_json(node: Any) -> Any:
    if isinstance(node, Tree):
        return [str(node.data), list(map(_to_json, node.children))]
    return None if node is None else [node.type, str(node), node.line, node.column]


def _from_json(stored: Any) -> Any:
    match stored:
        case [name, children]:
            return Tree(name, list(map(_from_json, children)))
        case [kind, text, line, column]:
            return Token(kind, text, None, line, column)
    return None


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

"""A grammar folder's statements as Lark trees, sorted by kind."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from ..core.errors import Place, Problems, mistake
from ..core.formats.notation import Notation, Statement
from .model import UNIT

FORMAT = 2  # Format 2 only adds statements, so one reader serves both.
_NUMBER = re.compile(r"-?\d{0,6}\.?\d{1,6}", re.ASCII)


@cache
def _notation() -> Notation:
    names = {"NAME": "a name", "TEXT": "text in quotes", "VARIABLE": "a ?variable"}
    example = "A rule looks like this: rule clause: S -> NC[case=nom]:subject ^VC"
    return Notation(Path(__file__).with_name("notation.lark"), names, example)


class Source:
    def __init__(self, paths: list[Path], problems: Problems) -> None:
        self._statements: dict[str, list[Statement]] = defaultdict(list)
        self.whole = True  # It is false if some statement could not be read, so that names may only seem undefined.
        for path in paths:
            errors = len(problems.errors)
            for statement in _notation().read(path, problems):
                if statement.tree:
                    self._statements[str(statement.tree.data)].append(statement)
            self.whole &= len(problems.errors) == errors

    def each(self, kind: str) -> Iterator[tuple[Statement, list[Any]]]:
        """The statements of one kind, in the order of their files, each with its parts."""
        return ((statement, statement.tree.children) for statement in self._statements[kind] if statement.tree)

    def within(self, kinds: str, part: str) -> Iterator[tuple[Statement, list[Any]]]:
        """Every `part` at any depth in statements of these kinds."""
        for statement in (statement for kind in kinds.split() for statement in self._statements[kind]):
            whole: Any = statement.tree
            for tree in whole.iter_subtrees_topdown():
                if tree.data == part:
                    yield statement, tree.children


def names_in(tree: Any) -> list[str]:
    return [str(name) for name in tree.children] if tree else []


def unquoted(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text[1:-1]) if text.startswith('"') else str(text)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def weight_of(text: str, place: Place) -> int:
    if not is_number(text):
        raise mistake(place, f"'{text}' is not a weight", "Write a number below a million, such as 0.5 or -1.")
    return round(float(text) * UNIT)

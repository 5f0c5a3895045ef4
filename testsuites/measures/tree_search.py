"""Searching the items' trees with tgrep patterns, as NLTK reads them."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from ...core.errors import PattaraiError
from ...parser import Parser
from ..format.constituents import Node, node_of
from ..format.items import Item

# A quoted name or a regular expression, which stay as they are, or a label with its role, such as NC:object or *:time.
_NAME = re.compile(
    r"""i?@?"(?:\\.|[^"\\])*"|/(?:\\.|[^/\\])*/|(?<![=\w])([A-Z][A-Za-z_]*|\*)(:[a-z][\w-]*)?(?![\w(@])"""
)


class Match(NamedTuple):
    """`rank` is that of the parse, from 1."""

    item: Item
    rank: int
    node: Node


def search_trees(parser: Parser, items: Iterable[Item], pattern: str, parses: int = 1) -> Iterator[Match]:
    """The nodes that match, in the best `parses` complete parses of each sentence. `NC` matches any role."""
    from nltk.tree import ParentedTree

    def converted(node: Node, pairs: list[tuple[Any, Node]]) -> Any:
        tree = ParentedTree(node.name, [])
        pairs.append((tree, node))
        tree.extend([node.form] if node.form else [converted(child, pairs) for child in node.children])
        return tree

    matches = _compiled(parser.morphology.model.script.normalise(pattern))
    for item in items:
        if not item.pairing and (result := parser.parse(item.text)).complete:
            for rank, parse in enumerate(islice(result.parses(), parses), 1):
                pairs: list[tuple[Any, Node]] = []
                converted(node_of(parse.tree), pairs)
                yield from (Match(item, rank, node) for tree, node in pairs if matches(tree))


def _as_nltk(name: re.Match[str]) -> str:
    if not name[1] or name[0] == "*":
        return name[0]
    return f"/^{'.*' if name[1] == '*' else name[1]}{name[2] or '(:.*)?'}$/"


def _compiled(pattern: str) -> Callable[[Any], bool]:
    from nltk.tgrep import TgrepException, tgrep_compile
    from pyparsing import ParseBaseException

    def mistaken(error: Exception) -> PattaraiError:
        cause = f" ({error})" if isinstance(error, re.error | TgrepException) else ""
        return PattaraiError(f"'{pattern}' is not a tgrep pattern{cause}. Write one such as: NC:subject << ADJC")

    errors = (ParseBaseException, TgrepException, re.error, RecursionError, AssertionError, ValueError, TypeError)
    try:
        with warnings.catch_warnings(action="ignore"):  # NLTK calls pyparsing by its old names
            predicate = tgrep_compile(_NAME.sub(_as_nltk, pattern))
    except errors as error:
        raise mistaken(error) from None

    def matches(tree: Any) -> bool:
        try:  # a pattern that is just a word matches the node above that word
            return bool(predicate(tree)) or (isinstance(tree[0], str) and pattern.strip().strip('"') == tree[0])
        except errors as error:
            raise mistaken(error) from None

    return matches

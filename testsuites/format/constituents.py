"""Trees as suites keep them, and the difference between two by constituent."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from ...parser.constituent import Constituent, escaped

__all__ = ["Difference", "Node", "differing", "escaped", "node_of", "read_brackets", "read_word", "tree_difference"]

_PIECE = re.compile(r"[()]|[^\s()]+")
_DEEPEST = 700
_Node = TypeVar("_Node", bound=Constituent[Any])


class _Fields(NamedTuple):
    label: str
    role: str = ""
    children: tuple["Node", ...] = ()
    position: int = 0
    form: str = ""


class Node(_Fields, Constituent["Node"]):
    """A tree that is a plain value, so that two can be compared. A word that was written bare has no label."""

    __slots__ = ()


class Difference(NamedTuple):
    """The constituents that only the expected tree has, and those that only the actual tree has."""

    missing: list[Node]
    extra: list[Node]

    def lines(self) -> list[str]:
        marked = [("-", node) for node in self.missing] + [("+", node) for node in self.extra]
        marked.sort(key=lambda pair: (pair[1].positions[:1], -len(pair[1].positions)))
        return [f"{sign} {node.describe()}" for sign, node in marked]


def node_of(tree: Constituent[Any]) -> Node:
    return tree.convert(lambda node, children: Node(node.label, node.role, tuple(children), node.position, node.form))


def read_word(text: str) -> Node:
    """`WORD`, or `3=WORD` with its position."""
    match = re.fullmatch(r"([0-9]{1,6})=(.+)", text)
    position, form = (int(match[1]), match[2]) if match else (0, text)
    return Node("", position=position, form=form.replace("-LRB-", "(").replace("-RRB-", ")"))


def read_brackets(text: str) -> Node:
    """Raises `ValueError` with what is wrong. `(N WORD)` is read as a word with its label."""
    open_nodes: list[tuple[str, list[Node]]] = [("", [])]
    pieces = iter(_PIECE.findall(text))
    for piece in pieces:
        if piece == "(":
            if (name := next(pieces, ")")) in ("(", ")"):
                raise ValueError("a label must follow each '('")
            if len(open_nodes) > _DEEPEST:
                raise ValueError("the tree is too deep")
            open_nodes.append((name, []))
        elif piece != ")":
            open_nodes[-1][1].append(read_word(piece))
        elif len(open_nodes) == 1:
            raise ValueError("the tree has a ')' too many")
        else:
            name, children = open_nodes.pop()
            label, _, role = name.partition(":")
            is_word = len(children) == 1 and not children[0].name
            node = children[0]._replace(label=label, role=role) if is_word else Node(label, role, tuple(children))
            open_nodes[-1][1].append(node)
    if len(open_nodes) > 1:
        raise ValueError("the tree lacks a ')'")
    if len(roots := open_nodes[0][1]) != 1 or not roots[0].name:
        raise ValueError("a tree is one pair of brackets with everything inside")
    return roots[0]


def tree_difference(expected: Node, actual: Node, *, partial: bool = False) -> Difference:
    """With `partial`, the expected tree may leave out roles, punctuation and the labels of words."""
    return Difference(*differing(expected, actual, partial))


def differing(expected: _Node, actual: _Node, partial: bool) -> tuple[list[_Node], list[_Node]]:
    """As `tree_difference`, for any kind of tree."""
    unmatched: dict[tuple[int, ...], list[_Node]] = {}
    for node in actual.walk():
        unmatched.setdefault(tuple(node.positions), []).append(node)
    missing = []
    # The nodes that say most choose first, so that a vaguer one does not take their match.
    for node in sorted((node for node in expected.walk() if node.name), key=lambda n: not (n.role and n.label)):
        rivals = unmatched.get(tuple(node.positions), [])
        if found := [rival for rival in rivals if (node.fits(rival) if partial else node.name == rival.name)]:
            rivals.remove(found[0])
        else:
            missing.append(node)
    wrong = {tuple(node.positions) for node in missing}
    left = [node for nodes in unmatched.values() for node in nodes]
    return missing, [node for node in left if not (partial and node.form) or _stands_instead(node, wrong, left)]


def _stands_instead(word: _Node, wrong: set[tuple[int, ...]], left: Sequence[_Node]) -> bool:
    """Whether a word's own label is all that stands where something else was expected."""
    is_wrapped = any(node.children and node.positions == word.positions for node in left)
    return tuple(word.positions) in wrong and not is_wrapped

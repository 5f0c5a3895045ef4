"""Trees as suites keep them, and the difference between two by constituent."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...parser import Leaf, Phrase

_PIECE = re.compile(r"[()]|[^\s()]+")
_DEEPEST = 700


class Node(NamedTuple):
    """A phrase, or with a `form`, a word. A word that was written bare has no label."""

    label: str
    role: str = ""
    children: tuple["Node", ...] = ()
    position: int = 0
    form: str = ""

    @property
    def name(self) -> str:
        return f"{self.label}:{self.role}" if self.role else self.label

    @property
    def positions(self) -> tuple[int, ...]:
        """The words that it covers, in order. Punctuation belongs to no constituent."""
        return tuple(word.position for word in self.words() if not word.is_punctuation or word is self)

    @property
    def is_punctuation(self) -> bool:
        return bool(self.form) and not any(map(str.isalnum, self.form))

    def words(self) -> list["Node"]:
        return sorted((node for node in self.walk() if node.form), key=lambda word: word.position)

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def brackets(self) -> str:
        """One line, as `parse --format brackets` prints it."""
        if not self.form:
            return f"({' '.join([self.name, *(child.brackets() for child in self.children)])})"
        word = (f"{self.position}=" if self.position else "") + escaped(self.form)
        return f"({self.name} {word})" if self.name else word

    def describe(self) -> str:
        """Its label and words, with … at each gap."""
        words, pieces = self.words(), [self.name]
        for before, word in zip([None, *words], words, strict=False):
            pieces += ["…", word.form] if before and word.position > before.position + 1 else [word.form]
        return " ".join(pieces).strip()

    def fits(self, actual: "Node") -> bool:
        """Whether a node has this one's words, and its label and role where it gives them."""
        named = self.label in ("", actual.label) and self.role in ("", actual.role)
        return named and self.positions == actual.positions


class Difference(NamedTuple):
    """The constituents that only the expected tree has, and those that only the actual tree has."""

    missing: list[Node]
    extra: list[Node]

    def lines(self) -> list[str]:
        marked = [("-", node) for node in self.missing] + [("+", node) for node in self.extra]
        marked.sort(key=lambda pair: (pair[1].positions[:1], -len(pair[1].positions)))
        return [f"{sign} {node.describe()}" for sign, node in marked]


def escaped(form: str) -> str:
    return form.replace("(", "-LRB-").replace(")", "-RRB-")


def node_of(tree: Phrase | Leaf) -> Node:
    if isinstance(tree, Leaf):
        return Node(tree.label, tree.role, (), tree.position, tree.form)
    return Node(tree.label, tree.role, tuple(map(node_of, tree.children)))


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
    unmatched: dict[tuple[int, ...], list[Node]] = {}
    for node in actual.walk():
        unmatched.setdefault(node.positions, []).append(node)
    missing = []
    for node in sorted(
        (node for node in expected.walk() if node.name), key=lambda node: not (node.role and node.label)
    ):
        rivals = unmatched.get(node.positions, [])
        if found := [rival for rival in rivals if (node.fits(rival) if partial else node.name == rival.name)]:
            rivals.remove(found[0])
        else:
            missing.append(node)
    wrong = {node.positions for node in missing}
    left = [node for nodes in unmatched.values() for node in nodes]
    return Difference(missing, [node for node in left if not (partial and node.form) or _rivals(node, wrong, left)])


def _rivals(word: Node, wrong: set[tuple[int, ...]], left: Sequence[Node]) -> bool:
    """Whether a word's own label is all that stands where something else was expected."""
    return word.positions in wrong and not any(node.children and node.positions == word.positions for node in left)

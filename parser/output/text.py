"""Trees as text: drawn with lines, and in brackets."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, cast

from ..engine.host import deep_stack
from ..trees import Leaf, Parse, Phrase

_Node = TypeVar("_Node")
_BRACKETS = str.maketrans({"(": "-LRB-", ")": "-RRB-"})


def ranges(positions: list[int]) -> str:
    """Sorted positions, such as 3,5-7."""
    runs: list[list[int]] = []
    for position in positions:
        if runs and runs[-1][-1] == position - 1:
            runs[-1][1:] = [position]
        else:
            runs.append([position])
    return ",".join("-".join(map(str, run)) for run in runs)


def tree_lines(tree: Phrase) -> Iterator[tuple[str, Phrase | Leaf]]:
    """Each node, top down, with the lines that lead to it."""
    return branching(cast(Phrase | Leaf, tree), lambda node: node.children if isinstance(node, Phrase) else ())


def branching(root: _Node, children_of: Callable[[_Node], Sequence[_Node]]) -> Iterator[tuple[str, _Node]]:
    """As `tree_lines`, for any kind of tree."""
    waiting = [("", "", root)]
    while waiting:
        indent, branch, node = waiting.pop()
        yield indent + branch, node
        indent += {"": "", "├─ ": "│  ", "└─ ": "   "}[branch]
        waiting += [(indent, "├─ " if n else "└─ ", child) for n, child in enumerate(reversed(children_of(node)))]


def draw_tree(parse: Parse, analyses: bool = False) -> str:
    """Words come last on their lines, so the drawing holds however wide a terminal makes them."""
    lines = []
    for branches, node in tree_lines(parse.tree):
        text = f"{branches}{node.label} {node.role}".rstrip()
        if isinstance(node, Leaf):
            reading = node.reading
            detail = reading.analysis if analyses else reading.lemma
            text += f"  {node.position} {node.form}" + (f" ← {detail}" if detail != node.form else "")
            text += " (guess)" if reading.guessed else ""
        lines.append(text)
    return "\n".join(lines)


def describe_subjects(parse: Parse) -> list[str]:
    def word(position: int) -> str:
        return f"{position} {parse.leaves[position - 1].form}"

    return [
        f"subject of {word(predicate)}: {f'{word(subject)}, since {reason}' if subject else 'none'}"
        for predicate, subject, reason in parse.subjects
    ]


def brackets(node: Phrase | Leaf) -> str:
    """One line that `nltk.Tree.fromstring` reads. Each word has its position, as constituents may be discontinuous."""
    with deep_stack:
        return _brackets(node)


def _brackets(node: Phrase | Leaf) -> str:
    label = f"{node.label}:{node.role}" if node.role else node.label
    if isinstance(node, Leaf):
        return f"({label} {node.position}={node.form.translate(_BRACKETS)})"
    return f"({' '.join([label, *map(_brackets, node.children)])})"

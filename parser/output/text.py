"""Trees as text: drawn with lines, and in brackets."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, cast

from ..trees import Argument, Leaf, Parse, Phrase

_Node = TypeVar("_Node")


def ranges(positions: list[int]) -> str:
    """Sorted positions, written with a range for each unbroken run: 3,5-7."""
    runs: list[list[int]] = []
    for position in positions:
        if runs and runs[-1][-1] == position - 1:
            runs[-1][1:] = [position]
        else:
            runs.append([position])
    return ",".join("-".join(map(str, run)) for run in runs)


def tree_lines(tree: Phrase) -> Iterator[tuple[str, Phrase | Leaf]]:
    """Each node, top down, with the lines that lead to it."""
    return branching(cast(Phrase | Leaf, tree), lambda node: node.children)


def branching(root: _Node, children_of: Callable[[_Node], Sequence[_Node]]) -> Iterator[tuple[str, _Node]]:
    """As `tree_lines`, for any kind of tree."""
    waiting = [("", "", root)]
    while waiting:
        indent, branch, node = waiting.pop()
        yield indent + branch, node
        indent += {"": "", "├─ ": "│  ", "└─ ": "   "}[branch]
        waiting += [(indent, "├─ " if n else "└─ ", child) for n, child in enumerate(reversed(children_of(node)))]


def draw_tree(parse: Parse, analyses: bool = False) -> str:
    """The tree drawn with lines. Words come last on their lines, so it keeps its shape however wide they are."""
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
    return [
        f"subject of {_word(parse, predicate)}: {f'{_word(parse, subject)}, since {reason}' if subject else 'none'}"
        for predicate, subject, reason in parse.subjects
    ]


def describe_arguments(parse: Parse) -> list[str]:
    """The arguments that do not stand beside their predicates, and that `describe_subjects` does not give."""
    told = {(subject.predicate, subject.subject) for subject in parse.subjects}
    return [
        f"{found.role} of {_word(parse, found.predicate)}: {_word(parse, found.argument)}"
        for found in distant_arguments(parse)
        if (found.predicate, found.argument) not in told
    ]


def distant_arguments(parse: Parse) -> list[Argument]:
    """The arguments that the tree does not show, since they depend on some other word than their predicate."""
    return [found for found in parse.arguments if parse.leaves[found.argument - 1].head != found.predicate]


def _word(parse: Parse, position: int) -> str:
    return f"{position} {parse.leaves[position - 1].form}"


def brackets(node: Phrase | Leaf) -> str:
    """One line that `nltk.Tree.fromstring` reads. Each word has its position, as constituents may be discontinuous."""
    return node.brackets()

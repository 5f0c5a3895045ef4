"""An outcome's trees as figures for a web page, with colour on the constituents that differ."""

from collections.abc import Collection
from html import escape

from ...core.errors import PattaraiError
from ...testsuites import Node, Outcome
from ..drawing import Style, Tree
from ..drawing.picture import Caption, drawn
from ..drawing.style import ADDED, WRONG, Colour
from ..drawing.views.constituents import Branches


def tree_figures(outcome: Outcome, style: Style) -> str:
    expected, actual, (missing, extra) = outcome.expected_tree, outcome.actual_tree, outcome.difference
    if actual is None or not actual.words():
        return ""
    word_labels = {word.label for word in actual.words()}
    title = "Now" if outcome.actual.count else "Now: fragments"
    if expected is None or not (missing or extra):
        return _figure(actual, title, [], ADDED, style)
    first = _figure(expected, "Expected", missing, WRONG, style, word_labels) if outcome.asserts_tree else ""
    return (first or _figure(expected, "Before", missing, WRONG, style)) + _figure(actual, title, extra, ADDED, style)


def _figure(
    root: Node,
    title: str,
    differing: list[Node],
    colour: Colour,
    style: Style,
    word_labels: Collection[str] | None = None,
) -> str:
    """In a tree that a user wrote, `(NC WORD)` is a phrase unless NC is among the `word_labels`."""
    marked: dict[Tree, Colour] = {}

    def converted(node: Node, children: list[Tree]) -> Tree:
        tree = Tree(node.label, node.role, children, node.position, node.form)
        if node.form and node.label and word_labels is not None and node.label not in word_labels:
            tree = Tree(node.label, node.role, [Tree("", position=node.position, form=node.form)])
        if any(node is other for other in differing):
            marked[tree] = colour
        return tree

    tree = root.convert(converted)
    try:
        picture = drawn(lambda canvas: Branches(canvas, tree, marked or None).draw([Caption(title)]), style)
        return f"<figure>{picture.svg()}</figure>"
    except PattaraiError:  # there is no Graphviz
        return f"<pre>{title}: {escape(style.show(root.brackets()))}</pre>"

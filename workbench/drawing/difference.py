"""Two trees, with colour only on what one has and the other lacks."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from .constituents import Branches
from .picture import Caption, Picture, drawn, stacked
from .style import ADDED, DEFAULT_STYLE, WRONG, Colour, Style
from .tree import Tree


def difference_picture(
    old: Tree, new: Tree, style: Style = DEFAULT_STYLE, names: tuple[str, str] = ("expected", "actual")
) -> Picture:
    runs_down = style.runs_down(max(len(old.words()), len(new.words())))
    style = style._replace(layout="down" if runs_down else "across")

    def half(tree: Tree, other: Tree, name: str, other_name: str, colour: Colour) -> Picture:
        tree = _without_emphasis(tree)
        marked = dict.fromkeys(_lacking(tree, other), colour)
        count = f"{len(marked)} node{'s' * (len(marked) != 1)} not" if marked else "all of it is"
        caption = Caption(f"{name}: {count} in {other_name}", colour.ink)
        return drawn(lambda canvas: Branches(canvas, tree, marked).draw([caption]), style)

    return stacked([half(old, new, *names, WRONG), half(new, old, names[1], names[0], ADDED)], sideways=runs_down)


def _without_emphasis(tree: Tree) -> Tree:
    return replace(tree, children=[*map(_without_emphasis, tree.children)], is_subject=False, is_wrong=False)


def _lacking(tree: Tree, other: Tree) -> list[Tree]:
    """The nodes of `tree` that `other` does not have. Roles and readings count only if both trees give them."""
    both = (tree, other)
    roles = all(any(node.role for node in each.walk()) for each in both)
    categories = all(word.label for each in both for word in each.words())
    analyses = all(word.analysis for each in both for word in each.words())

    def key(node: Tree) -> Hashable:
        if node.children:
            covered = tuple(word.position for word in node.words() if not word.is_punctuation)
            return node.label, node.role * roles, covered
        return node.label * categories, node.role * roles, node.position, node.form, node.analysis * analyses

    unmatched, found = Counter(map(key, other.walk())), []
    for node in tree.walk():
        unmatched[key(node)] -= 1
        if unmatched[key(node)] < 0 and not node.is_punctuation:
            found.append(node)
    return found

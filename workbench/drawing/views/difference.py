"""Two trees, with colour only on what one has and the other lacks."""

from dataclasses import replace

from ....testsuites.format.constituents import differing
from ..picture import Caption, Picture, drawn, stacked
from ..style import ADDED, DEFAULT_STYLE, WRONG, Colour, Style
from ..tree import Tree
from .constituents import Branches


def difference_picture(
    old: Tree, new: Tree, style: Style = DEFAULT_STYLE, names: tuple[str, str] = ("expected", "actual")
) -> Picture:
    runs_down = style.runs_down(max(len(old.words()), len(new.words())))
    style = style._replace(layout="down" if runs_down else "across")
    old, new = _without_emphasis(old), _without_emphasis(new)
    lost, gained = _changed(old, new)

    def half(tree: Tree, nodes: set[Tree], name: str, other_name: str, colour: Colour) -> Picture:
        marked = dict.fromkeys(nodes, colour)
        count = f"{len(marked)} node{'s' * (len(marked) != 1)} not" if marked else "all of it is"
        caption = Caption(f"{name}: {count} in {other_name}", colour.ink)
        return drawn(lambda canvas: Branches(canvas, tree, marked).draw([caption]), style)

    return stacked([half(old, lost, *names, WRONG), half(new, gained, names[1], names[0], ADDED)], sideways=runs_down)


def _without_emphasis(tree: Tree) -> Tree:
    return tree.convert(lambda node, below: replace(node, children=below, is_subject=False, is_wrong=False, serves=()))


def _changed(old: Tree, new: Tree) -> tuple[set[Tree], set[Tree]]:
    """The nodes that only `old` has, and those that only `new` has.

    As in a suite, what `old` leaves unsaid is no difference. A word also differs if its form or its reading does.
    """
    phrase_labels = {node.label for node in new.walk() if node.children}
    sketchy = any(not word.label or word.label in phrase_labels for word in old.words())
    partial = sketchy or not any(node.role for node in old.walk())
    lost, gained = map(set, differing(old, new, partial))
    rivals = {word.position: word for word in new.words()}
    for word in old.words():
        rival = rivals.get(word.position, word)
        if word.form != rival.form or (word.analysis and rival.analysis and word.analysis != rival.analysis):
            lost.add(word)
            gained.add(rival)
    return lost, gained

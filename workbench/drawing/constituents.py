"""A tree over its words, with square branches: those can cross and stay readable, as in the TIGER treebank."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from .picture import BADGE_HEIGHT, Canvas, Caption, Picture, drawn
from .routes import Route
from .style import DEFAULT_STYLE, FAINT, ROLE, Colour, Style
from .tree import Tree
from .words import WordLine

_STOREY = 44


def tree_picture(tree: Tree, style: Style = DEFAULT_STYLE, captions: Sequence[Caption] = ()) -> Picture:
    return drawn(lambda canvas: Branches(canvas, tree).draw(captions), style)


class Branches:
    """With `marked`, only those nodes have colour."""

    def __init__(self, canvas: Canvas, tree: Tree, marked: Mapping[Tree, Colour] | None = None) -> None:
        self._canvas, self._tree, self._marked = canvas, tree, marked
        self._nodes = list(tree.walk())
        self._colours = tree.colours() if marked is None else {node: marked.get(node, FAINT) for node in self._nodes}
        self._below = {node: node.words() for node in self._nodes}
        room: dict[Tree, float] = {}
        for node in self._nodes:
            for word in self._below[node][-1:]:
                badge = canvas.badge_width(node.label) if node.children else 0
                room[word] = max(room.get(word, 0), canvas.width(node.role, ROLE), badge)
        self._line = WordLine(canvas, self._below[tree], room)
        self._along = dict(self._line.along)
        self._level = dict.fromkeys(self._along, 0)
        self._bars: dict[int, list[tuple[float, float]]] = {}
        for node in reversed(self._nodes):
            if node.children:
                self._place(node)
        self._away = self._distances()

    def _children(self, node: Tree) -> list[Tree]:
        return sorted(node.children, key=self._along.__getitem__)

    def _intruders(self, node: Tree, start: float, end: float) -> list[Tree]:
        """The words between two places that are not the node's."""
        own, (low, high) = set(self._below[node]), sorted((start, end))
        return [word for word, at in self._line.along.items() if low < at < high and word not in own]

    def _place(self, node: Tree) -> None:
        """Over the middle of its last unbroken run of children, and above any bar that it would meet."""
        children = self._children(node)
        places = [self._along[child] for child in children]
        gaps = [number for number, pair in enumerate(pairwise(places), 1) if self._intruders(node, *pair)]
        run = children[max(gaps, default=0) :]
        self._along[node] = median(self._along[child] for child in [c for c in run if not c.is_punctuation] or run)
        level = 1 + max(self._level[child] for child in node.children)
        for other_level, bars in self._bars.items():
            if any(places[0] < low and high < places[-1] for low, high in bars):
                level = max(level, other_level + 1)
        while any(low <= places[-1] and places[0] <= high for low, high in self._bars.get(level, [])):
            level += 1
        self._level[node] = level
        self._bars.setdefault(level, []).append((places[0], places[-1]))

    def _reach(self, node: Tree) -> float:
        """From a node's centre to where the line above it ends."""
        if not node.children:
            return 0
        return (self._canvas.badge_width(node.label) if self._line.runs_down else BADGE_HEIGHT) / 2

    def _distances(self) -> list[float]:
        """How far each level is from the words. Down the page, that depends on the labels' widths."""
        levels = range(max(self._level.values()) + 1)
        if not self._line.runs_down:
            return [level * _STOREY - 8 * bool(level) for level in levels]
        away = [0.0]
        for level in levels[1:]:
            needs = [
                away[self._level[child]] + self._reach(child) + self._canvas.width(child.role, ROLE) + self._reach(node)
                for node in self._nodes
                if self._level[node] == level
                for child in node.children
            ]
            away.append(max([away[-1] + 30, *needs]) + 12)
        return away

    def draw(self, captions: Sequence[Caption]) -> None:
        canvas, point = self._canvas, self._line.point
        emphasis = None if self._marked is None else {node: colour.ink for node, colour in self._marked.items()}
        shapes = self._line.draw({node: colour.ink for node, colour in self._colours.items()}, emphasis)
        phrases = [node for node in self._nodes if node.children]
        for node in phrases:
            at = point(self._along[node], self._away[self._level[node]])
            shapes[node] = canvas.badge(at, node.label, self._colours[node])
        for node in phrases:
            children, centre = self._children(node), self._along[node]
            middle = sum(self._along[child] < centre for child in children)
            for side in (children[:middle][::-1], children[middle:]):
                start = centre
                for child in side:
                    self._branch(node, child, start, child is side[-1], (shapes[node], shapes[child]))
                    start = self._along[child]
        canvas.captions(captions)

    def _branch(self, node: Tree, child: Tree, start: float, outermost: bool, ends: tuple[int, int]) -> None:
        """From the previous child's branch onwards. It is dashed where it passes over words that are not the node's."""
        canvas, line = self._canvas, self._line
        along, away = self._along[child], self._away[self._level[child]] + self._reach(child)
        height, ink = self._away[self._level[node]], self._colours[node].ink
        route = Route((start, height)).turn(along) if outermost else Route((start, height)).straight((along, height))
        if self._intruders(node, start, along):
            canvas.line(*ends, [line.point(*place) for place in route.points[:4]], ink, dashed=True)
            route.points = route.points[3:]  # the first segment is the level one
        canvas.line(*ends, [line.point(*place) for place in route.straight((along, away)).points], ink)
        if child.role:
            colour = self._colours[child]
            if line.runs_down:
                at = line.point(along - 7, away + 4 + canvas.width(child.role, ROLE) / 2)
                canvas.text(at, child.role, ROLE, colour.ink)
            else:
                canvas.badge(line.point(along, away + 12), child.role, colour._replace(tint="#ffffff"), ROLE, False)

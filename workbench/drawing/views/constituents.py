"""A tree over its words, with square branches: those can cross and stay readable, as in the TIGER treebank."""

from collections.abc import Mapping, Sequence

from ..layout import Layout
from ..picture import BADGE_HEIGHT, Canvas, Caption, Picture, drawn
from ..routes import Route
from ..style import DEFAULT_STYLE, FAINT, ROLE, Colour, Style
from ..tree import Tree
from ..words import WordLine
from .arguments import draw_arguments

_STOREY = 44


def tree_picture(tree: Tree, style: Style = DEFAULT_STYLE, captions: Sequence[Caption] = ()) -> Picture:
    return drawn(lambda canvas: Branches(canvas, tree).draw(captions), style)


class Branches:
    """Draws one tree on a canvas. If `marked` is given, only the nodes in it have colour."""

    def __init__(self, canvas: Canvas, tree: Tree, marked: Mapping[Tree, Colour] | None = None) -> None:
        self._canvas, self._tree, self._marked = canvas, tree, marked
        self._nodes = list(tree.walk())
        self._colours = tree.colours() if marked is None else {node: marked.get(node, FAINT) for node in self._nodes}
        room: dict[Tree, float] = {}
        for node in self._nodes:
            last, badge = node.words()[-1], canvas.badge_width(node.label) if node.children else 0
            room[last] = max(room.get(last, 0), canvas.width(node.role, ROLE), badge)
        self._line = WordLine(canvas, tree.words(), room)
        self._layout = Layout(tree, self._line.along)
        self._along, self._level = self._layout.along, self._layout.level
        self._away = self._distances()

    def _reach(self, node: Tree) -> float:
        """The distance from a node's centre to its edge, where the line from its parent ends."""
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
            children, centre = self._layout.children(node), self._along[node]
            middle = sum(self._along[child] < centre for child in children)
            for side in (children[:middle][::-1], children[middle:]):
                start = centre
                for child in side:
                    self._branch(node, child, start, child is side[-1], (shapes[node], shapes[child]))
                    start = self._along[child]
        draw_arguments(canvas, self._line, shapes)
        canvas.captions(captions)

    def _branch(self, node: Tree, child: Tree, start: float, outermost: bool, ends: tuple[int, int]) -> None:
        """Draw the branch to a child, from `start`, where the branch to the child before it left the bar.

        It is dashed where it passes over words that are not the node's.
        """
        canvas, line = self._canvas, self._line
        along, away = self._along[child], self._away[self._level[child]] + self._reach(child)
        height, ink = self._away[self._level[node]], self._colours[node].ink
        route = Route((start, height)).turn(along) if outermost else Route((start, height)).straight((along, height))
        if self._layout.has_gap(node, start, along):
            canvas.line(*ends, [line.point(*place) for place in route.points[:4]], ink, dashed=True)
            route.points = route.points[3:]  # The level part has been drawn, so only the rest is left.
        canvas.line(*ends, [line.point(*place) for place in route.straight((along, away)).points], ink)
        if child.role:
            colour = self._colours[child]
            if line.runs_down:
                at = line.point(along - 7, away + 4 + canvas.width(child.role, ROLE) / 2)
                canvas.text(at, child.role, ROLE, colour.ink)
            else:
                canvas.badge(line.point(along, away + 12), child.role, colour._replace(tint="#ffffff"), ROLE, False)

"""Arguments that do not stand beside their predicates, as dashed arrows on the far side of the words."""

from collections.abc import Mapping
from typing import NamedTuple

from ..picture import Canvas
from ..routes import Route
from ..style import LINK, ROLE
from ..tree import Tree
from ..words import WordLine

_STOREY, _ARROW, _BESIDE = 19, 6.5, 6


class _Arrow(NamedTuple):
    start: float
    end: float
    name: str
    shapes: tuple[int, int]


def draw_arguments(canvas: Canvas, line: WordLine, shapes: Mapping[Tree, int], by_relation: bool = False) -> None:
    """Each arrow goes from a predicate to its argument, and is named for the role, or else for the UD relation."""
    words = {word.position: word for word in line.along}
    arrows = [
        _Arrow(line.along[words[predicate]], line.along[word], relation if by_relation else role, ends)
        for word in line.along
        for predicate, role, relation in word.serves
        for ends in [(shapes[words[predicate]], shapes[word])]
    ]
    storey = max((canvas.width(arrow.name, ROLE) for arrow in arrows), default=0) + 10 if line.runs_down else _STOREY
    placed: list[tuple[float, float, int]] = []  # each arrow's two ends and its level
    for start, end, name, ends in sorted(arrows, key=lambda arrow: abs(arrow.end - arrow.start)):
        low, high = sorted((start, end))
        level = 1 + max((other for first, last, other in placed if first < high and low < last), default=0)
        placed.append((low, high, level))
        start += _BESIDE if end > start else -_BESIDE
        away = level * storey - (storey / 2 - 10 if line.runs_down else -4)
        route = Route((start, 0)).rise(away, end).turn(end).straight((end, _ARROW))
        points = [line.point(along, -line.depth - out) for along, out in route.points]
        canvas.line(*ends, points, LINK.ink, dashed=True, tip=line.point(end, -line.depth))
        canvas.badge(line.point((start + end) / 2, -line.depth - away), name, LINK, ROLE, outlined=False)

"""The dependency view: an arrow from each head to each of its dependents, named as in CoNLL-U."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ....morphology import Morphology
from ....parser import Parse
from ....parser.output.ud_words import ud_words
from ..picture import Canvas, Caption, Picture, drawn
from ..routes import Route
from ..style import DEFAULT_STYLE, FAINT, PLAIN, ROLE, SUBJECT, Style
from ..tree import Tree
from ..words import WordLine
from .arguments import draw_arguments

_STOREY, _ARROW, _BESIDE = 21, 6.5, 6


class _Arc(NamedTuple):
    head: Tree | None
    dependent: Tree
    relation: str

    @property
    def span(self) -> range:
        ends = (self.head or self.dependent).position, self.dependent.position
        return range(min(ends), max(ends))


def dependency_picture(
    parse: Parse,
    morphology: Morphology,
    style: Style = DEFAULT_STYLE,
    captions: Sequence[Caption] = (),
    analyses: bool = False,
) -> Picture:
    glossed = Tree.from_parse(parse, morphology, analyses).words()
    rows = ud_words(parse, morphology)
    words = [replace(word, label=row.upos) for word, row in zip(glossed, rows, strict=True)]
    arcs = [_Arc(words[row.head - 1] if row.head else None, words[row.number - 1], row.relation) for row in rows]
    return drawn(lambda canvas: _draw(canvas, words, arcs, captions), style)


def _levels(arcs: list[_Arc]) -> dict[_Arc, int]:
    """The height of each arc. It passes above the shorter ones that it overlaps."""
    levels: dict[_Arc, int] = {}
    for arc in sorted(arcs, key=lambda arc: (arc.head is None, len(arc.span))):
        start, stop, touching = arc.span.start, arc.span.stop, arc.head is None
        under = [n for a, n in levels.items() if a.span.start < stop + touching and start - touching < a.span.stop]
        levels[arc] = 1 + max(under, default=0)
    return levels


def _draw(canvas: Canvas, words: list[Tree], arcs: list[_Arc], captions: Sequence[Caption]) -> None:
    line = WordLine(canvas, words, {arc.dependent: canvas.width(arc.relation, ROLE) + 8 for arc in arcs})
    shapes = line.draw({word: SUBJECT.ink if word.is_subject else PLAIN.ink for word in words})
    # Down the page, relations stand in a column beside the words; across it, each is on its own arc.
    clear = max(canvas.width(arc.relation, ROLE) for arc in arcs) + 10 if line.runs_down else 0
    storey = 12 if line.runs_down else _STOREY
    for arc, level in _levels(arcs).items():
        word, away = arc.dependent, clear + level * storey + 8
        end = line.along[word]
        if arc.head:
            beside = _BESIDE if end > line.along[arc.head] else -_BESIDE
            start = line.along[arc.head] + beside
            route = Route((start, clear)).rise(away, end).turn(end).straight((end, clear + _ARROW))
        else:
            start, route = end, Route((end, away)).straight((end, clear + _ARROW))
        colour = SUBJECT if word.is_subject else FAINT if word.is_punctuation else PLAIN
        points = [line.point(*place) for place in route.points]
        canvas.line(shapes[arc.head or word], shapes[word], points, colour.ink, tip=line.point(end, clear))
        at = line.point(end, clear / 2) if line.runs_down else line.point((start + end) / 2, away)
        canvas.badge(at, arc.relation, colour._replace(tint="#ffffff"), ROLE, outlined=False)
    draw_arguments(canvas, line, shapes, by_relation=True)
    canvas.captions(captions)

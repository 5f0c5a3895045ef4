"""A picture as placed shapes and lines, and its DOT source.

Graphviz's own layouts cannot keep words in order under crossing branches, so everything is placed
here and Graphviz only draws. Lengths are in points, and y grows downwards.
"""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..clipping import clip
from . import graphviz_runner as engine
from .style import BLACK, CAPTION, FAINT, LABEL, Colour, Font, Style

Point = tuple[float, float]
BADGE_HEIGHT = 19
_LONGEST_TEXT = 500  # in letters; `dot` cannot read a string of over 16,000 bytes
_PNG_DPI, _MARGIN, _GAP = 192, 14, 34
_HEAVY = 2.4  # the width of a line that stands out in black and white
_SVG_CLUTTER = re.compile(r'\A.*?(?=<svg)|<!--.*?-->\n?|<title>[^<]*</title>\n?|(?<=<g) id="[^"]*"', re.DOTALL)
# Graphviz copies Pango's font description into font-family, where a browser does not look for the face.
_SVG_FACES = {"Bold": 'font-weight="bold"', "Italic": 'font-style="italic"'}


class Shape(NamedTuple):
    """Text, perhaps in an outline. `x` and `y` are its centre."""

    x: float
    y: float
    width: float
    height: float
    attributes: str


class Line(NamedTuple):
    """A cubic spline that joins two shapes, given by their numbers."""

    tail: int
    head: int
    points: list[Point]
    attributes: str
    tip: Point | None = None  # of the arrow


class Picture:
    def __init__(self, shapes: Iterable[Shape] = (), lines: Iterable[Line] = ()) -> None:
        self.shapes, self.lines = list(shapes), list(lines)

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        corners = [(s.x + side * s.width / 2, s.y + side * s.height / 2) for s in self.shapes for side in (-1, 1)]
        xs, ys = zip(*(corners + [point for line in self.lines for point in line.points]) or [(0, 0)], strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def dot(self, settings: str = "") -> str:
        """Source that plain `dot` renders."""
        statements = [
            f"graph [layout=nop2 outputorder=edgesfirst bgcolor=white pad={_MARGIN / 72:.2f}{settings}]",
            "node [shape=plaintext margin=0 fixedsize=shape]",
            "edge [arrowsize=0.6]",
        ]
        for number, (x, y, width, height, attributes) in enumerate(self.shapes):
            size = f"width={width / 72:.3f} height={height / 72:.3f}"
            statements.append(f'n{number} [{attributes} pos="{_position((x, y))}" {size}]')
        for tail, head, points, attributes, tip in self.lines:
            route = (f"e,{_position(tip)} " if tip else "") + " ".join(map(_position, points))
            statements.append(f'n{tail} -> n{head} [{attributes} pos="{route}"]')
        return "digraph picture {\n" + "".join(f"  {statement}\n" for statement in statements) + "}\n"

    def svg(self) -> str:
        """One <svg> element without ids, so that a page can hold any number of them."""
        svg = _SVG_CLUTTER.sub("", engine.render(self.dot(), "svg").decode())
        for face, attribute in _SVG_FACES.items():
            svg = svg.replace(f' {face}" font-size=', f'" {attribute} font-size=')
        return svg

    def _repr_svg_(self) -> str:
        """How a notebook shows it."""
        return self.svg()

    def render(self, file_format: str) -> bytes:
        """The contents of an "svg", "png", "pdf" or "dot" file."""
        if file_format == "dot":
            return self.dot().encode()
        if file_format == "svg":
            return f'<?xml version="1.0" encoding="UTF-8"?>\n{self.svg()}'.encode()
        return engine.render(self.dot(f" dpi={_PNG_DPI}" if file_format == "png" else ""), file_format)


def _position(point: Point) -> str:
    return f"{point[0]:.1f},{0.0 - point[1]:.1f}"


def stacked(pictures: Iterable[Picture], sideways: bool = False) -> Picture:
    """One picture of them all, each below the last, or with `sideways`, beside it."""
    whole, reached = Picture(), 0.0
    for picture in pictures:
        left, top, right, bottom = picture.bounds()
        dx, dy, first = reached * sideways - left, reached * (not sideways) - top, len(whole.shapes)
        whole.shapes += [shape._replace(x=shape.x + dx, y=shape.y + dy) for shape in picture.shapes]
        for tail, head, points, attributes, tip in picture.lines:
            moved = [(x + dx, y + dy) for x, y in points]
            whole.lines.append(Line(first + tail, first + head, moved, attributes, tip and (tip[0] + dx, tip[1] + dy)))
        reached += (right - left if sideways else bottom - top) + _GAP
    return whole


class Caption(NamedTuple):
    text: str
    colour: str = FAINT.ink


class Canvas(Picture):
    """A picture being drawn. It notes the texts whose widths it has not been given."""

    def __init__(self, style: Style, widths: dict[tuple[str, Font], float]) -> None:
        super().__init__()
        self.style, self.widths = style, widths

    def width(self, text: str, font: Font) -> float:
        return self.widths.setdefault((self._shown(text, font), font), 0.0) if text else 0.0

    def badge_width(self, text: str, font: Font = LABEL) -> float:
        return self.width(text, font) + 14

    def text(self, at: Point, text: str, font: Font, colour: str = BLACK, left: bool = False, tip: str = "") -> int:
        """Write text that is centred on `at`, or with `left`, starts there. Gives the shape's number."""
        font = font._replace(face="Bold") if self.style.stresses(colour) and not font.face else font
        width = self.width(text, font)
        label = engine.quoted(self._shown(text, font))
        attributes = self._lettering(label[:-1] + '\\l"' if left and text else label, font, colour)
        tooltip = f" tooltip={engine.quoted(self._shown(tip, LABEL))}" if tip else ""
        return self._add(Shape(at[0] + left * width / 2, at[1], width, font.size * 1.3, attributes + tooltip))

    def badge(self, at: Point, text: str, colour: Colour, font: Font = LABEL, outlined: bool = True) -> int:
        lettering = self._lettering(engine.quoted(self._shown(text, font)), font, colour.ink)
        fill = self.style.tint(colour.tint)
        pen, weight = (
            self.style.ink(colour.ink) if outlined else fill,
            _HEAVY if self.style.stresses(colour.ink) else 0.8,
        )
        look = f'shape=box style="rounded,filled" color="{pen}" fillcolor="{fill}" penwidth={weight}'
        width = self.badge_width(text, font) if outlined else self.width(text, font) + 5
        return self._add(Shape(*at, width, BADGE_HEIGHT if outlined else font.size + 3, f"{lettering} {look}"))

    def state(self, at: Point, diameter: float, number: int, font: Font, colour: Colour, final: bool) -> int:
        pen, fill = self.style.ink(colour.ink), self.style.tint(colour.tint)
        look = f'shape={"double" * final}circle style=filled color="{pen}" fillcolor="{fill}"'
        return self._add(Shape(*at, diameter, diameter, f"{self._lettering(str(number), font, colour.ink)} {look}"))

    def line(
        self, tail: int, head: int, points: list[Point], colour: str, dashed: bool = False, tip: Point | None = None
    ) -> None:
        pen, weight = self.style.ink(colour), _HEAVY if self.style.stresses(colour) else 1.1
        attributes = f'color="{pen}" penwidth={weight}{" style=dashed" * dashed}{"" if tip else " dir=none"}'
        self.lines.append(Line(tail, head, points, attributes, tip))

    def captions(self, captions: Sequence[Caption]) -> None:
        """Lines of text above all that has been drawn."""
        left, top, _, _ = self.bounds()
        rows = [(row, colour) for text, colour in captions for row in textwrap.wrap(text, 90, break_long_words=False)]
        for number, (row, colour) in enumerate(rows):
            self.text((left, top - 4 - (len(rows) - number) * 17), row, CAPTION, colour, left=True)

    def _shown(self, text: str, font: Font) -> str:
        return clip(self.style.show(text[: 4 * _LONGEST_TEXT], font.is_word), _LONGEST_TEXT)

    def _add(self, shape: Shape) -> int:
        self.shapes.append(shape)
        return len(self.shapes) - 1

    def _lettering(self, label: str, font: Font, colour: str) -> str:
        return f'label={label} {font.attributes(label)} fontcolor="{self.style.ink(colour)}"'


def drawn(draw: Callable[[Canvas], object], style: Style) -> Picture:
    """The picture that `draw` makes.

    `draw` runs twice. The first run collects the texts, so that one call of Graphviz can measure them all.
    """
    rehearsal = Canvas(style, {})
    draw(rehearsal)
    canvas = Canvas(style, dict(zip(rehearsal.widths, engine.measure(rehearsal.widths), strict=True)))
    draw(canvas)
    return Picture(canvas.shapes, canvas.lines)

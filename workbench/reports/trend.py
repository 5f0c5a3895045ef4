"""One figure over the runs, as a small SVG chart."""

from collections.abc import Callable, Sequence
from html import escape

from ...testsuites import RunInfo
from .figures import when

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 280, 110, 52, 10, 10, 22


def chart(title: str, points: Sequence[tuple[RunInfo, float]], show: Callable[[float], str]) -> str:
    """The values as a line.

    The scale runs from the least value to the greatest, and says so, since most changes are small.
    """
    low, high = min(value for _, value in points), max(value for _, value in points)
    step, base = (_WIDTH - _LEFT - _RIGHT) / max(len(points) - 1, 1), _HEIGHT - _BOTTOM

    def height(value: float) -> float:
        return base - (base - _TOP) * ((value - low) / (high - low) if high > low else 0.5)

    places = [(_LEFT + step * number, height(value)) for number, (_, value) in enumerate(points)]
    parts = [
        f'<line x1="{_LEFT}" x2="{_WIDTH - _RIGHT}" y1="{height(value):.1f}" y2="{height(value):.1f}"/>'
        f'<text x="{_LEFT - 8}" y="{height(value) + 4:.1f}" text-anchor="end">{show(value)}</text>'
        for value in sorted({low, high})
    ]
    parts.append(f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in places)}"/>')
    for (x, y), (info, value) in zip(places, points, strict=True):
        tip = escape(f"run {info.number}, {when(info)}, grammar {info.grammar}: {show(value)}")
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3"><title>{tip}</title></circle>')
    for x, anchor, (info, _) in ((_LEFT, "start", points[0]), (_WIDTH - _RIGHT, "end", points[-1])):
        name = f"run {info.number}" if info.number else "now"
        parts.append(f'<text x="{x}" y="{_HEIGHT - 4}" text-anchor="{anchor}">{name}</text>')
    svg = f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{title}">{"".join(parts)}</svg>'
    return f'<figure class="chart"><figcaption>{title}</figcaption>{svg}</figure>'

"""The sentence under a tree or under arcs: its words in order, with their glosses, in a row or a column."""

from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from .picture import Canvas, Point
from .style import (
    BLACK,
    FAINT,
    GLOSS,
    GUESS,
    LABEL,
    PLAIN,
    POSITION,
    ROMANISED,
    STRONG_WORD,
    SUBJECT,
    WORD,
    WRONG,
    Font,
)
from .tree import Tree

_ROW, _SPACE, _NARROWEST = 27, 16, 10


class _Cell(NamedTuple):
    """One of the texts that are written for a word."""

    text: str
    font: Font


class _Cells(NamedTuple):
    label: _Cell
    form: _Cell
    romanised: _Cell
    gloss: _Cell
    position: _Cell


_HEIGHTS = {"label": 18, "form": 22, "romanised": 17, "gloss": 16, "position": 14}  # across the page, top down
_COLUMNS = ("label", "position", "form", "romanised", "gloss")  # down the page, from the left


class WordLine:
    """A place is (along the sentence, away from the words), so that one layout serves both directions.

    `room` is the least width that each word needs for what will stand above it. `depth` is how far the words and
    their glosses reach on the side that faces away from the tree.
    """

    def __init__(self, canvas: Canvas, words: list[Tree], room: Mapping[Tree, float]) -> None:
        self._canvas, self.runs_down = canvas, canvas.style.runs_down(len(words))
        self._cells = {word: _cells(word, canvas)._asdict() for word in words}
        sizes = [_ROW if self.runs_down else max(self._width(word), room.get(word, 0)) + _SPACE for word in words]
        self.along = {word: end - size / 2 for word, size, end in zip(words, sizes, accumulate(sizes), strict=True)}
        self._offsets: dict[str, float] = {}  # of each kind of text: its left edge down the page, or else its middle
        self.depth = 5.0 if self.runs_down else 0.0
        for kind in _COLUMNS if self.runs_down else _HEIGHTS:
            if texts := [cells[kind] for cells in self._cells.values() if cells[kind].text]:
                self._offsets[kind] = self.depth + (0 if self.runs_down else _HEIGHTS[kind] / 2)
                self.depth += max(canvas.width(*cell) for cell in texts) + 11 if self.runs_down else _HEIGHTS[kind]

    def point(self, along: float, away: float) -> Point:
        return (-away, along) if self.runs_down else (along, -away)

    def draw(self, colours: Mapping[Tree, str], emphasis: Mapping[Tree, str] | None = None) -> dict[Tree, int]:
        """`colours` are for the categories. Gives the shape at which a line to each word ends."""
        ends: dict[Tree, int] = {}
        for word, cells in self._cells.items():
            ink = WRONG.ink if word.is_wrong else SUBJECT.ink if word.is_subject else BLACK
            ink = ink if emphasis is None else emphasis.get(word, BLACK)
            inks = {"label": colours[word], "form": ink, "romanised": ink, "position": FAINT.ink}
            for kind, (text, font) in cells.items():
                if text or kind == "label":  # Even a word with no category needs a shape for its branch to end at.
                    at = self.point(self.along[word], -self._offsets.get(kind, 0))
                    colour = inks.get(kind, GUESS.ink if word.guessed else PLAIN.ink)
                    tip = word.analysis if kind == "form" else ""
                    ends.setdefault(word, self._canvas.text(at, text, font, colour, self.runs_down, tip))
        return ends

    def _width(self, word: Tree) -> float:
        return max(_NARROWEST, *(self._canvas.width(*cell) for cell in self._cells[word].values()))


def gloss_of(word: Tree) -> str:
    return f"{word.gloss} (guess)".lstrip() if word.guessed else word.gloss


def _cells(word: Tree, canvas: Canvas) -> _Cells:
    return _Cells(
        _Cell(word.label, LABEL),
        _Cell(word.form, STRONG_WORD if word.is_subject or word.is_wrong else WORD),
        _Cell(canvas.style.second_script(word.form), ROMANISED),
        _Cell(gloss_of(word), GLOSS),
        _Cell(str(word.position), POSITION),
    )

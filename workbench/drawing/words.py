"""The sentence under a tree or under arcs: its words in order, with their glosses, in a row or a column."""

from collections.abc import Mapping
from itertools import accumulate

from .picture import Canvas, Point
from .style import BLACK, FAINT, GLOSS, GUESS, LABEL, PLAIN, POSITION, STRONG_WORD, SUBJECT, WORD, WRONG, Font
from .tree import Tree

_ROW, _SPACE, _NARROWEST = 27, 16, 10


class WordLine:
    """Places are (along the sentence, away from the words), so one layout serves both directions.

    `room` is the least width that each word needs for what will stand above it.
    """

    def __init__(self, canvas: Canvas, words: list[Tree], room: Mapping[Tree, float]) -> None:
        self._canvas, self._words = canvas, words
        self.runs_down = canvas.style.runs_down(len(words))
        sizes = [_ROW if self.runs_down else max(self._width(word), room.get(word, 0)) + _SPACE for word in words]
        self.along = {word: end - size / 2 for word, size, end in zip(words, sizes, accumulate(sizes), strict=True)}

    def point(self, along: float, away: float) -> Point:
        return (-away, along) if self.runs_down else (along, -away)

    def draw(self, colours: Mapping[Tree, str], emphasis: Mapping[Tree, str] | None = None) -> dict[Tree, int]:
        """`colours` are for the categories. Gives the shape at which a line to each word ends."""
        canvas, ends = self._canvas, {}
        label_width = max(canvas.width(word.label, LABEL) for word in self._words)
        form_width = max(canvas.width(word.form, _font(word)) for word in self._words)
        for word in self._words:
            along = self.along[word]
            if self.runs_down:
                label, position = (5.0, along), (label_width + 20, along)
                form, gloss = (label_width + 32, along), (label_width + form_width + 48, along)
            else:
                label, form, gloss, position = (along, 9), (along, 29), (along, 48), (along, 63)
            ink = WRONG.ink if word.is_wrong else SUBJECT.ink if word.is_subject else BLACK
            ink = ink if emphasis is None else emphasis.get(word, BLACK)
            ends[word] = canvas.text(label, word.label, LABEL, colours[word], self.runs_down)
            canvas.text(form, word.form, _font(word), ink, self.runs_down, word.analysis)
            if text := gloss_of(word):
                canvas.text(gloss, text, GLOSS, GUESS.ink if word.guessed else PLAIN.ink, self.runs_down)
            elif not self.runs_down and not any(map(gloss_of, self._words)):
                position = gloss
            canvas.text(position, str(word.position), POSITION, FAINT.ink)
        return ends

    def _width(self, word: Tree) -> float:
        width = self._canvas.width
        return max(width(word.form, _font(word)), width(gloss_of(word), GLOSS), width(word.label, LABEL), _NARROWEST)


def gloss_of(word: Tree) -> str:
    return f"{word.gloss} (guess)".lstrip() if word.guessed else word.gloss


def _font(word: Tree) -> Font:
    return STRONG_WORD if word.is_subject or word.is_wrong else WORD

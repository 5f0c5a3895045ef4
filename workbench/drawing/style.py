"""How pictures look: what a user can choose, and the fonts and colours that they all share."""

import re
from typing import Any, NamedTuple, Self

from ...core.display import font_families
from ...core.errors import PattaraiError
from ...morphology import Scheme

_MOST_WORDS_ACROSS = 12
# Not allowed in XML, or able to break a line or turn the text round.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class _Choices(NamedTuple):
    scheme: Scheme | None = None
    layout: str = "auto"


class Style(_Choices):
    """`layout` is "across" (words in a row), "down" (a word a line), or "auto": down for a long sentence.

    `scheme` romanises all text; with `both_scripts`, each word is also shown in its own script.
    A style unpacks to `scheme` and `layout` alone, as programs expect, so the other choices are not tuple fields.
    """

    black_and_white = False
    both_scripts = False

    def __new__(
        cls,
        scheme: Scheme | None = None,
        layout: str = "auto",
        *,
        black_and_white: bool = False,
        both_scripts: bool = False,
    ) -> Self:
        if both_scripts and scheme is None:
            raise PattaraiError("A picture in both scripts needs a romanisation. Give the style a scheme.")
        style = super().__new__(cls, scheme, layout)
        style.black_and_white, style.both_scripts = black_and_white, both_scripts
        return style

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._asdict() | vars(self) | changes)

    def runs_down(self, words: int) -> bool:
        return self.layout == "down" or (self.layout == "auto" and words > _MOST_WORDS_ACROSS)

    def show(self, text: str, is_word: bool = False) -> str:
        """Text as one printable line, in the chosen script. `is_word` says that it is a word of the sentence."""
        text = _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))
        return self.scheme.romanise(text) if self.scheme and not (is_word and self.both_scripts) else text

    def second_script(self, word: str) -> str:
        """The romanisation that goes under a word, if one does."""
        return shown if self.both_scripts and (shown := self.show(word)) != self.show(word, is_word=True) else ""

    def ink(self, colour: str) -> str:
        return "#000000" if self.black_and_white else colour

    def tint(self, colour: str) -> str:
        return "#ffffff" if self.black_and_white else colour

    def stresses(self, ink: str) -> bool:
        """Whether what would be in this ink is drawn heavily instead, since it marks an error or a difference."""
        return self.black_and_white and ink in (WRONG.ink, ADDED.ink)


DEFAULT_STYLE = Style()


class Font(NamedTuple):
    size: float
    face: str = ""
    is_word: bool = False  # whether it is for the words of the sentence

    def attributes(self, text: str) -> str:
        name = f"{font_families(text)} {self.face}".rstrip()
        return f'fontname="{name}" fontsize={self.size}'


WORD = Font(14, is_word=True)
STRONG_WORD = Font(14, "Bold", is_word=True)
ROMANISED = Font(12, "Italic")
LABEL = Font(11, "Bold")
GLOSS = Font(10)
ROLE = Font(10, "Italic")
POSITION = Font(8)
CAPTION = Font(11)


class Colour(NamedTuple):
    ink: str
    tint: str


BLACK = "#111827"
PLAIN = Colour("#475569", "#f1f5f9")
FAINT = Colour("#7c8798", "#ffffff")
SUBJECT = Colour("#c2410c", "#ffedd5")
GUESS = Colour("#8a6d00", "#fef9c3")
WRONG = Colour("#be123c", "#ffe4e6")
ADDED = Colour("#15803d", "#dcfce7")
LINK = Colour("#a21caf", "#ffffff")
RULE = Colour("#1d4ed8", "#dbeafe")
CLAUSES = {
    "S": Colour("#1e293b", "#e2e8f0"),
    "NNC": Colour("#7e22ce", "#f3e8ff"),
    "ADJC": Colour("#0f766e", "#ccfbf1"),
    "ADVC": Colour("#1d4ed8", "#dbeafe"),
}

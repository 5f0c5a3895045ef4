"""How pictures look: what a user can choose, and the fonts and colours that they all share."""

import re
import unicodedata
from typing import NamedTuple

from ...morphology import Scheme

_MOST_WORDS_ACROSS = 12
# Not allowed in XML, or able to break a line or turn the text round.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Style(NamedTuple):
    """`layout` is "across" (words in a row), "down" (a word a line), or "auto": down for a long sentence."""

    scheme: Scheme | None = None
    layout: str = "auto"

    def runs_down(self, words: int) -> bool:
        return self.layout == "down" or (self.layout == "auto" and words > _MOST_WORDS_ACROSS)

    def show(self, text: str) -> str:
        """Text as one printable line, in the chosen script."""
        text = _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))
        return self.scheme.romanise(text) if self.scheme else text


DEFAULT_STYLE = Style()


def script_of(character: str) -> str:
    """The name of an Indic script, each of which needs a font of its own; else nothing."""
    return unicodedata.name(character, "").partition(" ")[0].title() if "\u0900" <= character <= "\u0dff" else ""


def font_families(text: str) -> str:
    """For DOT or CSS. The script's fonts must be named: left to themselves, Pango and browsers take some Tamil
    consonants from a Grantha font, which parts them from their vowel signs."""
    script = next(filter(None, map(script_of, text)), "")
    own = f"Noto Sans {script},Nirmala UI,{script} Sangam MN,Lohit {script}," if script else ""
    return f"{own}Noto Sans,Helvetica,Arial,sans-serif"


class Font(NamedTuple):
    size: float
    face: str = ""

    def attributes(self, text: str) -> str:
        name = f"{font_families(text)} {self.face}".rstrip()
        return f'fontname="{name}" fontsize={self.size}'


WORD = Font(14)
STRONG_WORD = Font(14, "Bold")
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
RULE = Colour("#1d4ed8", "#dbeafe")
CLAUSES = {
    "S": Colour("#1e293b", "#e2e8f0"),
    "NNC": Colour("#7e22ce", "#f3e8ff"),
    "ADJC": Colour("#0f766e", "#ccfbf1"),
    "ADVC": Colour("#1d4ed8", "#dbeafe"),
}

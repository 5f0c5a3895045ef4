"""Telling from a sample that a text is badly damaged or in an unknown font, and naming the cause."""

import re
from collections import Counter
from typing import NamedTuple

from ...core.encodings.fonts import font_names, font_of
from .repairs import Repairs
from .script import Script

_LEAST_WORDS = 3  # fewer odd words than this prove nothing
_DAMAGED_SHARE, _GARBLED_SHARE = 0.05, 0.4
_MOST_MENDED = 50  # words that are mended to find the commonest kind of damage
_READ_AS_WESTERN = re.compile("à[¤-·][^\x00-\x7f]")  # three bytes of UTF-8 for a letter of South Asia
_LOST = re.compile(r"\ufffd|\(cid:\d+\)|^\?{3,}[.,]?$")
_PRIVATE = re.compile("[\ue000-\uf8ff]")
# A font puts its glyphs on whatever keys are free, so symbols and capitals turn up in the middle of words.
_ODD_BYTES = re.compile(r"[^\W\d][¡-¬®-¶¸-¿×÷‚ƒ„†‡ˆ‰‹˜™›]|[¡-ª¬®¯±-´¶¸-º¼-¾×÷†‡ˆ‰˜™][^\W\d]|[À-ÿ]{3}")
_ODD_KEYS = re.compile(
    r"[a-z][A-Z]|[A-Za-z][;\[\]{}\\`~^@#$%&*<>][A-Za-z]|^[^aeiouyAEIOUY\d]*[a-z]{2}[^aeiouyAEIOUY\d]*$"
)
_MOST_VOWELS = {_ODD_BYTES: 0.3, _ODD_KEYS: 0.2}  # as a share of the letters; English has over a third


class Diagnosis(NamedTuple):
    message: str
    hint: str
    is_mendable: bool = False


def diagnose(sample: str, script: Script, repairs: Repairs) -> Diagnosis | None:
    words = sample.split()

    def is_common(pattern: re.Pattern[str], share: float) -> bool:
        is_found = pattern.search(sample) or "???" in sample
        return bool(is_found) and sum(1 for word in words if pattern.search(word)) >= max(
            _LEAST_WORDS, share * len(words)
        )

    if is_common(_READ_AS_WESTERN, _DAMAGED_SHARE):
        hint = "Open the original as UTF-8, or undo it: iconv -f utf-8 -t cp1252 FILE > NEW"
        return Diagnosis("this is UTF-8 that some program has read as Western text and saved again", hint)
    if is_common(_LOST, _DAMAGED_SHARE):
        hint = "A PDF's font may not say which letters it draws. Get the text from its source, or by OCR."
        return Diagnosis(
            "many letters were lost before the text was saved, and signs such as \ufffd or ? stand for them", hint
        )
    converting = f"Pattarai reads {', '.join(font_names())} with --encoding. Convert any other to Unicode first."
    if is_common(_PRIVATE, _GARBLED_SHARE):
        return Diagnosis("this looks like text in a font with private character codes, such as TACE16", converting)
    if not script.virama:  # the script may itself be Latin
        return None
    if sum(map(sample.count, script.consonants)) > len(words) / 2:
        return _damage(script.normalise(sample), len(words), repairs)
    if typeface := font_of(sample[:4096], is_valid=True):
        return Diagnosis(f"this looks like text in the {typeface.title} encoding", f"Give --encoding {typeface.name}.")
    vowels = sum(map(sample.lower().count, "aeiouāēīōū")) / max(1, sum(map(str.isalpha, sample)))
    if any(vowels < most and is_common(pattern, _GARBLED_SHARE) for pattern, most in _MOST_VOWELS.items()):
        return Diagnosis("this looks like text in an old font that Pattarai does not know, and not Unicode", converting)
    return None


def _damage(sample: str, size: int, repairs: Repairs) -> Diagnosis | None:
    damaged = list(filter(repairs.impossible.search, sample.split())) if repairs.impossible.search(sample) else []
    if len(damaged) < max(_LEAST_WORDS, _DAMAGED_SHARE * size):
        return None
    found = [(word, repairs.mend(word)) for word in damaged[:_MOST_MENDED]]
    cause = Counter(repair and repair.cause for _, repair in found).most_common(1)[0][0]
    word, repair = next(pair for pair in found if (pair[1] and pair[1].cause) == cause)
    start = f"the text is badly damaged, in about {len(damaged) / size:.0%} of its words"
    if not repair:
        message = f"{start}: a vowel sign follows no consonant ({word}), as when letters are lost in copying from a PDF"
        return Diagnosis(message, "Get the text from its source, or by OCR.")
    hint = "It is read as if mended; `pattarai repair` writes the mended text."
    return Diagnosis(f"{start}: {cause} ({word} for {repair.mended})", hint, is_mendable=True)

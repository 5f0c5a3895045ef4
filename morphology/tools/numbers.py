"""Numbers in digits and in words, through the transducer in tools/numbers.foma."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from ...core.cache import Cache
from ...core.errors import PattaraiError
from ..analyser import LONGEST_WORD, Analyser
from ..compiler.foma import jobs
from ..compiler.foma.numbers import number_job
from ..model import VARIANT
from ..reading import Member, Reading, analysis_of
from ..text.script import Script
from ..transducers.layers import load_transducer

_LONGEST = 500  # in characters
_DIGITS = re.compile(r"(?P<sign>-?)(?P<whole>\d+)(?:\.(?P<decimals>\d+)|(?P<ratio>/\d+))?(?P<ending>.*)")
_GROUPING = re.compile(r"(?<=\d),(?=(?:\d\d,)*\d{3}(?!\d))")  # 1,000,000 or 10,00,000, but not 2,5
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")


class Number(NamedTuple):
    """One number both ways, each in its standard form and with any ending."""

    digits: str
    words: str
    value: Fraction
    ending: str  # as it is written after digits

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"value": int(self.value) if self.value.denominator == 1 else float(self.value)}


class Numbers:
    """Get one from `Morphology.numbers`."""

    def __init__(self, path: Path, script: Script) -> None:
        job, store = number_job(path, script), Cache()
        if not job.is_done(store):
            jobs.run(job, store, path)
        self._network, self._script = load_transducer(store, job.file_name), script

    def to_words(self, number: int | float | Decimal | Fraction | str) -> str:
        """The standard words for a number, or for digits with an ending or a label such as `+ord`."""
        text = format(Decimal(str(number)), "f") if isinstance(number, float | Decimal) else str(number)
        return self.convert(text).words

    def to_digits(self, words: str) -> str:
        """The digits, with any ending, for words that are joined or spaced."""
        return self.convert(words).digits

    def convert(self, text: str) -> Number:
        """A number from its digits or its words. Raises `PattaraiError` if the text is neither."""
        if number := self.read(text):
            return number
        digits = _DIGITS.fullmatch(self._tidied(text)) if len(text) <= _LONGEST else None
        if digits and not self.read(digits["whole"]):
            raise PattaraiError(f"'{text}' is larger than any number that has words.")
        shown = text if len(text) <= _LONGEST else text[:40] + "..."
        raise PattaraiError(f"'{shown}' is not a number that can be read, in digits or in words.")

    def read(self, text: str) -> Number | None:
        """The same, with None for text that is no number."""
        if len(text) > _LONGEST or "<" in text or not (text := self._tidied(text)):
            return None
        words = self._words(_without_idle_zeros(text))
        digits = self._digits(words or text)
        parts = _DIGITS.fullmatch(digits)
        if not (parts and (words := words or self._words(digits))):
            return None
        return Number(digits, words, Fraction(digits[: parts.start("ending")]), parts["ending"])

    def is_digits(self, text: str) -> bool:
        """Whether the text is a number wholly in digits, with any ending."""
        return bool(self._words(_without_idle_zeros(self._tidied(text))))

    def long_readings(self, word: str, analyser: Analyser) -> list[Reading]:
        """For a number with more members than a compound may have: its last members', with the rest in the stem."""
        script = self._script
        word = script.normalise(word)
        if len(word) > LONGEST_WORD or not script.is_native(word) or not self._digits(word):
            return []
        sounds = script.to_sounds(word)
        for cut in range(1, len(sounds)):
            tails = analyser.analyse(script.from_sounds(sounds[cut:]), False)
            if found := [self._lengthened(sounds[:cut], tail) for tail in tails if "NumType" in tail.features]:
                return found
        return []

    def _lengthened(self, start: str, reading: Reading) -> Reading:
        def joined(text: str) -> str:
            return self._script.from_sounds(start + self._script.to_sounds(text))

        (entry, inflection), *others = reading.members
        members = (Member(entry._replace(lemma=joined(entry.lemma), stem=start + entry.stem), inflection), *others)
        return reading._replace(analysis=analysis_of(members), lemma=joined(reading.lemma), members=members)

    def _words(self, digits: str) -> str:
        return self._best(self._network.down(self._script.to_sounds(digits)))

    def _digits(self, words: str) -> str:
        return _without_idle_zeros(self._best(self._network.up(self._script.to_sounds(words))))

    def _best(self, results: list[str]) -> str:
        best = min(results, key=lambda result: (VARIANT in result, len(result), result), default="")
        return self._script.from_sounds(best.replace(VARIANT, ""))

    def _tidied(self, text: str) -> str:
        """Any script's digits as 0 to 9, without the commas between groups, and ½ as 1/2."""
        text = _VULGAR_FRACTION.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
        text = " ".join(self._script.normalise(text).replace("⁄", "/").replace("−", "-").split())
        return _GROUPING.sub("", re.sub(r"\d", lambda digit: str(int(digit[0])), text))


def _without_idle_zeros(text: str) -> str:
    parts = _DIGITS.fullmatch(text)
    if not parts:
        return text
    decimals = (parts["decimals"] or "").rstrip("0")
    number = (parts["whole"].lstrip("0") or "0") + (f".{decimals}" if decimals else parts["ratio"] or "")
    return (parts["sign"] if number != "0" else "") + number + parts["ending"]

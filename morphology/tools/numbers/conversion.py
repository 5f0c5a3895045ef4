"""Numbers in digits and in words, through the transducer in tools/numbers.foma."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from ....core.cache import Cache
from ....core.errors import PattaraiError
from ...analyser import LONGEST_WORD, Analyser
from ...compiler.foma import jobs
from ...compiler.foma.numbers import number_job
from ...model import VARIANT
from ...reading import Member, Reading, analysis_of
from ...text.script import Script
from ...transducers.layers import load_transducer
from .digits import DIGITS, has_digit, tidied, without_idle_zeros
from .quantities import Quantities
from .units import read_units

_LONGEST = 500  # In characters.
# These mark the transducer's two side doors, which docs/guides/numbers.md describes.
_NOUN, _COUNTING = "<noun>", "<counting>"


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
        self._units, self.never_alone = read_units(path.with_name("units.toml"), script)
        self._quantities = Quantities(self, self._units)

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
        digits = DIGITS.fullmatch(self._tidied(text)) if len(text) <= _LONGEST else None
        if digits and not self.read(digits["whole"]):
            raise PattaraiError(f"'{text}' is larger than any number that has words.")
        shown = text if len(text) <= _LONGEST else text[:40] + "..."
        raise PattaraiError(f"'{shown}' is not a number that can be read, in digits or in words.")

    def read(self, text: str) -> Number | None:
        """The same, with None for text that is no number."""
        if len(text) > _LONGEST or "<" in text or not (text := self._tidied(text)):
            return None
        if number := self.read_plain(text):
            return number
        return Number(*quantity) if (quantity := self._quantities.read(text)) else None

    def read_plain(self, text: str) -> Number | None:
        """A number with no unit, from text whose digits have been tidied."""
        words = self._words(without_idle_zeros(text))
        digits = self._digits(words or text)
        parts = DIGITS.fullmatch(digits)
        if not (parts and (words := words or self._words(digits))):
            return None
        return Number(digits, words, Fraction(digits[: parts.start("ending")]), parts["ending"])

    def is_digits(self, text: str) -> bool:
        """Whether the text is a number wholly in digits, with any unit and ending."""
        text = self._tidied(text)
        return bool(self._words(without_idle_zeros(text))) or (
            has_digit(text) and not self.read_plain(text) and bool(self.read(text))
        )

    def is_sign(self, text: str) -> bool:
        """Whether the text, with or without a dot, can stand before a sum of money."""
        return any(text in unit.before or f"{text}." in unit.before for unit in self._units)

    def counting(self, digits: str) -> str:
        """The words for a number as they stand before the noun that it counts; '' if it has none."""
        words = self._words(digits)
        return self._words(_COUNTING + words).removeprefix(_COUNTING) or words

    def with_ending(self, noun: str, ending: str) -> str:
        """The noun with an ending that is written as it is after digits; '' if it cannot have it."""
        return self._words(_NOUN + noun + _NOUN + ending).removeprefix(_NOUN) if ending else noun

    def endings_of(self, form: str, nouns: list[str]) -> list[str]:
        """The endings with which one of the nouns has this form, each as it is written after digits."""
        found = (self._script.from_sounds(each) for each in self._network.up(_NOUN + self._script.to_sounds(form)))
        parts = (each.removeprefix(_NOUN).partition(_NOUN) for each in found)
        return [""] if form in nouns else sorted((ending for noun, _, ending in parts if noun in nouns), key=len)

    def long_readings(self, word: str, analyser: Analyser) -> list[Reading]:
        """Readings for a number with more members than a compound may have.

        They are the readings of its last members, with the rest of the word taken into the stem.
        """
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
        return without_idle_zeros(self._best(self._network.up(self._script.to_sounds(words))))

    def _best(self, results: list[str]) -> str:
        best = min(results, key=lambda result: (VARIANT in result, len(result), result), default="")
        return self._script.from_sounds(best.replace(VARIANT, ""))

    def _tidied(self, text: str) -> str:
        return tidied(self._script.normalise(text))

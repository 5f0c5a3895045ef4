"""What one word says about itself, with no help from its neighbours: whether it is a name, and of which type."""

from functools import lru_cache
from typing import NamedTuple

from ...model import Entry
from ...morphology import Morphology
from ...reading import Member, Reading, inflect, simple_reading
from ..conditions import Condition
from .entity_cues import Cues, NameType

_REMEMBERED_WORDS = 50_000
_SHORTEST_START = 2  # An ending marks a name only if this many sounds stand before it.


class Word(NamedTuple):
    form: str
    readings: list[Reading]
    reading: Reading  # The reading as a name if it can be one, and else the best.
    known: NameType | None = None  # The type that the lexicon gives it, or that an unknown word's ending does.
    sure: bool = False  # Whether it is a name even when nothing around it says so.
    possible: bool = False
    unknown: bool = False
    is_initial: bool = False
    is_listed: bool = False  # Whether it is taken for a name only because it stands in a list of names.


class Name(NamedTuple):
    """The words from `first` to `last`, both included."""

    first: int
    last: int
    type: NameType
    lemma: str


def lemma_of(words: list[Word], last: Reading) -> str:
    """Only the last word of a name inflects."""
    return " ".join([*(word.form for word in words[:-1]), last.lemma]).replace(" .", ".")


class WordReader:
    def __init__(self, morphology: Morphology, cues: Cues) -> None:
        self._morphology, self._model, self.cues = morphology, morphology.model, cues
        self.personal = next((kind for kind in cues.types if kind.chains), None)
        self.read = lru_cache(_REMEMBERED_WORDS)(self._read)

    def holds(self, condition: Condition, form: str, reading: Reading) -> bool:
        return condition.picks(form, reading, self._model)

    def reading_for(self, condition: Condition, word: Word) -> Reading | None:
        """A likely reading that meets the condition. A lemma that the condition names need not be in the lexicon."""
        trusted = [reading for reading in word.readings if not reading.guessed or reading.lemma in condition.lemmas]
        limit = min((reading.weight for reading in trusted), default=0.0) + self.cues.margin
        likely = (reading for reading in trusted if reading.weight <= limit)
        found = next((reading for reading in likely if self.holds(condition, word.form, reading)), None)
        return found or (self._as_it_stands(word.form) if word.form in condition.lemmas else None)

    def meets(self, condition: Condition, word: Word) -> bool:
        return word.form in condition.words or self.reading_for(condition, word) is not None

    def is_bare(self, word: Word) -> bool:
        """Whether the word, read as a name, has no ending."""
        return word.form == word.reading.lemma or self.holds(self.cues.bare, word.form, word.reading)

    def is_open(self, word: Word) -> bool:
        """Whether the word has no ending in some likely reading, so that a name can go on after it."""
        return self.is_bare(word) or self.meets(self.cues.bare, word)

    def is_title(self, word: Word) -> bool:
        return any(self.meets(kind.title, word) for kind in self.cues.types)

    def _read(self, form: str) -> Word:
        cues = self.cues
        readings = self._morphology.analyse(form) or [self._as_it_stands(form)]
        best = readings[0]
        if "." in form and self.holds(cues.initials, form, best):
            return self._dotted(form, readings)
        for reading in (reading for reading in readings if reading.weight <= best.weight + cues.margin):
            kind = next((kind for kind in cues.types if self.holds(kind.known, form, reading)), None)
            first = reading.members[0].entry
            is_whole = len(reading.members) == 1 or reading.lemma == first.lemma
            if kind and not reading.guessed and self.holds(cues.proper, form, reading):
                is_light = reading.weight <= cues.doubt or (is_whole and len(reading.members) > 1)
                if is_whole or is_light:
                    return Word(form, readings, reading, kind, sure=reading is best and is_light, possible=True)
        if kind := next((kind for kind in cues.types if self.holds(kind.part, form, best)), None):
            return Word(form, readings, self._as_it_stands(form), kind, possible=True)
        is_doubtful = best.guessed or best.weight > cues.doubt or self.holds(cues.suspect, form, best)
        return (is_doubtful and self._guessed(form, readings)) or Word(form, readings, best)

    def _guessed(self, form: str, readings: list[Reading]) -> Word | None:
        cues, best = self.cues, readings[0]
        if not self._model.script.is_native(form.replace("-", "")) and not best.guessed:
            return None
        guesses = self._morphology.analyser.guesses(form, cues.margin)
        guesses = tuple(guess for guess in guesses if not self.holds(cues.never, form, guess))
        whole = self._as_it_stands(form)._replace(guessed=True, weight=best.weight)
        for guess in (whole, *guesses) if best.guessed or len(best.members) > 1 else guesses:
            for kind in cues.types:
                if self._ends_like(kind, guess.lemma) or self.holds(kind.known, form, guess):
                    return Word(form, [*guesses, *readings], guess, kind, sure=True, possible=True, unknown=True)
        is_noun = self._morphology.upos_of(best.members[0].entry) in ("NOUN", "PROPN") if best.guessed else False
        if best.guessed and self._model.script.is_native(form) and not (guesses or is_noun):
            return Word(form, readings, whole, possible=True, unknown=True)
        if guesses and (best.guessed or not self.holds(cues.never, form, best)):
            # A name that looks like the stem of a longer noun is more likely whole as it stands.
            reading = whole if guesses[0].lemma.startswith(form) else guesses[0]
            return Word(form, [*guesses, *readings], reading, possible=True, unknown=True)
        return None

    def _ends_like(self, kind: NameType, lemma: str) -> bool:
        sounds = self._model.script.to_sounds(lemma)
        return sounds[_SHORTEST_START:].endswith(kind.endings) and not sounds.endswith(kind.unless)

    def _dotted(self, form: str, readings: list[Reading]) -> Word:
        """An acronym that the lexicon has without its dots, initials with a name written on, or initials alone."""
        script, best = self._model.script, readings[0]
        acronym = self.read(script.from_sounds(script.to_sounds(form).replace(".", "")))
        if form.count(".") > 1 and acronym.sure and not acronym.unknown and acronym.known is not self.personal:
            return acronym._replace(form=form)
        if len(best.members) > 1:
            is_name = self.holds(self.cues.proper, form, best) or best.weight > self.cues.doubt
            return Word(form, readings, best, self.personal if is_name else None, sure=is_name, possible=is_name)
        if any(self.holds(kind.title, acronym.form, acronym.reading) for kind in self.cues.types):
            return acronym._replace(possible=False)
        is_initial = not self.holds(self.cues.never, form, best) and (form.endswith(".") or best.lemma == form)
        return Word(form, readings, best, possible=is_initial, is_initial=is_initial)

    def _as_it_stands(self, form: str) -> Reading:
        return simple_reading(Member(Entry(form, form, "", ()), inflect(self._model, [], ())), "", 0.0)

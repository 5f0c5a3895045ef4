"""Names in running text, found through their inflections and across several words."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

from ...model import Entry
from ...morphology import Morphology
from ...reading import Member, Reading, inflect, simple_reading
from ...text.passages import passages
from ..conditions import Condition
from .entity_cues import NameType, read_cues

_REMEMBERED_WORDS = 50_000


class Entity(NamedTuple):
    """`text` stands from `start` to `end`; `lemma` is the same without its endings."""

    text: str
    lemma: str
    type: str
    line: int
    column: int
    start: int
    end: int

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class _Word(NamedTuple):
    form: str
    readings: list[Reading]
    reading: Reading  # as a name, if it can be one; else the best
    known: NameType | None  # what the lexicon's name, or an unknown word's ending, makes it
    sure: bool  # a name with no help from its neighbours
    possible: bool
    unknown: bool

    @property
    def is_initial(self) -> bool:
        return self.known is None and self.form.endswith(".")


class _Name(NamedTuple):
    first: int
    last: int
    type: NameType
    lemma: str


class EntityFinder:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._model = morphology, morphology.model
        self._cues = read_cues(morphology)
        self._word = lru_cache(_REMEMBERED_WORDS)(self._describe)
        self._personal = next((kind for kind in self._cues.types if kind.chains), None)
        self._listed: dict[str, list[tuple[list[str], NameType]]] = {}
        listed = [(name, kind) for kind in self._cues.types for name in kind.names]
        for name, kind in sorted(listed, key=lambda pair: -len(pair[0])):
            self._listed.setdefault(name[0][0], []).append((name, kind))

    def find(self, text: str | Iterable[str], *, by_line: bool = False) -> Iterator[Entity]:
        """The names in a text, or in its lines, as they are read."""
        met: dict[str, NameType] = {}  # unknown words that a cue has shown to be names
        for passage in passages(self._morphology.tokeniser, text, by_line):
            words = [self._word(token.form) for token in passage.sentence.tokens]
            words = [_as_met(word, met) for word in words]
            at = 0
            while at < len(words):
                name = self._listed_at(words, at) or self._name_at(words, at)
                at = name.last + 1 if name else at + 1
                if name:
                    if name.type.chains or name.first == name.last:
                        met.update((w.reading.lemma, name.type) for w in words[name.first : at] if w.unknown)
                    written, span = passage.written(name.first, name.last), passage.span(name.first, name.last)
                    yield Entity(written, name.lemma, name.type.name, *span)

    def _holds(self, condition: Condition, form: str, reading: Reading) -> bool:
        return condition.is_given and condition.holds(form, reading, self._model)

    def _describe(self, form: str) -> _Word:
        cues, script = self._cues, self._model.script
        readings = self._morphology.analyse(form) or [self._unanalysed(form)]
        best = readings[0]
        if "." in form and self._holds(cues.initials, form, best):
            return self._dotted(form, readings)
        for reading in (reading for reading in readings if reading.weight <= best.weight + cues.margin):
            kind = next((kind for kind in cues.types if self._holds(kind.known, form, reading)), None)
            is_listed = not reading.guessed and (len(reading.members) == 1 or reading.weight <= cues.doubt)
            if kind and is_listed and self._holds(cues.proper, form, reading):
                return _Word(form, readings, reading, kind, reading is best and best.weight <= cues.doubt, True, False)
        if best.guessed or best.weight > cues.doubt or self._holds(cues.suspect, form, best):
            guesses = self._morphology.analyser.guesses(form, cues.margin)
            if guesses := tuple(guess for guess in guesses if not self._holds(cues.never, form, guess)):
                for guess, kind in ((guess, kind) for guess in guesses for kind in cues.types):
                    if script.to_sounds(guess.lemma).endswith(kind.endings) or self._holds(kind.known, form, guess):
                        return _Word(form, [*guesses, *readings], guess, kind, True, True, True)
                if best.guessed or not self._holds(cues.never, form, best):
                    return _Word(form, [*guesses, *readings], guesses[0], None, False, True, True)
        return _Word(form, readings, best, None, False, False, False)

    def _dotted(self, form: str, readings: list[Reading]) -> _Word:
        """An acronym that the lexicon has without its dots, initials with a name written on, or initials alone."""
        script, best = self._model.script, readings[0]
        acronym = self._word(script.from_sounds(script.to_sounds(form).replace(".", "")))
        if form.count(".") > 1 and acronym.sure and not acronym.unknown and acronym.known is not self._personal:
            return acronym._replace(form=form)
        if len(best.members) > 1:
            return _Word(form, readings, best, self._personal, True, True, False)
        if any(self._holds(kind.title, acronym.form, acronym.reading) for kind in self._cues.types):
            return acronym._replace(possible=False)
        return _Word(form, readings, best, None, False, form.endswith("."), False)

    def _unanalysed(self, form: str) -> Reading:
        return simple_reading(Member(Entry(form, form, "", ()), inflect(self._model, [], ())), "", 0.0)

    def _is(self, condition: Condition, word: _Word) -> bool:
        """Whether the condition holds for a likely reading from the lexicon."""
        limit = min(reading.weight for reading in word.readings) + self._cues.margin
        likely = (reading for reading in word.readings if not reading.guessed and reading.weight <= limit)
        return any(self._holds(condition, word.form, reading) for reading in likely)

    def _is_bare(self, word: _Word) -> bool:
        return word.form == word.reading.lemma or self._holds(self._cues.bare, word.form, word.reading)

    def _listed_at(self, words: list[_Word], at: int) -> _Name | None:
        for name, kind in self._listed.get(words[at].form[0], ()):
            here = words[at : at + len(name)]
            if len(here) == len(name) and all(map(self._is_form_of, here, name)) and all(map(self._is_open, here[:-1])):
                name_end = at + len(name) - 1
                return self._headed(words, at, name_end, kind, False) or _Name(at, name_end, kind, " ".join(name))
        return None

    def _is_open(self, word: _Word) -> bool:
        return self._is_bare(word) or self._is(self._cues.bare, word)

    def _is_form_of(self, word: _Word, listed: str) -> bool:
        lemmas = {listed, self._word(listed).readings[0].lemma}
        return word.form == listed or any(reading.lemma in lemmas for reading in word.readings)

    def _name_at(self, words: list[_Word], first: int) -> _Name | None:
        if not words[first].possible:
            return None
        before = words[first - 1] if first and self._is_open(words[first - 1]) else None
        titled = next((kind for kind in self._cues.types if before and self._is(kind.title, before)), None)
        kind, last = words[first].known, first
        while last + 1 < len(words) and self._goes_on(words[first : last + 2], kind, titled):
            last += 1
            kind = kind or words[last].known
        while last >= first and words[last].is_initial:
            last -= 1
        if not (run := words[first : last + 1]):
            return None
        if any(word.is_initial for word in run):
            titled = kind = self._personal
        elif titled and kind in (None, titled):
            kind = titled
        is_sure = kind is not None and (kind is titled or len(run) > 1 or run[0].sure)
        if not (kind and kind is titled) and (headed := self._headed(words, first, last, kind, is_sure)):
            return headed
        return _Name(first, last, kind, _lemma(run, run[-1].reading)) if kind and is_sure else None

    def _goes_on(self, run: list[_Word], kind: NameType | None, titled: NameType | None) -> bool:
        """Whether the last of these words belongs to the same name as the others."""
        *_, previous, word = run
        if not (self._is_bare(previous) and word.possible):
            return False
        if any(self._is(cue, word) for each in self._cues.types for cue in (each.title, each.head)):
            return False
        if kind is None or not kind.chains or word.known not in (None, kind):
            return kind is None
        # Two known names, the second with a case, are more often a subject and an object.
        is_one = titled or any(each.unknown or each.is_initial for each in run) or self._is_bare(word)
        return bool(is_one) or self._holds(kind.surname, word.form, word.reading)

    def _headed(self, words: list[_Word], first: int, last: int, kind: NameType | None, sure: bool) -> _Name | None:
        """The name taken on to a word that says what it is: a district, a party, a university."""
        is_personal = kind is not None and kind.chains
        found, reach = None, self._cues.reach if sure and not is_personal else 0
        for at in range(last + 1, len(words)):
            if not self._is_open(words[at - 1]):
                break
            word, is_next = words[at], at == (found.last if found else last) + 1
            for reading, each in product(word.readings[:2], self._cues.types):
                cue = each.namesake if is_personal else each.head
                if (is_next or each.reaches) and self._holds(cue, word.form, reading):
                    found = _Name(first, at, each, _lemma(words[first : at + 1], reading))
                    break
            else:
                if not reach or (found and found.type.reaches) or not self._is_inner(word):
                    break
                reach -= 1
        return found

    def _is_inner(self, word: _Word) -> bool:
        is_title = any(self._is(kind.title, word) for kind in self._cues.types)
        return not is_title and self._holds(self._cues.inner, word.form, word.reading)


def _as_met(word: _Word, met: dict[str, NameType]) -> _Word:
    reading = next((reading for reading in word.readings if reading.lemma in met), None) if word.unknown else None
    return word._replace(reading=reading, known=met[reading.lemma], sure=True) if reading else word


def _lemma(words: list[_Word], last: Reading) -> str:
    return " ".join([*(word.form for word in words[:-1]), last.lemma])

"""The search for the words that a writer may have meant."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain, product
from typing import NamedTuple

from ...compiler.foma_symbols import code
from ...model import JOIN_PROBE
from ...morphology import Morphology
from ...reading import Reading
from ...transducers.automaton import Automaton, Network
from ...transducers.layers import Stems
from .misspellings import Candidates, Slips
from .regularised import irregular_forms

_SPREAD = 2.0  # A suggestion that is this much heavier than the best is not worth showing.
_LONGEST_WORD = 60  # In characters. A longer word gets no search.
_REMEMBERED_WORDS = 50_000


class Suggestion(NamedTuple):
    """`total` is the weight of the spelling's best reading plus `slip`, the weight of the writer's mistake."""

    total: float
    spelling: str
    slip: float


def is_misspelling(reading: Reading) -> bool:
    """Whether the morphology reads the word only because many writers misspell it so."""
    return reading.features.get("Typo") == "Yes"


class Suggester:
    def __init__(self, morphology: Morphology, slips: Slips) -> None:
        self._morphology, self._script, self._slips = morphology, morphology.model.script, slips
        self._layers = sorted((s for s in morphology.layers if s.kind == "lexicon"), key=lambda stems: stems.weight)
        self._trusted = [stems for stems in self._layers if stems.weight <= slips.doubt.weight]
        self._automaton = cache(self._read_automaton)
        self.ranked = lru_cache(_REMEMBERED_WORDS)(self._rank)
        self.near = lru_cache(_REMEMBERED_WORDS)(self._near)

    def weight(self, word: str) -> float:
        """How unlikely a writer is to mean this word. It is infinite for an unknown word and for a misspelling."""
        readings = self._morphology.analyse(word, guess=False) if self._script.is_native(word) else []
        if not readings or is_misspelling(readings[0]):
            return math.inf
        extra = self._slips.label_weights
        return min(r.weight + sum(extra.get(label, 0.0) for label in r.labels) for r in readings)

    def is_damaged(self, word: str) -> bool:
        """Whether the analyser reads the word only by undoing damage or a typing slip."""
        repairs = self._morphology.repairs
        return bool(repairs.mend(word) or repairs.undo_slip(word))

    def _near(self, word: str, limit: float) -> list[Suggestion]:
        """The words that are one slip away and lighter than `limit`, best first. This is the quick search."""
        if len(word) > _LONGEST_WORD:
            return []
        found = [*self._whole_words(word, limit), *self._mended(word)]
        return [suggestion for suggestion in _best_of(found) if suggestion.total < limit]

    def _rank(self, word: str) -> list[Suggestion]:
        if len(word) > _LONGEST_WORD or not self._script.is_native(word):
            return []
        found = [*self._whole_words(word, math.inf), *self._mended(word)]
        ranking, slips = self._morphology.model.ranking, self._slips
        # The wider searches are slower, and what they find is heavier, so a light word ends the search.
        for search, least in ((self._compounds, ranking.margin), (self._two_slips, slips.doubt.weight)):
            if not found or min(found).total > least:
                found += self._weighed(word, search(word))
        return _best_of([*found, *self._splits(word)])

    def _mended(self, word: str) -> Iterator[Suggestion]:
        """The forms that the morphology itself knows were meant. They outrank any that a slip leads to."""
        readings = self._morphology.analyse(word, guess=False)
        if repair := self._morphology.repairs.mend(word) or self._morphology.repairs.undo_slip(word):
            yield Suggestion(0.0, repair.mended, 0.0)
        elif readings and is_misspelling(readings[0]):
            yield from (Suggestion(0.0, form.text, 0.0) for form in self._morphology.convert(word, "standard")[:1])
        elif not readings or readings[0].weight > self._slips.doubt.weight:
            for form in irregular_forms(word, self._slips.models, self._morphology, self._trusted):
                total = min(self.weight(form), self._slips.weights.regularised)
                yield Suggestion(total, form, slip=total)

    def _read_automaton(self, stems: Stems) -> Automaton:
        """The layer's words without its compounds, since anything at all can follow a first member."""
        joins = [code(morph.name) for morph in self._morphology.model.morphs if morph.join]
        return Automaton(Network(stems.network_file(), joins), self._script)

    def _weighed(self, word: str, candidates: Candidates) -> Iterator[Suggestion]:
        for spelling, slip in candidates:
            is_new = spelling != word and spelling == self._script.normalise(spelling)
            if is_new and (weight := self.weight(spelling)) < math.inf and not self.is_damaged(spelling):
                yield Suggestion(round(weight + slip, 6), spelling, slip)

    def _simple(self, word: str) -> list[tuple[str, float]]:
        return [*self._slips.confused(word), *self._slips.rearranged(word)]

    def _whole_words(self, word: str, limit: float) -> Iterator[Suggestion]:
        """Words one slip away, from each layer that could give one lighter than `limit`."""
        candidates = [*self._simple(word), *self._slips.mistyped(word)]
        simple = [(spelling, slip, self._script.to_sounds(spelling)) for spelling, slip in candidates]
        for stems in self._layers:
            if stems.weight < limit:
                automaton = self._automaton(stems)
                known = ((text, slip) for text, slip, sounds in simple if automaton.accepts(automaton.start, sounds))
                for found in self._weighed(word, chain(known, self._slips.completed(word, automaton))):
                    limit = min(limit, found.total + _SPREAD)
                    yield found

    def _compounds(self, word: str) -> Candidates:
        """Candidates for the analyser to judge: a simple slip anywhere, or any slip in the first or last member."""
        yield from self._simple(word)
        script, sounds = self._script, self._script.to_sounds(word)
        firsts = (found for stems in self._trusted for found in stems.network.up(sounds + JOIN_PROBE))
        rests = {found.rpartition(">")[2][:-1] for found in firsts}
        for cut, automaton in product(range(2, len(sounds) - 2), map(self._automaton, self._trusted)):
            start, end = sounds[:cut], sounds[cut:]
            if end in rests:
                for meant, slip in self._slips.completed(script.from_sounds(end), automaton):
                    yield script.from_sounds(start + script.to_sounds(meant)), slip
            if automaton.accepts(automaton.start, end):
                for meant, slip in self._slips.completed(script.from_sounds(start), automaton):
                    yield script.from_sounds(script.to_sounds(meant) + end), slip

    def _two_slips(self, word: str) -> Candidates:
        """A confusion and any other slip."""
        for halfway, first in self._slips.confused(word):
            simple = self._simple(halfway)
            for automaton in map(self._automaton, self._trusted):
                known = (pair for pair in simple if automaton.accepts(automaton.start, self._script.to_sounds(pair[0])))
                for spelling, second in chain(known, self._slips.completed(halfway, automaton)):
                    yield spelling, first + second + self._slips.weights.second_slip

    def _splits(self, word: str) -> Iterator[Suggestion]:
        letters = self._script.letters(word)
        for cut in range(2, len(letters) - 1):
            first, second = "".join(letters[:cut]), "".join(letters[cut:])
            if (weight := self.weight(first)) <= self._slips.doubt.weight:
                weight += self.weight(second)
                if weight <= self._slips.doubt.weight:
                    slip = self._slips.weights.missing_space
                    yield Suggestion(weight + slip, f"{first} {second}", slip)


def _best_of(found: list[Suggestion]) -> list[Suggestion]:
    """Each spelling once, best first, without those far behind the best."""
    best: dict[str, Suggestion] = {}
    for suggestion in sorted(found):
        best.setdefault(suggestion.spelling, suggestion)
    return [suggestion for suggestion in best.values() if suggestion.total <= min(found).total + _SPREAD]

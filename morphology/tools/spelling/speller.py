"""Whether a word is spelt right, and what was meant if it is not."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain, product

from ...compiler.foma_symbols import code
from ...model import JOIN_PROBE
from ...morphology import Morphology
from ...transducers.automaton import Automaton, Network
from ...transducers.layers import Stems
from .misspellings import Candidates, Slips

_MOST_SUGGESTIONS = 5
_SPREAD = 2.0  # a suggestion this much heavier than the best is not worth showing
_LONGEST_WORD = 60  # in characters; a longer one is flagged with no search
_REMEMBERED_WORDS = 50_000


class Speller:
    """A word is right if the lexicon analyses it, unless only far-fetchedly and a likely word is one slip away."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._script = morphology, morphology.model.script
        self._slips = Slips(morphology.tool_file("spell.toml"), morphology.model)
        self._layers = sorted((s for s in morphology.layers if s.kind == "lexicon"), key=lambda stems: stems.weight)
        self._trusted = [stems for stems in self._layers if stems.weight <= self._slips.doubt.weight]
        self._automaton = cache(self._read_automaton)
        self._ranked = lru_cache(_REMEMBERED_WORDS)(self._rank)
        self._is_right = lru_cache(_REMEMBERED_WORDS)(self._judge)

    def is_right(self, word: str) -> bool:
        """Words with digits, dots or another script's letters are not judged."""
        return self._is_right(self._script.normalise(word))

    def suggest(self, word: str, most: int = _MOST_SUGGESTIONS) -> list[str]:
        """Other words that may have been meant, likeliest first."""
        return [spelling for _, spelling in self._ranked(self._script.normalise(word))[:most]]

    def _read_automaton(self, stems: Stems) -> Automaton:
        """Without compounds, since anything at all can follow a first member."""
        joins = [code(morph.name) for morph in self._morphology.model.morphs if morph.join]
        return Automaton(Network(stems.network_file(), joins), self._script)

    def _weight(self, word: str) -> float:
        readings = self._morphology.analyse(word, guess=False) if self._script.is_native(word) else []
        extra = self._slips.label_weights
        return min((r.weight + sum(extra.get(label, 0.0) for label in r.labels) for r in readings), default=math.inf)

    def _judge(self, word: str) -> bool:
        if self._is_forgiven(word):
            return False
        weight, doubt = self._weight(word), self._slips.doubt
        if weight <= doubt.weight or not self._script.is_native(word):
            return True
        if weight == math.inf:
            return False
        limit = min(weight - doubt.margin, doubt.weight)
        if self._is_solid_compound(word):
            return all(total >= limit for total, _ in self._weighed(word, self._slips.confused(word)))
        return all(total >= limit for total, _ in self._whole_words(word, limit))

    def _is_solid_compound(self, word: str) -> bool:
        """A slip of the finger seldom leaves two long, trusted words, so only a confusion puts these in doubt."""
        best = self._morphology.analyse(word, guess=False)[0]
        is_long = all(len(member.entry.stem) >= self._slips.doubt.member for member in best.members)
        return len(best.members) > 1 and is_long and any(stems.name == best.layer for stems in self._trusted)

    def _rank(self, word: str) -> list[tuple[float, str]]:
        if len(word) > _LONGEST_WORD or not self._script.is_native(word):
            return []
        found = list(self._whole_words(word, math.inf))
        ranking, slips = self._morphology.model.ranking, self._slips
        # The wider searches are slower, and what they find is heavier, so a light word ends the search.
        for search, least in ((self._compounds, ranking.margin), (self._two_slips, slips.doubt.weight)):
            if not found or min(found)[0] > least:
                found += self._weighed(word, search(word))
        found += self._splits(word)
        best: dict[str, float] = {}
        for total, spelling in sorted(found):
            best.setdefault(spelling, total)
        limit = min(best.values(), default=0.0) + _SPREAD
        return [(total, spelling) for spelling, total in best.items() if total <= limit]

    def _weighed(self, word: str, candidates: Candidates) -> Iterator[tuple[float, str]]:
        for spelling, slip in candidates:
            is_clean = spelling == self._script.normalise(spelling) and not self._is_forgiven(spelling)
            if spelling != word and is_clean and (weight := self._weight(spelling)) < math.inf:
                yield round(weight + slip, 6), spelling

    def _is_forgiven(self, word: str) -> bool:
        """Whether the analyser reads the word only by undoing a typing slip."""
        repairs = self._morphology.repairs
        return bool(repairs.mend(word) or repairs.undo_slip(word))

    def _simple(self, word: str) -> list[tuple[str, float]]:
        return [*self._slips.confused(word), *self._slips.rearranged(word)]

    def _whole_words(self, word: str, limit: float) -> Iterator[tuple[float, str]]:
        """Words one slip away, from each layer that could give one lighter than `limit`."""
        candidates = [*self._simple(word), *self._slips.mistyped(word)]
        simple = [(spelling, slip, self._script.to_sounds(spelling)) for spelling, slip in candidates]
        for stems in self._layers:
            if stems.weight < limit:
                automaton = self._automaton(stems)
                known = ((text, slip) for text, slip, sounds in simple if automaton.accepts(automaton.start, sounds))
                for found in self._weighed(word, chain(known, self._slips.completed(word, automaton))):
                    limit = min(limit, found[0] + _SPREAD)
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

    def _splits(self, word: str) -> Iterator[tuple[float, str]]:
        letters = self._script.letters(word)
        for cut in range(2, len(letters) - 1):
            first, second = "".join(letters[:cut]), "".join(letters[cut:])
            if (weight := self._weight(first)) <= self._slips.doubt.weight:
                weight += self._weight(second)
                if weight <= self._slips.doubt.weight:
                    yield weight + self._slips.weights.missing_space, f"{first} {second}"

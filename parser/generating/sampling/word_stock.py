"""The words that sentences are sampled from, by their categories and features in one grammar."""

import math
import random
from collections.abc import Iterable, Iterator
from copy import copy
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from ....core.cache import Cache, code_key, digest
from ....grammar.features import FeatureSpace
from ....grammar.model import UNIT, Grammar
from ....morphology import Morphology, Reading, Token
from ....morphology.model import Entry, Morph
from ....morphology.reading import Member, simple_reading
from ....morphology.transducers.morph_paths import Paths
from ...engine.conditions import conditions_in
from ...engine.lattice import LatticeBuilder
from ...engine.machine import Machine
from ...engine.word_rules import Context, WordRules
from ..wording import Joiner
from .common_words import WordKind, common_words

_CONTEXT_FACTS = frozenset(Context._fields)
_STEEPNESS = 3.0  # How fast a word's chance falls with its weight in the grammar.
RARE_WEIGHT = 3.0  # A rare mark counts as much as this weight.
_LITERAL_CHANCE = 1e-4  # of a form that the grammar names, or that an example has
_NEAR_THE_BEST = 0.5


class StockWord(NamedTuple):
    form: str
    lemma: str


class _Lemmas(NamedTuple):
    """Entries that inflect alike, each with its chance."""

    entries: list[Entry]
    chances: list[float]


class _Source(NamedTuple):
    """One ending for the lemmas of this number, as its morphs' names; or with -1, a word that is spelt already."""

    lemmas: int
    written: str
    chance: float


class _Urn(NamedTuple):
    features: list[int]
    totals: list[float]


class WordStock:
    """A word's features allow every value that punctuation or a place in the sentence could give it.

    `contextual` holds those values. Which of them a word really has is settled once its sentence is whole.
    """

    def __init__(self, morphology: Morphology, machine: Machine, joiner: Joiner) -> None:
        self._morphology, self._grammar, self._space = morphology, machine.grammar, machine.space
        self._joiner, self._paths = joiner, Paths(morphology.model)
        self.contextual = _contextual_values(self._grammar, self._space)
        stored = _stored_stock(morphology, machine)
        self._lemmas = [
            _Lemmas([Entry(lemma, stem, name, tuple(labels)) for lemma, stem, name, labels in rows], chances)
            for rows, chances in stored["lemmas"]
        ]
        self._machine = machine
        self._fill(stored["words"])

    def _fill(self, rows: list[Any]) -> None:
        self._rows = rows
        self._sources: dict[str, dict[int, list[_Source]]] = {}
        for category, written, *source in rows:
            features = int(written, 16) | self.contextual & self._grammar.categories[category].carried
            self._sources.setdefault(category, {}).setdefault(features, []).append(_Source(*source))
        self._chances = {
            category: {features: sum(source.chance for source in own) for features, own in by_features.items()}
            for category, by_features in self._sources.items()
        }
        self._urns: dict[tuple[str, int], _Urn] = {}

    def with_words(self, forms: Iterable[str]) -> "WordStock":
        """A copy that has these forms too, in those of their readings that come from the lexicon."""
        rules, rows, wider = WordRules(self._machine), list(self._rows), copy(self)
        for form in forms:
            readings = self._morphology.analyse(form, guess=False)
            for reading in (one for one in readings if one.weight <= readings[0].weight + _NEAR_THE_BEST):
                bare = form.removesuffix(self._joiner.carried(form, reading))
                rows += _rows_of(form, reading, _Source(-1, bare, _LITERAL_CHANCE), rules)
        wider._fill(rows)
        return wider

    @property
    def categories(self) -> list[str]:
        return list(self._sources)

    def possible(self, category: str) -> int:
        """Every value that some word of the category has."""
        union = 0
        for features in self._sources.get(category, ()):
            union |= features
        return union

    def share(self, category: str, mask: int) -> float:
        """Roughly what share of running words are of this category and unify with the mask."""
        return sum(self._urn(category, mask).totals[-1:])

    def draw(self, category: str, mask: int, chance: random.Random, lemma: str = "") -> tuple[int, StockWord] | None:
        """A word that unifies with the mask, and its features. None if there is none, or if it cannot stand alone."""
        urn, sources = self._urn(category, mask), self._sources.get(category, {})
        if lemma:
            found = [(f, one) for f in urn.features for one in sources[f] if self._has_lemma(one, lemma)]
            if not found:
                return None
            features, source = chance.choices(found, [one.chance for _, one in found])[0]
        elif urn.features:
            features = chance.choices(urn.features, cum_weights=urn.totals)[0]
            source = chance.choices(sources[features], [source.chance for source in sources[features]])[0]
        else:
            return None
        if source.lemmas < 0:
            return features, StockWord(source.written, source.written)
        entries, chances = self._lemmas[source.lemmas]
        entry = next(one for one in entries if one.lemma == lemma) if lemma else chance.choices(entries, chances)[0]
        word = self._spelt(Member(entry, self._paths.inflections(entry, source.written)[0]))
        return (features, word) if word else None

    def _has_lemma(self, source: _Source, lemma: str) -> bool:
        """A word that is spelt already stands for its own lemma."""
        if source.lemmas < 0:
            return source.written == lemma
        return any(entry.lemma == lemma for entry in self._lemmas[source.lemmas].entries)

    def _spelt(self, member: Member) -> StockWord | None:
        """A letter from the next word is taken off, since the rules of sandhi put it back where it belongs."""
        sounds = self._morphology.generator.segments((member,))
        if sounds is None:
            return None
        form = self._morphology.model.script.from_sounds("".join(sounds))
        carried = self._joiner.carried(form, simple_reading(member, "", 0.0))
        return StockWord(form.removesuffix(carried), member.entry.lemma)

    def _urn(self, category: str, mask: int) -> _Urn:
        if (urn := self._urns.get((category, mask))) is None:
            chances, anything, carries = self._chances.get(category, {}), self._space.anything, self._space.carries
            fitting = [features for features in chances if ((features & mask) + anything) & carries == carries]
            urn = self._urns[category, mask] = _Urn(fitting, list(accumulate(chances[f] for f in fitting)))
        return urn


def _contextual_values(grammar: Grammar, space: FeatureSpace) -> int:
    bits = 0
    for line in grammar.assignments:
        if line.conditions and all(condition.name in _CONTEXT_FACTS for condition in line.conditions):
            for name, values in line.values.items():
                bits |= space[name].bits(values) if name in space else 0
    return bits


def _stored_stock(morphology: Morphology, machine: Machine) -> dict[str, list[Any]]:
    """It is cached, and does not depend on the phrase rules, so a writer who edits those does not wait for it."""
    grammar, store = machine.grammar, Cache()
    # Places are left out, since a new rule moves every statement below it.
    words = [(rule.name, rule.values, rule.marks) for rule in grammar.words]
    lines = [(line.values, line.added) for line in grammar.assignments]
    groups = [[one.conditions for one in grammar.words], [one.conditions for one in grammar.assignments]]
    groups += [grammar.rare_readings, grammar.punctuation, [one.conditions for one in grammar.word_errors]]
    conditions = [[[(c.name, c.values, c.negated) for c in tests] for tests in group] for group in groups]
    carried = [grammar.categories[rule.name].carried for rule in grammar.words]
    preferences = [(one.mark, one.target) for one in grammar.preferences]
    parts = repr([grammar.features, grammar.changes, words, lines, conditions, carried, preferences])
    name = f"{digest(code_key('parser/generating/sampling', 'parser/engine'), morphology.model.key, parts)}.stock"
    stored: dict[str, list[Any]] | None = store.read_json(name)
    if stored is None:
        store.store_json(name, stored := _new_stock(morphology, machine))
    return stored


def _new_stock(morphology: Morphology, machine: Machine) -> dict[str, list[Any]]:
    """As plain data: the lemmas, and for each way to take a word its category, its features and its `_Source`."""
    conditions, rules = conditions_in(machine.grammar), WordRules(machine)
    named_lemmas, named_forms = (
        {v for c in conditions if c.name == fact for v in c.values} for fact in ("lemma", "form")
    )
    layer = next((stems.name for stems in morphology.layers if stems.from_files), "")
    lemmas: list[Any] = []
    words: list[Any] = []

    lattices = LatticeBuilder(morphology, machine)
    in_word_rules = (test for rule in machine.grammar.words for test in rule.conditions if test.name == "lemma")
    essential = frozenset(value for test in in_word_rules if not test.negated for value in test.values)
    kinds = _common_words(morphology, frozenset(named_lemmas), essential)
    for number, (entries, chances, endings) in enumerate(kinds):
        lemmas.append(([(entry.lemma, entry.stem, entry.word_class, entry.labels) for entry in entries], chances))
        for ending, share in endings:
            chain = "><".join([entries[0].word_class, *(step.name for step in ending.steps if isinstance(step, Morph))])
            words += _rows_of(
                "",
                simple_reading(Member(entries[0], ending), layer, 0.0),
                _Source(number, chain, sum(chances) * share),
                rules,
            )
    for form in sorted(named_forms | named_lemmas.difference(kind.entries[0].lemma for kind in kinds)):
        for word in lattices.build([Token(form, 0, 0)]).words:  # A form that is punctuation makes no word.
            words += _rows_of(form, word.readings[0], _Source(-1, form, _LITERAL_CHANCE), rules)
    return {"lemmas": lemmas, "words": words}


def _rows_of(form: str, reading: Reading, source: _Source, rules: WordRules) -> Iterator[tuple[Any, ...]]:
    if not (form and rules.is_punctuation(form, reading)):
        for one in (one for one in rules.categories(form, reading, 0, Context()) if not one.error):
            rarity = one.is_rare + sum(mark.rare for mark in one.marks)
            weight = sum(mark.weight for mark in one.marks) / UNIT + RARE_WEIGHT * rarity
            chance = source.chance * math.exp(-_STEEPNESS * max(-5, min(weight, 20)))
            yield one.state.category, f"{one.state.features:x}", *source._replace(chance=chance)


@lru_cache(2)
def _common_words(morphology: Morphology, named: frozenset[str], essential: frozenset[str]) -> list[WordKind]:
    return list(common_words(morphology, named, essential))

"""Words drawn at random from a morphology's lexicon and rules, to stand in for a corpus."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import accumulate, cycle
from typing import Generic, TypeVar

from ...analyser import accepts
from ...model import Entry, Join, ParadigmLayout
from ...morphology import Morphology
from ...reading import Member, simple_reading
from ...surface import bare
from ...tools.paradigms import fits_layout
from ...transducers.label_search import LabelSearch, Match, without
from ...transducers.morph_paths import ROOT, Move, Paths, State, Steps
from .reference import LONGEST_EXAMPLE, is_prefix, segmentation_of
from .segmentation import Segmentation

_Item = TypeVar("_Item")
_PATIENCE = 100  # draws in a row that give no new word
_TRIES_PER_JOIN = 30
_PREFIXED = 0.05  # of the words from the rules; prefixes are too few to be drawn by chance
# How fast the chance of being drawn falls with weight. It is gentle, so that rare words and endings are seen too.
_ENTRY_STEEPNESS, _MOVE_STEEPNESS, _JOIN_STEEPNESS = 3.0, 3.0, 1.5
# The rules allow ever more long words, but text has few: a share for each number of suffixes, and one for each sound.
_SUFFIX_COUNTS, _PER_SOUND = (0.4, 0.8, 1.0, 0.8, 0.4, 0.15, 0.05), 0.7
# Powers that even out the shares of the parts of speech, of the tables, and of the numbers of suffixes.
_EVEN_KINDS, _EVEN_TABLES, _EVEN_COUNTS = 0.7, 0.8, 0.4


def drawn_examples(
    morphology: Morphology, count: int, wanted: Callable[[Entry], bool] | None = None, seed: int = 0
) -> list[Segmentation]:
    """Up to `count` distinct words of the `wanted` entries, with their cuts: the same ones every time."""
    drawer, found = _Drawer(morphology, wanted, seed), dict[str, Segmentation]()
    sources, misses = cycle([drawer.from_paradigms, drawer.from_rules]), 0
    while len(found) < count and misses < _PATIENCE:
        members, misses = next(sources)(), misses + 1
        cuts = segmentation_of(morphology, members) if members else None
        if cuts and len(cuts.sounds) <= LONGEST_EXAMPLE and cuts.sounds not in found:
            found[cuts.sounds], misses = cuts, 0
    return list(found.values())


class _Urn(Generic[_Item]):
    def __init__(self, chances: Iterable[tuple[_Item, float]]) -> None:
        possible = [(item, chance) for item, chance in chances if chance > 0]
        self._items, self._totals = [item for item, _ in possible], list(accumulate(chance for _, chance in possible))
        self.total = self._totals[-1] if possible else 0.0

    def draw(self, generator: random.Random) -> _Item | None:
        return generator.choices(self._items, cum_weights=self._totals)[0] if self._items else None


class _Drawer:
    def __init__(self, morphology: Morphology, wanted: Callable[[Entry], bool] | None, seed: int) -> None:
        self._morphology, self._model, self._paths = morphology, morphology.model, Paths(morphology.model)
        self._random = random.Random(seed)
        self._search = LabelSearch(self._model, self._paths, Match.IN_ORDER)
        listed = list(morphology.entries(own_only=True)) or list(morphology.entries())
        self._chances = self._entry_chances(list(filter(wanted, (entry for _, entry in listed))))
        self._entries = _Urn(self._chances)
        self._followers: dict[str, _Urn[Entry]] = {}  # by the name of the join
        self._prefixes = _Urn((entry, 1.0) for entry, _ in self._chances if is_prefix(entry))
        self._tables = _Urn(map(self._table, self._model.paradigms))
        self._lengths = {morph.name: len(bare(morph.underlying)) for morph in self._model.morphs}
        self._moves: dict[State, list[tuple[Move, int, float]]] = {}
        self._endings: dict[tuple[State, int], _Urn[tuple[Move, int]]] = {}

    def _entry_chances(self, entries: list[Entry]) -> list[tuple[Entry, float]]:
        """Parts of speech are evened out, so that a long list of nouns does not crowd out the verbs."""
        kinds = {name: self._model.features_of(found.labels).get("upos") for name, found in self._model.classes.items()}
        chances = [(entry, kinds[entry.word_class], math.exp(-_ENTRY_STEEPNESS * entry.weight)) for entry in entries]
        totals, sizes = dict.fromkeys(kinds.values(), 1e-300), Counter(kind for _, kind, _ in chances)
        for _, kind, chance in chances:
            totals[kind] += chance
        return [(entry, chance / totals[kind] * sizes[kind] ** _EVEN_KINDS) for entry, kind, chance in chances]

    def _table(self, layout: ParadigmLayout) -> tuple[tuple[ParadigmLayout, _Urn[Entry]], float]:
        fitting = [pair for pair in self._chances if fits_layout(layout, self._morphology.labels_of(pair[0]))]
        return (layout, _Urn(fitting)), len(fitting) ** _EVEN_TABLES

    def from_paradigms(self) -> tuple[Member, ...] | None:
        """The tables hold the forms that matter most, which the weights alone do not bring out."""
        table = self._tables.draw(self._random)
        if table is None or (entry := table[1].draw(self._random)) is None:
            return None
        (_, row), (_, column) = self._random.choice(table[0].rows), self._random.choice(table[0].columns)
        wanted = self._morphology.generator.read_labels(f"+{table[0].labels}+{column}+{row}", table[0].title)
        wanted = without(wanted, self._morphology.labels_of(entry))
        endings = (self._paths.inflect(entry, steps) for steps in self._search.from_root(entry.word_class, wanted))
        ending = next((e for e in endings if not (e.last_morph and e.last_morph.join)), None)
        return (Member(entry, ending),) if ending else None

    def from_rules(self) -> tuple[Member, ...] | None:
        prefix = self._prefixes.draw(self._random) if self._random.random() < _PREFIXED else None
        member = self._inflected(prefix or self._entries.draw(self._random))
        members: tuple[Member, ...] = ()
        while member and len(members) < self._model.ranking.members:
            members += (member,)
            morph = member.inflection.last_morph
            if not (morph and morph.join):
                return members
            member = self._follower(morph.name, morph.join)
        return None

    def _follower(self, name: str, join: Join) -> Member | None:
        if join.lemmas and name not in self._followers:
            self._followers[name] = _Urn(pair for pair in self._chances if pair[0].lemma in join.lemmas)
        for _ in range(_TRIES_PER_JOIN):
            member = self._inflected(self._followers.get(name, self._entries).draw(self._random))
            if member and accepts(join, simple_reading(member, "", 0.0)):
                return member
        return None

    def _inflected(self, entry: Entry | None) -> Member | None:
        if entry is None:
            return None
        root, steps = State(ROOT, entry.word_class), Steps()
        counts = ((n, share * self._ways(root, n).total ** _EVEN_COUNTS) for n, share in enumerate(_SUFFIX_COUNTS))
        left = _Urn(counts).draw(self._random)
        state: State | None = root
        while state:
            if left is None or (drawn := self._ways(state, left).draw(self._random)) is None:
                return None
            move, left = drawn
            steps, state = steps + move.steps, move.state
        return Member(entry, self._paths.inflect(entry, steps))

    def _ways(self, state: State, suffixes: int) -> _Urn[tuple[Move, int]]:
        """The first moves of the endings that have just so many written suffixes, each with the number left."""
        if (state, suffixes) not in self._endings:
            self._endings[state, suffixes] = _Urn([])  # a loop of silent morphs leads nowhere
            self._endings[state, suffixes] = _Urn(
                ((move, left), chance * (self._ways(move.state, left).total if move.state else left == 0))
                for move, written, chance in self._moves_from(state)
                if (left := suffixes - written) >= 0
            )
        return self._endings[state, suffixes]

    def _moves_from(self, state: State) -> list[tuple[Move, int, float]]:
        if state not in self._moves:
            self._moves[state] = [
                (move, self._lengths.get(name, 0) > 0, self._chance(move) * _PER_SOUND ** self._lengths.get(name, 0))
                for name, moves in self._paths.moves(state).items()
                for move in moves
            ]
        return self._moves[state]

    def _chance(self, move: Move) -> float:
        weight = sum(step.weight + sum(self._model.label(name).weight for name in step.labels) for step in move.steps)
        return math.exp(-(_JOIN_STEEPNESS if move.morph and move.morph.join else _MOVE_STEEPNESS) * weight)

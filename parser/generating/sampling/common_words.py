"""The common words of a language, from which sentences are sampled: its frequent lemmas, with likely endings.

Nothing is spelt here. Lemmas that a grammar cannot tell apart share their endings, and the endings are found by
random walks through the graph of morph order.
"""

import math
import random
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import accumulate
from typing import NamedTuple

from ....morphology import Morphology
from ....morphology.model import Entry, Model
from ....morphology.reading import Inflection
from ....morphology.transducers.morph_paths import ROOT, Move, Paths, State, Steps

_LEMMAS_PER_PART_OF_SPEECH, _LEMMAS_PER_LABEL = 80, 2
# Roughly what share of any language's running words each part of speech has.
_SHARES = {"NOUN": 0.3, "VERB": 0.25, "PRON": 0.14, "ADJ": 0.06, "ADV": 0.06, "PROPN": 0.05, "DET": 0.04, "ADP": 0.03}
_OTHER_SHARE = 0.01
_STEEPNESS = 2.0  # How fast a lemma's or an ending's chance falls with its weight.
_WALKS, _WALKS_IF_NAMED, _WALKS_IF_ESSENTIAL, _ADVENTUROUS_WALKS = 6, 4, 16, 120
_PER_ADVENTURE = 0.01
_PER_SUFFIX = 0.3  # A written suffix is this much less likely than none.
# The chance that all the extras at one place share: clitics, auxiliaries, and suffixes that give these features.
_EXTRAS = 0.025
_EXTRA_FEATURES = frozenset(["upos", "Mood", "Voice"])
_MOST_TURNS = 60


class WordKind(NamedTuple):
    """Lemmas of one class with the same labels, each with its chance, and some endings, each with its share."""

    entries: list[Entry]
    chances: list[float]
    endings: list[tuple[Inflection, float]]


def common_words(morphology: Morphology, named: Collection[str], essential: Collection[str]) -> Iterator[WordKind]:
    """The same words every time. Each of the `named` lemmas, which a grammar asks for, is a kind of its own.

    The `essential` ones, such as auxiliaries, get more endings, since some rule may have no other word to use.
    """
    walker = _Walker(morphology.model)
    for part, entries in _by_part_of_speech(morphology).items():
        kinds: dict[tuple[object, ...], list[tuple[Entry, float]]] = {}
        for entry, chance in _commonest(entries, named):
            key = (entry.word_class, entry.labels, entry.lemma in named and entry.lemma)
            kinds.setdefault(key, []).append((entry, chance))
        scale = _SHARES.get(part, _OTHER_SHARE) / sum(chance for alike in kinds.values() for _, chance in alike)
        for rank, alike in enumerate(kinds.values()):
            first = alike[0][0]
            usual = _WALKS_IF_NAMED if first.lemma in named else _WALKS * min(len(alike), 4)
            walks = _WALKS_IF_ESSENTIAL if first.lemma in essential else usual
            endings = walker.endings(first, walks, 0 if rank else _ADVENTUROUS_WALKS)
            yield WordKind([entry for entry, _ in alike], [chance * scale for _, chance in alike], endings)


def _by_part_of_speech(morphology: Morphology) -> dict[str, list[Entry]]:
    by_labels: dict[tuple[str, tuple[str, ...]], list[Entry]] = {}
    for _, entry in list(morphology.entries(own_only=True)) or morphology.entries():
        by_labels.setdefault((entry.word_class, entry.labels), []).append(entry)
    found: dict[str, list[Entry]] = {}
    for (_, labels), alike in by_labels.items():
        if not _has_style(labels, morphology.model):
            found.setdefault(morphology.upos_of(alike[0]), []).extend(alike)
    return found


def _commonest(entries: list[Entry], named: Collection[str]) -> Iterator[tuple[Entry, float]]:
    """A lexicon file lists its commonest words first, which gives them the lowest weights.

    The first word of a short file, such as one of abbreviations, is less common than the first word of a long one.
    """
    files = [entry.place.file if entry.place else "" for entry in entries]
    sizes, counts = Counter(files), Counter[str]()
    chances = [sizes[f] ** 0.7 * _chance_of(entry.weight) for entry, f in zip(entries, files, strict=True)]
    wanting = {label for entry in entries for label in entry.labels}
    for rank, (chance, entry) in enumerate(sorted(zip(chances, entries, strict=True), key=lambda pair: -pair[0])):
        if rank < _LEMMAS_PER_PART_OF_SPEECH or entry.lemma in named or not wanting.isdisjoint(entry.labels):
            counts.update(entry.labels)
            wanting.difference_update(label for label in entry.labels if counts[label] >= _LEMMAS_PER_LABEL)
            yield entry, chance


def _has_style(labels: Collection[str], model: Model) -> bool:
    """Whether one of the labels marks a register, or has a weight of its own as rare forms do."""
    return any(name in model.registers or model.label(name).weight for name in labels)


def _chance_of(weight: float) -> float:
    return math.exp(-_STEEPNESS * max(-10.0, min(weight, 50.0)))


class _Fork(NamedTuple):
    """The ways on from one state, with running totals of their chances for an ordinary and an adventurous walk."""

    moves: list[Move]
    totals: tuple[list[float], list[float]]


class _Walker:
    def __init__(self, model: Model) -> None:
        self._model, self._paths, self._random = model, Paths(model), random.Random(0)
        self._forks: dict[State, _Fork] = {}
        self._chances: dict[int, tuple[float, bool]] = {}  # By the identity of a move's steps, which all classes share.
        self._morphs_per_label = Counter(morph.labels[-1] for morph in model.morphs if morph.labels and morph.shown)

    def endings(self, entry: Entry, walks: int, adventurous_walks: int) -> list[tuple[Inflection, float]]:
        """An adventurous walk favours rare turns, so that some word has nearly every label. It counts for little."""
        found: dict[tuple[int, ...], Steps] = {}
        counts: defaultdict[tuple[int, ...], float] = defaultdict(float)
        for number in range(walks + adventurous_walks):
            if (steps := self._walk(entry, number >= walks)) is not None:
                found[key := tuple(map(id, steps))] = steps
                counts[key] += _PER_ADVENTURE if number >= walks else 1.0
        total = sum(counts.values())
        return [(self._paths.inflect(entry, steps), counts[key] / total) for key, steps in found.items()]

    def _walk(self, entry: Entry, adventurous: bool) -> Steps | None:
        """An ordinary walk that comes to a place where only unlikely turns are left mostly starts again."""
        root = State(ROOT, entry.word_class)
        state: State | None = root
        steps = Steps()
        for _ in range(_MOST_TURNS):
            if state is None:
                return steps
            moves, totals = self._forks.get(state) or self._fork(state)
            own = totals[adventurous]
            drawn = self._random.random() * max([*own[-1:], _PER_SUFFIX * (state != root)])
            if (index := bisect(own, drawn)) < len(moves):
                steps, state = steps + moves[index].steps, moves[index].state
            else:
                steps, state = (), root
        return None

    def _fork(self, state: State) -> _Fork:
        every = [move for alike in self._paths.moves(state).values() for move in alike]
        for move in (move for move in every if id(move.steps) not in self._chances):
            self._chances[id(move.steps)] = self._chance(move)
        moves = [move for move in every if self._chances[id(move.steps)][0]]
        pairs = [self._chances[id(move.steps)] for move in moves]
        extras = max(1.0, sum(chance for chance, is_extra in pairs if is_extra))
        chances = [chance * _EXTRAS / extras if is_extra else chance for chance, is_extra in pairs]
        fork = self._forks[state] = _Fork(
            moves, (list(accumulate(chances)), list(accumulate(c**0.35 for c in chances)))
        )
        return fork

    def _chance(self, move: Move) -> tuple[float, bool]:
        """Its chance, and whether it is an extra. Compounds, rare variants and marked styles have no chance."""
        morph, weight = move.morph, sum(step.weight for step in move.steps)
        is_marked = _has_style([name for step in move.steps for name in step.labels], self._model)
        if is_marked or weight > self._model.ranking.margin / 2 or (morph and morph.join):
            return 0.0, False
        if not (morph and morph.labels):
            return _chance_of(weight), False
        label = self._model.label(morph.labels[-1])
        if morph.continues or label.split or label.on_request or not _EXTRA_FEATURES.isdisjoint(label.features):
            return _chance_of(weight) / max(self._morphs_per_label[label.name], 1) ** 0.5, True
        return _chance_of(weight) * (_PER_SUFFIX if morph.shown else 1.0), False

"""The features of a tree that training can weigh. Each is named as the weights file and `explain` show it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ...grammar.model import UNIT, Mark
from ...morphology import Reading
from ..engine.chart import Edge, Node, distance
from ..engine.lattice import READING, TAGGER, Choice
from ..engine.machine import Machine
from ..engine.states import State, Step
from ..result import Result
from .arcs import NO_HEAD, Arc, Head

ENCODER_HEAD, ENCODER_RELATION, ENCODER_UPOS = "scale=encoder-head", "scale=encoder-relation", "scale=encoder-upos"
RARE_MARK = "scale=rare"
RARE_MARK_AT_FIRST = 1.5  # what each rare mark weighs when training begins
_DISTANCES = ("0", "1", "2", "3", "4-5", "4-5", *["6-9"] * 4, "10+")
_MOST_SKIPS = 3
_KNOWN_FEATURES: WeakKeyDictionary[Machine, dict[tuple[str, int], list[str]]] = WeakKeyDictionary()


class Surprisals(NamedTuple):
    """How unlikely an encoder finds each choice in one sentence, in nats. Words are given by their positions."""

    head: Callable[[int, int], float]  # of a dependent and its head
    relation: Callable[[int, int, str], float]
    upos: Callable[[int, str], float]


class Feature(NamedTuple):
    name: str
    value: float = 1.0  # what its weight is multiplied by


def mark_feature(mark: Mark) -> Feature:
    """A weight of the grammar's goes by its name and its present value, since several may share a name."""
    if mark.name in (READING, TAGGER):
        return Feature(f"scale={mark.name}", mark.weight / UNIT)
    return Feature(f"weight={mark.name} was={mark.weight / UNIT:g}")


def untrained_weight(name: str) -> float:
    """What a feature weighs before training."""
    if name.startswith("weight="):
        return float(name.rpartition(" was=")[2])
    if name == RARE_MARK:
        return RARE_MARK_AT_FIRST
    return float(name in (f"scale={READING}", f"scale={TAGGER}"))


def reach(node: Node, edge: Edge) -> int:
    """What the edge's preferences `by distance` are multiplied by, in thousandths."""
    _, _, left, right = edge
    return distance(node.end - right.start - 1) if left and right else 0


def step_features(step: Step | Choice, far: int) -> list[Feature]:
    """Those of a word's reading or of a step in a rule. `far` is the edge's `reach`."""
    found = [
        mark_feature(mark)._replace(value=far / UNIT) if mark.by_distance else mark_feature(mark) for mark in step.marks
    ]
    if step.rarity:
        found.append(Feature(RARE_MARK, step.rarity))
    return found + [Feature(name) for name in own_names(step)]


def own_names(step: Step | Choice) -> list[str]:
    """The features of a step other than the weights that the grammar gives it."""
    if isinstance(step, Choice):
        word = f"word={step.rule.name}"
        return [word, f"{word} lemma={step.reading.lemma}", *(f"{word} {trait}" for trait in _traits(step.reading))]
    return [f"rule={step.rule.name}"] if step.state.category else []


def _traits(reading: Reading) -> list[str]:
    """The reading's lexicon layer, and the labels that its analysis shows."""
    labels = dict.fromkeys(part.partition("=")[0] for part in reading.analysis.split("|")[1:] if part[:1] == "+")
    return [f"layer={reading.layer}", *(f"label={label}" for label in labels)]


# Some of an arc's features: a function that names them, and then its arguments. Many arcs share each part.
ArcPart = tuple[Any, ...]


def names_in(part: ArcPart) -> Iterable[str]:
    names: Iterable[str] = part[0](*part[1:])
    return names


class SentenceFeatures:
    """The features of the words and arcs of one sentence."""

    def __init__(self, result: Result, surprisals: Surprisals | None) -> None:
        self._machine, self._surprisals = result.machine, surprisals
        self._words = words = result.lattice.words
        self._numbers = {word.position: number for number, word in enumerate(words)}
        self._upos: Sequence[str] = [word.readings[0].upos for word in words]
        self._traits = [_traits(word.readings[0]) for word in words]
        self._so_far = {tag: [0, *accumulate(own == tag for own in self._upos)] for tag in set(self._upos)}

    def of_word(self, node: Node, choice: Choice) -> list[Feature]:
        if self._surprisals is None:
            return []
        upos = choice.rule.upos or choice.reading.upos
        return [Feature(ENCODER_UPOS, self._surprisals.upos(self._words[node.start].position, upos))]

    def of_encoder(self, arc: Arc) -> list[Feature]:
        if self._surprisals is None:
            return []
        ends = arc.dependent.position, arc.governor.position
        found = [Feature(ENCODER_HEAD, self._surprisals.head(*ends))]
        if arc.governor is not NO_HEAD:
            relation = self._machine.relation(arc.role, arc.dependent_state, arc.governor_state)
            found.append(Feature(ENCODER_RELATION, self._surprisals.relation(*ends, relation)))
        return found

    def parts_of(self, arc: Arc) -> tuple[ArcPart, ...]:
        """All the arc's features but the encoder's."""
        dependent, governor, role, dependent_state, governor_state = arc
        role = f"role={role or 'none'}"
        own = (self._of_head_word, role, "", dependent), (self._of_phrase, role, "", dependent_state)
        if governor is NO_HEAD:
            return own
        return (
            *own,
            (self._of_head_word, role, "head.", governor),
            (self._of_phrase, role, "head.", governor_state),
            (self._of_positions, role, dependent.position, governor.position),
        )

    def _of_head_word(self, role: str, prefix: str, word: Head) -> list[str]:
        traits = [f"lemma={word.lemma}", *self._traits[self._numbers[word.position]]]
        return [f"{role} {prefix}{trait}" for trait in traits]

    def _of_phrase(self, role: str, prefix: str, state: State) -> list[str]:
        return [f"{role} {prefix}{trait}" for trait in _known_features(self._machine, state)]

    def _of_positions(self, role: str, dependent: int, governor: int) -> Iterator[str]:
        own, head = self._numbers[dependent], self._numbers[governor]
        first, last = sorted((own, head))
        so_far = self._so_far[self._upos[head]]
        yield role
        yield f"{role} distance={_DISTANCES[min(last - first, len(_DISTANCES) - 1)]}"
        yield f"{role} skips={min(so_far[last] - so_far[first + 1], _MOST_SKIPS)}"
        if abs(dependent - governor) > last - first:
            yield f"{role} across=punctuation"
        if own + 1 < len(self._words):
            yield f"{role} next={self._upos[own + 1]}"


def _known_features(machine: Machine, state: State) -> list[str]:
    """A phrase's category, and each of its features that has just one value."""
    known = _KNOWN_FEATURES.setdefault(machine, {})
    if (key := (state.category, state.features)) not in known:
        values = {"category": state.category} | machine.space.describe(state.features)
        known[key] = [f"{name}={value}" for name, value in values.items() if "|" not in value]
    return known[key]

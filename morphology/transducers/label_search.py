"""Finding the paths through the graph of morph order that carry the labels a user asks for."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..model import Model, Morph
from .morph_paths import ROOT, Move, Paths, State, Steps

_MOST_PATHS = 200  # from any one state; without a limit, a chain of vague auxiliaries multiplies out
_ADDED_WEIGHT = 2.0  # for a suffix that was not asked for
_MOST_UNORDERED_LABELS = 10  # their subsets are searched


class Wanted(NamedTuple):
    label: str
    value: str  # the morph, or '' for any


class Match(Enum):
    """How to read a request, strictest first."""

    IN_ORDER = auto()
    ANY_ORDER = auto()
    FILLED_IN = auto()  # in order, with as few suffixes added as will make a word
    FILLED_IN_PAIRS = auto()  # the same, but two may be added in a row


_MOST_ADDED_IN_A_ROW = {Match.FILLED_IN: 1, Match.FILLED_IN_PAIRS: 2}


class _Path(NamedTuple):
    added: int
    weight: float
    steps: Steps


Labels = tuple[Wanted, ...]


def without(wanted: Labels, labels: Iterable[str]) -> Labels:
    left = list(wanted)
    for label in labels:
        if (label, "") in left:
            left.remove(Wanted(label, ""))
    return tuple(left)


class LabelSearch:
    """One search. Each state is solved once for each set of labels that is left, so the cost is polynomial."""

    def __init__(self, model: Model, paths: Paths, match: Match, registers: frozenset[str] = frozenset()) -> None:
        """Of the labels that mark a register, a path may have those in `registers` and no others."""
        self._model, self._paths, self._match = model, paths, match
        self.registers, self.barred = registers, frozenset(model.registers).difference(registers)
        self._unasked = {name for name, label in model.labels.items() if label.implied or label.hidden} | registers
        self._marked = {name for name, label in model.labels.items() if label.weight} - registers
        self._on_request = {name for name, label in model.labels.items() if label.on_request}
        self._most_added = _MOST_ADDED_IN_A_ROW.get(match, 0)
        self._solved: dict[tuple[State, Labels, int], list[_Path]] = {}

    def from_root(self, word_class: str, wanted: Labels) -> list[Steps]:
        if self._match is Match.ANY_ORDER and len(wanted) > _MOST_UNORDERED_LABELS:
            return []
        return [path.steps for path in self._from(State(ROOT, word_class), wanted, 0)]

    def is_marked(self, steps: Steps, wanted: Labels, inherent: Iterable[str] = ()) -> bool:
        """Whether a style, which is a label with a weight, or a meaning such as negation was not asked for."""
        added = [label for step in steps for label in step.labels]
        marked = self._marked.intersection([*added, *inherent]) | self._on_request.intersection(added)
        return bool(marked.difference(label for label, _ in wanted))

    def _from(self, state: State, wanted: Labels, just_added: int) -> list[_Path]:
        key = (state, wanted, just_added)
        if key not in self._solved:
            self._solved[key] = []  # a loop back to here adds nothing that was asked for
            moves = (move for alike in self._open(state, wanted, just_added) for move in alike)
            found = [path for move in moves for path in self._over(move, wanted, just_added)]
            found.sort(key=lambda path: path.weight + _ADDED_WEIGHT * path.added)
            self._solved[key] = [path for path in found[:_MOST_PATHS] if path.added <= found[0].added]
        return self._solved[key]

    def _open(self, state: State, wanted: Labels, just_added: int) -> Iterator[list[Move]]:
        """The moves, grouped by morph. When no more morphs may be added, those not asked for are left out."""
        is_full, names = just_added >= self._most_added, {label for label, _ in wanted}
        for alike in self._paths.moves(state).values():
            morph = alike[0].morph
            if not (is_full and morph and names.isdisjoint(morph.labels) and self._must_be_asked_for(morph)):
                yield alike

    def _over(self, move: Move, wanted: Labels, just_added: int) -> list[_Path]:
        morph = move.morph
        if not all(self.barred.isdisjoint(step.labels) for step in move.steps):
            return []
        # Filling in looks for the usual forms, so a marked label costs as much as a suffix.
        marked = self._most_added > 0 and self.is_marked(move.steps, wanted)
        for rule in move.steps[:-1] if morph else move.steps:
            wanted = self._spend(wanted, rule.labels)
        if morph is None or move.state is None:
            return [] if wanted else [_Path(marked, _weight(move), move.steps)]
        left = self._spend(wanted, morph.labels, morph.shown)
        asked_for = len(left) < len(wanted)
        added = not asked_for and self._must_be_asked_for(morph)
        # An implied morph may lead on to a label that is still wanted, but adds nothing after the last one.
        in_a_row = 0 if asked_for else just_added + (added or (just_added > 0 and not wanted))
        if in_a_row > self._most_added or (added and (morph.continues or morph.join)):
            return []
        if morph.continues:
            left = self._spend(left, self._model.classes[morph.continues].labels)
        onward = self._from(move.state, left, in_a_row)
        weight = _weight(move) if onward else 0.0
        return [_Path(path.added + added + marked, path.weight + weight, move.steps + path.steps) for path in onward]

    def _must_be_asked_for(self, morph: Morph) -> bool:
        return bool(morph.join or (morph.shown and not self._unasked.issuperset(morph.labels)))

    def _spend(self, wanted: Labels, labels: list[str], shown: str = "") -> Labels:
        if self._match is not Match.ANY_ORDER and not (wanted and wanted[0].label in labels):
            return wanted
        for name in labels:
            value = shown if name == labels[-1] else ""
            for position, item in enumerate(wanted if self._match is Match.ANY_ORDER else wanted[:1]):
                if item.label == name and item.value in ("", value):
                    wanted = wanted[:position] + wanted[position + 1 :]
                    break
        return wanted


def _weight(move: Move) -> float:
    return sum(step.weight for step in move.steps)

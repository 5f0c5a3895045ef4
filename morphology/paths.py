"""Walking the graph of morph order, for the analyser (by morphs) and the generator (by labels)."""

from collections.abc import Iterator
from typing import NamedTuple

from .model import END, Arc, Entry, Model, Morph, Rule
from .reading import Inflection, inflect

ROOT = -1  # the node just after a root, whose arcs depend on its class
Steps = tuple[Morph | Rule, ...]


class State(NamedTuple):
    node: int
    word_class: str


class Move(NamedTuple):
    """Any rules entered, then one morph. At the end of the word there is no morph and no next state."""

    steps: Steps
    morph: Morph | None
    state: State | None


class Paths:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._moves: dict[State, dict[str, list[Move]]] = {}
        self._inflections: dict[tuple[str, tuple[str, ...]], list[Inflection]] = {}

    def moves(self, state: State) -> dict[str, list[Move]]:
        """The ways on from a state, by the name of the morph; '' ends the word."""
        if state not in self._moves:
            moves: dict[str, list[Move]] = {}
            for move in self._explore(state, (), frozenset()):
                alike = moves.setdefault(move.morph.name if move.morph else "", [])
                if move not in alike:
                    alike.append(move)
            self._moves[state] = moves
        return self._moves[state]

    def _explore(self, state: State, steps: Steps, visited: frozenset[int]) -> Iterator[Move]:
        model = self._model
        if state.node == END:
            yield Move(steps, None, None)
        arcs: list[Arc] = model.starts.get(state.word_class, []) if state.node == ROOT else model.arcs[state.node]
        for arc in arcs:
            if arc.morph >= 0:
                morph = model.morphs[arc.morph]
                if morph.classes is None or state.word_class in morph.classes:
                    after = State(ROOT, morph.continues) if morph.continues else State(arc.target, state.word_class)
                    yield Move((*steps, morph), morph, State(END, "") if morph.join else after)
            elif arc.target not in visited:
                entered = (*steps, model.rules[arc.rule]) if arc.rule >= 0 else steps
                yield from self._explore(State(arc.target, state.word_class), entered, visited | {arc.target})

    def inflect(self, entry: Entry, steps: Steps) -> Inflection:
        word_class = self._model.classes[entry.word_class]
        return inflect(self._model, [*word_class.labels, *entry.labels], steps)

    def inflections(self, entry: Entry, chain: str) -> list[Inflection]:
        """What a transducer's `class><morph><morph` means for an entry: once for each set of rules that allows it."""
        key = (chain, entry.labels)
        if key not in self._inflections:
            word_class, *names = chain.split("><")
            walks: list[tuple[Steps, State | None]] = [((), State(ROOT, word_class))]
            for name in [*names, ""]:
                walks = [
                    (steps + move.steps, move.state)
                    for steps, state in walks
                    if state
                    for move in self.moves(state).get(name, ())
                ]
            self._inflections[key] = [self.inflect(entry, steps) for steps, _ in walks]
        return self._inflections[key]

"""Walking the graph of morph order, for the analyser (by morphs) and the generator (by labels)."""

from typing import NamedTuple

from ..model import END, MARK, Entry, Model, Morph, Rule
from ..reading import Inflection, inflect

ROOT = -1  # the node just after a root, whose arcs depend on its class
_LATER_ROOT = -2  # the same after an auxiliary's root, where it is too late for a prefix
Steps = tuple[Morph | Rule, ...]


class State(NamedTuple):
    node: int
    word_class: str


class Move(NamedTuple):
    """Any rules entered, then one morph. At the end of the word there is no morph and no next state."""

    steps: Steps
    morph: Morph | None
    state: State | None


_Way = tuple[Steps, Morph | None, int]  # a move of any class, with the node that it leads to
_Walks = list[tuple[Steps, State | None]]
_REMEMBERED_CHAINS = 40_000
_ENDED = State(END, "")


class Paths:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._ways: dict[int | State, dict[str, list[_Way]]] = {}  # by node, and for a root, by class too
        self._moves: dict[State, dict[str, list[Move]]] = {}
        self._moves_by_name: dict[tuple[State, str], list[Move]] = {}
        self._walks: dict[str, _Walks] = {}
        self._inflections: dict[tuple[str, tuple[str, ...]], list[Inflection]] = {}
        self._least_weights, self._register_weights = model.morph_weights

    def moves(self, state: State) -> dict[str, list[Move]]:
        """The ways on from a state, by the name of the morph; '' ends the word."""
        if state not in self._moves:
            found = ((name, self._moves_over(state, name)) for name in self._ways_from(state))
            self._moves[state] = {name: moves for name, moves in found if moves}
        return self._moves[state]

    def _moves_over(self, state: State, name: str) -> list[Move]:
        if (moves := self._moves_by_name.get((state, name))) is not None:
            return moves
        moves = []
        for steps, morph, target in self._ways_from(state).get(name, ()):
            if morph is None:
                move = Move(steps, None, None)
            elif morph.classes is None or state.word_class in morph.classes:
                after = self._after_root(morph.continues) if morph.continues else State(target, state.word_class)
                move = Move(steps, morph, _ENDED if morph.join else after)
            else:
                continue
            if move not in moves:
                moves.append(move)
        return self._moves_by_name.setdefault((state, name), moves)

    def _after_root(self, word_class: str) -> State:
        return State(_LATER_ROOT if word_class in self._model.prefixed_starts else ROOT, word_class)

    def _ways_from(self, state: State) -> dict[str, list[_Way]]:
        key = state if state.node < 0 else state.node
        if (ways := self._ways.get(key)) is None:
            model, ways = self._model, {}
            starts = model.starts.get(state.word_class, [])
            if state.node == ROOT:
                starts = starts + model.prefixed_starts.get(state.word_class, [])

            def explore(node: int, steps: Steps, visited: frozenset[int]) -> None:
                if node == END:
                    ways.setdefault("", []).append((steps, None, END))
                for target, morph_number, rule in model.arcs[node] if node >= 0 else starts:
                    if morph_number >= 0:
                        morph = model.morphs[morph_number]
                        ways.setdefault(morph.name, []).append(((*steps, morph), morph, target))
                    elif target not in visited:
                        explore(target, (*steps, model.rules[rule]) if rule >= 0 else steps, visited | {target})

            explore(state.node, (), frozenset())
            self._ways[key] = ways
        return ways

    def inflect(self, entry: Entry, steps: Steps, marks: tuple[str, ...] = ()) -> Inflection:
        word_class = self._model.classes[entry.word_class]
        return inflect(self._model, [*word_class.labels, *entry.labels], steps, marks)

    def inflections(self, entry: Entry, chain: str) -> list[Inflection]:
        """What a transducer's `class><morph><morph` means for an entry: once for each set of rules that allows it."""
        key = (chain, entry.labels)
        if (found := self._inflections.get(key)) is None:
            if len(self._inflections) > _REMEMBERED_CHAINS:
                self._inflections.clear()
                self._walks.clear()
            marks = (
                tuple(name for name in self._model.marks if MARK + name in chain.split("><")) if MARK in chain else ()
            )
            found = [self.inflect(entry, steps, marks) for steps, _ in self._walk(chain + "><")]
            self._inflections[key] = found
        return found

    def least_weight(self, chain: str) -> float:
        """What the chain's morphs weigh, which is known without walking it. Rules and the stem's labels add to it."""
        names = chain.split("><")[1:]
        register = max([self._register_weights[name] for name in names], default=0.0)
        return register + sum([self._least_weights[name] for name in names])

    def _walk(self, chain: str) -> _Walks:
        """Chains that begin alike share the walk over their beginning."""
        if (walks := self._walks.get(chain)) is None:
            before, has_morphs, name = chain.rpartition("><")
            if name.startswith(MARK):
                walks = self._walk(before)
            elif has_morphs:
                walks = [
                    (steps + move.steps, move.state)
                    for steps, state in self._walk(before)
                    if state
                    for move in self._moves_over(state, name)
                ]
            else:
                walks = [((), State(ROOT, name))]
            self._walks[chain] = walks
        return walks

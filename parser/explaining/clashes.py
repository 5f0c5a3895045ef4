"""The rules that came closest to joining a sentence that has no parse.

Every pair of neighbours that a rule refuses only for a feature or two is put into a second chart at a heavy weight.
The lightest tree there needs the fewest such repairs, and they are the ones worth reporting.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...core.errors import Place
from ...grammar.model import UNIT
from ..engine.chart import Chart, Edge, Node
from ..engine.forest import best_edges
from ..engine.machine import Machine
from ..engine.states import State, Step
from ..result import Result

_MOST_FEATURES = 2
_REPAIR = 20 * UNIT
_AGREEMENT_BONUS = 4 * UNIT  # two daughters that disagree are nearer the mark than one of quite the wrong kind
_SECONDS = 5.0


class Clash(NamedTuple):
    """A rule refused the `category` over the tokens from `first` to `last`, for one feature."""

    rule: str
    place: Place
    mother: str
    category: str
    first: int
    last: int
    feature: str
    found: list[str]
    wanted: list[str]
    agrees_with: tuple[int, int] | None  # the tokens that ask for it, where the rule itself does not


class _Miss(NamedTuple):
    step: Step
    on_left: bool
    mask: int  # what the refused daughter had to unify with
    features: list[str]
    by_agreement: list[str]


def closest_rules(result: Result, beam: int) -> list[Clash]:
    """In the order of the sentence. If no repair gives a whole tree, the widest near miss."""
    misses: dict[int, _Miss] = {}
    seeds: dict[tuple[int, int], list[Edge]] = defaultdict(list)
    for span, edge, miss in _near_misses(result):
        misses[id(edge)] = miss
        seeds[span].append(edge)
    words = result.lattice.words
    chart = Chart(result.machine, words, beam, _SECONDS, len(words), seeds)
    roots = [node for node in chart.spans.get((0, len(words)), []) if node.state.category == result.grammar.start]
    if roots:
        edges = [edge for _, edge in best_edges(min(roots, key=lambda root: root.score)) if id(edge) in misses]
    else:
        widest = sorted(seeds, key=lambda span: span[0] - span[1])[:1]
        edges = [min(seeds[span], key=lambda edge: edge[0]) for span in widest]
    clashes = [clash for edge in edges for clash in _clashes(edge, misses[id(edge)], result)]
    return sorted(clashes, key=lambda clash: (clash.first, clash.last))


def _near_misses(result: Result) -> Iterator[tuple[tuple[int, int], Edge, _Miss]]:
    """For each span, the lightest way to each state that it lacks."""
    spans, finder = result.chart.spans, _Finder(result.machine)
    lightest: dict[tuple[int, int, State], tuple[int, Edge, _Miss]] = {}
    for (middle, end), rights in spans.items():
        lefts = [node for start in range(middle) for node in spans.get((start, middle), ()) if node.state.category]
        for left in (None, *lefts):
            start = left.start if left else middle
            built = {node.state for node in spans.get((start, end), ())}
            for right in rights:
                for miss in finder.misses(left.state if left else None, right.state):
                    weight = miss.step.weight + _REPAIR * len(miss.features) - _AGREEMENT_BONUS * len(miss.by_agreement)
                    score, key = weight + right.score + (left.score if left else 0), (start, end, miss.step.state)
                    if miss.step.state not in built and (key not in lightest or score < lightest[key][0]):
                        lightest[key] = (score, (weight, miss.step, left, right), miss)
    return (((start, end), edge, miss) for (start, end, _), (_, edge, miss) in lightest.items())


class _Finder:
    def __init__(self, machine: Machine) -> None:
        self._machine, self._rules = machine, machine.grammar.rules
        self._found: dict[tuple[State | None, State], list[_Miss]] = {}
        self._as_last: dict[State, list[tuple[int, int, State, list[str]]]] = {}

    def misses(self, left: State | None, right: State) -> list[_Miss]:
        if (left, right) not in self._found:
            found = [*self._right_refused(left, right), *(self._left_refused(left, right) if left else ())]
            self._found[left, right] = [miss for miss in found if not miss.step.is_error]
        return self._found[left, right]

    def _left_refused(self, left: State, right: State) -> Iterator[_Miss]:
        for option in self._machine.options(right, left.category):
            rule = self._rules[option.progress.rule]
            if repair := self._repair(left, option.mask):
                outright = self._refused(left, rule.elements[option.position].mask)
                by_agreement = [name for name in repair[1] if name not in outright]
                for step in self._machine.combine(repair[0], right):
                    if step.rule is rule and (step.left, step.right) == (option.position, option.last):
                        yield _Miss(step, True, option.mask, repair[1], by_agreement)

    def _right_refused(self, left: State | None, right: State) -> Iterator[_Miss]:
        if right not in self._as_last:
            self._as_last[right] = [
                (number, position, *repair)
                for number, position in self._machine.ending_in.get(right.category, ())
                if (repair := self._repair(right, self._rules[number].elements[position].mask))
            ]
        for number, position, repaired, features in self._as_last[right]:
            rule = self._rules[number]
            if left and not any(left.category in rule.elements[p].categories for p in rule.preceding[position]):
                continue
            for step in self._machine.combine(left, repaired) if left else self._machine.unary_steps(repaired):
                if step.rule is rule and step.right == position:
                    yield _Miss(step, False, rule.elements[position].mask, features, [])

    def _refused(self, state: State, mask: int) -> list[str]:
        return [name for name, feature in self._machine.space.items() if not state.features & mask & feature.field]

    def _repair(self, state: State, mask: int) -> tuple[State, list[str]] | None:
        """The state as the mask would have it, and the features that had to change."""
        names = self._refused(state, mask)
        if not 0 < len(names) <= _MOST_FEATURES:
            return None
        fields = sum(self._machine.space[name].field for name in names)
        return self._machine.state(state.category, state.features & ~fields | mask & fields), names


def _clashes(edge: Edge, miss: _Miss, result: Result) -> Iterator[Clash]:
    def tokens(node: Node | None) -> tuple[int, int]:
        assert node
        return result.lattice.words[node.start].position, result.lattice.words[node.end - 1].position

    refused, rule = edge[2] if miss.on_left else edge[3], miss.step.rule
    assert refused
    for name in miss.features:
        feature = result.machine.space[name]
        found, wanted = feature.read(refused.state.features), feature.read(miss.mask)
        other = tokens(edge[3]) if name in miss.by_agreement else None
        category = refused.state.category
        yield Clash(rule.name, rule.place, rule.mother, category, *tokens(refused), name, found, wanted, other)

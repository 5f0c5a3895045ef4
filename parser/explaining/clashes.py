"""The rules that came closest to joining a sentence that has no parse.

Every pair of neighbours that a rule refuses only for a feature or two is put into a second chart at a heavy weight.
The lightest tree there needs the fewest such repairs, and they are the ones worth reporting.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...core.errors import Place
from ...grammar.features import FRAMES
from ...grammar.model import UNIT
from ..engine.chart import Chart, Edge, Node
from ..engine.forest import best_edges, has_error
from ..engine.lattice import Choice
from ..engine.machine import Machine
from ..engine.states import Option, State, Step
from ..result import Result
from ..trees import Leaf

_MOST_FEATURES = 2
_REPAIR = 20 * UNIT
_AGREEMENT_BONUS = 4 * UNIT  # Two daughters that disagree are nearer the mark than one of quite the wrong kind.
_LIKELY = UNIT  # How far behind the lightest of its category and span a phrase may be, and still be repaired.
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
    agrees_with: tuple[int, int] | None  # The tokens that ask for the value, where the rule itself does not.


class Repair(NamedTuple):
    """A clash that alone keeps a sentence from parsing, with the head and words of the daughters on both sides."""

    clash: Clash
    refused: Leaf
    refused_words: list[Leaf]
    beside: Leaf | None
    beside_words: list[Leaf]


class _Miss(NamedTuple):
    """A step that the machine would take, if one daughter had other values for these features."""

    step: Step
    on_left: bool
    mask: int  # What the refused daughter had to unify with.
    features: list[str]
    by_agreement: list[str]  # Those of the features that the other daughter asks for, and not the rule.


class _Seed(NamedTuple):
    """A near miss at one place in the sentence, as an edge for the second chart."""

    span: tuple[int, int]
    edge: Edge
    miss: _Miss


def closest_rules(result: Result, beam: int) -> list[Clash]:
    """In the order of the sentence. If no repair gives a whole tree, the widest near miss."""
    finder = _Finder(result.machine, list(result.machine.space), _MOST_FEATURES)
    seeds = _near_misses(result, finder, result.chart.spans, range(result.chart.size + 1))
    if trees := _repaired_trees(result, seeds, beam):
        used = trees[0]
    else:
        used = sorted(seeds, key=lambda seed: (seed.span[0] - seed.span[1], seed.edge[0]))[:1]
    clashes = [clash for seed in used for clash in _clashes(seed, result)]
    return sorted(clashes, key=lambda clash: (clash.first, clash.last))


def lone_repairs(result: Result, features: Sequence[str], breaks: Collection[int]) -> list[Repair]:
    """The ways to a whole tree that change one of these features at one place, lightest first.

    Ordinary parsing asks for this, so it must be quick: it tries only likely phrases, and only where they meet at one
    of the `breaks` between the sentence's fragments.
    """
    likely = {span: _likely(nodes) for span, nodes in result.chart.spans.items()}
    if not (seeds := _near_misses(result, _Finder(result.machine, features, 1), likely, breaks)):
        return []
    repairs: list[Repair] = []
    for seed, *others in _repaired_trees(result, seeds, result.chart.beam, with_errors=False):
        _, _, left, right = seed.edge
        refused, beside = (left, right) if seed.miss.on_left else (right, left)
        clash = next(_clashes(seed, result))
        if refused and not others and all(clash != repair.clash for repair in repairs):
            repairs.append(Repair(clash, *_words(refused, result), *(_words(beside, result) if beside else (None, []))))
    return repairs


def _repaired_trees(result: Result, seeds: list[_Seed], beam: int, with_errors: bool = True) -> list[list[_Seed]]:
    """The seeds in the lightest tree under each root of the second chart, lightest first."""
    by_span: dict[tuple[int, int], list[Edge]] = defaultdict(list)
    for span, edge, _ in seeds:
        by_span[span].append(edge)
    by_edge, words = {id(seed.edge): seed for seed in seeds}, result.lattice.words
    roots = sorted(Chart(result.machine, words, beam, _SECONDS, len(words), by_span).roots(), key=lambda n: n.score)
    wanted = (root for root in roots if with_errors or not has_error(root))
    trees = ([by_edge[id(edge)] for _, edge in best_edges(root) if id(edge) in by_edge] for root in wanted)
    return [used for used in trees if used]


def _likely(nodes: list[Node]) -> list[Node]:
    lightest: dict[str, int] = {}
    for node in nodes:
        lightest[node.state.category] = min(node.score, lightest.get(node.state.category, node.score))
    return [node for node in nodes if node.score <= lightest[node.state.category] + _LIKELY and not node.has_error]


def _near_misses(
    result: Result, finder: "_Finder", spans: Mapping[tuple[int, int], list[Node]], breaks: Collection[int]
) -> list[_Seed]:
    """For each span, the lightest way to each state that it lacks, from these nodes where they meet at a break."""
    lightest: dict[tuple[int, int, State], tuple[int, _Seed]] = {}
    built = {span: {node.state for node in nodes} for span, nodes in result.chart.spans.items()}
    for (middle, end), rights in spans.items():
        if middle not in breaks:
            continue
        lefts = [node for start in range(middle) for node in spans.get((start, middle), ()) if node.state.category]
        for left in (None, *lefts):
            start = left.start if left else middle
            for right in rights:
                for miss in finder.misses(left.state if left else None, right.state):
                    weight = miss.step.weight + _REPAIR * len(miss.features) - _AGREEMENT_BONUS * len(miss.by_agreement)
                    score, key = weight + right.score + (left.score if left else 0), (start, end, miss.step.state)
                    is_new = miss.step.state not in built.get((start, end), ())
                    if is_new and (key not in lightest or score < lightest[key][0]):
                        lightest[key] = (score, _Seed((start, end), (weight, miss.step, left, right), miss))
    return [seed for _, seed in lightest.values()]


class _Finder:
    """Finds the steps that two states miss by at most `most` of the `features`."""

    def __init__(self, machine: Machine, features: Sequence[str], most: int) -> None:
        self._machine, self._rules, self._most = machine, machine.grammar.rules, most
        space = machine.space
        # A word that repeats no other cannot be repaired into one that does.
        self._features = [space[name] for name in features if name not in machine.grammar.twins]
        self._repairable = sum(feature.field for feature in self._features)
        self._found: dict[tuple[State | None, State], list[_Miss]] = {}
        self._options: dict[tuple[State, str], list[Option]] = {}
        self._as_last: dict[State, list[tuple[int, int, State, list[str]]]] = {}

    def misses(self, left: State | None, right: State) -> list[_Miss]:
        if (left, right) not in self._found:
            found = [*self._right_refused(left, right), *(self._left_refused(left, right) if left else ())]
            self._found[left, right] = [miss for miss in found if not miss.step.is_error]
        return self._found[left, right]

    def _left_refused(self, left: State, right: State) -> Iterator[_Miss]:
        if (right, left.category) not in self._options:
            self._options[right, left.category] = self._machine.options(right, left.category)
        for option in self._options[right, left.category]:
            rule = self._rules[option.progress.rule]
            element, frames = rule.elements[option.position], self._machine.frames
            if rule.error:
                continue
            for slot in frames.masks(element, option.progress.frames):
                if repair := self._repair(left, option.mask & slot):
                    outright = self._refused(left, element.mask & slot)
                    by_agreement = [name for name in repair[1] if name not in outright]
                    for step in self._steps(repair[0], right, option):
                        yield _Miss(step, True, option.mask & slot, repair[1], by_agreement)
            if right.category and frames.governs(element) and self._machine.space.unify(left.features, option.mask):
                allowing = frames.allowing(rule, element, left.features) & ~self._machine.space.nothing
                if not right.features & frames.field & self._machine.space.nothing:
                    repair = self._repair(right, self._machine.space.anything & ~frames.field | allowing)
                    for step in self._steps(left, repair[0], option) if repair else ():
                        yield _Miss(step, False, allowing, [FRAMES], [])

    def _steps(self, left: State, right: State, option: Option) -> Iterator[Step]:
        rule = self._rules[option.progress.rule]
        for step in self._machine.combine(left, right):
            if step.rule is rule and (step.left, step.right) == (option.position, option.last):
                yield step

    def _right_refused(self, left: State | None, right: State) -> Iterator[_Miss]:
        if right not in self._as_last:
            self._as_last[right] = [
                (number, position, *repair)
                for number, position in self._machine.ending_in(right.category)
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
        return [feature.name for feature in self._features if not state.features & mask & feature.field]

    def _repair(self, state: State, mask: int) -> tuple[State, list[str]] | None:
        """The state as the mask would have it, and the features that had to change."""
        space = self._machine.space
        if not space.unify(state.features | self._repairable, mask):
            return None
        names = self._refused(state, mask)
        if not 0 < len(names) <= self._most:
            return None
        fields = sum(space[name].field for name in names)
        return self._machine.state(state.category, state.features & ~fields | mask & fields), names


def _words(node: Node, result: Result) -> tuple[Leaf, list[Leaf]]:
    """The head word of the node's lightest tree, and all its words. An unfinished rule may have no head yet."""
    leaves = {}
    for part, (_, choice, _, _) in best_edges(node):
        if isinstance(choice, Choice):
            word = result.lattice.words[part.start]
            leaves[part.start] = Leaf(choice.rule.name, word.position, word.form, choice.reading, choice.reading.upos)
    while isinstance(step := node.best[1], Step):
        _, _, left, right = node.best
        below = left if left and step.rule.elements[step.left].head else right
        assert below
        node = below
    return leaves[node.start], list(leaves.values())


def _clashes(seed: _Seed, result: Result) -> Iterator[Clash]:
    def tokens(node: Node | None) -> tuple[int, int]:
        assert node
        return result.lattice.words[node.start].position, result.lattice.words[node.end - 1].position

    _, (_, _, left, right), miss = seed
    refused, rule = left if miss.on_left else right, miss.step.rule
    assert refused
    for name in miss.features:
        feature = result.machine.space[name]
        found, wanted = feature.read(refused.state.features), feature.read(miss.mask)
        other = tokens(right) if name in miss.by_agreement else None
        category = refused.state.category
        yield Clash(rule.name, rule.place, rule.mother, category, *tokens(refused), name, found, wanted, other)

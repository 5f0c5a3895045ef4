"""The rules as a table of steps between states, filled in as sentences need it.

A state is a category with its features, or a rule that has found its last few daughters. Two neighbouring states
always combine in the same ways, so unification is done once for each pair, and the chart only looks things up.
"""

from typing import NamedTuple

from ..grammar.features import FeatureSpace
from ..grammar.model import Element, Grammar, Mark, Preference, Rule, Variable

_UNBOUND = -1
_PARTIAL_RANK = 1 << 30


class Progress(NamedTuple):
    """A rule that has been read from its right end as far as `position`."""

    rule: int
    position: int
    bindings: tuple[int, ...]
    inherited: int  # the mother's features so far
    settled: int  # the fields that the last daughter with them has already given
    links: tuple[Variable, ...]  # inherited fields that a variable may yet narrow
    head: "State | None"
    waiting: tuple[int, ...]  # preferences on daughters right of the head, which need the head to be decided


class State:
    __slots__ = (
        "after",
        "category",
        "features",
        "is_left",
        "is_right",
        "options",
        "pairs",
        "progress",
        "rank",
        "unary",
    )

    def __init__(self, category: str, features: int, rank: int, progress: Progress | None) -> None:
        self.category, self.features, self.rank, self.progress = category, features, rank, progress
        self.is_left = self.is_right = False  # whether it can be that side of any pair
        self.options: dict[str, list[Option]] | None = None  # what it can take on its left, by category
        self.unary: list[Step] | None = None
        self.pairs: dict[State, list[Step]] = {}  # by the state on its right
        self.after: dict[Cell, list[tuple[int, Step, State, int, int]]] = {}  # the same, by all of a cell's states


class Cell:
    """The states of one span that can take something on their left. Spans with the same states share one."""

    __slots__ = ("states",)

    def __init__(self, states: tuple[State, ...]) -> None:
        self.states = states


class Option(NamedTuple):
    """One daughter that a rule could take next."""

    mask: int
    position: int
    progress: Progress
    last: int  # the position of the daughter on the right, if that is the rule's last
    preferences: list[tuple[int, Mark]]  # those that the head allows, each with the bits that rule it out


class Step:
    """One daughter more for a rule, or its first two."""

    __slots__ = ("bindings", "by_distance", "is_error", "left", "marks", "right", "rule", "state", "weight")

    def __init__(
        self, state: State, rule: Rule, left: int, right: int, marks: list[Mark], bindings: tuple[int, ...]
    ) -> None:
        self.state, self.rule, self.marks, self.bindings = state, rule, marks, bindings
        self.left, self.right = left, right  # the daughters' positions in the rule, or -1
        self.weight = self.by_distance = 0
        self.is_error = rule.error is not None
        for mark in marks:
            if mark.by_distance:
                self.by_distance += mark.weight
            else:
                self.weight += mark.weight


class Machine:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.space = space = FeatureSpace((feature.name, feature) for feature in grammar.features)
        self.size = 0  # of the tables
        self._anything, self._carries, self._nothing = space.anything, space.carries, space.nothing
        self._from_head, self._from_first, self._from_last = map(space.fields_from, ("head", "first", "last"))
        self._states: dict[tuple[str, int] | Progress, State] = {}
        self._cells: dict[tuple[State, ...], Cell] = {}
        self._targeted: dict[str, list[tuple[int, Preference]]] = {}
        for number, preference in enumerate(grammar.preferences):
            for name in preference.target.names if preference.target else ():
                self._targeted.setdefault(name, []).append((number, preference))
        self.ending_in: dict[str, list[tuple[int, int]]] = {}
        self._lefts: set[str] = set()
        self._rights: set[str] = set()
        for number, rule in enumerate(grammar.rules):
            for position in rule.last:
                for category in rule.elements[position].categories:
                    self.ending_in.setdefault(category, []).append((number, position))
                    self._rights.update([category] if rule.preceding[position] else [])
            self._lefts.update(c for lefts in rule.preceding for left in lefts for c in rule.elements[left].categories)

    def state(self, category: str, features: int) -> State:
        carried, rank = self.grammar.categories[category]
        key = (category, features & carried | self._nothing & ~carried)
        if (found := self._states.get(key)) is None:
            made = State(*key, rank, None)
            made.is_left, made.is_right = category in self._lefts, category in self._rights
            found = self._states.setdefault(key, made)
        return found

    def cell(self, states: tuple[State, ...]) -> Cell:
        return self._cells.get(states) or self._cells.setdefault(states, Cell(states))

    def preferred(self, name: str, features: int, head: State | None) -> list[Mark]:
        """The preferences for a role or a category that these features are known to fit."""
        return [mark for ruled_out, mark in self._allowed(name, head) if not features & ruled_out]

    def _allowed(self, name: str, head: State | None) -> list[tuple[int, Mark]]:
        return [(~p.target.mask, p.mark) for _, p in self._targeted.get(name, ()) if p.target and _governs(head, p)]

    def steps_after(self, left: State, cell: Cell) -> list[tuple[int, Step, State, int, int]]:
        """Every way to combine `left` with a state of the cell, laid out for the chart's inner loop."""
        found = []
        pairs = left.pairs
        for index, right in enumerate(cell.states):
            steps = pairs.get(right)
            if steps is None:
                steps = pairs[right] = self.combine(left, right)
                self.size += 1 + 3 * len(steps)
            for step in steps:
                found.append((index, step, step.state, step.weight, step.by_distance))
        self.size += 1 + len(found)
        left.after[cell] = found
        return found

    def unary_steps(self, state: State) -> list[Step]:
        if state.unary is None:
            self._begin_rules(state)
        assert state.unary is not None
        return state.unary

    def options(self, state: State) -> dict[str, list[Option]]:
        if state.options is None:
            self._begin_rules(state)
        assert state.options is not None
        return state.options

    def beginning(self, number: int) -> Progress:
        unbound = (_UNBOUND,) * len(self.grammar.rules[number].variable_names)
        return Progress(number, -1, unbound, self._nothing, 0, (), None, ())

    def _begin_rules(self, state: State) -> None:
        options: dict[str, list[Option]] = {}
        unary: list[Step] = []
        begun = [(state.progress, -1)] if state.progress else []
        for number, position in self.ending_in.get(state.category, ()):
            rule = self.grammar.rules[number]
            if self.unifies(state.features & rule.elements[position].mask):
                marks: list[Mark] = []
                if progress := self._take(self.beginning(number), position, state, marks):
                    begun.append((progress, position))
                    if position in rule.first and (mother := self._finish(progress, marks)):
                        unary.append(Step(mother, rule, -1, position, marks, progress.bindings))
        for progress, last in begun:
            rule = self.grammar.rules[progress.rule]
            for position in rule.preceding[progress.position]:
                element = rule.elements[position]
                allowed = self._allowed(element.role, progress.head) if progress.head else []
                option = Option(mask_of(element, progress.bindings), position, progress, last, allowed)
                for category in element.categories:
                    options.setdefault(category, []).append(option)
        self.size += 5 * len(begun)
        state.options, state.unary = options, unary

    def unifies(self, features: int) -> bool:
        return (features + self._anything) & self._carries == self._carries

    def combine(self, left: State, right: State) -> list[Step]:
        steps = []
        features, anything, carries = left.features, self._anything, self._carries
        for mask, position, before, last, preferences in (right.options or self.options(right)).get(left.category, ()):
            if ((features & mask) + anything) & carries == carries:
                marks = [mark for ruled_out, mark in preferences if not features & ruled_out]
                if progress := self._take(before, position, left, marks):
                    rule = self.grammar.rules[progress.rule]
                    if rule.preceding[position]:
                        steps.append(Step(self._partial(progress), rule, position, last, marks[:], ()))
                    if position in rule.first and (mother := self._finish(progress, marks)):
                        steps.append(Step(mother, rule, position, last, marks, progress.bindings))
        return steps

    def _partial(self, progress: Progress) -> State:
        if (found := self._states.get(progress)) is None:
            made = State("", 0, _PARTIAL_RANK, progress)
            made.is_right = True
            found = self._states.setdefault(progress, made)
        return found

    def _take(self, before: Progress, position: int, daughter: State, marks: list[Mark]) -> Progress | None:
        """The rule with one daughter more, whose constant features are known to fit. Adds to `marks`."""
        number, _, bindings, inherited, settled, links, head, waiting = before
        element = self.grammar.rules[number].elements[position]
        features = daughter.features & element.mask
        if element.variables:
            bound = list(bindings)
            for index, _, shift, width, negated in element.variables:
                value = features >> shift & width
                bound[index] = max(bound[index], 0) | value if negated else bound[index] & value
                if not bound[index]:
                    return None
            bindings = tuple(bound)
        fields = self._from_first | self._from_last & ~settled
        if element.head:
            fields |= self._from_head
            head, preferences = daughter, self.grammar.preferences
            marks += [preferences[i].mark for i in waiting if _near(head, preferences[i])]
            waiting = ()
        elif head is None:
            fitting = self._targeted.get(element.role, ())
            waiting += tuple(i for i, p in fitting if p.target and not daughter.features & ~p.target.mask)
        fields &= self.grammar.categories[daughter.category].carried
        if links or element.variables:
            kept = [link for link in links if not fields >> link.shift & 1]
            links = (*kept, *(link for link in element.variables if fields >> link.shift & 1 and not link.negated))
        inherited = inherited & ~fields | features & fields
        return Progress(number, position, bindings, inherited, settled | fields & self._from_last, links, head, waiting)

    def _finish(self, progress: Progress, marks: list[Mark]) -> State | None:
        rule, bindings, features = self.grammar.rules[progress.rule], progress.bindings, progress.inherited
        for index, name in enumerate(rule.variable_names):
            if name[0] == "!" and max(bindings[index], 0) & bindings[rule.variable_names.index(name[1:])]:
                return None
        for index, _, shift, width, _ in progress.links:
            features &= ~((width & ~bindings[index]) << shift)
        features = features & ~rule.output.fields | rule.output.bits
        for index, _, shift, width, _ in rule.output.variables:
            features |= (bindings[index] & width) << shift
        marks += rule.marks
        if rule.mother in self._targeted:
            marks += self.preferred(rule.mother, features, progress.head)
        return self.state(rule.mother, features)


def mask_of(element: Element, bindings: tuple[int, ...]) -> int:
    """What a daughter must unify with, once these variables are bound."""
    mask = element.mask
    for index, _, shift, width, negated in element.variables:
        if not negated:
            mask &= ~((width & ~bindings[index]) << shift)
    return mask


def _governs(head: State | None, preference: Preference) -> bool:
    assert preference.target
    _, _, governors, mask = preference.target
    return head is None or (not head.features & ~mask and (not governors or head.category in governors))


def _near(head: State, preference: Preference) -> bool:
    """Distance is measured only for daughters left of the head."""
    return not preference.mark.by_distance and _governs(head, preference)

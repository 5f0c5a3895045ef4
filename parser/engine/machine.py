"""The rules as a table of steps between states, filled in as sentences need it.

Two neighbouring states always combine in the same ways, so unification is done once for each pair, and the chart only
looks things up.
"""

from ...grammar.features import FeatureSpace
from ...grammar.model import Element, Grammar, Mark, Relation
from .frames import FrameTable
from .masks import numbers_in
from .preferences import PreferenceTable
from .rule_index import RuleIndex
from .states import Option, Progress, State, Step

_UNBOUND = -1
_PARTIAL_RANK = 1 << 60
_LONGEST_LOOP = 1 << 13  # More steps than rules of one daughter can take within a loop; see grammar/loops.py.
_NO_RELATION = "dep"


class Machine:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.space = space = FeatureSpace((feature.name, feature) for feature in grammar.features)
        self.size = 0  # A rough measure of the tables' memory.
        self.frames = FrameTable(grammar, space)
        self._twin_fields = sum(space[name].field for name in grammar.twins)
        self._numbers = {category: number for number, category in enumerate(grammar.categories)}
        self._anything, self._carries, self._nothing = space.anything, space.carries, space.nothing
        self._from_head, self._from_first, self._from_last = map(space.fields_from, ("head", "first", "last"))
        self._states: dict[tuple[str, int] | Progress, State] = {}
        self._preferences = PreferenceTable(grammar, space)
        self._index = RuleIndex(grammar, space, self.frames)
        self._relations: dict[str, list[Relation]] = {}
        for relation in grammar.relations:
            for role in relation.target.names:
                self._relations.setdefault(role, []).append(relation)
        self._beginnings = [
            Progress(
                number, -1, (_UNBOUND,) * len(rule.variable_names), self._nothing, 0, (), None, (), self.frames.field, 0
            )
            for number, rule in enumerate(grammar.rules)
        ]

    def state(self, category: str, features: int) -> State:
        carried, rank, loops = self.grammar.categories[category]
        key = (category, features & carried | self._nothing & ~carried)
        if (found := self._states.get(key)) is None:
            # Each category has ranks of its own, since the chart's beam compares the nodes of one rank.
            made = State(*key, (rank + 1) * _LONGEST_LOOP * len(self._numbers) + self._numbers[category], None)
            index, fitted = self._index, self._index.fitted_by(*key)
            made.fits, made.ends = fitted & index.not_last, fitted & index.last
            made.wants = index.preceding(made.ends)
            made.as_dependent, made.as_head = self._preferences.fitting(key[1]), self._preferences.under(*key)
            if loops:
                self._rank_below_mothers(made)
            self.size += 10
            found = self._states.setdefault(key, made)
        return found

    def _rank_below_mothers(self, state: State) -> None:
        for step in self.unary_steps(state):
            if step.state.rank <= state.rank:
                level = step.state.rank // len(self._numbers) - 1
                state.rank = level * len(self._numbers) + self._numbers[state.category]

    def relation(self, role: str, dependent: State, head: State) -> str:
        """The Universal Dependencies relation of a daughter with this role."""
        for name, target in self._relations.get(role, ()):
            fits = not dependent.features & ~target.mask and not head.features & ~target.governor_mask
            if fits and (not target.governors or head.category in target.governors):
                return name
        return _NO_RELATION

    def preferred(self, category: str, features: int, head: State | None) -> list[Mark]:
        """The preferences for a category that these features are known to fit."""
        table = self._preferences
        allowed = table.by_name.get(category, 0) & (head.as_head if head else -1)
        return table.marks(allowed & table.fitting(features)) if allowed else []

    def ending_in(self, category: str) -> list[tuple[int, int]]:
        """The number of each rule whose last daughter can have this category, with that daughter's position."""
        index = self._index
        daughters = (index.daughters[number] for number in numbers_in(index.of_category.get(category, 0) & index.last))
        return [(daughter.rule, daughter.position) for daughter in daughters]

    def unary_steps(self, state: State) -> list[Step]:
        if state.unary is None:
            steps = []
            for number in numbers_in(state.ends & self._index.alone):
                rule, position, _, _, _ = self._index.daughters[number]
                marks: list[Mark] = []
                progress = self._take(self._beginnings[rule], position, state, marks)
                if progress and (mother := self._finish(progress, marks)):
                    steps.append(Step(mother, self.grammar.rules[rule], -1, position, marks, progress.bindings))
            self.size += 4 * len(steps)
            state.unary = steps
        return state.unary

    def options(self, state: State, category: str) -> list[Option]:
        """What a state can take on its left, of one category."""
        wanted = numbers_in(state.wants & self._index.of_category[category])
        return [option for number in wanted for option in self._options(state, number)]

    def _options(self, state: State, number: int) -> list[Option]:
        """The ways to take one daughter of one rule. There are several if the rule has several last daughters."""
        options = state.options.get(number)
        if options is not None:
            return options
        rule, position, element, _, tested = self._index.daughters[number]
        options = []
        for progress, last in [(state.progress, -1)] if state.progress else self._begun(state, rule, position):
            if progress.head is None:
                allowed, relevant = 0, self._anything
            else:
                allowed = self._preferences.by_name.get(element.role, 0) & progress.head.as_head
                relevant = self._from_first | self._from_last & ~progress.settled | tested
            mask = _mask_of(element, progress.bindings) if element.variables else element.mask
            options.append(Option(mask, position, progress, last, allowed, relevant))
        self.size += 2 + 8 * len(options)
        state.options[number] = options
        return options

    def _begun(self, state: State, number: int, position: int) -> list[tuple[Progress, int]]:
        """The rule with this state as its last daughter, wherever the daughter at `position` can precede that."""
        rule, offset, begun = self.grammar.rules[number], self._index.offsets[number], []
        for last in rule.last:
            if state.ends >> offset + last & 1 and position in rule.preceding[last]:
                progress = self._take(self._beginnings[number], last, state, [])
                if progress:
                    begun.append((progress, last))
        return begun

    def combine(self, left: State, right: State) -> tuple[Step, ...]:
        """Every way to put two neighbours together. Dependents that differ in nothing that matters share steps."""
        found: tuple[Step, ...] = ()
        features, anything, carries = left.features, self._anything, self._carries
        for number in numbers_in(left.fits & right.wants):
            for option in self._options(right, number):
                if ((features & option.mask) + anything) & carries == carries:
                    applying = option.preferences & left.as_dependent
                    key = (features & option.relevant, applying, left.category)
                    if (steps := option.steps.get(key)) is None:
                        steps = option.steps[key] = self._steps(left, option, applying)
                    found += steps
        self.size += 1
        right.pairs[left] = found
        return found

    def _steps(self, left: State, option: Option, preferences: int) -> tuple[Step, ...]:
        steps = []
        position, last = option.position, option.last
        marks = list(self._preferences.marks(preferences))
        if progress := self._take(option.progress, position, left, marks):
            rule = self.grammar.rules[progress.rule]
            if rule.preceding[position]:
                steps.append(Step(self._partial(progress), rule, position, last, marks[:], ()))
            if position in rule.first and (mother := self._finish(progress, marks)):
                steps.append(Step(mother, rule, position, last, marks, progress.bindings))
        self.size += 5
        return tuple(steps)

    def _partial(self, progress: Progress) -> State:
        if (found := self._states.get(progress)) is None:
            made = State("", 0, _PARTIAL_RANK, progress)
            made.wants = self._index.daughters[self._index.offsets[progress.rule] + progress.position].preceding
            found = self._states.setdefault(progress, made)
            self.size += 10
        return found

    def _take(self, before: Progress, position: int, daughter: State, marks: list[Mark]) -> Progress | None:
        """The rule with one daughter more, whose constant features are known to fit. Adds to `marks`."""
        number, _, bindings, inherited, settled, links, head, waiting, frames, barred = before
        rule = self.grammar.rules[number]
        element = rule.elements[position]
        features = daughter.features & element.mask
        if element.variables:
            bound = list(bindings)
            for index, _, shift, width, negated in element.variables:
                value = features >> shift & width
                if self._twin_fields >> shift & 1 and (negated or bound[index] != _UNBOUND):
                    value &= ~1  # Words without a twin all have the value `none`, and yet they differ.
                bound[index] = max(bound[index], 0) | value if negated else bound[index] & value
                if not (bound[index] or negated):
                    return None
            bindings = tuple(bound)
        if frames:
            if element.head:
                frames &= features
            elif element.refused:
                barred |= self.frames.allowing(rule, element, features)
            elif self.frames.governs(element):
                frames &= self.frames.allowing(rule, element, features)
            if not frames or (frames & barred and (element.head or head is not None)):
                return None
        fields = self._from_first | self._from_last & ~settled
        if element.head:
            fields |= self._from_head
            head = daughter
            for fitting in waiting:  # Distance is measured only for daughters left of the head.
                marks += self._preferences.marks(fitting & daughter.as_head & ~self._preferences.by_distance)
            waiting = ()
        elif head is None and (fitting := self._preferences.by_name.get(element.role, 0) & daughter.as_dependent):
            waiting += (fitting,)
        fields &= self.grammar.categories[daughter.category].carried
        if links or element.variables:
            kept = [link for link in links if not fields >> link.shift & 1]
            links = (*kept, *(link for link in element.variables if fields >> link.shift & 1 and not link.negated))
        inherited = inherited & ~fields | features & fields
        settled |= fields & self._from_last
        # Calling the class would run its constructor, which is written in Python.
        made = (number, position, bindings, inherited, settled, links, head, waiting, frames, barred)
        return tuple.__new__(Progress, made)

    def _finish(self, progress: Progress, marks: list[Mark]) -> State | None:
        """The mother, if the rule can end here. Adds to `marks`."""
        rule, bindings, features = self.grammar.rules[progress.rule], progress.bindings, progress.inherited
        for index, name in enumerate(rule.variable_names):
            if name[0] == "!" and max(bindings[index], 0) & bindings[rule.variable_names.index(name[1:])]:
                return None
        features = features & ~self.frames.field | progress.frames
        for index, _, shift, width, _ in progress.links:
            features &= ~((width & ~bindings[index]) << shift)
        features = features & ~rule.output.fields | rule.output.bits
        for index, _, shift, width, _ in rule.output.variables:
            features |= (bindings[index] & width) << shift
        if rule.output.change:
            if not (frames := self.frames.changed(rule.output.change, progress.frames)):
                return None
            features |= frames
        marks += rule.marks
        marks += self.preferred(rule.mother, features, progress.head)
        return self.state(rule.mother, features)


def _mask_of(element: Element, bindings: tuple[int, ...]) -> int:
    """What a daughter must unify with, once these variables are bound."""
    mask = element.mask
    for index, _, shift, width, negated in element.variables:
        if not negated:
            mask &= ~((width & ~bindings[index]) << shift)
    return mask

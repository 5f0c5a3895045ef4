"""The rules as a table of steps between states, filled in as sentences need it.

Two neighbouring states always combine in the same ways, so unification is done once for each pair, and the chart only
looks things up.
"""

from ...grammar.features import FeatureSpace
from ...grammar.model import Element, Grammar, Mark, Preference, Relation
from .frames import FrameTable
from .states import Option, Progress, State, Step

_UNBOUND = -1
_PARTIAL_RANK = 1 << 60
_LONGEST_LOOP = 1 << 13  # More steps than rules of one daughter can take within a loop; see grammar/loops.py.
_NO_RELATION = "dep"
_NO_PREFERENCES: list[tuple[int, Mark]] = []
# The daughters that a rule can take next: first their bits, and then for each category their positions and elements,
# with the fields that their variables and the case frames look at.
_Daughters = tuple[int, dict[str, list[tuple[int, Element, int]]]]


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
        self._targeted: dict[str, list[tuple[int, Preference]]] = {}
        for number, preference in enumerate(grammar.preferences):
            for name in preference.target.names if preference.target else ():
                self._targeted.setdefault(name, []).append((number, preference))
        self._relations: dict[str, list[Relation]] = {}
        for relation in grammar.relations:
            for role in relation.target.names:
                self._relations.setdefault(role, []).append(relation)
        self.ending_in: dict[str, list[tuple[int, int]]] = {}
        self._bits: dict[tuple[int, int], int] = {}
        self._lefts: dict[str, list[tuple[int, int]]] = {}  # For each category, the bit and mask of each daughter.
        for number, rule in enumerate(grammar.rules):
            for position, element in enumerate(rule.elements):
                bit = self._bits[number, position] = 1 << len(self._bits)
                for category in element.categories:
                    if position in rule.last:
                        self.ending_in.setdefault(category, []).append((number, position))
                    if any(position in lefts for lefts in rule.preceding):
                        self._lefts.setdefault(category, []).append((bit, element.mask))
        rules = list(enumerate(grammar.rules))
        self._next = [[self._daughters_at(number, lefts) for lefts in rule.preceding] for number, rule in rules]
        self._endings = {
            category: [(grammar.rules[n].elements[at].mask, grammar.rules[n], self._beginning(n), at) for n, at in ends]
            for category, ends in self.ending_in.items()
        }
        self._ruling_out = {
            name: [((~p.target.mask, p.mark), p) for _, p in preferences if p.target]
            for name, preferences in self._targeted.items()
        }
        self._allowing: dict[tuple[str, State | None], list[tuple[int, Mark]]] = {}

    def state(self, category: str, features: int) -> State:
        carried, rank, loops = self.grammar.categories[category]
        key = (category, features & carried | self._nothing & ~carried)
        if (found := self._states.get(key)) is None:
            # Each category has ranks of its own, since the chart's beam compares the nodes of one rank.
            made = State(*key, (rank + 1) * _LONGEST_LOOP * len(self._numbers) + self._numbers[category], None)
            if loops:
                self._rank_below_mothers(made)
            features, anything, carries = made.features, self._anything, self._carries
            for bit, mask in self._lefts.get(category, ()):
                if ((features & mask) + anything) & carries == carries:
                    made.fits |= bit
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

    def preferred(self, name: str, features: int, head: State | None) -> list[Mark]:
        """The preferences for a role or a category that these features are known to fit."""
        return [mark for ruled_out, mark in self._allowed(name, head) if not features & ruled_out]

    def _allowed(self, name: str, head: State | None) -> list[tuple[int, Mark]]:
        """The preferences for a role or a category under this head, each with the bits that rule it out."""
        if name not in self._ruling_out:
            return _NO_PREFERENCES
        if (found := self._allowing.get((name, head))) is None:
            found = [entry for entry, preference in self._ruling_out[name] if _governs(head, preference)]
            self._allowing[name, head] = found
            self.size += 2
        return found

    def unary_steps(self, state: State) -> list[Step]:
        if state.unary is None:
            self._begin_rules(state)
        assert state.unary is not None
        return state.unary

    def options(self, state: State, category: str) -> list[Option]:
        """What a state can take on its left, of one category."""
        if (options := state.options.get(category)) is None:
            self.unary_steps(state)
            options = []
            for progress, last in state.begun:
                for position, element, variables in self._next[progress.rule][progress.position][1].get(category, ()):
                    if progress.head is None:
                        allowed, relevant = _NO_PREFERENCES, self._anything
                    else:
                        allowed = self._allowed(element.role, progress.head)
                        relevant = self._from_first | self._from_last & ~progress.settled | variables
                    mask = _mask_of(element, progress.bindings) if variables else element.mask
                    options.append(Option(mask, position, progress, last, allowed, relevant, {}))
            self.size += 2 + 4 * len(options)
            state.options[category] = options
        return options

    def _beginning(self, number: int) -> Progress:
        unbound = (_UNBOUND,) * len(self.grammar.rules[number].variable_names)
        return Progress(number, -1, unbound, self._nothing, 0, (), None, (), self.frames.field, 0)

    def _begin_rules(self, state: State) -> None:
        """Try the state as the last daughter of every rule."""
        unary: list[Step] = []
        begun = [(state.progress, -1)] if state.progress else []
        features, anything, carries = state.features, self._anything, self._carries
        for mask, rule, beginning, position in self._endings.get(state.category, ()):
            if ((features & mask) + anything) & carries == carries:
                marks: list[Mark] = []
                if progress := self._take(beginning, position, state, marks):
                    begun.append((progress, position))
                    if position in rule.first and (mother := self._finish(progress, marks)):
                        unary.append(Step(mother, rule, -1, position, marks, progress.bindings))
        wants = 0
        for progress, _ in begun:
            wants |= self._next[progress.rule][progress.position][0]
        self.size += 6 + 5 * len(begun)
        state.wants, state.begun, state.unary = wants, begun, unary  # Other threads look at `unary`, so it is last.

    def _daughters_at(self, number: int, positions: list[int]) -> _Daughters:
        by_category: dict[str, list[tuple[int, Element, int]]] = {}
        for position in positions:
            element = self.grammar.rules[number].elements[position]
            variables = sum({variable.width << variable.shift for variable in element.variables})
            variables |= self.frames.tested_fields(element.role) if self.frames.governs(element) else 0
            for category in element.categories:
                by_category.setdefault(category, []).append((position, element, variables))
        return sum({self._bits[number, position] for position in positions}), by_category

    def combine(self, left: State, right: State) -> tuple[Step, ...]:
        """Every way to put two neighbours together. Dependents that differ in nothing that matters share steps."""
        found: tuple[Step, ...] = ()
        features, anything, carries = left.features, self._anything, self._carries
        for option in right.options.get(left.category) or self.options(right, left.category):
            if ((features & option[0]) + anything) & carries == carries:
                applying = 1  # This gets one bit for each preference, which says whether it applies.
                for ruled_out, _ in option.preferences:
                    applying += applying + (not features & ruled_out)
                key = (features & option.relevant, applying, left.category)
                if (steps := option.steps.get(key)) is None:
                    steps = option.steps[key] = self._steps(left, option)
                found += steps
        self.size += 1
        right.pairs[left] = found
        return found

    def _steps(self, left: State, option: Option) -> tuple[Step, ...]:
        steps = []
        position, last = option.position, option.last
        marks = [mark for ruled_out, mark in option.preferences if not left.features & ruled_out]
        if progress := self._take(option.progress, position, left, marks):
            rule = self.grammar.rules[progress.rule]
            if rule.preceding[position]:
                steps.append(Step(self._partial(progress), rule, position, last, marks[:], ()))
            if position in rule.first and (mother := self._finish(progress, marks)):
                steps.append(Step(mother, rule, position, last, marks, progress.bindings))
        self.size += 5
        return tuple(steps)

    def _partial(self, progress: Progress) -> State:
        return self._states.get(progress) or self._states.setdefault(progress, State("", 0, _PARTIAL_RANK, progress))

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
            head, preferences = daughter, self.grammar.preferences
            if waiting:
                marks += [preferences[i].mark for i in waiting if _near(daughter, preferences[i])]
                waiting = ()
        elif head is None and (fitting := self._targeted.get(element.role)):
            waiting += tuple(i for i, p in fitting if p.target and not daughter.features & ~p.target.mask)
        fields &= self.grammar.categories[daughter.category].carried
        if links or element.variables:
            kept = [link for link in links if not fields >> link.shift & 1]
            links = (*kept, *(link for link in element.variables if fields >> link.shift & 1 and not link.negated))
        inherited = inherited & ~fields | features & fields
        settled |= fields & self._from_last
        return Progress(number, position, bindings, inherited, settled, links, head, waiting, frames, barred)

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
        if rule.mother in self._targeted:
            marks += self.preferred(rule.mother, features, progress.head)
        return self.state(rule.mother, features)


def _mask_of(element: Element, bindings: tuple[int, ...]) -> int:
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

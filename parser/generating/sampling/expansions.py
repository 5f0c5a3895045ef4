"""The rules as plain lists of daughters, with a table of what each can make of so many words.

The table treats each feature by itself, so it may promise more than the rules can give, but never less. It keeps the
search for a sentence out of nearly all dead ends.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from ....grammar.features import FeatureSpace
from ....grammar.model import Element, Rule
from ...engine.machine import Machine
from .word_stock import WordStock

NEVER = 10**6  # the length of what cannot be made
_MOST_EXTRA_DAUGHTERS, _MOST_SEQUENCES, _MOST_CATEGORY_CHOICES = 2, 24, 12
_PER_EXTRA_DAUGHTER = 0.12  # Each optional daughter makes a use of a rule this much less likely.


class Goal(NamedTuple):
    """A category to make. If it is `marked`, the rule that is being sampled must be used somewhere inside it."""

    category: str
    marked: bool = False


@dataclass(frozen=True, eq=False, slots=True)
class Expansion:
    """One way to use a rule. `gives` holds, for each daughter, the fields that the mother inherits from it."""

    rule: Rule
    elements: tuple[Element, ...]
    goals: tuple[Goal, ...]
    gives: tuple[int, ...]
    share: float  # of all the uses of its rule

    def masks(self, mothers: int) -> list[int]:
        """What each daughter must unify with, if the mother is to unify with a mask."""
        given = self.rule.output.fields
        return [one.mask & (mothers | given | ~gives) for one, gives in zip(self.elements, self.gives, strict=True)]


class Expansions:
    """The table is for phrases of up to `longest` words.

    `target` is the name of a rule, or a category of words. Error rules are left out, unless one is the target.
    `seen` narrows what is expected of the target to the feature values that it was seen to give, by length.
    """

    def __init__(
        self, machine: Machine, stock: WordStock, longest: int, target: str = "", seen: Mapping[int, int] | None = None
    ) -> None:
        self._target, self._seen = target, seen
        grammar, space = machine.grammar, machine.space
        self._grammar, self._space, self._frames = grammar, space, machine.frames
        self.of: dict[Goal, list[Expansion]] = {}
        rules = [rule for rule in grammar.rules if not rule.error or rule.name == target]
        for rule in sorted(rules, key=lambda rule: grammar.categories[rule.mother].rank):
            for plain in self._expansions(rule):
                self.of.setdefault(Goal(rule.mother), []).append(plain)
                if target:
                    marked = [plain] if rule.name == target else _with_one_marked(plain)
                    self.of.setdefault(Goal(rule.mother, True), []).extend(marked)
        self.words = {Goal(name): stock.possible(name) | exists(space) for name in stock.categories}
        if Goal(target) in self.words:
            self.words[Goal(target, True)] = self.words[Goal(target)]
        # Item n of each list holds every value that can be had with at most n words.
        self._by_goal: dict[Goal, list[int]] = {goal: [0] for goal in [*self.words, *self.of]}
        self._by_expansion = {goal: [[0] for _ in expansions] for goal, expansions in self.of.items()}
        self._options: dict[tuple[Goal, int, int], list[tuple[Expansion, int]]] = {}
        self.longest = 0
        self.extend_to(longest)

    def extend_to(self, length: int) -> None:
        """Fill in the table for phrases of up to so many words."""
        while self.longest < length:
            self.longest += 1
            for goal, row in self._by_goal.items():
                row.append(row[-1] | self.words.get(goal, 0))
            for rows in self._by_expansion.values():
                for row in rows:
                    row.append(row[-1])
            # Rules of one daughter feed each other at the same length. Lower categories come first, so this is short.
            changed = self._update(unary_only=False)
            while changed:
                changed = self._update(unary_only=True)

    def _update(self, unary_only: bool) -> bool:
        changed = False
        for goal, expansions in self.of.items():
            for expansion, row in zip(expansions, self._by_expansion[goal], strict=True):
                if len(expansion.goals) == 1 or not unary_only:
                    possible = self._possible(expansion)
                    if self._seen and goal.marked and expansion.rule.name == self._target:
                        seen = self._seen.get(self.longest)
                        possible &= 0 if seen is None else seen | exists(self._space)
                    row[-1] |= possible
                    changed |= bool(row[-1] & ~self._by_goal[goal][-1])
                    self._by_goal[goal][-1] |= row[-1]
        return changed

    def _possible(self, expansion: Expansion) -> int:
        """The mother's values, if it may have as many words as the table's last column."""
        needs = [
            self.shortest(goal, element.mask) for goal, element in zip(expansion.goals, expansion.elements, strict=True)
        ]
        if (spare := self.longest - sum(needs)) < 0:
            return 0
        parts = [self._by_goal[goal][need + spare] for goal, need in zip(expansion.goals, needs, strict=True)]
        parts = [part & element.mask for part, element in zip(parts, expansion.elements, strict=True)]
        frames = (
            next(part for part, one in zip(parts, expansion.elements, strict=True) if one.head) & self._frames.field
        )
        return self.mother(expansion, parts, {}, frames)

    def mother(self, expansion: Expansion, daughters: list[int], bindings: dict[int, int], frames: int) -> int:
        """The features of the phrase. The highest bit only says that there is one, for a grammar with no features."""
        output, features, inherited = expansion.rule.output, 0, 0
        for daughter, fields in zip(daughters, expansion.gives, strict=True):
            features, inherited = features | daughter & fields, inherited | fields
        features = (features | self._space.nothing & ~inherited) & ~self._frames.field | frames
        features = features & ~output.fields | output.bits
        if output.change:
            features |= self._frames.changed(output.change, frames)
        for variable in output.variables:
            features |= (bindings.get(variable.number, -1) & variable.width) << variable.shift
        carried = self._grammar.categories[expansion.rule.mother].carried
        return features & carried | self._space.nothing & ~carried | exists(self._space)

    def shortest(self, goal: Goal, mask: int) -> int:
        """The fewest words that a phrase can have if it is to unify with the mask."""
        return self._first_fit(self._by_goal.get(goal, []), mask)

    def _first_fit(self, row: list[int], mask: int) -> int:
        anything, carries = self._space.anything, self._space.carries
        mask &= anything
        if row and ((row[-1] & mask) + anything) & carries == carries:  # The last item has all that the others have.
            for length, features in enumerate(row):
                if features and ((features & mask) + anything) & carries == carries:
                    return length
        return NEVER

    def options(self, goal: Goal, mask: int, room: int) -> list[tuple[Expansion, int]]:
        """The expansions that can unify with the mask within `room` words, each with the fewest words that it needs."""
        if (found := self._options.get((goal, mask, room))) is None:
            anything, carries, column = self._space.anything, self._space.carries, min(room, self.longest)
            wanted = mask & anything
            found = self._options[goal, mask, room] = [
                (expansion, self._first_fit(row, mask))
                for expansion, row in zip(self.of.get(goal, ()), self._by_expansion.get(goal, ()), strict=True)
                if row[column] and ((row[column] & wanted) + anything) & carries == carries
            ]
        return found

    def _expansions(self, rule: Rule) -> Iterator[Expansion]:
        sequences = list(islice(_sequences(rule), _MOST_SEQUENCES))
        for elements in sequences:
            elements = self._with_frames(rule, elements)
            choices = list(islice(product(*(element.categories for element in elements)), _MOST_CATEGORY_CHOICES))
            own = _PER_EXTRA_DAUGHTER ** (len(elements) - len(sequences[0])) / len(choices)
            for categories in choices:
                yield Expansion(rule, elements, tuple(map(Goal, categories)), self._gives(elements, categories), own)

    def _with_frames(self, rule: Rule, elements: tuple[Element, ...]) -> tuple[Element, ...]:
        """The head is held to those case frames that may have a place for each of the other daughters."""
        frames = self._frames.field
        for element in (one for one in elements if self._frames.governs(one)):
            allowing = self._frames.allowing(rule, element, element.mask)
            frames &= ~self._space.nothing if element.refused else allowing
        return tuple(
            one._replace(mask=one.mask & (frames | ~self._frames.field)) if one.head else one for one in elements
        )

    def _gives(self, elements: tuple[Element, ...], categories: tuple[str, ...]) -> tuple[int, ...]:
        carried = [self._grammar.categories[category].carried for category in categories]
        gives = [
            self._space.fields_from("head") & own * element.head for own, element in zip(carried, elements, strict=True)
        ]
        for source, order in (("first", range(len(elements))), ("last", reversed(range(len(elements))))):
            left = self._space.fields_from(source)
            for index in order:
                gives[index] |= left & carried[index]
                left &= ~carried[index]
        return tuple(gives)


def exists(space: FeatureSpace) -> int:
    """A bit above all the features' fields."""
    return 1 << space.carries.bit_length()


def _sequences(rule: Rule) -> Iterator[tuple[Element, ...]]:
    """The rule's sequences of daughters, shortest first."""
    paths: list[tuple[int, ...]] = [(position,) for position in rule.last]
    rounds_left = len(rule.elements) + _MOST_EXTRA_DAUGHTERS
    while paths and rounds_left:
        whole = [path for path in paths if path[0] in rule.first]
        yield from (tuple(rule.elements[position] for position in path) for path in whole)
        rounds_left = min(rounds_left - 1, _MOST_EXTRA_DAUGHTERS) if whole else rounds_left - 1
        paths = [(before, *path) for path in paths for before in rule.preceding[path[0]]][: 100 * _MOST_SEQUENCES]


def _with_one_marked(plain: Expansion) -> list[Expansion]:
    goals = plain.goals
    return [
        replace(plain, goals=(*goals[:n], Goal(goal.category, True), *goals[n + 1 :])) for n, goal in enumerate(goals)
    ]

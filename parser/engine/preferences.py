"""Which of the grammar's preferences apply. A set of them is an integer, with a bit for each in the grammar's order."""

from ...grammar.features import FeatureSpace
from ...grammar.model import Grammar, Mark
from .masks import Masks, numbers_in


class PreferenceTable:
    def __init__(self, grammar: Grammar, space: FeatureSpace) -> None:
        self._space, self._preferences = space, grammar.preferences
        self._targets = {number: found.target for number, found in enumerate(grammar.preferences) if found.target}
        self.by_name: dict[str, int] = {}  # For each role or category, the preferences that name it.
        for number, target in self._targets.items():
            for name in target.names:
                self.by_name[name] = self.by_name.get(name, 0) | 1 << number
        self.by_distance = sum(
            1 << number for number, found in enumerate(grammar.preferences) if found.mark.by_distance
        )
        self._dependents = Masks(space, {number: target.mask for number, target in self._targets.items()}, True)
        self._heads: dict[str, Masks] = {}
        self._marks: dict[int, list[Mark]] = {}

    def fitting(self, features: int) -> int:
        """The preferences whose first brackets these features are known to fit."""
        return self._dependents.passed_by(features)

    def under(self, category: str, features: int) -> int:
        """The preferences that can apply under this head."""
        heads = self._heads.get(category)
        if heads is None:
            masks = {
                number: target.governor_mask
                for number, target in self._targets.items()
                if not target.governors or category in target.governors
            }
            heads = self._heads[category] = Masks(self._space, masks, True)
        return heads.passed_by(features)

    def marks(self, preferences: int) -> list[Mark]:
        """The list is shared, and must not be changed."""
        marks = self._marks.get(preferences)
        if marks is None:
            marks = self._marks[preferences] = [self._preferences[number].mark for number in numbers_in(preferences)]
        return marks

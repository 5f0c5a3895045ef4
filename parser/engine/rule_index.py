"""Every daughter of every rule under a number, so that a set of daughters is an integer with one bit for each."""

from typing import NamedTuple

from ...grammar.features import FeatureSpace
from ...grammar.model import Element, Grammar
from .frames import FrameTable
from .masks import Masks, numbers_in


class RuleDaughter(NamedTuple):
    rule: int
    position: int
    element: Element
    preceding: int  # The daughters that can stand just before it.
    tested: int  # The fields that its variables and the case frames look at.


class RuleIndex:
    def __init__(self, grammar: Grammar, space: FeatureSpace, frames: FrameTable) -> None:
        self._space = space
        self.daughters: list[RuleDaughter] = []
        self.offsets: list[int] = []  # For each rule, the number of its first element.
        self.of_category: dict[str, int] = dict.fromkeys(grammar.categories, 0)
        self.last = self.not_last = self.alone = 0  # The daughters that can stand in these places.
        for number, rule in enumerate(grammar.rules):
            offset = len(self.daughters)
            self.offsets.append(offset)
            for position, element in enumerate(rule.elements):
                bit = 1 << offset + position
                preceding = sum(1 << offset + left for left in rule.preceding[position])
                tested = sum({variable.width << variable.shift for variable in element.variables})
                tested |= frames.tested_fields(element.role) if frames.governs(element) else 0
                self.daughters.append(RuleDaughter(number, position, element, preceding, tested))
                for category in element.categories:
                    self.of_category[category] |= bit
                self.not_last |= preceding
                self.last |= bit if position in rule.last else 0
                self.alone |= bit if position in rule.last and position in rule.first else 0
        self._masks: dict[str, Masks] = {}
        self._preceding: dict[int, int] = {}

    def fitted_by(self, category: str, features: int) -> int:
        """The daughters that a phrase can be, if their variables are left aside."""
        masks = self._masks.get(category)
        if masks is None:
            own = {number: self.daughters[number].element.mask for number in numbers_in(self.of_category[category])}
            masks = self._masks[category] = Masks(self._space, own)
        return masks.passed_by(features)

    def preceding(self, daughters: int) -> int:
        """The daughters that can stand just before any of these."""
        found = self._preceding.get(daughters)
        if found is None:
            found = 0
            for number in numbers_in(daughters):
                found |= self.daughters[number].preceding
            self._preceding[daughters] = found
        return found

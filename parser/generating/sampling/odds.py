"""How likely each rule is to be chosen, so that samples look like text and are not crowded with rare constructions.

No corpus is needed. A rule is likely if it is light and if its daughters can be made of common words.
"""

import math

from ....grammar.features import FeatureSpace
from ....grammar.model import UNIT, Grammar, Rule
from .expansions import Expansion, Expansions, Goal
from .word_stock import RARE_WEIGHT, WordStock

_STEEPNESS = 2.0  # How fast a rule's chance falls with its weight.
# Text has subjects and objects more often than their words suggest, and nouns that modify nouns less often.
_BY_RELATION = {"nsubj": 4.0, "obj": 4.0, "nmod": 0.3, "compound": 0.3}
_PER_CONTEXT = 0.1  # for a daughter that needs punctuation or a certain place
_FOR_REPETITION = 0.01  # for a rule whose daughters share a lemma or a form
_LEAST = 1e-12


class Odds:
    def __init__(self, grammar: Grammar, space: FeatureSpace, stock: WordStock, expansions: Expansions) -> None:
        self._space, self._stock, self._expansions = space, stock, expansions
        self._factors = {rule.name: _factor(rule, grammar) for rule in grammar.rules}
        self._context_fields = [feature.field for feature in space.values() if feature.field & stock.contextual]
        self._of_expansions: dict[tuple[Expansion, int], float] = {}
        self._of_goals: dict[tuple[Goal, int], float] = {}

    def of(self, expansion: Expansion, mask: int) -> float:
        """The odds of the expansion, among phrases that unify with the mask."""
        if (found := self._of_expansions.get((expansion, mask))) is None:
            found = self._of_expansions[expansion, mask] = max(self._fitting(expansion, mask), _LEAST)
        return found

    def _fitting(self, expansion: Expansion, mask: int) -> float:
        odds = expansion.share * self._factors[expansion.rule.name]
        for goal, element, own in zip(expansion.goals, expansion.elements, expansion.masks(mask), strict=True):
            needs = sum(not element.mask & field & self._space.nothing for field in self._context_fields)
            odds *= self._of_goal(goal, own) * _PER_CONTEXT**needs
        return odds

    def _of_goal(self, goal: Goal, mask: int) -> float:
        """The odds of the goal's shortest phrases. Their daughters are shorter still, so the recursion ends."""
        if (found := self._of_goals.get((goal, mask))) is None:
            self._of_goals[goal, mask] = 0.0  # Rules of one daughter may lead back here.
            found = self._stock.share(goal.category, mask) if goal in self._expansions.words else 0.0
            shortest = self._expansions.options(goal, mask, self._expansions.shortest(goal, mask))
            found += sum(self._fitting(expansion, mask) for expansion, _ in shortest)
            self._of_goals[goal, mask] = found = min(found, 1.0)
        return found


def _factor(rule: Rule, grammar: Grammar) -> float:
    weight = sum(mark.weight / UNIT + RARE_WEIGHT * mark.rare for mark in rule.marks if not mark.by_distance)
    roles = {element.role for element in rule.elements if not element.head}
    relations = (one.name for one in grammar.relations if not roles.isdisjoint(one.target.names))
    boost = max((_BY_RELATION.get(name, 1.0) for name in relations), default=1.0)
    compared = (one.feature for element in rule.elements for one in element.variables if not one.negated)
    boost *= _FOR_REPETITION if not grammar.twins.keys().isdisjoint(compared) else 1.0
    return boost * math.exp(-_STEEPNESS * max(-5, min(weight, 20)))

"""Which results an edit to the syntax rules can touch."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from ...core.errors import Place
from ...grammar.features import FeatureSpace
from ...grammar.model import Element, Grammar, Preference, Rule
from .footprints import Reach

_Part = TypeVar("_Part")
_NOWHERE = Place("")
_ON_WORDS = ("assignments", "words", "punctuation", "rare_readings")
# A change to any other part of a grammar, such as its features or its beam, touches every sentence.
_COMPARED_APART = {"key", "warnings", "rules", "preferences", *_ON_WORDS}


class _Suspect(NamedTuple):
    """A rule that is new, gone or weighed differently. With `only_with`, it matters only if that daughter is found."""

    rule: Rule
    only_with: Element | None = None


class SyntaxEdit:
    """The difference between two grammars.

    A rule that could not apply to a sentence, in its old form or in its new one, has no part in its result. Whether it
    could is judged from the phrases that were built last time, whatever their order, which errs on the safe side.
    """

    def __init__(self, old: Grammar, new: Grammar) -> None:
        self._space = FeatureSpace((feature.name, feature) for feature in new.features)
        rules = [[rule._replace(place=_NOWHERE) for rule in grammar.rules] for grammar in (old, new)]
        changed = _differing(*rules)
        preferences = _differing(*([p._replace(place=_NOWHERE) for p in g.preferences] for g in (old, new)))
        self._suspects = [*map(_Suspect, changed), *(s for p in preferences for s in _weighed_by(p, new))]
        word_categories = {rule.name for rule in new.words}
        self.touches_words = any(_placeless(getattr(old, name)) != _placeless(getattr(new, name)) for name in _ON_WORDS)
        self.touches_words |= any(p.target and word_categories.intersection(p.target.names) for p in preferences)
        others = [name for name in new._fields if name not in _COMPARED_APART]
        self.touches_everything = (
            any(_placeless(getattr(old, name)) != _placeless(getattr(new, name)) for name in others)
            # The order of rules breaks ties, and the rules of a loop decide the order in which the chart is filled.
            or [rule for rule in rules[0] if rule not in changed] != [rule for rule in rules[1] if rule not in changed]
            or any(new.categories[rule.mother].loops and set(rule.first) & set(rule.last) for rule in changed)
        )

    def test_for(self, states: Sequence[tuple[str, int]]) -> "_Test":
        return _Test(self._suspects, states, self._space)


class _Test:
    """Says whether the edit touches a result whose phrases are some of these states, given as bits."""

    def __init__(self, suspects: list[_Suspect], states: Sequence[tuple[str, int]], space: FeatureSpace) -> None:
        @cache
        def fitting(categories: tuple[str, ...], mask: int) -> int:
            return sum(
                1 << n for n, (name, bits) in enumerate(states) if name in categories and space.unify(bits, mask)
            )

        def of(element: Element | None) -> int:
            return fitting(tuple(element.categories), element.mask) if element else -1

        self._suspects = [(rule, list(map(of, rule.elements)), of(only_with)) for rule, only_with in suspects]

    def touches(self, reach: Reach, built: int) -> bool:
        return any(
            reach is Reach.ANY_RULE
            or (needed & built and _could_apply(rule, [bits & built for bits in fitting], reach))
            for rule, fitting, needed in self._suspects
        )


def _could_apply(rule: Rule, found: Sequence[int], reach: Reach) -> bool:
    """`found` says for each element of the rule whether any phrase fits it."""
    waiting = [position for position in rule.last if found[position]]
    reached = set(waiting)
    while waiting:
        position = waiting.pop()
        before = [other for other in rule.preceding[position] if found[other]]
        if position in rule.first or (before and reach is Reach.BEGUN_RULES):
            return True
        waiting += set(before) - reached
        reached.update(before)
    return False


def _weighed_by(preference: Preference, grammar: Grammar) -> Iterator[_Suspect]:
    """A preference with no target is named by rules, and its weight is then part of them."""
    names, mask = (preference.target.names, preference.target.mask) if preference.target else ([], 0)
    for rule in grammar.rules:
        if rule.mother in names:
            yield _Suspect(rule)
        for element in (element for element in rule.elements if element.role in names):
            yield _Suspect(rule, element._replace(mask=mask))


def _differing(old: list[_Part], new: list[_Part]) -> list[_Part]:
    return [part for part in (*old, *new) if old.count(part) != new.count(part)]


def _placeless(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_placeless(part) for part in value if not isinstance(part, Place)]
    return list(value.items()) if isinstance(value, dict) else value

"""Rules of one daughter: the order in which the chart applies them, and the check that they come to an end."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from ..core.errors import Problems
from .features import FRAMES, FeatureSpace
from .model import Category, Element, Rule

_MOST_PHRASES = 5_000  # The check refuses a loop that makes more kinds of phrase than this.


class _Unary(NamedTuple):
    """A rule that can make its mother of this daughter alone."""

    rule: Rule
    element: Element
    daughter: str


class _Phrase(NamedTuple):
    category: str
    features: int


def rank_categories(
    carried: Mapping[str, int], rules: list[Rule], space: FeatureSpace, problems: Problems
) -> dict[str, Category]:
    """Order the categories so that each comes after all that it can be made of alone, and refuse endless loops."""
    unary = [
        _Unary(rule, rule.elements[position], daughter)
        for rule in rules
        for position in sorted(set(rule.first) & set(rule.last))
        for daughter in rule.elements[position].categories
    ]
    below = {name: _made_of(name, unary) for name in carried}
    # A category stands for its whole loop here, so that what is sorted has no cycles.
    leader = {name: min([name, *(other for other in below[name] if name in below[other])]) for name in carried}
    graph: dict[str, dict[str, None]] = {leader[name]: {} for name in carried}
    for step in unary:
        if leader[step.daughter] != leader[step.rule.mother]:
            graph[leader[step.rule.mother]][leader[step.daughter]] = None
    ranks = {name: rank for rank, name in enumerate(TopologicalSorter(graph).static_order())}
    for name in graph:
        if loop := [step for step in unary if leader[step.daughter] == leader[step.rule.mother] == name]:
            _check_loop(loop, carried, space, problems)
    return {name: Category(fields, ranks[leader[name]], name in below[name]) for name, fields in carried.items()}


def _made_of(category: str, unary: list[_Unary]) -> list[str]:
    found = list({step.daughter for step in unary if step.rule.mother == category})
    for name in found:
        found += {step.daughter for step in unary if step.rule.mother == name}.difference(found)
    return found


def _check_loop(loop: list[_Unary], carried: Mapping[str, int], space: FeatureSpace, problems: Problems) -> None:
    """Follow the rules from phrases that may have any features. If these never come round again, no real ones can."""
    phrases = list(dict.fromkeys(_Phrase(step.daughter, _kept(-1, carried[step.daughter], space)) for step in loop))
    mothers: dict[_Phrase, dict[_Phrase, Rule]] = {phrase: {} for phrase in phrases}
    for phrase in phrases:
        for rule, mother in _mothers(phrase, loop, carried, space):
            mothers[phrase][mother] = rule
            if mother not in mothers:
                mothers[mother] = {}
                phrases.append(mother)
        if len(phrases) > _MOST_PHRASES:
            _refuse([step.rule for step in loop], problems)
            return
    try:
        TopologicalSorter(mothers).prepare()
    except CycleError as error:
        cycle: list[_Phrase] = error.args[1]
        _refuse([mothers[daughter][mother] for mother, daughter in pairwise(cycle)], problems)


def _mothers(
    phrase: _Phrase, loop: list[_Unary], carried: Mapping[str, int], space: FeatureSpace
) -> Iterator[tuple[Rule, _Phrase]]:
    """What each rule makes of the phrase. Where that is in doubt, the mother gets more values rather than fewer."""
    for rule, element, daughter in loop:
        if daughter == phrase.category and space.unify(phrase.features, element.mask):
            own = phrase.features & element.mask
            features = own & ~rule.output.fields | rule.output.bits
            for given in rule.output.variables:
                values = given.width
                for variable in element.variables:
                    values &= own >> variable.shift if variable.number == given.number else -1
                features |= values << given.shift
            if rule.output.change:
                features |= space[FRAMES].field
            yield rule, _Phrase(rule.mother, _kept(features, carried[rule.mother], space))


def _kept(features: int, carried: int, space: FeatureSpace) -> int:
    return features & carried | space.nothing & ~carried


def _refuse(rules: list[Rule], problems: Problems) -> None:
    path = " -> ".join(rule.mother for rule in [*rules, rules[0]])
    where = ", ".join(dict.fromkeys(f"{rule.name} ({rule.place})" for rule in rules))
    hint = "Give a mother a feature value that the next rule's daughter refuses, or add a second daughter."
    problems.error(rules[0].place, f"{path} can go round without using up a word: {where}", hint)

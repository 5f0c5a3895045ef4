"""Rules whose daughters must share a lemma or a form.

No feature could list every lemma. So `lemma` and `form` are features with a few numbered values, and in each sentence
the parser gives the same number to words that repeat each other, which we call twins. Other words have the value
`none`, which matches nothing. Only the categories that these rules need carry the two features.
"""

from collections.abc import Iterator

from lark import Token

from .features import TWIN_FEATURES
from .model import Element, Rule
from .source import Source, names_in


def twin_features(source: Source) -> list[str]:
    """Those of `lemma` and `form` that the grammar uses only with variables, and does not declare for itself."""
    declared = {name for _, (names, _, _) in source.each("feature") for name in names_in(names)}
    uses = [(name, given) for _, (name, _, given) in source.within("assignment word rule", "constraint")]
    return [
        feature
        for feature in TWIN_FEATURES
        if feature not in declared and {isinstance(given, Token) for name, given in uses if name == feature} == {True}
    ]


def carriers(feature: str, rules: list[Rule]) -> set[str]:
    """The categories that are compared, and those that can be their heads at any depth."""
    found = [name for _, element in _compared(feature, rules) for name in element.categories]
    for mother in found:
        heads = (element for rule in rules if rule.mother == mother for element in rule.elements if element.head)
        found += {name for element in heads for name in element.categories}.difference(found)
    return set(found)


def reach(feature: str, rules: list[Rule]) -> int:
    """How many words apart two compared daughters can stand, or 0 if a phrase or a repetition leaves that open."""
    phrases = {rule.mother for rule in rules}
    widest = 1
    for rule, _ in _compared(feature, rules):
        repeats = any(left >= right for right, lefts in enumerate(rule.preceding) for left in lefts)
        if repeats or any(phrases.intersection(element.categories) for element in rule.elements):
            return 0
        widest = max(widest, len(rule.elements) - 1)
    return widest


def _compared(feature: str, rules: list[Rule]) -> Iterator[tuple[Rule, Element]]:
    for rule in rules:
        for element in rule.elements:
            if any(variable.feature == feature for variable in element.variables):
                yield rule, element

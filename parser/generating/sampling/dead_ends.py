"""Why a grammar generates no sentence, or none that uses a certain rule, in words that its writer can act on."""

from ....grammar.features import FeatureSpace
from ....grammar.model import Element, Rule
from ...parser import Parser
from .expansions import NEVER, Expansions, Goal

_LONGEST_SOUGHT = 40  # words


def why_nothing(parser: Parser, space: FeatureSpace, expansions: Expansions, goal: Goal, name: str) -> str:
    """`name` is the rule that is being sampled, if any. The goal cannot be made within the table's length."""
    allowed, start = expansions.longest, goal.category
    expansions.extend_to(_LONGEST_SOUGHT)
    if (fewest := expansions.shortest(goal, space.anything)) != NEVER:
        which = f"that uses '{name}'" if name else "of this grammar"
        return f"The shortest sentence {which} has at least {fewest} words, not {allowed}. Raise --max-words."
    finder = _Finder(parser, space, expansions)
    if expansions.shortest(Goal(start), space.anything) == NEVER:
        return f"The grammar generates nothing: {finder.of_category(start, [])}"
    rule = next((rule for rule in parser.grammar.rules if rule.name == name), None)
    category = rule.mother if rule else name
    if expansions.shortest(Goal(category, marked=True), space.anything) != NEVER:
        return (
            f"No sentence can use '{name}': no chain of rules from {start} has a place for the {category} that it "
            f"makes. Check the rules that have {category} as a daughter."
        )
    return f"No sentence can use '{name}': {finder.of_rule(rule, []) if rule else finder.of_category(name, [])}"


class _Finder:
    """Follows what cannot be made down to its first cause."""

    def __init__(self, parser: Parser, space: FeatureSpace, expansions: Expansions) -> None:
        self._parser, self._space, self._expansions = parser, space, expansions

    def of_category(self, category: str, above: list[Rule]) -> str:
        grammar = self._parser.grammar
        if category in (mothers := [rule.mother for rule in above]):
            loop = above[mothers.index(category) :]
            return (
                f"its rules go on without end, since every {category} needs another {category} inside it "
                f"({', '.join(map(self._named, loop))}). Add a rule that makes {category} without one."
            )
        if rule := next((rule for rule in grammar.rules if rule.mother == category and not rule.error), None):
            return self.of_rule(rule, above)
        if word := next((word for word in grammar.words if word.name == category), None):
            return (
                f"no common word of the lexicon has the category {category}. Check the conditions at "
                f"{self._parser.locate(word.place)}, or add such words to the lexicon."
            )
        return f"no rule makes {category}, and no `word` line gives it to a word. Add one, or check its spelling."

    def of_rule(self, rule: Rule, above: list[Rule]) -> str:
        """Only the daughters of the rule's shortest use count, since the others can be left out."""
        uses = [one for one in self._expansions.of.get(Goal(rule.mother), ()) if one.rule is rule]
        for element in uses[0].elements if uses else ():
            if not self._can_make(element, self._space.anything):
                return self.of_category(element.categories[0], [*above, rule])
            if not self._can_make(element, element.mask):
                asked = (f for f in self._space.values() if f.field & ~element.mask)
                features = ", ".join(f"{feature.name}={'|'.join(feature.read(element.mask))}" for feature in asked)
                return (
                    f"{self._named(rule)} needs {element.categories[0]}[{features}], and no rule or common word makes "
                    "one. Check the `set` lines for these features."
                )
        return f"{self._named(rule)} needs more than {_LONGEST_SOUGHT} words."

    def _can_make(self, element: Element, mask: int) -> bool:
        return any(self._expansions.shortest(Goal(category), mask) != NEVER for category in element.categories)

    def _named(self, rule: Rule) -> str:
        return f"the rule '{rule.name}' at {self._parser.locate(rule.place)}"

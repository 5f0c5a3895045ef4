"""Reading tools/sandhi.toml: the rules for a consonant that a word carries over from the next one."""

from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...morphology import Morphology
from ..conditions import Condition

FORMAT = 2
_RULE_KEYS = "name doubles optional firm word also next relation head repeated pairs"
_HEADS = ("", "next", "other")


class SandhiRule(NamedTuple):
    name: str
    doubles: bool | None  # None where the letter may be written or left out.
    firm: bool
    word: Condition
    also: Condition  # Some reading of the word, however unlikely, must meet this.
    next: Condition
    relations: frozenset[str]  # The parse must attach the word by one of these dependency relations.
    head: str  # "next" if the parse must attach the word to the next word, "other" if to any other.
    repeated: bool  # The next word must begin with this one again.
    pairs: frozenset[tuple[str, ...]]  # The word and the lemma of the next word must be one of these pairs.


class SandhiRules(NamedTuple):
    letters: tuple[str, ...]
    margin: float
    ceiling: float
    carrier: Condition
    exempt: Condition
    compound: Condition
    rules: list[SandhiRule]


def read_sandhi_rules(morphology: Morphology) -> SandhiRules:
    model = morphology.model
    keys = "format letters margin ceiling carrier exempt compound rule"
    top = Section.read(morphology.tool_file("sandhi.toml"), FORMAT, keys)
    found = SandhiRules(
        tuple(model.script.normalise(top.get("letters", "")).split()),
        top.get("margin", 0.0),
        top.get("ceiling", model.ranking.ceiling),
        Condition.read(top, "carrier", model),
        Condition.read(top, "exempt", model),
        Condition.read(top, "compound", model),
        [_read_rule(row, morphology) for row in top.sections("rule", _RULE_KEYS)],
    )
    top.problems.raise_errors()
    return found


def _read_rule(row: Section, morphology: Morphology) -> SandhiRule:
    model = morphology.model
    rule = SandhiRule(
        row.required("name"),
        None if row.get("optional", False) else row.get("doubles", True),
        row.get("firm", True),
        Condition.read(row, "word", model),
        Condition.read(row, "also", model),
        Condition.read(row, "next", model),
        frozenset(row.get("relation", "").split()),
        row.get("head", ""),
        row.get("repeated", False),
        frozenset(tuple(pair.split("-")) for pair in model.script.normalise(row.get("pairs", "")).split()),
    )
    if not (rule.word.is_given or rule.next.is_given or rule.repeated or rule.pairs):
        row.error("name", "the rule does not say which words it is for", 'Add: word = { last = "LABEL" }')
    if rule.head not in _HEADS:
        row.error("head", f"'head' cannot be '{rule.head}'", 'Write "next" or "other".')
    if any(len(pair) != 2 for pair in rule.pairs):
        row.error("pairs", "each pair must be two words with a hyphen between them")
    return rule

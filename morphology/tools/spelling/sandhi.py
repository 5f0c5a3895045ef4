"""The consonant that a word carries over from the next one: where tools/sandhi.toml demands or forbids it."""

from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...morphology import Morphology
from ...reading import Reading
from ..conditions import Condition

FORMAT = 1


class SandhiError(NamedTuple):
    corrected: str  # the first word
    message: str


class _Rule(NamedTuple):
    name: str
    doubles: bool
    word: Condition
    next: Condition


class Sandhi:
    """With `strict`, also the rules that grammars teach but that careful writers often pass over."""

    def __init__(self, morphology: Morphology, strict: bool = False) -> None:
        self._morphology, self._model = morphology, morphology.model
        top = Section.read(
            morphology.tool_file("sandhi.toml"), FORMAT, "format letters margin ceiling carrier exempt rule"
        )
        self._letters = tuple(self._model.script.normalise(top.get("letters", "")).split())
        self._margin, self._ceiling = top.get("margin", 0.0), top.get("ceiling", self._model.ranking.ceiling)
        self._carrier, self._exempt = (Condition.read(top, key, self._model) for key in ("carrier", "exempt"))
        self._rules = []
        for row in top.sections("rule", "name doubles firm word next"):
            word, following = (Condition.read(row, key, self._model) for key in ("word", "next"))
            if not word.is_given:
                row.error("name", "the rule does not say which words it is for", 'Add: word = { last = "LABEL" }')
            rule = _Rule(row.required("name"), row.get("doubles", True), word, following)
            if row.get("firm", True) or strict:
                self._rules.append(rule)
        top.problems.raise_errors()

    def check(self, word: str, following: str) -> SandhiError | None:
        """What is wrong with the end of `word`, given the word that follows it with no pause."""
        script = self._model.script
        if not (script.is_native(word) and script.is_native(following)):
            return None
        wanted = next((letter for letter in self._letters if following[0] == letter[0]), "")
        written = next((letter for letter in self._letters if word.endswith(letter)), "")
        if not (wanted or written) or (written and not self._all(self._carrier, word)):
            return None
        bare = word.removesuffix(written)
        if not wanted:
            return SandhiError(bare, f"no {written} before {following}")
        rule = next((rule for rule in self._rules if self._applies(rule, bare, following)), None)
        if rule and not rule.doubles:
            return SandhiError(bare, f"no {written} after {rule.name}") if written else None
        if written and written != wanted:
            return SandhiError(bare + wanted, f"{following} needs {wanted} before it, not {written}")
        if rule and not written and not self._is_exempt(following):
            return SandhiError(bare + wanted, f"{wanted} is missing after {rule.name}, before {following}")
        return None

    def carried(self, word: str, reading: Reading) -> str:
        """The letter that the word, so read, has from the next one; '' if it has none."""
        if not (self._carrier.is_given and self._carrier.holds(word, reading, self._model)):
            return ""
        return next((letter for letter in self._letters if word.endswith(letter)), "")

    def can_carry(self, word: str) -> bool:
        """Whether the rules have the word double a consonant before some next word."""
        return next((rule.doubles for rule in self._rules if self._all(rule.word, word)), False)

    def _likely(self, word: str) -> list[Reading]:
        readings = self._morphology.analyse(word, guess=False)
        return [r for r in readings if r.weight <= min(readings[0].weight + self._margin, self._ceiling)]

    def _all(self, condition: Condition, word: str) -> bool:
        """Whether the condition holds however the word is read."""
        readings = self._likely(word)
        return bool(readings) and all(condition.holds(word, reading, self._model) for reading in readings)

    def _applies(self, rule: _Rule, word: str, following: str) -> bool:
        if not self._all(rule.word, word):
            return False
        readings = self._likely(following)[:1]
        return not rule.next.is_given or any(rule.next.holds(following, r, self._model) for r in readings)

    def _is_exempt(self, following: str) -> bool:
        readings = self._likely(following)
        return not readings or (self._exempt.is_given and self._exempt.holds(following, readings[0], self._model))

"""The grammar's `set`, `word`, `rare` and `error` statements, applied to one reading of a word."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...grammar.features import FRAMES, NONE
from ...grammar.model import BEHIND, Assignment, Error, Mark, WordRule
from ...morphology import Reading
from .conditions import Conditions, Facts, Statements, conditions_in
from .machine import Machine
from .states import State

# What conditions can test beside a reading's features and labels.
BUILT_IN_FACTS = frozenset(
    [
        "lemma",
        "form",
        "guessed",
        "layer",
        "class",
        "before",
        "after",
        "previous",
        "next",
        "next_starts",
        "position",
        BEHIND,
    ]
)
_REMEMBERED_VALUES = 10_000


class Context(NamedTuple):
    """A word's surroundings. The neighbours' lemmas and beginnings are only those that the grammar asks about."""

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    previous: tuple[str, ...] = ()
    next: tuple[str, ...] = ()
    next_starts: tuple[str, ...] = ()
    position: tuple[str, ...] = ()


class WordCategory(NamedTuple):
    state: State
    rule: WordRule
    marks: list[Mark]
    is_rare: bool
    error: Error | None


class WordRules:
    def __init__(self, machine: Machine) -> None:
        self._machine, grammar = machine, machine.grammar
        self._named = {value for condition in conditions_in(grammar) for value in condition.values}
        self._conditions = conditions = Conditions(grammar)
        # Most `set` lines give fixed values, so what they do to later conditions is worked out once, here.
        assignments = [
            (conditions.test(line.conditions), (line, None if self._varies(line) else conditions.effect(line.values)))
            for line in grammar.assignments
        ]
        changing = conditions.about(name for line in grammar.assignments for name in (*line.values, *line.added))
        self._assignments = Statements(assignments, changing)
        self._word_rules = Statements([(conditions.test(rule.conditions), rule) for rule in grammar.words], 0)
        self._rare = [conditions.test(tests) for tests in grammar.rare_readings]
        self._margins = sorted({int(test.values[0]) for test in conditions_in(grammar) if test.name == BEHIND})
        self._errors = [(conditions.test(line.conditions), line) for line in grammar.word_errors]
        self._punctuation = [conditions.test(tests) for tests in grammar.punctuation]
        self._features = machine.space.keys() - grammar.twins.keys()
        self._bits_of = lru_cache(_REMEMBERED_VALUES)(lambda name, *values: machine.space[name].bits(values))
        self._is_punctuation: dict[tuple[object, ...], bool] = {}
        self._found: dict[tuple[object, ...], list[WordCategory]] = {}

    def is_punctuation(self, form: str, reading: Reading) -> bool:
        key = self._key(form, reading)
        if (found := self._is_punctuation.get(key)) is None:
            met = self._conditions.met_by(_facts(form, reading, Context()))
            found = self._is_punctuation[key] = any(met & tested == wanted for tested, wanted in self._punctuation)
        return found

    def _key(self, form: str, reading: Reading) -> tuple[object, ...]:
        """Words that the grammar does not name, and that inflect alike, get the same categories."""
        named, lemma = self._named, reading.lemma
        morphs = [part for part in reading.analysis.split("|") if part.partition("=")[2] in named]
        names = form if form in named else "", lemma if lemma in named else ""
        return *names, reading.labels, reading.layer, _classes(reading), *morphs

    def categories(self, form: str, reading: Reading, behind: int, context: Context) -> list[WordCategory]:
        """`behind` is how much more the reading weighs than the best one of its word."""
        margins = self._margins[: bisect_right(self._margins, behind)]
        key = (self._key(form, reading), context, len(margins))
        if (found := self._found.get(key)) is None:
            found = self._found[key] = self._apply(_facts(form, reading, context) | {BEHIND: list(map(str, margins))})
        return found

    def _apply(self, facts: Facts) -> list[WordCategory]:
        met = self._conditions.met_by(facts)
        for (tested, wanted), (line, effect) in self._assignments.open_to(met):
            if met & tested == wanted:
                values = line.values if effect else self._new_values(line.values, line.added, facts)
                changed, now_met = effect or self._conditions.effect(values)
                facts |= values
                met = met & ~changed | now_met
        space = self._machine.space
        base = space.nothing
        for name in facts.keys() & self._features:
            base += self._bits_of(name, *facts[name]) - (1 << space[name].shift)  # The values replace `none`.
        is_rare = any(met & tested == wanted for tested, wanted in self._rare)
        fault = next((line for (tested, wanted), line in self._errors if met & tested == wanted), None)
        error, error_marks = (fault.error, fault.marks) if fault else (None, [])
        found: dict[str, WordCategory] = {}
        for (tested, wanted), rule in self._word_rules.open_to(met):
            if met & tested == wanted and rule.name not in found:
                features = base
                for name, listed in self._new_values(rule.values, {}, facts).items():
                    features = features & ~space[name].field | self._bits_of(name, *listed)
                if space.unify(features, space.anything):  # A change may have left the word with no frame.
                    marks = rule.marks + error_marks + self._machine.preferred(rule.name, features, None)
                    found[rule.name] = WordCategory(
                        self._machine.state(rule.name, features), rule, marks, is_rare, error
                    )
        return list(found.values())

    def _change_in(self, values: dict[str, list[str]]) -> str:
        return next((name for name in values.get(FRAMES, ()) if name in self._machine.grammar.changes), "")

    def _varies(self, line: Assignment) -> bool:
        """Whether the values that the line gives depend on those that the word has."""
        return bool(line.added or self._change_in(line.values))

    def _new_values(
        self, given: dict[str, list[str]], added: dict[str, list[str]], facts: Facts
    ) -> dict[str, list[str]]:
        values = dict(given)
        if change := self._change_in(given):
            values[FRAMES] = self._machine.frames.changed_names(change, list(facts.get(FRAMES, [NONE])))
        for name, more in added.items():
            own: Sequence[str] = values.get(name) or facts.get(name, ())
            values[name] = [value for value in own if value != NONE] + more
        return values


def _classes(reading: Reading) -> tuple[str, ...]:
    """The inflection class of the last member, which is the one that inflects."""
    return (reading.members[-1].entry.word_class,) if reading.members else ()


def _facts(form: str, reading: Reading, context: Context) -> Facts:
    facts: Facts = {name: (value,) for name, value in reading.features.items()}
    morphs: dict[str, list[str]] = {f"+{label}": [""] for label in reading.labels}
    for part in reading.analysis.split("|")[1:]:
        label, _, morph = part.partition("=")
        morphs.setdefault(label, []).append(morph)
    own = {"form": (form,), "lemma": (reading.lemma,), "layer": (reading.layer,), "class": _classes(reading)}
    surroundings = {name: values for name, values in zip(Context._fields, context, strict=True) if values}
    return {**facts, **morphs, **own, "guessed": ("yes" if reading.guessed else "no",), **surroundings}

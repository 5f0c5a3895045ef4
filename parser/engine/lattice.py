"""From tokens to the lattice: every reading of every word, in each category that the grammar's word rules give it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...grammar.model import UNIT, Mark, WordRule
from ...morphology import Morphology, Reading, Token
from ...morphology.text.tokens import Marker
from .conditions import Conditions, Facts, conditions_in
from .machine import Machine
from .states import State

READING = "reading"  # the name under which the morphology's own weight counts
TAGGER = "tagger"
# What conditions can test beside a reading's features and labels.
BUILT_IN_FACTS = frozenset(["lemma", "form", "guessed", "layer", "class", "before", "after", "next", "position"])
_REMEMBERED_VALUES = 10_000


class Choice(NamedTuple):
    """One way to take a word."""

    state: State
    weight: int
    reading: Reading
    rule: WordRule
    marks: list[Mark]
    is_error: bool = False


class Word(NamedTuple):
    position: int  # among all tokens, from 1
    form: str
    readings: Sequence[Reading]
    choices: list[Choice]


class Lattice(NamedTuple):
    """Punctuation is kept apart: the rules see it only as a feature of the words beside it."""

    words: list[Word]
    punctuation: list[Word]


class _Token(NamedTuple):
    readings: Sequence[Reading]
    is_punctuation: bool
    cues: tuple[str, ...]


class _Context(NamedTuple):
    before: tuple[str, ...]
    after: tuple[str, ...]
    next: tuple[str, ...]  # the lemmas that the next word may have, of those that the grammar asks about
    position: tuple[str, ...]


_NO_CONTEXT = _Context((), (), (), ())


class LatticeBuilder:
    def __init__(self, morphology: Morphology, machine: Machine) -> None:
        self._morphology, self._machine, self._grammar = morphology, machine, machine.grammar
        self._named = {value for condition in conditions_in(self._grammar) for value in condition.values}
        self._cues = {value for c in conditions_in(self._grammar) if c.name == "next" for value in c.values}
        self._conditions = conditions = Conditions(self._grammar)
        self._assignments = [
            (conditions.test(tests), values, conditions.effect(values)) for values, tests in self._grammar.assignments
        ]
        self._word_rules = [(conditions.test(rule.conditions), rule) for rule in self._grammar.words]
        self._punctuation = [conditions.test(tests) for tests in self._grammar.punctuation]
        self._bits_of = lru_cache(_REMEMBERED_VALUES)(lambda name, *values: machine.space[name].bits(values))
        self._tokens: dict[str, _Token] = {}
        self._choices: dict[tuple[str, _Context], list[Choice]] = {}
        self._categories: dict[tuple[object, ...], list[tuple[State, WordRule, list[Mark]]]] = {}

    def build(self, tokens: Sequence[Token]) -> Lattice:
        looked_up = [self._marker(t.form) if isinstance(t, Marker) else self._look_up(t.form) for t in tokens]
        spoken = [index for index, found in enumerate(looked_up) if not found.is_punctuation]
        bounds = [-1, *spoken, len(tokens)]
        words = []
        for previous, index, following in zip(bounds, spoken, bounds[2:], strict=False):
            context = _Context(
                tuple(token.form for token in tokens[previous + 1 : index]),
                tuple(token.form for token in tokens[index + 1 : following]),
                looked_up[following].cues if following < len(tokens) else (),
                ("first",) * (previous < 0) + ("last",) * (following == len(tokens)),
            )
            form, readings = tokens[index].form, looked_up[index].readings
            if (choices := self._choices.get((form, context))) is None:
                choices = self._choices[form, context] = self._choose(form, readings, context)
                self._machine.size += 3 + 3 * len(choices)
            words.append(Word(index + 1, form, readings, choices))
        marks = [
            Word(i + 1, tokens[i].form, found.readings, []) for i, found in enumerate(looked_up) if found.is_punctuation
        ]
        return Lattice(words, marks)

    def _marker(self, form: str) -> _Token:
        """The label of an item in a list is read as a full stop would be, under its own lemma."""
        stop = self._look_up(".")
        return stop._replace(readings=[r._replace(lemma=form, analysis=form + r.analysis[1:]) for r in stop.readings])

    def _look_up(self, form: str) -> _Token:
        if (found := self._tokens.get(form)) is None:
            readings = self._morphology.analyse(form) or [_unknown(form)]
            met = self._conditions.met_by(_facts(form, readings[0], _NO_CONTEXT))
            is_punctuation = any(met & tested == wanted for tested, wanted in self._punctuation)
            cues = tuple(sorted(self._cues.intersection(reading.lemma for reading in readings)))
            found = self._tokens[form] = _Token(readings, is_punctuation, cues)
            self._machine.size += 4 + 4 * len(readings)
        return found

    def _choose(self, form: str, readings: Sequence[Reading], context: _Context) -> list[Choice]:
        choices = []
        for reading in readings:
            rarity = round((reading.weight - readings[0].weight) * UNIT)
            for state, rule, marks in self._categories_of(form, reading, context):
                all_marks = [Mark(READING, rarity), *marks] if rarity else marks
                choices.append(Choice(state, sum(mark.weight for mark in all_marks), reading, rule, all_marks))
        return choices

    def _categories_of(
        self, form: str, reading: Reading, context: _Context
    ) -> list[tuple[State, WordRule, list[Mark]]]:
        # Words that the grammar does not name, and that inflect alike, get the same categories.
        names = tuple(name if name in self._named else "" for name in (form, reading.lemma))
        morphs = tuple(part for part in reading.analysis.split("|") if part.partition("=")[2] in self._named)
        key = (names, morphs, reading.labels, reading.layer, _classes(reading), context)
        if (found := self._categories.get(key)) is None:
            found = self._categories[key] = self._apply_word_rules(_facts(form, reading, context))
        return found

    def _apply_word_rules(self, facts: Facts) -> list[tuple[State, WordRule, list[Mark]]]:
        met = self._conditions.met_by(facts)
        for (tested, wanted), values, (changed, now_met) in self._assignments:
            if met & tested == wanted:
                facts |= values
                met = met & ~changed | now_met
        space = self._machine.space
        base = space.nothing
        for name in facts.keys() & space.keys():
            base += self._bits_of(name, *facts[name]) - (1 << space[name].shift)  # in place of `none`
        found: dict[str, tuple[State, WordRule, list[Mark]]] = {}
        for (tested, wanted), rule in self._word_rules:
            if met & tested == wanted and rule.name not in found:
                features = base
                for name, listed in rule.values.items():
                    features = features & ~space[name].field | self._bits_of(name, *listed)
                marks = rule.marks + self._machine.preferred(rule.name, features, None)
                found[rule.name] = (self._machine.state(rule.name, features), rule, marks)
        return list(found.values())


def reweighed(lattice: Lattice, costs: Sequence[Mapping[str, float]]) -> Lattice:
    """Add each token's weights by UPOS. A UPOS that they do not name gets the largest."""

    def weighed(choice: Choice, by_upos: Mapping[str, float]) -> Choice:
        cost = round(by_upos.get(choice.rule.upos or choice.reading.upos, max(by_upos.values(), default=0)) * UNIT)
        return choice._replace(weight=choice.weight + cost, marks=[*choice.marks, Mark(TAGGER, cost)])

    words = [
        word._replace(choices=[weighed(choice, costs[word.position - 1]) for choice in word.choices])
        for word in lattice.words
    ]
    return lattice._replace(words=words)


def _unknown(form: str) -> Reading:
    """The reading of a token that not even the guesser can read."""
    return Reading(f"{form}|+unknown", form, 0.0, True, "unknown", ("unknown",), {"upos": "X"}, ())


def _classes(reading: Reading) -> tuple[str, ...]:
    """The inflection class of the last member, which is the one that inflects."""
    return tuple(member.entry.word_class for member in reading.members[-1:])


def _facts(form: str, reading: Reading, context: _Context) -> Facts:
    facts: Facts = {name: (value,) for name, value in reading.features.items()}
    morphs: dict[str, list[str]] = {f"+{label}": [""] for label in reading.labels}
    for part in reading.analysis.split("|")[1:]:
        label, _, morph = part.partition("=")
        morphs.setdefault(label, []).append(morph)
    own = {"form": (form,), "lemma": (reading.lemma,), "layer": (reading.layer,), "class": _classes(reading)}
    surroundings = {name: values for name, values in context._asdict().items() if values}
    return {**facts, **morphs, **own, "guessed": ("yes" if reading.guessed else "no",), **surroundings}

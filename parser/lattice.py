"""From tokens to the lattice: every reading of every word, in each category that the grammar's word rules give it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..grammar.features import NONE
from ..grammar.model import UNIT, Condition, Grammar, Mark, WordRule
from ..morphology import Morphology, Reading, Token
from .states import Machine, State

READING = "reading"  # the name under which the morphology's own weight counts
TAGGER = "tagger"
# What conditions can test beside a reading's features and labels.
BUILT_IN_FACTS = frozenset(["lemma", "form", "guessed", "layer", "class", "before", "after", "next", "position"])
_Facts = dict[str, Sequence[str]]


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
        self._tokens: dict[str, _Token] = {}
        self._choices: dict[tuple[str, _Context], list[Choice]] = {}
        self._categories: dict[tuple[object, ...], list[tuple[State, WordRule, list[Mark]]]] = {}

    def build(self, tokens: Sequence[Token]) -> Lattice:
        looked_up = [self._look_up(token.form) for token in tokens]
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

    def _look_up(self, form: str) -> _Token:
        if (found := self._tokens.get(form)) is None:
            readings = self._morphology.analyse(form) or [_unknown(form)]
            facts = _facts(form, readings[0], _NO_CONTEXT)
            is_punctuation = any(_hold(tests, facts) for tests in self._grammar.punctuation)
            cues = tuple(sorted(self._cues.intersection(reading.lemma for reading in readings)))
            found = self._tokens[form] = _Token(readings, is_punctuation, cues)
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

    def _apply_word_rules(self, facts: _Facts) -> list[tuple[State, WordRule, list[Mark]]]:
        for values, conditions in self._grammar.assignments:
            if _hold(conditions, facts):
                facts |= values
        space = self._machine.space
        base = sum(feature.bits(facts.get(name, (NONE,))) for name, feature in space.items())
        found: dict[str, tuple[State, WordRule, list[Mark]]] = {}
        for rule in self._grammar.words:
            if rule.name not in found and _hold(rule.conditions, facts):
                features = base
                for name, listed in rule.values.items():
                    features = features & ~space[name].field | space[name].bits(listed)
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


def conditions_in(grammar: Grammar) -> list[Condition]:
    groups = [
        *(a.conditions for a in grammar.assignments),
        *(w.conditions for w in grammar.words),
        *grammar.punctuation,
    ]
    return [condition for group in groups for condition in group]


def _unknown(form: str) -> Reading:
    """The reading of a token that not even the guesser can read."""
    return Reading(f"{form}|+unknown", form, 0.0, True, "unknown", ("unknown",), {"upos": "X"}, ())


def _classes(reading: Reading) -> tuple[str, ...]:
    """The inflection class of the last member, which is the one that inflects."""
    return tuple(member.entry.word_class for member in reading.members[-1:])


def _facts(form: str, reading: Reading, context: _Context) -> _Facts:
    facts: _Facts = {name: (value,) for name, value in reading.features.items()}
    morphs: dict[str, list[str]] = {f"+{label}": [""] for label in reading.labels}
    for part in reading.analysis.split("|")[1:]:
        label, _, morph = part.partition("=")
        morphs.setdefault(label, []).append(morph)
    own = {"form": (form,), "lemma": (reading.lemma,), "layer": (reading.layer,), "class": _classes(reading)}
    surroundings = {name: values for name, values in context._asdict().items() if values}
    return {**facts, **morphs, **own, "guessed": ("yes" if reading.guessed else "no",), **surroundings}


def _hold(conditions: list[Condition], facts: _Facts) -> bool:
    for name, values, negated, _ in conditions:
        if values:
            met = False
            for value in facts.get(name, (NONE,)):
                met = met or value in values
        else:
            met = name in facts
        if met == negated:
            return False
    return True

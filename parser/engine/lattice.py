"""From tokens to the lattice: every reading of every word, in each category that the grammar's word rules give it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...grammar.features import TWIN_VALUES
from ...grammar.model import UNIT, Error, Mark, WordRule
from ...morphology import Morphology, Reading, Token
from ...morphology.text.tokens import Marker
from .conditions import conditions_in
from .machine import Machine
from .states import State
from .word_rules import Context, WordRules

READING = "reading"  # The name under which the morphology's own weight counts.
TAGGER = "tagger"


class Choice(NamedTuple):
    """One way to take a word."""

    state: State
    weight: int
    reading: Reading
    rule: WordRule
    marks: list[Mark]
    is_error: bool = False
    rarity: int = 0  # The number of rare marks.
    error: Error | None = None


class Word(NamedTuple):
    position: int  # Its place among all tokens, counted from 1.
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
    as_previous: tuple[str, ...]  # Those of its lemmas that a `previous=` condition names.
    as_next: tuple[str, ...]
    starts: tuple[str, ...]  # Those of its beginnings that a `next_starts=` condition names.


class LatticeBuilder:
    def __init__(self, morphology: Morphology, machine: Machine) -> None:
        self._morphology, self._machine, self._grammar = morphology, machine, machine.grammar
        self._rules = WordRules(machine)
        conditions = conditions_in(self._grammar)
        self._previous = {value for c in conditions if c.name == "previous" for value in c.values}
        self._next = {value for c in conditions if c.name == "next" for value in c.values}
        self._starts = sorted({value for c in conditions if c.name == "next_starts" for value in c.values})
        self._tokens: dict[str, _Token] = {}
        self._choices: dict[tuple[str, Context], list[Choice]] = {}

    def build(self, tokens: Sequence[Token]) -> Lattice:
        looked_up = [self._marker(t.form) if isinstance(t, Marker) else self._look_up(t.form) for t in tokens]
        spoken = [index for index, found in enumerate(looked_up) if not found.is_punctuation]
        bounds = [-1, *spoken, len(tokens)]
        words = []
        for previous, index, following in zip(bounds, spoken, bounds[2:], strict=False):
            context = Context(
                tuple(token.form for token in tokens[previous + 1 : index]),
                tuple(token.form for token in tokens[index + 1 : following]),
                looked_up[previous].as_previous if previous >= 0 else (),
                looked_up[following].as_next if following < len(tokens) else (),
                looked_up[following].starts if following < len(tokens) else (),
                ("first",) * (previous < 0) + ("last",) * (following == len(tokens)),
            )
            form, readings = tokens[index].form, looked_up[index].readings
            if (choices := self._choices.get((form, context))) is None:
                choices = self._choices[form, context] = self._choose(form, readings, context)
                self._machine.size += 3 + 3 * len(choices)
            words.append(Word(index + 1, form, readings, choices))
        for feature, reach in self._grammar.twins.items():
            self._number_twins(words, feature, reach or len(words))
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
            lemmas = {reading.lemma for reading in readings}
            cues = tuple(sorted(self._previous & lemmas)), tuple(sorted(self._next & lemmas))
            starts = tuple(start for start in self._starts if form.startswith(start))
            found = self._tokens[form] = _Token(readings, self._rules.is_punctuation(form, readings[0]), *cues, starts)
            self._machine.size += 4 + 4 * len(readings)
        return found

    def _choose(self, form: str, readings: Sequence[Reading], context: Context) -> list[Choice]:
        choices = []
        for reading in readings:
            behind = round((reading.weight - readings[0].weight) * UNIT)
            for state, rule, marks, is_rare, error in self._rules.categories(form, reading, behind, context):
                if behind or is_rare:
                    marks = [Mark(READING, behind, rare=is_rare), *marks]
                weight, rarity = sum([mark.weight for mark in marks]), sum([mark.rare for mark in marks])
                choices.append(Choice(state, weight, reading, rule, marks, error is not None, rarity, error))
        return choices

    def _number_twins(self, words: list[Word], name: str, reach: int) -> None:
        """Give one value of `lemma` or `form` to the words that repeat each other; see grammar/twins.py."""
        feature, categories = self._machine.space[name], self._grammar.categories
        field = feature.field

        def key_of(word: Word, choice: Choice) -> str:
            if not categories[choice.state.category].carried & field:
                return ""
            return choice.reading.lemma if name == "lemma" else word.form

        runs: dict[str, list[list[int]]] = {}  # For each lemma or form, the groups of words within reach of each other.
        for index, word in enumerate(words):
            for key in dict.fromkeys([key_of(word, choice) for choice in word.choices]):
                groups = runs.setdefault(key, [])
                if groups and index - groups[-1][-1] <= reach:
                    groups[-1].append(index)
                else:
                    groups.append([index])
        twins = [(key, group) for key, groups in runs.items() for group in groups if key and len(group) > 1]
        # The closest twins are served first, in case the values run out.
        twins.sort(key=lambda twin: min(after - before for before, after in pairwise(twin[1])))
        users: dict[str, list[int]] = {value: [] for value in TWIN_VALUES} if twins else {}
        for key, group in twins:
            free = (v for v, used in users.items() if all(abs(a - b) > reach for a in used for b in group))
            if value := next(free, None):
                users[value] += group
                for index in group:
                    choices = [
                        self._with_field(choice, field, feature.bits([value]))
                        if key_of(words[index], choice) == key
                        else choice
                        for choice in words[index].choices
                    ]
                    words[index] = words[index]._replace(choices=choices)

    def _with_field(self, choice: Choice, field: int, bits: int) -> Choice:
        return choice._replace(state=self._machine.state(choice.state.category, choice.state.features & ~field | bits))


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

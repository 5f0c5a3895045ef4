"""The slips that writers make, with their weights from tools/spell.toml, and the words that a slip could hide."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, permutations
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...compiler.notation.sections import Section
from ...compiler.notation.shapes import compile_shape
from ...model import Model
from ...text.script import HIATUS, Script
from ...transducers.automaton import Automaton, Prefix
from ..conditions import Condition
from .regularised import ModelWord

FORMAT = 2
_Settings = TypeVar("_Settings", "Weights", "Doubt", "Near", "Evidence", "Sure")
_NO_LIMIT = 99.0
Candidates = Iterator[tuple[str, float]]  # Spellings, each with the weight of its slip.


class Weights(NamedTuple):
    """These are on the scale of readings' weights. Each is named for what the writer did."""

    missing_letter: float = 0.6
    extra_letter: float = 0.9
    doubled_letter: float = 0.4
    swapped_letters: float = 0.5
    wrong_vowel: float = 0.7
    wrong_consonant: float = 0.8
    wrong_letter: float = 1.2
    missing_space: float = 1.5
    second_slip: float = 0.5
    regularised: float = 1.0  # The whole weight of an irregular form, where the writer made a regular one.


class Doubt(NamedTuple):
    """A word that the lexicon analyses is doubted above `weight`, if a suggestion is lighter by `margin`."""

    weight: float = 4.0
    margin: float = 1.5
    member: int = 4  # A compound whose words all have this many sounds is doubted only for a light slip,
    slip: float = 0.3  # which is one that weighs no more than this.
    rival: float = _NO_LIMIT  # Unless the slip is a confusion, the suggestion must also be lighter than this.
    confusion: float = _NO_LIMIT  # The heaviest slip that counts as a confusion.


class Near(NamedTuple):
    """An unknown word is misspelt if a suggestion is lighter than `weight` plus `per_sound` for each of its sounds."""

    weight: float = _NO_LIMIT
    per_sound: float = 0.0
    most: float = _NO_LIMIT
    confusion: float = 0.0  # What a suggestion may weigh more, if the slip is a confusion.
    short: int = 0  # A word with fewer sounds than this gets no such allowance.


class Evidence(NamedTuple):
    """What speaks for an unknown word being a name or a loan. A suggestion must be lighter by the sum."""

    guessed: float = 0.0  # The guesser's best reading is a proper noun.
    in_name: float = 0.0  # The words around it make it a name.
    beside: float = 0.0  # The word before or after it is a name.
    recurring: float = 0.0  # The text has it with other endings too.
    repeated: float = 0.0  # The text has it more than once.


class Sure(NamedTuple):
    """A suggestion for an unknown word is sure if its slip is no heavier than `slip`, and it leads by `lead`."""

    slip: float = 0.0
    lead: float = _NO_LIMIT
    sounds: int = 0  # A word with fewer sounds than this is too like too many others.


class WordShape(NamedTuple):
    pattern: re.Pattern[str]  # It is matched against sounds.
    weight: float


class Slips:
    """The contents of tools/spell.toml."""

    def __init__(self, path: Path, model: Model) -> None:
        keys = "format models weights doubt near evidence sure spared labels confusion foreign malformed"
        top = Section.read(path, FORMAT, keys)
        self._script = script = model.script
        self.weights, self.doubt = _table(top, "weights", Weights), _table(top, "doubt", Doubt)
        self.near, self.sure = _table(top, "near", Near), _table(top, "sure", Sure)
        self.evidence = _table(top, "evidence", Evidence)
        self.spared = Condition.read(top, "spared", model)
        labels = top.section("labels", " ".join(model.labels))
        self.label_weights = {name: weight for name in model.labels if (weight := labels.get(name, 0.0))}
        self.models = [_model_word(text, script) for text in top.texts("models")]
        self._confusions = [pair for row in top.sections("confusion", "between weight") for pair in _pairs(row, script)]
        self._foreign = list(_shapes(top, "foreign", script))
        self._malformed = list(_shapes(top, "malformed", script))
        top.problems.raise_errors()

    def foreign_shapes(self, spellings: Iterable[str]) -> set[WordShape]:
        """The foreign shapes that any of the spellings has."""
        sounds = list(map(self._script.to_sounds, spellings))
        return {shape for shape in self._foreign if any(map(shape.pattern.search, sounds))}

    def is_malformed(self, word: str) -> bool:
        """Whether the word has a shape that not even a name can have."""
        sounds = self._script.to_sounds(word)
        return any(shape.pattern.search(sounds) for shape in self._malformed)

    def confused(self, word: str) -> Candidates:
        sounds = self._script.to_sounds(word)
        for written, meant, weight in self._confusions:
            at = sounds.find(written)
            while at >= 0:
                yield self._script.from_sounds(sounds[:at] + meant + sounds[at + len(written) :]), weight
                at = sounds.find(written, at + 1)

    def rearranged(self, word: str) -> Candidates:
        """The word with something dropped or swapped, or a sign changed: few enough to look each one up."""
        weights, script = self.weights, self._script
        letters = script.letters(word)
        for parts, surcharge in ((letters, 0.0), (list(word), weights.second_slip / 2)):
            for at, part in enumerate(parts):
                before, after = "".join(parts[:at]), parts[at + 1 :]
                dropped = weights.doubled_letter if after[:1] == [part] else weights.extra_letter
                yield before + "".join(after), dropped + surcharge
                if after:
                    yield "".join([before, after[0], part, *after[1:]]), weights.swapped_letters + surcharge
        for at, letter in enumerate(letters):
            if letter[0] in script.consonants:
                before, rest = "".join(letters[:at]), "".join(letters[at + 1 :])
                for sign in (*script.vowels.values(), script.virama):
                    yield before + letter[0] + sign + rest, weights.wrong_vowel
                yield before + letter[0] + script.virama + letter + rest, weights.missing_letter

    def mistyped(self, word: str) -> Candidates:
        """The word with one key put right, where that parts a letter in two or makes one of two."""
        script, weight = self._script, self.weights.wrong_letter
        signs = [sign for sign in (*script.vowels.values(), script.virama) if sign]
        for at, character in enumerate(word):
            before, after = word[:at], word[at + 1 :]
            if character in signs:
                for consonant in script.consonants:
                    yield before + consonant + character + after, self.weights.wrong_consonant
                    yield before + consonant + after, weight
            if before and before[-1] in script.consonants and character not in signs:
                yield from ((before + sign + after, weight) for sign in signs)

    def completed(self, word: str, automaton: Automaton) -> Candidates:
        """The automaton's words that have one letter more than this one, or one other letter."""
        script = self._script
        letters = self._parts(word)
        # Each is read after the one before, so that a vowel written after a dead consonant stays apart from it.
        sounds = [
            HIATUS * (HIATUS in script.to_sounds(before + letter)) + script.to_sounds(letter)
            for before, letter in pairwise(["", *letters])
        ]
        prefix: Prefix | None = automaton.start
        for at in range(len(letters) + 1):
            if prefix is None:
                return
            before, here = "".join(sounds[:at]), "".join(sounds[at : at + 1]).removeprefix(HIATUS)
            rest = "".join(sounds[at + 1 :])
            after_here = rest.removeprefix(HIATUS)
            for letter, after in automaton.letters(prefix):
                if automaton.accepts(after, here + rest):
                    yield script.from_sounds(before + letter + here + rest), self.weights.missing_letter
                if here and automaton.accepts(after, after_here):
                    yield script.from_sounds(before + letter + after_here), self._replacing(here, letter)
            prefix = automaton.walk(prefix, "".join(sounds[at : at + 1]))

    def _parts(self, word: str) -> list[str]:
        """The word's letters, where a sign that has lost its consonant counts as one."""
        parts: list[str] = []
        for letter in self._script.letters(word):
            size = 2 if letter[0] in self._script.consonants else 1
            parts += [letter[:size], *letter[size:]]
        return parts

    def _replacing(self, written: str, meant: str) -> float:
        """The weight of one letter for another. Both are given as sounds."""
        vowels = self._script.vowels
        if written[0] == meant[0] or (written in vowels and meant in vowels):
            return self.weights.wrong_vowel
        same_vowel = written[1:] == meant[1:] and written not in vowels and meant not in vowels
        return self.weights.wrong_consonant if same_vowel else self.weights.wrong_letter


def _table(top: Section, key: str, record: type[_Settings]) -> _Settings:
    section = top.section(key, " ".join(record._fields))
    return record(*(section.get(*item) for item in record._field_defaults.items()))


def _shapes(top: Section, key: str, script: Script) -> Iterator[WordShape]:
    for row in top.sections(key, "shape weight"):
        with top.problems.collecting():
            pattern, _ = compile_shape(row.required("shape"), script, row.place("shape"))
            yield WordShape(re.compile(pattern), row.get("weight", 0.0))


def _model_word(text: str, script: Script) -> ModelWord:
    """A hyphen stands before the part of the word that an ending takes the place of."""
    stem, _, dropped = map(script.to_sounds, script.normalise(text).partition("-"))
    return ModelWord(script.from_sounds(stem + dropped), stem, dropped)


def _pairs(row: Section, script: Script) -> Iterator[tuple[str, str, float]]:
    """What is written, what is meant, and the weight, for every pair in a [[confusion]] table."""
    weight = row.get("weight", 0.0)
    for group in row.texts("between"):
        members = [script.to_sounds(script.normalise(member)) for member in group.split()]
        if len(members) < 2 or not all(map(script.alphabet.issuperset, members)):
            hint = "Write consonants with their virama, and vowels as full letters."
            row.error("between", f"'{group}' must be two or more spellings with spaces between", hint)
        yield from ((written, meant, weight) for written, meant in permutations(members, 2))

"""The slips that writers make, with their weights from tools/spell.toml, and the words that a slip could hide."""

from collections.abc import Iterator
from itertools import pairwise, permutations
from pathlib import Path
from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...model import Model
from ...text.script import HIATUS
from ...transducers.automaton import Automaton, Prefix

FORMAT = 1
Candidates = Iterator[tuple[str, float]]  # spellings, each with the weight of its slip


class Weights(NamedTuple):
    """On the scale of readings' weights. Each is named for what the writer did."""

    missing_letter: float = 0.6
    extra_letter: float = 0.9
    doubled_letter: float = 0.4
    swapped_letters: float = 0.5
    wrong_vowel: float = 0.7
    wrong_consonant: float = 0.8
    wrong_letter: float = 1.2
    missing_space: float = 1.5
    second_slip: float = 0.5


class Doubt(NamedTuple):
    """A word that the lexicon analyses is doubted above `weight`, if a suggestion is lighter by `margin`."""

    weight: float = 4.0
    margin: float = 1.5
    member: int = 4  # sounds: a compound of words this long is doubted only for a confusion


class Slips:
    def __init__(self, path: Path, model: Model) -> None:
        top = Section.read(path, FORMAT, "format weights doubt labels confusion")
        weights, doubt = (
            top.section("weights", " ".join(Weights._fields)),
            top.section("doubt", " ".join(Doubt._fields)),
        )
        self.weights = Weights(*(weights.get(*item) for item in Weights._field_defaults.items()))
        self.doubt = Doubt(*(doubt.get(*item) for item in Doubt._field_defaults.items()))
        labels = top.section("labels", " ".join(model.labels))
        self.label_weights = {name: weight for name in model.labels if (weight := labels.get(name, 0.0))}
        self._script = script = model.script
        self._confusions: list[tuple[str, str, float]] = []
        for row in top.sections("confusion", "between weight"):
            weight = row.get("weight", 0.0)
            for group in row.texts("between"):
                members = [script.normalise(member) for member in group.split()]
                if len(members) < 2 or not all(script.alphabet.issuperset(script.to_sounds(m)) for m in members):
                    hint = "Write consonants with their virama, and vowels as full letters."
                    row.error("between", f"'{group}' must be two or more spellings with spaces between", hint)
                self._confusions += [(a, b, weight) for a, b in permutations(map(script.to_sounds, members), 2)]
        top.problems.raise_errors()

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
        """Both are a letter's sounds."""
        vowels = self._script.vowels
        if written[0] == meant[0] or (written in vowels and meant in vowels):
            return self.weights.wrong_vowel
        same_vowel = written[1:] == meant[1:] and written not in vowels and meant not in vowels
        return self.weights.wrong_consonant if same_vowel else self.weights.wrong_letter

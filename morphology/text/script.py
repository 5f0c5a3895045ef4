"""A writing system, read from script.toml: normal spelling, letters, and sounds.

Transducers work on *sounds*: consonants and vowels held apart, one character each, so that a rule
about a consonant need not list every letter that contains it. A script with no virama is an alphabet,
whose letters are its sounds already.
"""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

# Stands between a dead consonant and a written-out vowel, which would otherwise join into one letter.
HIATUS = "'"
_INHERENT, _REPLACES_INHERENT = "\x01", "\x02"
INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_DROP_INVISIBLE = str.maketrans(dict.fromkeys(INVISIBLE))


@dataclass(frozen=True)
class Script:
    consonants: str
    vowels: dict[
        str, str
    ]  # each vowel letter with its sign; the inherent vowel has none, and in an alphabet it is the letter
    virama: str
    others: str = ""
    sets: dict[str, list[str]] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)
    repairs: dict[str, str] = field(default_factory=dict)
    abbreviations: list[str] = field(default_factory=list)

    def normalise(self, text: str) -> str:
        """The one spelling of text that can be typed in several ways that look alike."""
        if not self._is_plain(text):
            text = self.joined(text).translate(_DROP_INVISIBLE)
        text = unicodedata.normalize("NFC", text)
        for variant, standard in self.spellings.items():
            if variant in text:
                text = text.replace(variant, standard)
        return text

    def joined(self, text: str) -> str:
        """The text with letters that are typed with a zero-width joiner in their normal spelling."""
        for variant, standard in self._spellings_with_joiners:
            text = text.replace(variant, standard)
        return text

    def repaired(self, word: str) -> str:
        """The word without capitals or common typing slips. A right word can change too, so try it as it is first."""
        for slip, meant in self.repairs.items():
            word = word.replace(slip, meant)
        return word if self.virama else word.lower()

    def is_native(self, word: str) -> bool:
        """Whether the word has nothing but this script's letters."""
        return self._is_plain(word) is not None

    def letters(self, word: str) -> list[str]:
        """The word's written letters: a consonant stays with its vowel sign or virama."""
        return self._letter.findall(word)

    def to_sounds(self, text: str) -> str:
        if not self.virama:
            return text
        text = self._hiatus.sub(HIATUS, text).translate(self._apart)
        return text.replace(_INHERENT + _REPLACES_INHERENT, "").replace(_INHERENT, self._inherent)

    def from_sounds(self, sounds: str) -> str:
        if not self.virama:
            return sounds
        letter_of = self.letter_of_sounds
        return self._syllable.sub(lambda match: letter_of[match[0]], sounds)

    @cached_property
    def sound_sets(self) -> dict[str, list[str]]:
        """The named sets that spelling rules and stem shapes can use."""
        named = {name: [self.to_sounds(member) for member in members] for name, members in self.sets.items()}
        basic = {"Consonant": list(self.consonants), "Vowel": list(self.vowels)}
        return {**basic, "Sound": [*self.consonants, *self.vowels, *self.others], **named}

    @cached_property
    def alphabet(self) -> frozenset[str]:
        """Every symbol that a stem may contain."""
        return frozenset(HIATUS).union(*self.sound_sets.values())

    @cached_property
    def letter_of_sounds(self) -> dict[str, str]:
        signs = {**self.vowels, "": self.virama, HIATUS: self.virama}
        return {consonant + vowel: consonant + sign for consonant in self.consonants for vowel, sign in signs.items()}

    @cached_property
    def _spellings_with_joiners(self) -> list[tuple[str, str]]:
        return [pair for pair in self.spellings.items() if not set(pair[0]).isdisjoint(INVISIBLE)]

    @cached_property
    def _inherent(self) -> str:
        return next((vowel for vowel, sign in self.vowels.items() if not sign), "")

    @cached_property
    def _apart(self) -> dict[int, str]:
        table = {consonant: consonant + _INHERENT for consonant in self.consonants}
        table |= {sign: _REPLACES_INHERENT + vowel for vowel, sign in self.vowels.items() if sign}
        return str.maketrans(table | {self.virama: _REPLACES_INHERENT})

    @cached_property
    def _signs(self) -> str:
        return "".join(self.vowels.values()) + self.virama

    @cached_property
    def _hiatus(self) -> re.Pattern[str]:
        return re.compile(f"(?<={self.virama})(?=[{''.join(self.vowels)}])")

    @cached_property
    def _syllable(self) -> re.Pattern[str]:
        return re.compile(f"[{self.consonants}][{''.join(self.vowels)}{HIATUS}]?")

    @cached_property
    def _letter(self) -> re.Pattern[str]:
        symbols = self._signs + self.others
        marks = "".join(symbol for symbol in symbols if unicodedata.category(symbol).startswith("M"))
        return re.compile(f".[{marks}]*" if marks else ".", re.DOTALL)

    @cached_property
    def _plain(self) -> re.Pattern[str]:
        return re.compile(f"[{self.consonants}{''.join(self.vowels)}{self._signs}{self.others}]+")

    def _is_plain(self, text: str) -> re.Match[str] | None:
        return self._plain.fullmatch(text)

"""Exact romanisations, in which no two letters are spelt alike, and reading them from transliteration.toml."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...core.errors import Problems, mistake
from ...core.files import place_of, read_toml
from .script import Script

FILE, FORMAT = "transliteration.toml", 1
LATIN = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0300-\u036f\u1e00-\u1eff"
LATIN_LETTER = re.compile(f"[{LATIN}]")


def _longest_of(choices: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(choices, key=len, reverse=True)))


def _any_of(texts: Iterable[str]) -> str:
    return re.escape("".join(sorted(set("".join(texts)))))


class Scheme:
    """One romanisation. `spellings` has every written letter, no two alike; `finals` replace them at a word's end."""

    def __init__(
        self, name: str, title: str, separator: str, spellings: dict[str, str], finals: dict[str, str]
    ) -> None:
        self.name, self.title, self._separator = name, title, separator
        self._latin_of, self._finals = spellings, finals
        self._final_native_of = {latin: native for native, latin in finals.items()}
        self._final = re.compile(
            f"({_longest_of(self._final_native_of) or '(?!)'})(?!{re.escape(separator)}?[{LATIN}])"
        )
        self._native_of = {latin: native for native, latin in spellings.items()}
        self._has_capitals = any(map(str.isupper, "".join(self._native_of)))
        self._longest = max(map(len, self._native_of))
        self._letter = re.compile(f"{_longest_of(spellings)}|.")
        marks = _any_of(self._native_of)
        between = re.escape(separator)
        # What follows a word comes with it, since a quotation mark could be read as part of its last letter.
        self._native_word = re.compile(f"([{_any_of(spellings)}]+)(?=(.?))")
        self._misread = re.compile(rf"[{LATIN}]+|\{{|{between}(?=\S)")
        self._latin_word = re.compile(rf"\{{([^}}]+)\}}|[{LATIN}{marks}](?:{between}?[{LATIN}{marks}])*")
        self._spell = lru_cache(maxsize=50_000)(self._spell_word)

    def romanise(self, text: str, *, exact: bool = False) -> str:
        """Any text, with the script's letters in Latin ones and the rest as it was.

        With `exact`, what was Latin already goes in braces, so that `to_native` gives the same text back.
        """
        text = unicodedata.normalize("NFC", text)
        if exact:
            text = self._misread.sub(r"{\g<0>}", text)
        return self._native_word.sub(lambda match: self._spell(match[1], match[2]), text)

    def to_native(self, text: str) -> str:
        """Romanised text in the script. A word in braces, or one that the scheme cannot spell, stays Latin."""
        return self._latin_word.sub(lambda match: match[1] or self._read_word(match[0]), text)

    def _spell_word(self, word: str, following: str) -> str:
        pieces: list[str] = []
        ahead = following
        for letter in reversed(self._letter.findall(word)):
            latin = (not pieces and self._finals.get(letter)) or self._latin_of.get(letter, letter)
            if len(self._spelling_at(latin + ahead, 0)) > len(latin):
                latin += self._separator
            pieces.append(latin)
            ahead = (latin + ahead)[: self._longest]
        return "".join(reversed(pieces))

    def _spelling_at(self, text: str, start: int) -> str:
        candidates = (text[start : start + size] for size in range(self._longest, 0, -1))
        return next((candidate for candidate in candidates if candidate in self._native_of), "")

    def _read_word(self, word: str) -> str:
        text = word.lower() if not self._has_capitals and word[1:].islower() else word
        letters: list[str] = []
        position = 0
        while position < len(text):
            spelling, native_of = self._spelling_at(text, position), self._native_of
            if (final := self._final.match(text, position)) and len(final[1]) >= len(spelling):
                spelling, native_of = final[1], self._final_native_of
            if spelling:
                letters.append(native_of[spelling])
                position += len(spelling)
                position += text.startswith(self._separator, position)
            elif LATIN_LETTER.match(text, position):
                return word
            else:
                letters.append(text[position])
                position += 1
        return "".join(letters)


def read_schemes(path: Path, script: Script) -> dict[str, Scheme]:
    problems, schemes = Problems(), {}
    for name, table in read_toml(path, FORMAT).items():
        if name != "format":
            with problems.collecting():
                schemes[name] = _read_scheme(path, name, table, script)
    problems.raise_errors()
    return schemes


def _read_scheme(path: Path, name: str, table: Any, script: Script) -> Scheme:
    letters = table.get("letters") if isinstance(table, dict) else None
    if not isinstance(letters, dict):
        raise mistake(place_of(path, name), f"'{name}' has no letters", f"List them under [{name}.letters].")
    finals = table.get("final", {})
    if not isinstance(finals, dict):
        raise mistake(place_of(path, "final"), f"'final' must be a table, under [{name}.final]")
    for native, latin in [*letters.items(), *finals.items()]:
        if not (native and isinstance(latin, str) and LATIN_LETTER.match(latin) and not re.search(r"[\s{}]", latin)):
            hint = "Begin it with a Latin letter, and use no space or brace."
            raise mistake(place_of(path, f'"{native}"'), f"'{name}' has no usable spelling for {native}", hint)
    if not script.virama:  # an alphabet's capitals follow its small letters
        letters = {native.capitalize(): latin.capitalize() for native, latin in letters.items()} | letters
    needed = [*script.vowels, *(consonant + script.virama for consonant in script.consonants), *script.others]
    if missing := [letter for letter in needed if letter not in letters]:
        raise mistake(
            place_of(path, f"[{name}"), f"'{name}' does not spell {' '.join(missing)}", "Add a line for each."
        )
    spellings = {
        consonant + sign: letters[consonant + script.virama] + letters[vowel]
        for consonant in script.consonants
        for vowel, sign in script.vowels.items()
    } | letters
    for spelt in (spellings, spellings | finals):
        if shared := sorted((latin for latin, uses in Counter(spelt.values()).items() if uses > 1), key=len):
            alike = " and ".join(native for native, latin in spelt.items() if latin == shared[0])
            message = f"'{name}' spells both {alike} as {shared[0]}"
            raise mistake(place_of(path, f'"{shared[0]}"'), message, "Tell them apart, so that text can be read back.")
    separator = table.get("separator", ":")
    if not isinstance(separator, str) or len(separator) != 1 or separator in "{}" + "".join(spellings.values()):
        hint = "Choose one character that is in no spelling, and not a brace."
        raise mistake(place_of(path, "separator"), f"'{name}' cannot use this separator", hint)
    return Scheme(name, str(table.get("title", name)), separator, spellings, finals)

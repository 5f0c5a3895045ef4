"""The script in Latin letters and back, by the tables in a morphology folder's transliteration.toml."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...core.errors import PattaraiError, Problems, did_you_mean, mistake
from ...core.files import place_of, read_toml
from ..morphology import Morphology
from .script import Script
from .typed import Spelling, Typed, TypedWord

FILE, FORMAT = "transliteration.toml", 1
EVERYDAY = "everyday"  # the name under which a user asks for everyday spelling, which can be read but not written
_LATIN = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0300-\u036f\u1e00-\u1eff"
_LATIN_LETTER = re.compile(f"[{_LATIN}]")
# In what users type, these are never romanised: web and mail addresses, and the labels of an analysis.
_NEVER_ROMANISED = re.compile(r"((?:https?://|www\.)\S+|[\w.+-]{1,64}@[\w-]+\.[\w.-]+|\+[A-Za-z0-9_.-]+)")
_TYPED_WORD = re.compile(rf"{_NEVER_ROMANISED.pattern}|\{{(?P<kept>[^}}]+)\}}|(?P<word>[{_LATIN}]+(?:'[{_LATIN}]+)*)")
_NOTATION = re.compile(r"[|=*]")  # an analysis or a search pattern, whose pieces are no words
# A diacritic, or an apostrophe or capital inside a word, tells of a scheme. Everyday spelling then needs a longer lead.
_SCHEME_SIGN = re.compile(r"[^\x00-\x7f]|[a-z]['A-Z:]")
_LEAD, _LEAD_OVER_SIGNS = 1.0, 3.0
# Known words were found by chance if their mean weight is over this share of the limit in typing.toml.
_BY_CHANCE, _BY_CHANCE_AMONG_FOREIGN = 0.45, 0.22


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
            f"({_longest_of(self._final_native_of) or '(?!)'})(?!{re.escape(separator)}?[{_LATIN}])"
        )
        self._native_of = {latin: native for native, latin in spellings.items()}
        self._has_capitals = any(map(str.isupper, "".join(self._native_of)))
        self._longest = max(map(len, self._native_of))
        self._letter = re.compile(f"{_longest_of(spellings)}|.")
        marks = _any_of(self._native_of)
        between = re.escape(separator)
        # What follows a word comes with it, since a quotation mark could be read as part of its last letter.
        self._native_word = re.compile(f"([{_any_of(spellings)}]+)(?=(.?))")
        self._misread = re.compile(rf"[{_LATIN}]+|\{{|{between}(?=\S)")
        self._latin_word = re.compile(rf"\{{([^}}]+)\}}|[{_LATIN}{marks}](?:{between}?[{_LATIN}{marks}])*")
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
            elif _LATIN_LETTER.match(text, position):
                return word
            else:
                letters.append(text[position])
                position += 1
        return "".join(letters)


class Transliteration:
    """A language's schemes by name, read afresh from its folder. With no such file there are none."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._path = morphology, morphology.folder / FILE
        self.schemes = _read_schemes(self._path, morphology.model.script) if self._path.is_file() else {}

    def scheme(self, name: str) -> Scheme:
        if not self.schemes:
            raise PattaraiError(f"{self._path}: this language has no romanisation. Describe one in this file.")
        if name == EVERYDAY and name not in self.schemes:
            raise PattaraiError(f"Everyday spelling can only be read. To write, there are: {', '.join(self.schemes)}.")
        if name not in self.schemes:
            hint = did_you_mean(name, self.schemes, f"There are: {', '.join(self.schemes)}.")
            raise PattaraiError(f"There is no romanisation called '{name}'. {hint}")
        return self.schemes[name]

    def read(self, text: str, scheme: Scheme | None) -> str:
        """A line of input, in the script. If it has any of the script's letters, its Latin words are foreign."""
        if scheme is None or not may_be_romanised(text, self._morphology.model.script):
            return text
        pieces = _NEVER_ROMANISED.split(unicodedata.normalize("NFC", text))
        pieces[::2] = map(scheme.to_native, pieces[::2])
        return "".join(pieces)

    def detect(self, text: str, preferred: Scheme | None = None) -> Scheme | None:
        """The scheme in which the lexicon knows most of the words, if that is at least half; else `preferred`."""
        if not may_be_romanised(text, self._morphology.model.script):
            return preferred
        schemes = sorted(self.schemes.values(), key=lambda scheme: scheme is not preferred)
        shares = {scheme: self._share_known(self.read(text, scheme)) for scheme in schemes}
        best = max(shares, key=shares.__getitem__, default=None)
        return best if best and shares[best] >= 0.5 else preferred

    def read_typed(self, text: str, preferred: Scheme | None = None) -> str:
        """What a user typed, in the script, whichever scheme it is in. With none `preferred`, it need be in none."""
        return self.interpret(text, preferred).text

    def interpret(self, text: str, preferred: Scheme | None = None) -> Typed:
        """`read_typed`, with how the text was read and what else its words may be."""
        if not may_be_romanised(text, self._morphology.model.script):
            return Typed(text)
        scheme = self.detect(text, preferred)
        strict = Typed(self.read(text, scheme), scheme.title) if scheme else Typed(text)
        if preferred or _NOTATION.search(text) or not (everyday := self._morphology.everyday):
            return strict
        weights = self._weights(strict.text, everyday.limit)
        lead = _LEAD_OVER_SIGNS if _SCHEME_SIGN.search(text) and max(weights, default=0) < everyday.limit else _LEAD
        if sum(weights) <= lead:
            return strict
        loose = self.read_everyday(text)
        counted = [word.spellings[0].weight for word in loose.words if loose.source[word.start] != "{"]
        known = [weight for weight in counted if weight < everyday.limit]
        has_foreign = not everyday.foreign.isdisjoint(
            re.findall("[a-z]+", _NEVER_ROMANISED.sub("", loose.text.lower()))
        )
        most = everyday.limit * (_BY_CHANCE_AMONG_FOREIGN if has_foreign else _BY_CHANCE)
        is_likely = 2 * len(known) >= len(counted) > 0 and sum(known) <= most * len(known)
        kept = everyday.limit * (len(weights) - len(counted))
        return loose if is_likely and sum(counted) + max(kept, 0) + lead < sum(weights) else strict

    def read_everyday(self, text: str) -> Typed:
        """Text in everyday spelling, with each word in its likeliest one. What is no word of the language stays."""
        if not (everyday := self._morphology.everyday):
            self._morphology.tool_file("typing.toml")  # for its message
        if not everyday or not may_be_romanised(text, self._morphology.model.script):
            return Typed(text)
        text, words = unicodedata.normalize("NFC", text), []
        for found in _TYPED_WORD.finditer(text):
            if latin := found["word"]:
                is_acronym = latin.isupper() and not text.isupper()
                is_foreign = is_acronym or latin.lower() in everyday.foreign or text[: found.start()][-1:].isdigit()
                spellings = [] if is_foreign else everyday.spellings(latin)
                if not spellings:
                    spellings = [Spelling((not is_foreign and everyday.guessed(latin)) or latin, everyday.limit)]
                words.append(TypedWord(*found.span(), spellings))
            elif found["kept"]:
                words.append(TypedWord(*found.span(), [Spelling(found["kept"], everyday.limit)]))
        return Typed(text, everyday.title, text, tuple(words)).with_choices([0] * len(words))

    def offers(self, text: str) -> tuple[int, list[str]]:
        """Where the Latin word at the end of the text begins, and the words of the language to offer for it."""
        found = [*_TYPED_WORD.finditer(text)][-1:]
        if not (found and found[0]["word"] and found[0].end() == len(text) and (everyday := self._morphology.everyday)):
            return len(text), []
        return found[0].start(), [] if text.count("{") > text.count("}") else everyday.offers(found[0]["word"])

    def _weights(self, text: str, most: float) -> list[float]:
        """The weight of each word's best reading, or `most` for one that is unknown or in Latin letters."""
        tokens = self._morphology.tokeniser.tokens(_NEVER_ROMANISED.sub(" ", text))
        words = [token.form for token in tokens if any(map(str.isalpha, token.form))]
        found = ([] if _LATIN_LETTER.search(word) else self._morphology.analyse(word, guess=False) for word in words)
        return [min(readings[0].weight, most) if readings else most for readings in found]

    def _share_known(self, text: str) -> float:
        morphology = self._morphology
        tokens = morphology.tokeniser.tokens(_NEVER_ROMANISED.sub(" ", text))
        words = [token.form for token in tokens if token.form[0].isalpha()]
        known = [not _LATIN_LETTER.search(word) and bool(morphology.analyse(word, guess=False)) for word in words]
        return sum(known) / max(len(known), 1)


def may_be_romanised(text: str, script: Script) -> bool:
    """Whether the text has Latin letters and none of the script's."""
    return bool(_LATIN_LETTER.search(text)) and set(text).isdisjoint([*script.consonants, *script.vowels])


def _read_schemes(path: Path, script: Script) -> dict[str, Scheme]:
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
        if not (native and isinstance(latin, str) and _LATIN_LETTER.match(latin) and not re.search(r"[\s{}]", latin)):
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

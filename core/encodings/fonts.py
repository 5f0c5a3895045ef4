"""Text in the font encodings from before Unicode: converting it, and telling that a file holds it."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

# Windows shows the bytes 80 to 9F as these characters, and saves them so when it writes such text as Unicode.
_AS_WINDOWS = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_AS_BYTES = {ord(character): byte for byte, character in _AS_WINDOWS.items()}
_HIGH_WORD = re.compile(r"[A-Za-z\x80-\xff]{3,}")
_VOWEL_GLYPH = re.compile(r"[\xa1-\xbf]")
_ASCII_WORD = re.compile(r"[^\s\d.>?!()'\"-]{3,}")
_SAMPLE_WORDS = 300
_LEAST_SHARE = 0.7  # of words that are well spelled
_LEAST_WORDS = 2  # in text that is valid as it is; one odd word proves nothing


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "assets" / "fonts.toml").read_text("utf-8"))


def font_names() -> list[str]:
    return list(_data()["font"])


class Font:
    def __init__(self, name: str) -> None:
        data, own = _data(), _data()["font"][name]
        self.name, self.title = name, own["title"]
        self._letters: dict[str, str] = dict(font(own["extends"])._letters) if "extends" in own else {}
        self._letters |= {
            chr(code): letters
            for start, run in own.get("bytes", {}).items()
            for code, letters in enumerate(run.split(), int(start, 16))
        } | own.get("glyphs", {})
        for keys, run in own.get("keys", {}).items():
            self._letters |= zip(keys, run.split(), strict=True)
        glyphs = "|".join(map(re.escape, sorted(self._letters, key=len, reverse=True)))
        self._glyphs = re.compile(f"{own.get('kept', '(?!)')}|(?P<glyph>{glyphs})")
        rules = data["order"] + (data["length_mark"] if own.get("lacks_length_mark") else [])
        self._rules = [(re.compile(pattern), replacement) for pattern, replacement in rules]

    def convert(self, glyphs: str) -> str:
        """Unicode for text whose characters are the font's bytes, as Latin-1 or Windows shows them."""
        text = self._glyphs.sub(lambda match: self._letters.get(match["glyph"], match[0]), glyphs.translate(_AS_BYTES))
        for pattern, replacement in self._rules:
            text = pattern.sub(replacement, text)
        return unicodedata.normalize("NFC", text.translate(_AS_WINDOWS))

    def fit(self, words: list[str]) -> float:
        """The share of the words that come out well spelled; 0 if they have too few dead consonants to be real."""
        data, converted = _data(), [self.convert(word) for word in words[:_SAMPLE_WORDS]]
        good = [
            word for word in converted if re.fullmatch(data["word"], word) and not re.search(data["unlikely"], word)
        ]
        return len(good) / len(converted) if sum(data["virama"] in word for word in good) * 4 >= len(good) else 0.0


@cache
def font(name: str) -> Font:
    return Font(name)


def font_of_family(typeface: str) -> Font | None:
    """The encoding of a typeface that a document names, such as TAM-Kavi."""
    fonts = _data()["font"].items()
    return next((font(name) for name, own in fonts if re.search(own["family"], typeface, re.IGNORECASE)), None)


def font_of(sample: str, is_valid: bool) -> Font | None:
    """The font that a piece of text seems to be typed in. `is_valid` says that it was good Unicode as it stood."""
    sample = sample.translate(_AS_BYTES)
    if sample and max(sample) > "\xff":
        return None
    words = [word for word in _HIGH_WORD.findall(sample) if _is_mostly_high(word)]
    if len(list(filter(_VOWEL_GLYPH.search, words))) * 3 < len(words):  # Cyrillic or Greek in a code page
        return None
    if not words and _has_shape_of_keys(sample):
        words = _ASCII_WORD.findall(sample)
    if len(words) < (_LEAST_WORDS if is_valid else 1):
        return None
    best = max(map(font, font_names()), key=lambda candidate: candidate.fit(words))
    return best if best.fit(words) >= _LEAST_SHARE else None


def _is_mostly_high(word: str) -> bool:
    """TAM has some glyphs on the Latin letters, whereas an accented Latin word has few bytes above them."""
    return len(word.encode("ascii", "ignore")) * 2 < len(word)


def _has_shape_of_keys(sample: str) -> bool:
    """A font over ASCII has its virama on the semicolon, and no reason to favour the Latin vowels."""
    letters = sum(map(str.isalpha, sample))
    inner = len(re.findall(r"[A-Za-z];[A-Za-z]", sample))
    return inner > 0 and sample.count(";") * 15 > letters and sum(map(sample.count, "aeiou")) * 4 < letters

"""Every number in a line of running text."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...morphology import Morphology
from .conversion import Number
from .digits import has_digit

_MOST_WORDS = 14  # No number that has words needs more.
_RANGE = re.compile(r"(?<=\d)[-–](?=\d)")
_CHUNK = re.compile(r"\S+")
_SERIAL = re.compile(r"0\d+(?![\d.:])")  # A telephone or account number, whose leading zero would be lost.


class NumberInText(NamedTuple):
    """`text` stands from `start` to `end` in its line. `converted` can take its place."""

    text: str
    converted: str
    number: Number
    start: int
    end: int

    def to_json(self) -> dict[str, Any]:
        return {"input": self.text, **self.number.to_json(), "column": self.start + 1}


def numbers_in(line: str, morphology: Morphology, to_words: bool) -> Iterator[NumberInText]:
    """The numbers of the line, each as long as it can be. One that is on the wanted side already stays as it is."""
    spans, at = list(_word_spans(line)), 0
    while at < len(spans):
        found = _longest_at(line, spans[at : at + _MOST_WORDS], morphology)
        if not found:
            at += 1
            continue
        size, number = found
        start, end = spans[at][0], spans[at + size - 1][1]
        at, text = at + size, line[start:end]
        if not to_words:
            converted = text if has_digit(text) and size == 1 else number.digits
        elif not has_digit(text):
            converted = text
        else:
            following = line[slice(*spans[at])] if at < len(spans) and line[end : spans[at][0]].isspace() else ""
            counts = any(reading.upos in ("NOUN", "ADJ") for reading in morphology.analyse(following)[:1])
            converted = (counts and morphology.numbers.counting(number.digits)) or number.words
        yield NumberInText(text, converted, number, start, end)


def converted_line(line: str, found: list[NumberInText]) -> str:
    for number in reversed(found):
        line = line[: number.start] + number.converted + line[number.end :]
    return line


def _word_spans(line: str) -> Iterator[tuple[int, int]]:
    """Words without the punctuation around them. The two ends of a range are two words, but a date is one."""
    for chunk in _CHUNK.finditer(line):
        start, end = chunk.span()
        while start < end and _is_punctuation(line[start]) and not re.match(r"-\d", line[start:end]):
            start += 1
        while start < end and _is_punctuation(line[end - 1]):
            end -= 1
        dashes = [dash.start() for dash in _RANGE.finditer(line, start, end)]
        if len(dashes) == 1 and not _SERIAL.match(line, start):
            yield from ((start, dashes[0]), (dashes[0] + 1, end))
        elif start < end:
            yield start, end


def _is_punctuation(sign: str) -> bool:
    return unicodedata.category(sign).startswith("P") and sign != "%"


def _longest_at(line: str, spans: list[tuple[int, int]], morphology: Morphology) -> tuple[int, Number] | None:
    """The number that begins with the first of these words, and how many words it takes."""
    numbers, first = morphology.numbers, line[slice(*spans[0])]
    is_numeral = any("NumType" in reading.features for reading in morphology.analyse(first, guess=False)[:1])
    if _SERIAL.match(first) or not (is_numeral or has_digit(first) or numbers.read(first) or numbers.is_sign(first)):
        return None
    for size in range(len(spans), 0, -1):
        text = line[spans[0][0] : spans[size - 1][1]]
        # A whole number of hours may be a length of time, so it is not written as a time of day.
        if not (number := numbers.read(text)) or (
            size > 1 and number.digits.endswith(f":00{number.ending}") and ":" not in text
        ):
            continue
        is_other_word = not is_numeral and bool(morphology.analyse(first, guess=False))
        if size == 1 and not has_digit(text) and (is_other_word or text in numbers.never_alone):
            return None
        return size, number
    return None

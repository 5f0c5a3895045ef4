"""Segmented words that a user wrote, or corrected from the output of `segment`."""

import json
import re
from itertools import pairwise
from pathlib import Path

from ....core.errors import Place, Problems, SourceError, mistake
from ....core.files import read_source
from ...analyser import LONGEST_WORD
from ...text.script import HIATUS, Script
from .segmentation import LABELS, STEM, SUFFIX, Segmentation, is_well_formed

_SEPARATOR = re.compile(r"[+\s]+")
_HINT = "Write WORD, SEGMENT+SEGMENT and the labels, with tabs between. The word and the labels may be left out."


def read_examples(path: Path, script: Script) -> list[Segmentation]:
    """Raises `SourceError` with every line that is wrong."""
    problems, found = Problems(), []
    for number, line in enumerate(read_source(path).split("\n"), 1):
        if line.strip() and not line.startswith("#"):
            with problems.collecting():
                place, text = Place(str(path), number), script.normalise(line.strip())
                fields = _from_json(text, place) if text.startswith('{"') else _from_columns(text, place)
                found.append(_example(script, *fields, place))
    problems.raise_errors()
    if not found:
        raise mistake(Place(str(path)), "the file has no segmented words", _HINT)
    return found


def _from_columns(line: str, place: Place) -> tuple[str, list[str], list[str]]:
    columns = [column.strip() for column in line.split("\t")]
    has_labels = len(columns) == 3 or (len(columns) == 2 and set(_split(columns[1])) <= set(LABELS))
    labels = _split(columns.pop()) if has_labels else []
    if len(columns) > 2:
        raise mistake(place, "the line has more than three columns", _HINT)
    return columns[0] if len(columns) == 2 else "", _split(columns[-1]) or columns[-1:], labels


def _split(column: str) -> list[str]:
    return list(filter(None, _SEPARATOR.split(column)))


def _from_json(line: str, place: Place) -> tuple[str, list[str], list[str]]:
    try:
        record = json.loads(line)
        word, segments, labels = record.get("word", ""), record["segments"], record.get("labels", [])
        "".join([word] + segments + labels).encode()  # noqa: RUF005 - this fails unless they are lists of texts
    except (ValueError, KeyError, TypeError, RecursionError):
        raise mistake(place, "this is not a JSON record with a list of `segments`", _HINT) from None
    return word, segments, labels


def _example(script: Script, word: str, segments: list[str], labels: list[str], place: Place) -> Segmentation:
    labels = labels or [STEM, *[SUFFIX] * (len(segments) - 1)]
    if unknown := [label for label in labels if label not in LABELS]:
        raise mistake(place, f"there is no label '{unknown[0]}'", f"The labels are {', '.join(LABELS)}.")
    if len(labels) != len(segments):
        raise mistake(place, f"there are {len(segments)} segments but {len(labels)} labels", _HINT)
    if not is_well_formed(labels):
        raise mistake(place, "an affix has no stem", "A prefix comes before a stem, and a suffix after one.")
    pieces = _as_sounds(script, segments)
    if not all(pieces):
        raise mistake(place, "a segment is empty", _HINT)
    if word and script.to_sounds(word).replace(HIATUS, "") != "".join(pieces).replace(HIATUS, ""):
        raise _mismatch(word, script.from_sounds("".join(pieces)), place)
    if sum(map(len, pieces)) > LONGEST_WORD:
        raise mistake(place, f"the word has more than {LONGEST_WORD} sounds", "Give one word on each line.")
    return Segmentation(tuple(pieces), tuple(labels))


def _mismatch(word: str, joined: str, place: Place) -> SourceError:
    hint = "Write the segments as they stand in the word, after any change of spelling."
    return mistake(place, f"the segments make '{joined}', not '{word}'", hint)


def _as_sounds(script: Script, segments: list[str]) -> list[str]:
    """A segment may begin with a vowel sign, whose consonant then ends the segment before."""
    vowel_of = {sign: vowel for vowel, sign in script.vowels.items() if sign and script.virama}
    spelt = segments[:1]
    for before, segment in pairwise(segments):
        if segment[:1] in vowel_of and before[-1:] in script.consonants:
            spelt[-1] += script.virama
            segment = vowel_of[segment[0]] + segment[1:]
        spelt.append(segment)
    return list(map(script.to_sounds, spelt))

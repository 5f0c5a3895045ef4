"""Reading tools/repairs.toml and tools/sentences.toml. A language may lack either."""

import math
import re
from typing import TYPE_CHECKING, Any

from ..compiler.notation.sections import Section
from ..text.cues import Cues
from ..text.repairs import Damage, Repairs

if TYPE_CHECKING:
    from ..morphology import Morphology

REPAIRS_FILE, SENTENCES_FILE, FORMAT = "repairs.toml", "sentences.toml", 1
_CUE_LISTS = ("before_names", "before_numbers", "list_labels", "quotatives")


def no_repairs(morphology: "Morphology") -> Repairs:
    return _repairs(morphology, [], 0.0)


def read_repairs(morphology: "Morphology") -> Repairs:
    path = morphology.folder / "tools" / REPAIRS_FILE
    if not path.is_file():
        return no_repairs(morphology)
    top = Section.read(path, FORMAT, "format likely damage")
    kinds = [_damage(row) for row in top.sections("damage", "name cause changes proof unless hidden throughout")]
    likely = top.get("likely", 3.0)
    top.problems.raise_errors()
    return _repairs(morphology, kinds, likely)


def _repairs(morphology: "Morphology", kinds: list[Damage], likely: float) -> Repairs:
    def weigh(word: str) -> float:
        readings = morphology.analyser.analyse(word, False)
        return readings[0].weight if readings else math.inf

    return Repairs(morphology.model.script, weigh, kinds, likely)


def _damage(row: Section) -> Damage:
    pairs: list[Any] = row.get("changes", [])
    if not pairs or not all(isinstance(pair, list) and list(map(type, pair)) == [str, str] for pair in pairs):
        row.error("changes", "'changes' must list patterns, each with what replaces it", "Write [['from', 'to']].")
        pairs = []
    hidden = row.get("hidden", False)
    changes = [(found, new) for old, new in pairs if (found := _pattern(row, "changes", old, new, is_joined=hidden))]
    proof = _pattern(row, "proof", row.get("proof", ""), is_joined=True)
    unless = _pattern(row, "unless", row.get("unless", ""))
    return Damage(
        row.required("name"), row.required("cause"), changes, proof, unless, hidden, row.get("throughout", False)
    )


def _pattern(
    row: Section, key: str, text: str, replacement: str = "", is_joined: bool = False
) -> re.Pattern[str] | None:
    """A pattern that `is_joined` with others into one search can have no flags, names or references to its groups."""
    try:
        pattern = re.compile(text)
        pattern.sub(replacement, "")
    except (re.error, IndexError, OverflowError, RecursionError) as error:
        row.error(key, f"'{text}' is not a usable pattern: {error}", "It is one of Python's regular expressions.")
        return None
    if is_joined and re.search(r"\\[1-9]|\(\?[a-zP(]", text):
        row.error(key, f"'{text}' may not have flags, named groups or references to groups here")
        return None
    return pattern if text else None


def no_cues(morphology: "Morphology") -> Cues:
    return Cues(morphology.model.script, morphology.analyse)


def read_sentence_cues(morphology: "Morphology") -> Cues:
    path = morphology.folder / "tools" / SENTENCES_FILE
    if not path.is_file():
        return no_cues(morphology)
    top = Section.read(path, FORMAT, " ".join(["format", *_CUE_LISTS]))
    lists = [frozenset(top.get(key, "").split()) for key in _CUE_LISTS]
    top.problems.raise_errors()
    return Cues(morphology.model.script, morphology.analyse, *lists)

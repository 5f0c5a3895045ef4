"""A reading in other notations: UD features, UniMorph tags and a Leipzig gloss."""

from typing import NamedTuple

from ..model import Model, Morph
from ..morphology import Morphology
from ..reading import Reading

_UNIMORPH_NUMBER = {"Sing": "SG", "Plur": "PL"}


def ud_features(reading: Reading) -> str:
    """The FEATS column of CoNLL-U."""
    return "|".join(f"{name}={value}" for name, value in reading.feats.items()) or "_"


def unimorph_tags(model: Model, reading: Reading) -> str:
    """The tags of the labels that still hold at the word's end, part of speech first."""
    labels = [model.label(name) for name in reading.labels]
    set_last_by = {feature: number for number, label in enumerate(labels) for feature in label.features}
    kind: list[str] = []
    tags: list[str] = []
    for number, label in enumerate(labels):
        if "upos" in label.features:
            kind = label.unimorph.split(";")
        elif not label.features or any(set_last_by[name] == number for name, v in label.features.items() if v):
            tags += label.unimorph.split(";")
    tags.append(_UNIMORPH_NUMBER.get(reading.features.get("Number", ""), ""))  # a singular often has no label
    return ";".join(filter(None, dict.fromkeys(kind + tags))) or "_"


class Glossed(NamedTuple):
    """Two lines of an interlinear text, with the same number of hyphens."""

    morphs: str
    glosses: str


class _Piece(NamedTuple):
    written: bool  # whether spelling gives it a segment of its own
    shown: str
    glosses: list[str]
    fallback: str  # for a segment whose labels have no gloss


def interlinear(morphology: Morphology, word: str, reading: Reading) -> Glossed:
    pieces = _pieces(morphology.model, reading)
    written = [piece for piece in pieces if piece.written]
    segments = morphology.generator.segments(reading.members, word)
    if segments is not None and len(segments) == len(written):
        texts = map(morphology.model.script.from_sounds, segments)
    else:
        texts = map(str, (piece.shown for piece in written))
    morphs: list[str] = []
    glosses: list[list[str]] = []
    for piece in pieces:
        text = next(texts).replace("-", "") if piece.written else ""
        if text or not morphs:
            morphs.append(text or word)
            glosses.append(piece.glosses or [piece.fallback])
        else:
            glosses[-1] += piece.glosses
    lines = (".".join(dict.fromkeys(parts)).replace("-", ".").replace(" ", ".") for parts in glosses)
    return Glossed("-".join(morphs), "-".join(lines))


def _pieces(model: Model, reading: Reading) -> list[_Piece]:
    pieces = []
    for entry, inflection in reading.members:
        pieces.append(_Piece(True, entry.lemma, [entry.gloss or entry.lemma], ""))
        for step in inflection.steps:
            glosses = [gloss for name in step.labels if (gloss := model.label(name).gloss)]
            if isinstance(step, Morph) and step.underlying and not step.join:
                pieces.append(_Piece(True, step.shown, glosses, ".".join(step.labels).upper() or "_"))
            else:
                pieces.append(_Piece(False, "", glosses, ""))
    return pieces

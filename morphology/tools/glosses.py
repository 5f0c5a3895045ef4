"""A reading in other notations: UD features, UniMorph tags and a Leipzig gloss."""

from dataclasses import dataclass
from typing import NamedTuple

from ..model import Label, Model, Morph
from ..morphology import Morphology
from ..reading import Reading
from .unimorph import unimorph_tags

__all__ = ["Glossed", "interlinear", "ud_features", "unimorph_tags"]

_AFFIX, _CLITIC = "-", "="  # the boundaries of the Leipzig Glossing Rules
_WITHIN_GLOSS = str.maketrans(dict.fromkeys("-= ", "."))
_COPY = "~"
_LONGEST_SEAM = 1  # in sounds: a glide or a doubled consonant


def ud_features(reading: Reading) -> str:
    """The FEATS column of CoNLL-U."""
    return "|".join(f"{name}={value}" for name, value in reading.feats.items()) or "_"


class Glossed(NamedTuple):
    """Two lines of an interlinear text. Both have - before each suffix and = before each clitic."""

    morphs: str
    glosses: str


@dataclass
class _Piece:
    """A stem, a morph, or a rule that has labels of its own."""

    glosses: list[str]
    sounds: str = ""
    is_spelt: bool = False  # whether the generator gives it a segment of the written word
    boundary: str = _AFFIX  # empty if it is written as part of the piece before


def interlinear(morphology: Morphology, word: str, reading: Reading) -> Glossed:
    """The word cut into morphs, and a gloss for each. Sounds that mean nothing, such as sandhi, are not cut off."""
    script, pieces = morphology.model.script, _pieces(morphology.model, reading)
    spelt = [piece for piece in pieces if piece.is_spelt]
    segments = morphology.generator.segments(reading.members, word)
    if segments is not None and len(segments) == len(spelt):
        _respell(spelt, segments)
    stem, *endings = pieces
    kept = [stem]
    for piece in endings:
        if piece.sounds.strip(_AFFIX) and piece.boundary:
            kept.append(piece)
        else:
            kept[-1].sounds += piece.sounds
            kept[-1].glosses += piece.glosses
    stem.boundary = ""
    return Glossed(
        "".join(piece.boundary + (script.from_sounds(piece.sounds).replace(_AFFIX, "") or word) for piece in kept),
        "".join(piece.boundary + ".".join(dict.fromkeys(piece.glosses)).translate(_WITHIN_GLOSS) for piece in kept),
    )


def _respell(pieces: list[_Piece], segments: list[str]) -> None:
    """Give each piece its sounds in the written word. What a morph adds to the stem before it goes to that stem."""
    for index, (piece, segment) in enumerate(zip(pieces, segments, strict=True)):
        added = segment.removesuffix(piece.sounds) if piece.sounds and segment.endswith(piece.sounds) else ""
        if index == 1 and len(added) > _LONGEST_SEAM:
            pieces[0].sounds += added
        else:
            piece.sounds = segment


def _pieces(model: Model, reading: Reading) -> list[_Piece]:
    pieces = []
    copy: _Piece | None = None  # in a reduplicated word the copy is glossed by what the repetition means
    for entry, inflection in reading.members:
        first_sense = entry.gloss.partition(";")[0].strip()
        stem = copy or _Piece([first_sense or entry.lemma])
        stem.sounds, stem.is_spelt = model.script.to_sounds(entry.lemma), True
        affixes, copy = [], None
        for step in inflection.steps:
            labels = [model.label(name) for name in (isinstance(step, Morph) and step.closes) or step.labels]
            if isinstance(step, Morph) and step.underlying and not step.join:
                affixes.append(_morph_piece(step, labels, model))
            elif isinstance(step, Morph) and step.join and step.join.repeats:
                copy = _Piece([label.gloss or label.name.upper() for label in labels], boundary=_COPY)
            else:
                affixes.append(_Piece([label.gloss for label in labels if label.gloss]))
        # What has no sound of its own is glossed with the piece before it, so it must not stand before the stem.
        before = affixes[: inflection.stem_position]
        pieces += [piece for piece in before if piece.is_spelt]
        pieces += [stem, *(piece for piece in before if not piece.is_spelt), *affixes[len(before) :]]
    return pieces


def _morph_piece(morph: Morph, labels: list[Label], model: Model) -> _Piece:
    lexical = map(model.label, model.classes[morph.continues].labels if morph.continues else [])
    glosses = [label.gloss for label in labels if label.gloss] or [label.gloss for label in lexical if label.gloss]
    piece = _Piece(glosses, model.script.to_sounds(morph.shown), is_spelt=True)
    if not glosses and all(label.implied or label.on_request for label in labels):
        piece.boundary = ""
    elif not glosses:
        piece.glosses = [".".join(morph.labels).upper()]
    elif any(label.split.startswith("PART ") and not label.split.endswith(" mark") for label in labels):
        piece.boundary = _CLITIC
    return piece

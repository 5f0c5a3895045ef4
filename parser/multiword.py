"""A written word cut into syntactic words, at the morphs whose labels have a `split` in labels.tsv."""

from typing import NamedTuple

from ..morphology import Morphology, Reading


class Piece(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    relation: str  # to the first piece


def split_word(form: str, reading: Reading, morphology: Morphology) -> list[Piece]:
    """Two or more pieces, or none."""
    return []

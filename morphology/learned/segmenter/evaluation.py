"""How well segmentations match a reference."""

from collections.abc import Iterable
from typing import NamedTuple

from .segmentation import Segmentation


class BorderScores(NamedTuple):
    """Percentages. Borders are those inside words, counted over all the words together."""

    words: int
    precision: float
    recall: float
    f1: float
    exact: float  # words with every border right


def border_scores(pairs: Iterable[tuple[Segmentation, Segmentation]]) -> BorderScores:
    """Each pair is the reference and the segmentation under test."""
    borders = [(right.borders, found.borders) for right, found in pairs]
    hits = sum(len(right & found) for right, found in borders)
    wanted, given = sum(len(right) for right, _ in borders), sum(len(found) for _, found in borders)
    exact = sum(right == found for right, found in borders)
    shares = [(hits, given), (hits, wanted), (2 * hits, wanted + given), (exact, len(borders))]
    return BorderScores(len(borders), *(100 * part / whole if whole else 100.0 for part, whole in shares))

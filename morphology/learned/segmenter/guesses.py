"""Weighing the guesser's readings by how likely the segmenter finds their cuts."""

from ...morphology import Morphology
from ...reading import Reading
from .reference import segmentation_of
from .segmenter import Segmenter


def weigh_guesses(
    morphology: Morphology, segmenter: Segmenter, weight: float, word: str, readings: list[Reading]
) -> list[Reading]:
    """Each reading gains `weight` for each nat by which its cuts trail those of the best cut reading."""
    cuts = [segmentation_of(morphology, reading.members, word) for reading in readings]
    distinct = list(dict.fromkeys(filter(None, cuts)))
    scored = zip(distinct, segmenter.scores(segmenter.script.to_sounds(word), distinct), strict=True)
    scores = {found: score for found, score in scored if score is not None}
    best, worst = max(scores.values(), default=0.0), min(scores.values(), default=0.0)
    return [
        reading._replace(weight=reading.weight + weight * (best - (scores.get(found, worst) if found else worst)))
        for reading, found in zip(readings, cuts, strict=True)
    ]

"""A trained tagger: the likeliest tags under its weights, their probabilities, and its stored form."""

import math
from collections.abc import Iterable, Sequence
from operator import add
from pathlib import Path
from typing import Any, NamedTuple

from ...morphology import Morphology
from ..segmenter import Segmenter
from ..stored_models import numbers, read_model, write_model
from .features import TokenFeatures

FORMAT = 1
_Rows = list[list[float]]


class Tag(NamedTuple):
    upos: str
    probability: float


class Tagger:
    """Get one from `Tagger.load`; it is safe to share between threads.

    `weights` has a row for each feature, and `transitions` one for each tag; a row has a number for each tag.
    """

    def __init__(
        self, features: TokenFeatures, tags: list[str], weights: dict[str, list[float]], transitions: _Rows
    ) -> None:
        self.features, self.tags, self._weights, self._transitions = features, tags, weights, transitions
        self._into = [list(column) for column in zip(*transitions, strict=True)]

    def tag(self, words: Sequence[str]) -> list[Tag]:
        """The likeliest sequence of tags for one sentence."""
        scores = self._scores(words)
        chosen = zip(self._viterbi(scores), self._log_probabilities(scores), strict=True)
        return [Tag(self.tags[number], math.exp(row[number])) for number, row in chosen]

    def surprisals(self, words: Sequence[str]) -> list[dict[str, float]]:
        """For each word, the negative log-probability of each tag."""
        rows = self._log_probabilities(self._scores(words))
        return [{tag: -value for tag, value in zip(self.tags, row, strict=True)} for row in rows]

    def _scores(self, words: Sequence[str]) -> _Rows:
        nothing = [0.0] * len(self.tags)
        return [
            list(map(sum, zip(nothing, *filter(None, map(self._weights.get, names)), strict=True)))
            for names in self.features.of_sentence(words)
        ]

    def _viterbi(self, scores: _Rows) -> list[int]:
        best = scores[:1]
        for row in scores[1:]:
            best.append([own + max(map(add, best[-1], into)) for own, into in zip(row, self._into, strict=True)])
        path: list[int] = []
        for row in reversed(best):
            totals = list(map(add, row, self._into[path[-1]])) if path else row
            path.append(totals.index(max(totals)))
        return path[::-1]

    def _log_probabilities(self, scores: _Rows) -> _Rows:
        before, after = _sweep(scores, self._into), _sweep(scores[::-1], self._transitions)[::-1]
        rows = [list(map(sum, zip(*parts, strict=True))) for parts in zip(before, scores, after, strict=False)]
        return [[value - total for value in row] for row in rows for total in [_log_sum(row)]]

    def save(self, path: Path | str) -> None:
        """The file holds the segmenter too, so that training another does not change what the tagger sees."""
        segmenter = self.features.segmenter
        stored = {"tags": self.tags, "transducer": self.features.transducer, "transitions": self._transitions}
        stored |= {"weights": self._weights, "segmenter": segmenter.to_json() if segmenter else None}
        write_model(Path(path), "tagger", FORMAT, stored)

    @classmethod
    def load(cls, path: Path | str, morphology: Morphology) -> "Tagger":
        def build(stored: dict[str, Any]) -> Tagger:
            tags = list(map(str, stored["tags"]))
            if not tags or len(stored["transitions"]) != len(tags):
                raise ValueError
            segmenter = Segmenter.from_json(stored["segmenter"], morphology) if stored["segmenter"] else None
            return cls(
                TokenFeatures(morphology, segmenter, bool(stored["transducer"])),
                tags,
                {name: numbers(row, len(tags)) for name, row in stored["weights"].items()},
                [numbers(row, len(tags)) for row in stored["transitions"]],
            )

        return read_model(Path(path), "tagger", FORMAT, build)


def _sweep(scores: _Rows, links: _Rows) -> _Rows:
    """For each token and tag, the log of the mass of all the tags before it."""
    masses = [[0.0] * len(links)]
    for row in scores[:-1]:
        so_far = list(map(add, masses[-1], row))
        masses.append([_log_sum(map(add, so_far, link)) for link in links])
    return masses


def _log_sum(logs: Iterable[float]) -> float:
    values = list(logs)
    top = max(values)
    return top + math.log(sum([math.exp(value - top) for value in values]))

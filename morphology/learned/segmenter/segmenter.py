"""A trained segmenter: its weights, the best segmentation under them, and its stored form."""

from collections.abc import Collection
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...analyser import LONGEST_WORD
from ...morphology import Morphology
from ..stored_models import numbers, read_model, write_model
from .features import GROUPS, ORDERS, Candidate, Design, Features, Gazetteers, History
from .segmentation import EDGE, FOLLOWERS, LABELS, STEM, Segmentation

FORMAT = 1
TRAINING_WORDS, L2, ITERATIONS = 4000, 1.0, 30
# A border's feature has a weight for each label that may begin there, and one for a stem that ends there.
BORDER_ROLES = len(LABELS) + 1
STEM_END = len(LABELS)
_REMEMBERED = 50_000


class Segmenter:
    """Get one from `default_segmenter` or `Segmenter.load`; it is safe to share between threads."""

    def __init__(self, features: Features, weights: dict[str, float], borders: dict[str, list[float]]) -> None:
        self.features, self._weights, self._borders = features, weights, borders
        self.script = features.gazetteers.script
        self._letters = {sound for piece in features.known for sound in piece if sound.isalpha()}
        self._step = lru_cache(_REMEMBERED)(self._weigh_step)
        self._segment = lru_cache(_REMEMBERED)(self.best)

    def segment(self, word: str) -> Segmentation:
        """A token with a stray vowel sign, or with no letter that training saw, is one stem."""
        word = self.script.normalise(word)
        sounds = self.script.to_sounds(word)
        if not sounds:
            return Segmentation((), ())
        if len(word) > LONGEST_WORD or self._letters.isdisjoint(sounds) or self.script.from_sounds(sounds) != word:
            return Segmentation((sounds,), (STEM,))
        return self._segment(sounds)

    def best(self, sounds: str, unlisted: Collection[str] = ()) -> Segmentation:
        """Viterbi search over the places in the word and the histories at each."""
        reached: list[dict[History, tuple[float, tuple[Candidate, ...]]]] = [{} for _ in range(len(sounds) + 1)]
        reached[0][History.empty(self.features.design.order)] = (0.0, ())
        for candidate, own in self._scored(sounds, unlisted):
            at_end = reached[candidate.end]
            for history, (score, path) in reached[candidate.start].items():
                if step := self._step(history, candidate.kind, candidate.label):
                    total = score + own + step[0]
                    if step[1] not in at_end or total > at_end[step[1]][0]:
                        at_end[step[1]] = (total, (*path, candidate))
        ends = (
            (score + step[0], path)
            for history, (score, path) in reached[-1].items()
            if (step := self._step(history, EDGE, EDGE))
        )
        _, path = max(ends, key=lambda end: end[0])
        return Segmentation(tuple(sounds[c.start : c.end] for c in path), tuple(c.label for c in path))

    def scores(self, sounds: str, segmentations: list[Segmentation]) -> list[float | None]:
        """Log-probabilities up to a constant; None for a segmentation with an affix that training never saw."""
        scored = {candidate[:3]: (candidate.kind, own) for candidate, own in self._scored(sounds, ())}
        scored[len(sounds), len(sounds), EDGE] = (EDGE, 0.0)

        def score(segmentation: Segmentation) -> float | None:
            history, total = History.empty(self.features.design.order), 0.0
            for span in (*segmentation.spans(), (len(sounds), len(sounds), EDGE)):
                step = self._step(history, scored[span][0], span[2]) if span in scored else None
                if step is None:
                    return None
                history, total = step[1], total + step[0] + scored[span][1]
            return total

        return list(map(score, segmentations))

    def _scored(self, sounds: str, unlisted: Collection[str]) -> list[tuple[Candidate, float]]:
        nothing = [0.0] * BORDER_ROLES
        borders = [
            list(map(sum, zip(*(self._borders.get(name, nothing) for name in names), strict=True)))
            for names in self.features.of_borders(sounds)
        ]
        return [
            (
                candidate,
                self._sum(candidate.features)
                + borders[candidate.start][LABELS.index(candidate.label)]
                + (borders[candidate.end][STEM_END] if candidate.label == STEM else 0.0),
            )
            for candidate in self.features.candidates(sounds, unlisted)
        ]

    def _weigh_step(self, history: History, kind: str, label: str) -> tuple[float, History] | None:
        if label not in FOLLOWERS[history.labels[-1]]:
            return None
        return self._sum(history.features(kind, label)), history.then(kind, label)

    def _sum(self, names: list[str]) -> float:
        return sum([self._weights.get(name, 0.0) for name in names])

    def to_json(self) -> dict[str, Any]:
        design = self.features.design._asdict()
        return {**design, "segments": self.features.known, "weights": self._weights, "borders": self._borders}

    @classmethod
    def from_json(cls, stored: dict[str, Any], morphology: Morphology) -> "Segmenter":
        design = Design(tuple(stored["order"]), tuple(stored["groups"]))
        known = {piece: list(labels) for piece, labels in stored["segments"].items()}
        if design.order not in ORDERS or set(design.groups) - set(GROUPS) or set().union(*known.values()) - set(LABELS):
            raise ValueError
        weights = dict(zip(stored["weights"], numbers(stored["weights"].values()), strict=True))
        borders = {name: numbers(row, BORDER_ROLES) for name, row in stored["borders"].items()}
        return cls(Features(Gazetteers(morphology), design, known), weights, borders)

    def save(self, path: Path | str) -> None:
        write_model(Path(path), "segmenter", FORMAT, self.to_json())

    @classmethod
    def load(cls, path: Path | str, morphology: Morphology) -> "Segmenter":
        """The word list is not stored: it is the lexicon of `morphology` as that is now."""
        return read_model(Path(path), "segmenter", FORMAT, lambda stored: cls.from_json(stored, morphology))

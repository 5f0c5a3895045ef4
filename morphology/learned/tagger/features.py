"""What the tagger sees of each token: its spelling, its segments, its readings, and some of its neighbours'."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...morphology import Morphology
from ..segmenter import Segmenter
from ..segmenter.segmentation import STEM

_LONGEST_START, _LONGEST_END = 4, 6  # in sounds
_NEAR = 0.5  # a reading this much heavier than the best is still a close rival
_REMEMBERED_WORDS = 50_000


class _Seen(NamedTuple):
    own: list[str]
    shared: list[str]  # what the tokens on either side see of it


_EDGE = _Seen([], ["edge"])


class TokenFeatures:
    """With no segmenter there are no segment features, and without `transducer` none from the readings."""

    def __init__(self, morphology: Morphology, segmenter: Segmenter | None, transducer: bool) -> None:
        self.morphology, self.segmenter, self.transducer = morphology, segmenter, transducer
        self._seen = lru_cache(_REMEMBERED_WORDS)(self._look_at)

    def of_sentence(self, words: Sequence[str]) -> list[list[str]]:
        seen = [_EDGE, *map(self._seen, words), _EDGE]
        return [
            [*token.own, *token.shared, *(f"< {n}" for n in before.shared), *(f"> {n}" for n in after.shared)]
            for before, token, after in zip(seen, seen[1:], seen[2:], strict=False)
        ]

    def _look_at(self, word: str) -> _Seen:
        word = self.morphology.model.script.normalise(word)
        parts = [self._spelling(word)]
        if self.segmenter and word:
            parts.append(_segments(self.segmenter, word))
        if self.transducer:
            parts.append(self._readings(word))
        return _Seen([name for part in parts for name in part.own], [name for part in parts for name in part.shared])

    def _spelling(self, word: str) -> _Seen:
        sounds = self.morphology.model.script.to_sounds(word.lower())
        own = ["any", f"length {min(len(sounds), 12) // 2}"]
        own += [f"begins {sounds[:size]}" for size in range(1, min(_LONGEST_START, len(sounds)) + 1)]
        own += [f"ends {sounds[-size:]}" for size in range(1, min(_LONGEST_END, len(sounds)) + 1)]
        shapes = {
            "digit": any(map(str.isdigit, word)),
            "capital": word[:1].isupper(),
            "dot": "." in word[1:],
            "sign": not any(map(str.isalnum, word)),
        }
        return _Seen(own, [f"word {word}", f"tail {sounds[-2:]}", *(name for name, has in shapes.items() if has)])

    def _readings(self, word: str) -> _Seen:
        readings = self.morphology.analyse(word)
        if not readings:
            return _Seen([], ["unknown"])
        best = readings[0]
        # The word's first part of speech, before any derivation or further root.
        model = self.morphology.model
        root = next(filter(None, (model.label(name).features.get("upos") for name in best.labels)), "")
        own = [f"lemma {best.lemma}", f"lemma {best.lemma} as {best.upos}", f"layer {best.layer} {best.upos}"]
        own += [f"root {root} as {best.upos}", "all " + " ".join(sorted({reading.upos for reading in readings}))]
        own += [f"label {label}" for label in dict.fromkeys(best.labels)]
        rivals = {(reading.upos, reading.weight - best.weight < _NEAR) for reading in readings[1:]}
        own += [f"rival {upos} {near:d}" for upos, near in sorted(rivals)]
        form = " ".join(best.features.get(name, "") for name in ("Case", "VerbForm"))
        return _Seen(own, [f"best {best.upos}", f"best {best.upos} {form}"])


def _segments(segmenter: Segmenter, word: str) -> _Seen:
    pieces, labels, _ = segmenter.segment(word)
    own = [f"{label} {piece}" for piece, label in zip(pieces, labels, strict=True)]
    own.append(f"segments {len(pieces)}")
    return _Seen(own, ["no suffix" if labels[-1] == STEM else f"last suffix {pieces[-1]}"])

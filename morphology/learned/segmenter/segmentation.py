"""A word cut into labelled morphs. Cuts fall between sounds, so one may fall inside a written letter."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ...text.script import Script

PREFIX, STEM, SUFFIX = LABELS = ("prefix", "stem", "suffix")
EDGE = "edge"  # the label of what stands before and after the word
FOLLOWERS = {EDGE: (PREFIX, STEM), PREFIX: (PREFIX, STEM), STEM: (*LABELS, EDGE), SUFFIX: (*LABELS, EDGE)}


class Segmentation(NamedTuple):
    pieces: tuple[str, ...]  # as sounds
    labels: tuple[str, ...]
    entries: frozenset[str] = frozenset()  # the stems of its lexicon entries, if a reading gave it

    @property
    def sounds(self) -> str:
        return "".join(self.pieces)

    @property
    def borders(self) -> set[int]:
        """The cuts inside the word, counted in sounds."""
        return set(accumulate(map(len, self.pieces[:-1])))

    def spans(self) -> Iterator[tuple[int, int, str]]:
        ends = pairwise(accumulate(map(len, self.pieces), initial=0))
        return ((start, end, label) for (start, end), label in zip(ends, self.labels, strict=True))

    def morphs(self, script: Script, word: str) -> list[str]:
        """Each piece spelt on its own. An uncut word stays as written, even if it breaks the script's rules."""
        return [word] if len(self.pieces) == 1 else [script.from_sounds(piece) for piece in self.pieces]

    def slices(self, script: Script, word: str) -> list[tuple[str, str]]:
        """Labelled stretches of the written word. A morph that is only an inherent vowel has none."""
        # Where a cut falls inside a letter, what comes before it is spelt with a virama that the word lacks.
        starts = (script.from_sounds(self.sounds[:end]) for end in sorted(self.borders))
        cuts = [len(start) - (not word.startswith(start)) for start in starts]
        ends = pairwise([0, *cuts, len(word)])
        return [(word[start:end], label) for (start, end), label in zip(ends, self.labels, strict=True) if start < end]

    def to_json(self, script: Script, word: str) -> dict[str, Any]:
        slices = self.slices(script, word)
        morphs = [
            {"form": form, "label": label} for form, label in zip(self.morphs(script, word), self.labels, strict=True)
        ]
        return {
            "word": word,
            "segments": [text for text, _ in slices],
            "labels": [label for _, label in slices],
            "morphs": morphs,
        }


def is_well_formed(labels: Sequence[str]) -> bool:
    """Whether every affix has a stem to lean on."""
    return all(after in FOLLOWERS[before] for before, after in pairwise([EDGE, *labels, EDGE]))

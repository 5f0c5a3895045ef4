"""What the CRF sees of a border, of a segment, and of segments in a row. Features are named by strings."""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from ...morphology import Morphology
from ...surface import bare
from .segmentation import EDGE, STEM

ORDERS = [(0, 1), (1, 2), (2, 3)]
WORD_LIST, INCREMENTS, ORTHOGRAPHY, SANDHI = GROUPS = ("words", "increments", "orthography", "sandhi")
_CONTEXT = 3  # sounds on each side of a border
_LONG_STEM = 12


class Design(NamedTuple):
    """`order` is how many earlier segments, and how many earlier labels, are scored with a segment."""

    order: tuple[int, int] = ORDERS[1]
    groups: tuple[str, ...] = GROUPS


class Candidate(NamedTuple):
    """A stretch of the word that may be a segment."""

    start: int
    end: int
    label: str
    kind: str  # what later segments see of it: an affix's sounds, or what the word list says of a stem
    features: list[str]


class Gazetteers:
    """The lists behind the features, all drawn from the morphology."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology, model = morphology, morphology.model
        self.script = model.script
        written = [(morph, sounds) for morph in model.morphs if (sounds := bare(morph.underlying))]
        self.morphs = frozenset(sounds for _, sounds in written)
        self.increments = frozenset(s for morph, s in written if any(model.label(n).implied for n in morph.labels))
        self.longest_increment = max(map(len, self.increments), default=0)
        self.shapes = str.maketrans(dict.fromkeys(self.script.consonants, "C") | dict.fromkeys(self.script.vowels, "V"))

    @cached_property
    def words(self) -> dict[str, str]:
        """The parts of speech of each stem in the lexicon's own tables."""
        upos: dict[str, str] = {}
        found: dict[str, set[str]] = {}
        model = self._morphology.model
        for _, entry in self._morphology.entries(own_only=True):
            if entry.word_class not in upos:
                upos[entry.word_class] = model.features_of(model.classes[entry.word_class].labels).get("upos", "X")
            found.setdefault(entry.stem, set()).add(upos[entry.word_class])
        return {stem: "/".join(sorted(tags)) for stem, tags in found.items()}

    @cached_property
    def completions(self) -> dict[str, list[str]]:
        """The listed stems, by all but their last sound."""
        found: dict[str, list[str]] = {}
        for stem in self.words:
            found.setdefault(stem[:-1], []).append(stem)
        return found


class Features:
    """Any stretch may be a stem. An affix is one that training saw: `known` has each seen segment's labels."""

    def __init__(self, gazetteers: Gazetteers, design: Design, known: dict[str, list[str]]) -> None:
        self.gazetteers, self.design, self.known = gazetteers, design, known

    def of_borders(self, sounds: str) -> list[list[str]]:
        """For each place from before the first sound to after the last."""
        padded = f"^{sounds}$"
        found = []
        for place in range(len(sounds) + 1):
            left, right = padded[: place + 1], padded[place + 1 :]
            names = [f"{left[-size:]}|" for size in range(1, min(_CONTEXT, len(left)) + 1)]
            names += [f"|{right[:size]}" for size in range(1, min(_CONTEXT, len(right)) + 1)]
            names.append(f"{left[-1]}|{right[0]}")
            found.append([*names, *self._linguistic(left, right)])
        return found

    def _linguistic(self, left: str, right: str) -> Iterator[str]:
        lists, groups = self.gazetteers, self.design.groups
        before, after = left[-2:].translate(lists.shapes), right[:2].translate(lists.shapes)
        if INCREMENTS in groups:
            for size in range(1, lists.longest_increment + 1):
                if left[-size:] in lists.increments:
                    yield f"after increment {size}"
                if right[:size] in lists.increments:
                    yield f"before increment {size}"
        if ORTHOGRAPHY in groups:
            inside_letter = before[-1] == "C" and after[0] == "V"
            yield "inside letter" if inside_letter else "between letters"
            yield f"shape {before}|{after}"
            yield f"letters {left[-2:]}|{right[:2]}"
        if SANDHI in groups:
            if left[-1] == right[0]:
                yield "inside doubling"
            if right[0] == right[1:2]:
                yield f"before doubling, after {before[-1]}"
            if left[-1] == left[-2:-1]:
                yield f"after doubling, before {after[0]}"
            if before[-1] == "V" and after == "CV":
                yield f"before glide {left[-1]}{right[:2]}"
            if before == "VC" and after[0] == "V":
                yield f"after glide {left[-2:]}{right[0]}"

    def candidates(self, sounds: str, unlisted: Collection[str] = ()) -> list[Candidate]:
        """In the order of their starts. The word list is taken not to have the stems in `unlisted`."""
        found = []
        for start in range(len(sounds)):
            for end in range(start + 1, len(sounds) + 1):
                piece = sounds[start:end]
                labels = self.known.get(piece, ())
                found.append(self._stem(sounds, start, end, STEM in labels, unlisted))
                for label in labels:
                    if label != STEM:
                        found.append(self._affix(sounds, start, end, label))
        return found

    def _stem(self, sounds: str, start: int, end: int, seen: bool, unlisted: Collection[str]) -> Candidate:
        lists, groups, piece = self.gazetteers, self.design.groups, sounds[start:end]
        size = min(end - start, _LONG_STEM)
        names, kind = [f"stem of {size}, {start == 0:d}{end == len(sounds):d}"], STEM
        if seen:
            names.append(f"stem {piece}")
        if WORD_LIST in groups and piece in lists.words and piece not in unlisted:
            kind = f"stem, listed {lists.words[piece]}"
            names += [f"listed of {size}", f"listed {lists.words[piece]} |{sounds[end : end + 2]}"]
        if WORD_LIST in groups and SANDHI in groups and size > 1:
            for word in lists.completions.get(piece, ()):
                if word not in unlisted:
                    kind = f"stem, cut from {lists.words[word]}" if kind == STEM else kind
                    names += [f"lost of {size}", f"lost {word[-1]} {lists.words[word]} |{sounds[end : end + 1]}"]
            for word in lists.completions.get(piece[:-1], ()):
                if word == piece or word in unlisted:
                    continue
                names.append(f"changed {word[-1]}>{piece[-1]} {size > 4:d}")
            if size > 2 and piece[-1] == piece[-2] and piece[:-1] in lists.words and piece[:-1] not in unlisted:
                names.append(f"doubled {piece[-1]}")
        return Candidate(start, end, STEM, kind, names)

    def _affix(self, sounds: str, start: int, end: int, label: str) -> Candidate:
        lists, groups, piece = self.gazetteers, self.design.groups, sounds[start:end]
        kind = f"{label} {piece}"
        before = sounds[max(start - 2, 0) : start]
        names = [kind, f"{before[-1:]}|{kind}", f"{before}||{kind}", f"{kind}|{sounds[end : end + 1]}"]
        if INCREMENTS in groups and piece in lists.increments:
            names.append(f"increment, {end == len(sounds):d}")
        if SANDHI in groups:
            if piece in lists.morphs:
                names.append("morph unchanged")
            elif piece[1:] in lists.morphs:
                names.append(f"morph gained {before[-1:]}|{piece[0]}")
        return Candidate(start, end, label, kind, names)


class History(NamedTuple):
    """As much of the segments so far as the order looks at, the latest last."""

    kinds: tuple[str, ...]
    labels: tuple[str, ...]

    @classmethod
    def empty(cls, order: tuple[int, int]) -> "History":
        return cls((EDGE,) * order[0], (EDGE,) * order[1])

    def then(self, kind: str, label: str) -> "History":
        return History((*self.kinds, kind)[1:], (*self.labels, label)[1:])

    def features(self, kind: str, label: str) -> list[str]:
        """Each run of labels, and of segments, that ends in the next segment."""
        labels, kinds = (*self.labels, label), (*self.kinds, kind)
        names = ["labels " + " ".join(labels[first:]) for first in range(len(self.labels))]
        return names + [" + ".join(kinds[first:]) for first in range(len(self.kinds))]

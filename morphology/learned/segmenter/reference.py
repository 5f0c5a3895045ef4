"""The transducer's own segmentations."""

from collections.abc import Iterable, Iterator

from ...model import Entry, Morph
from ...morphology import Morphology
from ...reading import Member
from .segmentation import PREFIX, STEM, SUFFIX, Segmentation, is_well_formed

LONGEST_EXAMPLE = 30  # in sounds; the cost of training grows with the square of the length


def is_prefix(entry: Entry) -> bool:
    return PREFIX in (entry.word_class, *entry.labels)


def segmentation_of(
    morphology: Morphology, members: tuple[Member, ...], word: str | None = None
) -> Segmentation | None:
    """A reading's cuts. Auxiliaries and clitics are suffixes, and a word of the class `prefix` is a prefix."""
    labels = []
    for entry, inflection in members:
        written = [step for step in inflection.steps if isinstance(step, Morph) and step.underlying and not step.join]
        labels += [PREFIX for morph in written if morph.is_prefix]
        labels.append(PREFIX if is_prefix(entry) and len(members) > 1 else STEM)
        labels += [SUFFIX for morph in written if not morph.is_prefix]
    pieces = morphology.generator.segments(members, word)
    if pieces is None or len(pieces) != len(labels):
        return None
    kept: list[tuple[str, str]] = []
    for piece, label in zip(pieces, labels, strict=True):
        if piece and label == SUFFIX and kept and kept[-1][1] == PREFIX:
            kept[-1] = (kept[-1][0] + piece, PREFIX)
        elif piece:
            kept.append((piece, label))
    stems = frozenset(member.entry.stem for member in members)
    found = Segmentation(tuple(piece for piece, _ in kept), tuple(label for _, label in kept), stems)
    return found if is_well_formed(found.labels) else None


def reference_of(morphology: Morphology, word: str) -> Segmentation | None:
    """The cuts of the word's best reading, if the lexicon has one."""
    readings = morphology.analyse(word, guess=False)
    return segmentation_of(morphology, readings[0].members, word) if readings else None


def references(morphology: Morphology, words: Iterable[str]) -> Iterator[Segmentation]:
    """For each distinct word that the lexicon knows."""
    seen: set[str] = set()
    for word in words:
        if word not in seen:
            seen.add(word)
            found = reference_of(morphology, word)
            if found and len(found.sounds) <= LONGEST_EXAMPLE:
                yield found

"""A written word cut into syntactic words, where labels.tsv and the rules of tools/conllu.toml say."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from ...morphology import Morphology, Reading
from ...morphology.model import Model, Morph
from .conventions import Condition, Cut

_NO_CUT = Cut(Condition(), Condition(), "")


@dataclass
class Piece:
    """A syntactic word within a written one."""

    lemma: str
    labels: list[str]
    split: str = ""  # its UPOS and relation; empty in the first piece, which is the host of the others
    sounds: str = ""


class _Part(NamedTuple):
    """A stem or a morph, with its own labels and those of the rules that follow it."""

    morph: Morph | None  # None for a stem
    shown: str  # a stem's lemma, or a morph as analyses show it; empty if no word can start here
    labels: list[str]

    @property
    def is_spelt(self) -> bool:
        """Whether the generator gives it a segment of the written word."""
        return self.morph is None or bool(self.morph.underlying and not self.morph.join)

    @property
    def is_root(self) -> bool:
        return self.morph is None or bool(self.morph.continues)


def split_word(
    form: str, reading: Reading, morphology: Morphology, cuts: Sequence[Cut], context: Mapping[str, str]
) -> list[Piece]:
    """Two or more pieces, or none. They are cut from the word as it is spelt, so they keep its sandhi.

    `context` holds what the rules may ask about the word's place in its sentence.
    """
    model, script = morphology.model, morphology.model.script
    parts = list(_parts(reading, model))
    chosen = [_cut_at(index, parts, reading.lemma, model, cuts, context) for index in range(len(parts))]
    if not any(cut.split for cut in chosen):
        return []
    segments = morphology.generator.segments(reading.members, script.normalise(form))
    if segments is None or len(segments) != sum(part.is_spelt for part in parts):
        return []
    pieces, remaining = [Piece(reading.lemma, [])], iter(segments)
    for part, cut in zip(parts, chosen, strict=True):
        sounds = next(remaining) if part.is_spelt else ""
        if sounds and cut.split:
            own = script.to_sounds(part.shown)[:1]
            if sounds[0] != own == sounds[1:2]:  # A glide or a doubled consonant stays with the piece before.
                pieces[-1].sounds, sounds = pieces[-1].sounds + sounds[0], sounds[1:]
            if cut.takes_doubling and pieces[-1].sounds[-1:] == own:
                pieces[-1].sounds, sounds = pieces[-1].sounds[:-1], own + sounds
            pieces.append(Piece(part.shown, [], cut.split))
        pieces[-1].sounds += sounds
        pieces[-1].labels += part.labels
    return pieces if len(pieces) > 1 and pieces[0].sounds else []


def _cut_at(
    index: int, parts: list[_Part], lemma: str, model: Model, cuts: Sequence[Cut], context: Mapping[str, str]
) -> Cut:
    """The rule that decides whether a word starts at this part."""
    part, later = parts[index], parts[index + 1 :]
    if not index or not part.shown:
        return _NO_CUT
    endings = list(takewhile(lambda other: not other.is_root, later))
    own = [label for other in [part, *(endings if part.is_root else [])] for label in other.labels]
    own += [] if part.morph else parts[index - 1].labels  # A later stem is known by the label that joins it on.
    before = [label for other in parts[:index] for label in other.labels]
    properties = {**context, "lemma": part.shown, "last": "yes" if len(endings) == len(later) else "no"}
    for cut in cuts:
        if cut.morph.holds(own, properties) and cut.after.holds(before, model.features_of(before) | {"lemma": lemma}):
            return cut
    splits = (model.label(name).split for name in (part.morph.labels if part.morph else []))
    return _NO_CUT._replace(split=next(filter(None, splits), ""))


def _parts(reading: Reading, model: Model) -> Iterator[_Part]:
    """In the order of writing. A prefix is never cut off, and a stem is not cut from its prefix."""
    for entry, inflection in reading.members:
        stem = _Part(None, "" if inflection.stem_position else entry.lemma, [])
        parts = [] if inflection.stem_position else [stem]
        for number, step in enumerate(inflection.steps, 1):
            if isinstance(step, Morph):
                lexical = model.classes[step.continues].labels if step.continues else []
                parts.append(_Part(step, "" if step.is_prefix else step.shown, step.labels + lexical))
            else:
                (parts[-1] if parts else stem).labels.extend(step.labels)
            if number == inflection.stem_position:
                parts.append(stem)
        stem.labels[:0] = inflection.labels[: len(inflection.labels) - sum(len(part.labels) for part in parts)]
        yield from parts

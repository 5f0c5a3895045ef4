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
    labels: list[str]

    @property
    def is_spelt(self) -> bool:
        return self.morph is None or bool(self.morph.underlying)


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
        if part.morph and sounds and cut.split:
            own = script.to_sounds(part.morph.shown)[:1]
            if sounds[0] != own == sounds[1:2]:  # A glide or a doubled consonant stays with the piece before.
                pieces[-1].sounds, sounds = pieces[-1].sounds + sounds[0], sounds[1:]
            if cut.takes_doubling and pieces[-1].sounds[-1:] == own:
                pieces[-1].sounds, sounds = pieces[-1].sounds[:-1], own + sounds
            pieces.append(Piece(part.morph.shown, [], cut.split))
        pieces[-1].sounds += sounds
        pieces[-1].labels += part.labels
    return pieces if len(pieces) > 1 and pieces[0].sounds else []


def _cut_at(
    index: int, parts: list[_Part], lemma: str, model: Model, cuts: Sequence[Cut], context: Mapping[str, str]
) -> Cut:
    """The rule that decides whether a word starts at this part."""
    morph = parts[index].morph
    if not morph or not morph.shown:
        return _NO_CUT
    later = parts[index + 1 :]
    endings = list(takewhile(lambda part: part.morph and not part.morph.continues, later))
    own = [label for part in [parts[index], *(endings if morph.continues else [])] for label in part.labels]
    before = [label for part in parts[:index] for label in part.labels]
    properties = {**context, "lemma": morph.shown, "last": "yes" if len(endings) == len(later) else "no"}
    for cut in cuts:
        if cut.morph.holds(own, properties) and cut.after.holds(before, model.features_of(before) | {"lemma": lemma}):
            return cut
    return _NO_CUT._replace(split=next(filter(None, (model.label(name).split for name in morph.labels)), ""))


def _parts(reading: Reading, model: Model) -> Iterator[_Part]:
    for _, inflection in reading.members:
        parts = [_Part(None, [])]
        for step in inflection.steps:
            if isinstance(step, Morph):
                parts.append(
                    _Part(step, step.labels + (model.classes[step.continues].labels if step.continues else []))
                )
            else:
                parts[-1].labels.extend(step.labels)
        lexical = len(inflection.labels) - sum(len(part.labels) for part in parts)
        parts[0].labels[:0] = inflection.labels[:lexical]
        yield from parts

"""A written word cut into syntactic words, at the morphs whose labels have a `split` in labels.tsv."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...morphology import Morphology, Reading
from ...morphology.model import Model, Morph


class Piece(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    relation: str  # to the first piece


@dataclass
class _Group:
    lemma: str
    split: str = ""
    sounds: str = ""
    labels: list[str] = field(default_factory=list)


def split_word(form: str, reading: Reading, morphology: Morphology) -> list[Piece]:
    """Two or more pieces, or none. Their forms are cut from the word as it is spelt, so they keep its sandhi."""
    model, script = morphology.model, morphology.model.script
    if not any(model.label(name).split for name in reading.labels):
        return []
    parts = list(_parts(reading, model))
    segments = morphology.generator.segments(reading.members, script.normalise(form))
    if segments is None or len(segments) != sum(morph is None or bool(morph.underlying) for morph, _ in parts):
        return []
    groups, remaining = [_Group(reading.lemma)], iter(segments)
    for morph, labels in parts:
        sounds = next(remaining) if morph is None or morph.underlying else ""
        if morph and sounds and (split := next(filter(None, (model.label(n).split for n in morph.labels)), "")):
            own = script.to_sounds(morph.shown)[:1]
            if sounds[0] != own == sounds[1:2]:  # a glide or a doubled consonant, which stays with the host
                groups[-1].sounds, sounds = groups[-1].sounds + sounds[0], sounds[1:]
            groups.append(_Group(morph.shown, split))
        groups[-1].sounds += sounds
        groups[-1].labels += labels
    return [_piece(group, model) for group in groups] if len(groups) > 1 and groups[0].sounds else []


def _parts(reading: Reading, model: Model) -> Iterator[tuple[Morph | None, list[str]]]:
    """Each stem (as None) and morph, with its labels and those of the rules that follow it."""
    for _, inflection in reading.members:
        parts: list[tuple[Morph | None, list[str]]] = [(None, [])]
        for step in inflection.steps:
            if isinstance(step, Morph):
                parts.append((step, step.labels + (model.classes[step.continues].labels if step.continues else [])))
            else:
                parts[-1][1].extend(step.labels)
        lexical = len(inflection.labels) - sum(len(labels) for _, labels in parts)
        parts[0][1][:0] = inflection.labels[:lexical]
        yield from parts


def _piece(group: _Group, model: Model) -> Piece:
    features = model.features_of(group.labels)
    upos, _, relation = group.split.partition(" ")
    feats = {name: features[name] for name in sorted(features, key=str.lower) if name[0].isupper()}
    form = model.script.from_sounds(group.sounds)
    return Piece(form, group.lemma, upos or features.get("upos", "X"), feats, relation.strip() or "dep")

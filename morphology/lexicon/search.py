"""Searching the lexicon by lemma, pattern, inflected form or gloss."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import translate
from typing import Any, NamedTuple

from ..model import Entry
from ..morphology import Morphology

_WILDCARDS = frozenset("*?[")


class Found(NamedTuple):
    layer: str
    upos: str
    entry: Entry  # its place, if it has one, holds the full path

    def to_json(self) -> dict[str, Any]:
        entry = self.entry
        return {
            "lemma": entry.lemma,
            "upos": self.upos,
            "class": entry.word_class,
            "labels": list(entry.labels),
            "gloss": entry.gloss,
            "layer": self.layer,
            "file": entry.place.file if entry.place else None,
            "line": entry.place.line if entry.place else None,
        }


def find_entries(morphology: Morphology, query: str, kinds: Iterable[str] = ()) -> list[Found]:
    """Entries for a lemma, a pattern with * and ?, an inflected form, or a word of a gloss; the trusted ones first.

    Each of `kinds` is a part of speech, class or label that an entry must have.
    """
    kinds = list(kinds)
    weights = {stems.name: stems.weight for stems in morphology.layers}
    matches = dict.fromkeys(_matches(morphology, morphology.model.script.normalise(query.strip())))
    found = [
        Found(layer, morphology.upos_of(entry), entry._replace(place=entry.place and morphology.locate(entry.place)))
        for layer, entry in matches
        if all(morphology.is_a(entry, kind) for kind in kinds)
    ]
    return sorted(found, key=lambda hit: weights[hit.layer] + hit.entry.weight)


def _matches(morphology: Morphology, query: str) -> Iterator[tuple[str, Entry]]:
    lexicon = [stems for stems in morphology.layers if stems.kind == "lexicon"]
    if not _WILDCARDS.isdisjoint(query):
        pattern = re.compile(translate(query))
        yield from ((layer, entry) for layer, entry in morphology.entries() if pattern.match(entry.lemma))
        return
    if not any(stems.with_lemma(query) for stems in lexicon):
        readings = morphology.analyse(query, guess=False)
        entries = [member.entry for reading in readings for member in reading.members]
        yield from ((s.name, entry) for entry in entries for s in lexicon if entry in s.with_stem(entry.stem))
    yield from ((stems.name, entry) for stems in lexicon for entry in stems.with_lemma(query))
    if query and (query.isascii() or not morphology.model.script.is_native(query)):
        word = re.compile(rf"\b{re.escape(query.replace('.', ' '))}\b", re.IGNORECASE)
        own = morphology.entries(own_only=True)
        yield from ((layer, entry) for layer, entry in own if word.search(entry.gloss.replace(".", " ")))

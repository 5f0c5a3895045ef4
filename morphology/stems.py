"""A built layer of the lexicon at run time: its transducer and its entries, each loaded on first use."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from ..core.cache import Cache
from ..core.errors import PattaraiError, Place
from .foma import Transducer
from .model import Entry, Layer, Model, Shape
from .script import Script

_STEMS_OF = "="  # before a lemma, the key to its stems where they differ from it
_compiled = cache(re.compile)


def fits(shape: Shape, stem: str) -> bool:
    return _compiled(shape.pattern).search(stem) is not None


def class_by_shape(shapes: Iterable[Shape], stem: str) -> str | None:
    return next((shape.word_class for shape in shapes if fits(shape, stem)), None)


def pack_entries(entries: Iterable[Entry], script: Script) -> dict[str, str]:
    """Entries by stem, as plain strings: a hundred thousand of those load in a blink, unlike nested lists."""
    packed: dict[str, str] = {}
    for entry in entries:
        file, line, _ = entry.place or Place("")
        labels, weight = " ".join(entry.labels), f"{entry.weight:.3g}"
        row = "\t".join([entry.lemma, entry.word_class, labels, weight, " ".join(entry.gloss.split()), file, str(line)])
        packed[entry.stem] = f"{packed[entry.stem]}\n{row}" if entry.stem in packed else row
        if entry.stem != script.to_sounds(entry.lemma):
            packed[_STEMS_OF + entry.lemma] = f"{packed.get(_STEMS_OF + entry.lemma, '')} {entry.stem}"
    return packed


def _unpack(stem: str, rows: str) -> Iterator[Entry]:
    for row in rows.split("\n"):
        lemma, word_class, labels, weight, gloss, file, line = row.split("\t")
        place = Place(file, int(line)) if file else None
        yield Entry(lemma, stem, word_class, tuple(labels.split()), float(weight), gloss, place)


def load_transducer(store: Cache, name: str) -> Transducer:
    path = store.find(name)
    if path is None:
        raise _gone(store, name)
    return Transducer(path)


def _gone(store: Cache, name: str) -> PattaraiError:
    return PattaraiError(f"{store.folder / name} was removed while in use. Run the command again to rebuild it.")


class Stems:
    def __init__(self, model: Model, layer: Layer, store: Cache) -> None:
        self._model, self._layer, self._store = model, layer, store
        self.name, self.kind, self.weight = layer.name, layer.kind, layer.weight

    @cached_property
    def network(self) -> Transducer:
        return load_transducer(self._store, self._layer.network)

    @cached_property
    def _packed(self) -> dict[str, str]:
        packed: dict[str, str] | None = self._store.read_json(self._layer.entries) if self._layer.entries else {}
        if packed is None:
            raise _gone(self._store, self._layer.entries)
        return packed

    def entries(self) -> Iterator[Entry]:
        for stem, rows in self._packed.items():
            if not stem.startswith(_STEMS_OF):
                yield from _unpack(stem, rows)

    def with_stem(self, stem: str) -> list[Entry]:
        if self.kind == "lexicon":
            rows = self._packed.get(stem)
            return list(_unpack(stem, rows)) if rows else []
        lemma = self._model.script.from_sounds(stem)
        length = self._model.ranking.guess_per_sound * len(stem) if self.kind == "guesser" else 0.0
        entries = []
        for shape in self._layer.shapes:
            if fits(shape, stem):
                by_shape = self._model.default_classes.get(shape.word_class)
                if word_class := class_by_shape(by_shape, stem) if by_shape else shape.word_class:
                    entries.append(Entry(lemma, stem, word_class, tuple(shape.labels), shape.weight + length))
        return entries

    def with_lemma(self, lemma: str) -> list[Entry]:
        stems = dict.fromkeys([self._model.script.to_sounds(lemma), *self._packed.get(_STEMS_OF + lemma, "").split()])
        return [entry for stem in stems for entry in self.with_stem(stem) if entry.lemma == lemma]

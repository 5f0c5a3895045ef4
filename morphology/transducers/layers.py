"""A built layer of the lexicon at run time: its transducer and its entries, each loaded on first use."""

import math
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache

from ...core.cache import Cache
from ...core.compiled import is_running_compiled
from ...core.errors import PattaraiError, Place
from ..model import JOIN_PROBE, MARK, Entry, Layer, Model, Shape
from ..text.script import Script
from .arcs import Arcs
from .libfoma import Transducer

_STEM_OF = "#"  # before a lemma, the key to its stems where they differ from it
_REMEMBERED_STEMS = 50_000
_MARK_START = f"<{MARK}"
_MARK_CODE = re.compile(f"{_MARK_START}[^>]*>")
_OUTPUT = re.compile(r"(?P<prefixes>(?:<[^>]*>)*)(?P<stem>[^<]*<[^>]*>)(?P<rest>.*)", re.DOTALL)
_compiled = cache(re.compile)
_Search = Callable[[str], object]


def fits(shape: Shape, stem: str) -> bool:
    return _compiled(shape.pattern).search(stem) is not None


def class_by_shape(shapes: Iterable[Shape], stem: str) -> str | None:
    return next((shape.word_class for shape in shapes if fits(shape, stem)), None)


def pack_entries(entries: Iterable[Entry], script: Script) -> bytes:
    """Lines in the order of their stems, so that a look-up is a binary search and decodes only what it finds."""
    rows: list[tuple[str, ...]] = []
    for entry in entries:
        file, line, _ = entry.place or Place("")
        lemma = "" if entry.stem == script.to_sounds(entry.lemma) else entry.lemma
        labels, weight, gloss = " ".join(entry.labels), f"{entry.weight:.3g}", " ".join(entry.gloss.split())
        rows.append((entry.stem, lemma, entry.word_class, labels, weight, gloss, " ".join(file.split("\t")), str(line)))
        if lemma:
            rows.append((_STEM_OF + lemma, entry.stem))
    rows.sort(key=lambda row: row[0])
    return "\n".join(map("\t".join, rows)).encode()


def load_transducer(store: Cache, name: str) -> Transducer:
    path = store.find(name)
    if path is None:
        raise _gone(store, name)
    return Transducer(path)


def _gone(store: Cache, name: str) -> PattaraiError:
    return PattaraiError(f"{store.folder / name} was removed while in use. Run the command again to rebuild it.")


def _stem_first(output: str) -> str:
    """A transducer gives codes in the order of writing. This puts those of marks and prefixes after the class's."""
    if output[0] != "<" and _MARK_START not in output:
        return output
    marks = "".join(sorted(set(_MARK_CODE.findall(output))))
    parts = _OUTPUT.fullmatch(_MARK_CODE.sub("", output))
    assert parts
    return parts["stem"] + marks + parts["prefixes"] + parts["rest"]


class Stems:
    def __init__(self, model: Model, layer: Layer, store: Cache) -> None:
        self._model, self._layer, self._store = model, layer, store
        self.name, self.kind, self.weight = layer.name, layer.kind, layer.weight
        self.with_stem = lru_cache(_REMEMBERED_STEMS)(self._with_stem)

    @cached_property
    def network(self) -> Transducer:
        return load_transducer(self._store, self._layer.network)

    @cached_property
    def arcs(self) -> Arcs | None:
        if not is_running_compiled():
            return None
        # A morph may have the name of a class, and then the walk cannot tell their codes apart.
        own, register = (
            {f"<{name}>": weight for name, weight in table.items() if name not in self._model.classes}
            for table in self._model.morph_weights
        )
        joins = {f"<{morph.name}>" for morph in self._model.morphs if morph.join} & own.keys()
        arcs = Arcs(self.network_file(), own, register, joins)
        return arcs if arcs.is_walkable else None

    def look_up(self, sounds: str, most: float = math.inf) -> list[str]:
        """Each way to read the sounds, as `stem<class><morph><morph>`. After a join come the sounds that are left.

        Ways whose morphs weigh more than `most` may be left out.
        """
        arcs = self.arcs
        outputs = arcs.up(sounds, most, sounds.endswith(JOIN_PROBE)) if arcs else None
        if outputs is None:
            outputs = self.network.up(sounds)
        if outputs and (self._model.prefixed_starts or _MARK_START in "".join(outputs)):
            return list(dict.fromkeys(map(_stem_first, outputs)))
        return outputs

    def network_file(self) -> bytes:
        """The transducer as foma stores it."""
        packed = self._store.read(self._layer.network)
        if packed is None:
            raise _gone(self._store, self._layer.network)
        return packed

    @cached_property
    def _lines(self) -> list[bytes]:
        if not self._layer.entries:
            return []
        packed = self._store.read(self._layer.entries)
        if packed is None:
            raise _gone(self._store, self._layer.entries)
        return packed.split(b"\n")

    def _rows(self, key: str) -> list[bytes]:
        encoded = key.encode(errors="replace")
        start = bisect_left(self._lines, encoded + b"\t")
        return self._lines[start : bisect_left(self._lines, encoded + b"\n", start)]

    def _unpack(self, row: bytes) -> Entry:
        stem, lemma, word_class, labels, weight, gloss, file, line = row.decode().split("\t")
        lemma = lemma or self._model.script.from_sounds(stem)
        place = Place(file, int(line)) if file else None
        return Entry(lemma, stem, word_class, tuple(labels.split()), float(weight), gloss, place)

    @property
    def from_files(self) -> bool:
        """Whether the layer has tables in the morphology's own folder, and not just a package's word lists."""
        return self._layer.from_files

    def entries(self) -> Iterator[Entry]:
        pointer = _STEM_OF.encode()
        return (self._unpack(row) for row in self._lines if not row.startswith(pointer))

    def _with_stem(self, stem: str) -> list[Entry]:
        if self.kind == "lexicon":
            return [] if stem.startswith(_STEM_OF) else list(map(self._unpack, self._rows(stem)))
        lemma = self._model.script.from_sounds(stem)
        length = self._model.ranking.guess_per_sound * len(stem) if self.kind == "guesser" else 0.0
        entries = []
        for shape, search, by_shape in self._shapes:
            if search(stem):
                word_class = None if by_shape else shape.word_class
                for search_class, name in by_shape:
                    if search_class(stem):
                        word_class = name
                        break
                if word_class:
                    entries.append(Entry(lemma, stem, word_class, tuple(shape.labels), shape.weight + length))
        return entries

    @cached_property
    def _shapes(self) -> list[tuple[Shape, _Search, list[tuple[_Search, str]]]]:
        """Each shape with its test, and if it names a kind of word, the tests for that kind's classes."""
        defaults = self._model.default_classes.items()
        classes: dict[str, list[tuple[_Search, str]]]
        classes = {kind: [(_compiled(row.pattern).search, row.word_class) for row in rows] for kind, rows in defaults}
        return [(s, _compiled(s.pattern).search, classes.get(s.word_class, [])) for s in self._layer.shapes]

    def with_lemma(self, lemma: str) -> list[Entry]:
        others = (row.decode().partition("\t")[2] for row in self._rows(_STEM_OF + lemma))
        stems = dict.fromkeys([self._model.script.to_sounds(lemma), *others])
        return [entry for stem in stems for entry in self.with_stem(stem) if entry.lemma == lemma]


def narrow_joins(model: Model, lexicon: Sequence[Stems]) -> None:
    """Spare later look-ups the joins that list their lemmas, wherever the rest of the word begins like none of them."""
    walkable = {stems: stems.arcs for stems in lexicon if stems.arcs}
    for morph in model.morphs if len(walkable) == len(lexicon) else ():
        if morph.join and morph.join.lemmas and not morph.join.repeats:
            openings = {
                opening
                for stems, arcs in walkable.items()
                for lemma in morph.join.lemmas
                for entry in stems.with_lemma(lemma)
                for opening in arcs.openings(entry.stem)
            }
            for arcs in walkable.values():
                arcs.narrow(f"<{morph.name}>", openings)

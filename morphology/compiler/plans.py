"""Which of foma's jobs a build needs. What is slow to plan is remembered in the cache."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...core.cache import Cache, digest
from ...core.errors import Place, Problems
from ...core.files import read_bytes
from ...core.formats.tables import read_table
from ..model import Entry, Layer, Model
from ..transducers.layers import pack_entries
from .fingerprint import compiler_key
from .foma import networks
from .foma.jobs import Job
from .notation.inventory import check_labels
from .notation.lexicon import LexiconReader, lexicon_files, word_list_path
from .notation.settings import LayerSettings, Settings
from .notation.shapes import SHAPE_COLUMNS, read_shape


class LayerPlan(NamedTuple):
    layer: Layer
    stems: list[Job]  # empty if its stems are known to be compiled
    words: Job


@dataclass
class Planner:
    folder: Path
    settings: Settings
    model: Model
    lexicon: LexiconReader
    problems: Problems
    _store: Cache

    def affixes(self) -> tuple[str, list[Job]]:
        """The network of affixes, and the job for it. Writing its lexc is slow, so other edits must not wait."""
        model = self.model
        morphs = [morph._replace(place=Place(""), weight=0.0) for morph in model.morphs]
        rules = [rule._replace(place=Place(""), weight=0.0) for rule in model.rules]
        parts = (model.script, model.classes, morphs, rules, model.arcs, model.starts, model.prefixed_starts)
        memo = f"{digest(compiler_key(), repr(parts))}.affixes"
        known = self._store.read_json(memo)
        if known and self._store.find(known):
            return known, []
        job = networks.affixes_job(model)
        self._store.store_json(memo, job.file_name)
        return job.file_name, [job]

    def layer(self, settings: LayerSettings, grammar: str) -> LayerPlan | None:
        """A layer and the jobs that compile it; None if it is empty. Its files are read only if they changed."""
        if settings.shapes:
            return self._layer_of_shapes(settings, grammar)
        key = self._layer_key(settings)
        memo, entries_file = f"{key}.layer", f"{key}.entries"
        known, first = self._store.read_json(memo), []
        if not (known and self._store.find(known["stems"]) and self._store.find(entries_file)):
            earlier = len(self.problems.warnings)
            entries = self.lexicon.layer_entries(settings, self.problems)
            if not entries or self.problems.errors:
                return None
            first = [networks.stems_job(entries)]
            classes = sorted({entry.word_class for entry in entries})
            known = {"stems": first[0].file_name, "sizes": self._sizes(entries), "classes": classes}
            warnings = self.problems.warnings[earlier:]
            known["warnings"] = [(w.place.relative_to(self.folder), w.message, w.hint) for w in warnings]
            self._store.store(entries_file, pack_entries(entries, self.model.script))
            self._store.store_json(memo, known)
        for place, message, hint in known["warnings"]:
            self.problems.warn(Place(*place).under(self.folder), message, hint)
        job = networks.layer_job(self.model, known["stems"], grammar)
        sizes, classes = known["sizes"], known["classes"]
        layer = Layer(settings.name, "lexicon", settings.weight, job.file_name, entries_file, [], sizes, classes)
        return LayerPlan(layer._replace(from_files=bool(settings.files)), first, job)

    def _layer_of_shapes(self, settings: LayerSettings, grammar: str) -> LayerPlan | None:
        lexicon = self.lexicon
        known = None if lexicon.classes_in_doubt else lexicon.ruled_classes | self.model.default_classes.keys()
        shapes = []
        for row in read_table(self.folder / settings.shapes, "shape", self.problems, SHAPE_COLUMNS):
            with self.problems.collecting():
                shapes.append(read_shape(row, self.model.script, known, self.lexicon.classes))
                check_labels(shapes[-1].labels, self.model.labels, row.place, self.problems)
        if not shapes or self.problems.errors:
            return None
        stems = networks.shapes_job(self.model, shapes)
        job = networks.layer_job(self.model, stems.file_name, grammar, joins=not settings.guess)
        kind = "guesser" if settings.guess else "patterns"
        classes = [shape.word_class for shape in shapes]
        return LayerPlan(
            Layer(settings.name, kind, settings.weight, job.file_name, "", shapes, {}, classes), [stems], job
        )

    def _layer_key(self, layer: LayerSettings) -> str:
        paths = lexicon_files(self.folder, self.settings)[layer.name]
        contents: list[str | bytes] = [path.relative_to(self.folder).as_posix() for path in paths]
        with self.problems.collecting():
            contents += map(read_bytes, [*paths, *map(word_list_path, layer.lists)])
        model, settings = self.model, self.settings
        parts_of_speech = {name: label.features.get("upos") for name, label in model.labels.items()}
        # A word list needs only the labels that it names, so that a new label does not have it read again.
        labels = parts_of_speech if paths else {name: upos for name, upos in parts_of_speech.items() if upos}
        classes = [(name, model.classes[name].labels) for name in sorted(self.lexicon.ruled_classes)]
        context = (layer, settings.defaults, settings.rank_spread, model.script, labels, classes, model.default_classes)
        return digest(compiler_key(), repr(context), *contents)

    def _sizes(self, entries: list[Entry]) -> dict[str, int]:
        kinds = {(entry.word_class, entry.labels) for entry in entries}
        upos = {
            kind: self.model.features_of([*self.model.classes[kind[0]].labels, *kind[1]]).get("upos", "X")
            for kind in kinds
        }
        lemmas = {(entry.lemma, upos[entry.word_class, entry.labels]) for entry in entries}
        return dict(Counter(tag for _, tag in lemmas).most_common())

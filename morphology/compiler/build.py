"""One build: read every file, report every mistake, then compile what the cache lacks."""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import Event

from ...core.cache import Cache, digest
from ...core.errors import Place, Problem, Problems, SourceError, did_you_mean
from ...core.files import read_bytes
from ...core.formats.tables import read_table
from ..model import REGISTER, Entry, Layer, Model, WordClass
from ..transducers.layers import pack_entries
from .cascades import told_once, without_consequences
from .fingerprint import compiler_key
from .foma import jobs, networks
from .foma.deletions import check_deletions
from .foma.spelling import spelling_job, symbols_named
from .foma_symbols import code
from .graph import Graph
from .missing_viramas import check_viramas
from .notation.inventory import ARCHIPHONEME, TRIGGER, Classes, read_classes, read_labels
from .notation.lexicon import LexiconReader, lexicon_files, word_list_path
from .notation.morphs import read_morphs
from .notation.rules import read_rules
from .notation.settings import NO_SETTINGS, LayerSettings, read_paradigms, read_script, read_settings
from .notation.shapes import SHAPE_COLUMNS, read_default_classes, read_shape

_MOST_THREADS = 4
_FIRST_RULE = "Write rules/NAME.rules with a line classes=... and then a rule such as name=root+tense+png"


@contextmanager
def _threads() -> Iterator[tuple[ThreadPoolExecutor, Event]]:
    """A pool, and the signal for its jobs to stop, since Ctrl-C reaches only the main thread."""
    pool, stop = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)), Event()
    try:
        yield pool, stop
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


class Build:
    """Reading happens on construction, and gathers mistakes in `problems`; `compile` raises them."""

    def __init__(self, folder: Path, store: Cache, key: str = "") -> None:
        self.folder, self._store = folder, store
        self.problems = problems = Problems()
        self.settings = NO_SETTINGS
        with problems.collecting():
            self.settings = read_settings(folder)
        try:
            script = read_script(folder)
        except SourceError as error:  # no other file can be read without it
            raise SourceError([*problems.errors, *error.problems]) from None
        labels, classes = read_labels(folder, problems), read_classes(folder, script, problems)
        morphs, rules = read_morphs(folder, script, classes, problems), read_rules(folder, classes, problems)
        graph = Graph(rules, morphs, classes, problems)
        if not (graph.starts or problems.errors):
            problems.error(Place(str(folder / "rules")), "there is no rule for whole words", _FIRST_RULE)
        in_doubt, before = graph.rules_lost or not classes.complete, len(problems.errors)
        defaults = read_default_classes(folder, script, None if in_doubt else set(graph.starts), classes, problems)
        in_doubt = in_doubt or len(problems.errors) > before
        self.lexicon = LexiconReader(
            folder, self.settings, script, labels, classes, set(graph.starts), defaults, in_doubt
        )
        self._class_mentions = rules.class_mentions
        triggers = networks.special_symbols(morphs.all, classes.declared.values())
        if problems.errors:
            triggers |= morphs.triggers
        registers = [name for name, label in labels.declared.items() if label.features.get(REGISTER)]
        marks = set(filter(TRIGGER.fullmatch, map(code, registers)))
        all_known = morphs.complete and classes.complete and labels.complete
        self.spelling = spelling_job(folder, script, triggers | marks, all_known, problems)
        marks &= triggers | symbols_named(self.spelling)
        in_use = set(labels.declared).union(
            *(step.labels for steps in (morphs.all, graph.rules, classes.declared.values()) for step in steps)
        )
        paradigms = []
        with problems.collecting():
            paradigms = read_paradigms(folder, in_use if labels.complete else None)
        self.model = Model(
            key=key,
            script=script,
            labels=labels.declared,
            classes={name: WordClass(name, [], "") for name in graph.starts} | classes.declared,
            morphs=morphs.all,
            rules=graph.rules,
            arcs=graph.arcs,
            starts=graph.starts,
            default_classes=defaults,
            layers=[],
            spelling=self.spelling.file_names,
            ranking=self.settings.ranking,
            token_labels=self.settings.token_labels,
            paradigms=paradigms,
            warnings=[],
            prefixed_starts=graph.prefixed_starts,
            marks=[name for name in registers if code(name) in marks],
        )
        self._warn_of_undeclared_labels(classes)
        if not problems.errors:
            check_viramas(self.model, problems)
            self._check_archiphonemes()

    def compile(self, report: Callable[[str], None]) -> Model:
        def run(what: str, *steps: jobs.Job) -> None:
            if pending := [job for job in steps if not job.is_done(self._store)]:
                report(f"compiling {what}")
            for job in pending:
                jobs.run(job, self._store, self.folder, stop)

        grammar, grammar_jobs = self._plan_grammar()
        with _threads() as (pool, stop):

            def compile_rules() -> None:
                run("the spelling rules", self.spelling)
                run("the meta-morph rules", *grammar_jobs)

            rules_compiled = pool.submit(compile_rules)
            planned = [plan for layer in self.settings.layers if (plan := self._plan(layer, grammar))]
            with self.problems.collecting():
                rules_compiled.result()
            self.raise_errors()

            largest_first = sorted(planned, key=lambda plan: -sum(plan[0].sizes.values()))
            for compiled in [pool.submit(run, f"the {layer.name} layer", *steps) for layer, steps in largest_first]:
                compiled.result()
        layers = [layer for layer, _ in planned]
        for layer in layers:
            if layer.shapes:
                letters, spelling_folder = self.model.script.alphabet, Place(str(self.folder / "spelling"))
                check_deletions(layer, self.spelling, letters, self._store, spelling_folder)
        self._warn_of_unused_classes(layers)
        return _relative(replace(self.model, layers=layers, warnings=told_once(self.problems.warnings)), self.folder)

    def raise_errors(self) -> None:
        """Raise the mistakes that have been found so far, each of them once."""
        if not self.problems.errors:
            return
        classes = self.lexicon.classes
        causes = [warning for warning in self.problems.warnings if "column" in warning.message]
        if not causes:
            causes = [
                Problem(place, f"the class '{name}' is not declared", hint)
                for name, place in self._class_mentions
                if name not in classes.declared and name not in classes.groups
                if (hint := did_you_mean(name, [*classes.declared, *classes.groups]))
            ]
        raise SourceError(without_consequences(self.problems.errors, causes))

    def _plan_grammar(self) -> tuple[str, list[jobs.Job]]:
        """The grammar's network and the job for it. Writing its lexc is slow, and a new word must not wait for it."""
        if self.problems.errors:
            return "", []
        model = self.model
        parts = (model.script, model.classes, model.morphs, model.rules, model.arcs, model.starts, model.spelling)
        memo = f"{digest(compiler_key(), repr(parts), repr((model.prefixed_starts, model.marks)))}.grammar"
        known = self._store.read_json(memo)
        if known and self._store.find(known):
            return known, []
        job = networks.grammar_job(model, self.spelling)
        self._store.store_json(memo, job.file_name)
        return job.file_name, [job]

    def _plan(self, settings: LayerSettings, grammar: str) -> tuple[Layer, list[jobs.Job]] | None:
        """A layer and the jobs that compile it; None if it is empty. Its files are read only if they changed."""
        if settings.shapes:
            return self._plan_shapes(settings, grammar)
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
        job = networks.lexicon_job(self.model, known["stems"], grammar)
        sizes, classes = known["sizes"], known["classes"]
        layer = Layer(settings.name, "lexicon", settings.weight, job.file_name, entries_file, [], sizes, classes)
        return layer._replace(from_files=bool(settings.files)), [*first, job]

    def _plan_shapes(self, settings: LayerSettings, grammar: str) -> tuple[Layer, list[jobs.Job]] | None:
        lexicon = self.lexicon
        known = None if lexicon.classes_in_doubt else lexicon.ruled_classes | self.model.default_classes.keys()
        shapes = []
        for row in read_table(self.folder / settings.shapes, "shape", self.problems, SHAPE_COLUMNS):
            with self.problems.collecting():
                shapes.append(read_shape(row, self.model.script, known, self.lexicon.classes))
                self._check_labels(shapes[-1].labels, row.place)
        if not shapes or self.problems.errors:
            return None
        job = networks.shapes_job(self.model, shapes, grammar, joins=not settings.guess)
        kind = "guesser" if settings.guess else "patterns"
        classes = [shape.word_class for shape in shapes]
        return Layer(settings.name, kind, settings.weight, job.file_name, "", shapes, {}, classes), [job]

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

    def _check_archiphonemes(self) -> None:
        settled = symbols_named(self.spelling)
        for morph in self.model.morphs:
            for symbol in ARCHIPHONEME.findall(morph.underlying):
                if symbol not in settled:
                    settled.add(symbol)
                    hint = f'Add a rule to spelling/, such as: regex "{symbol}" -> {{a}} ;'
                    self.problems.error(morph.place, f"no spelling rule says how {symbol} is written", hint)

    def _check_labels(self, names: list[str], place: Place) -> None:
        for name in names:
            if name not in self.model.labels:
                hint = did_you_mean(name, self.model.labels, "Add it to labels.tsv to give it features and a gloss.")
                self.problems.warn(place, f"the label +{name} is not declared", hint)

    def _warn_of_undeclared_labels(self, classes: Classes) -> None:
        for name, word_class in classes.declared.items():
            self._check_labels(word_class.labels, classes.places[name])
        for rule in self.model.rules:
            self._check_labels(rule.labels, rule.place)
        for morph in self.model.morphs:
            self._check_labels(
                morph.labels + (morph.join.labels + morph.join.without if morph.join else []), morph.place
            )

    def _warn_of_unused_classes(self, layers: list[Layer]) -> None:
        classes = self.lexicon.classes
        for name, place in self._class_mentions:
            declared = name in classes.declared or name in classes.groups
            if not declared and not any(name in layer.classes for layer in layers):
                self.problems.warn(place, f"the class '{name}' is not declared, and no word has it", classes.hint(name))


def _relative(model: Model, folder: Path) -> Model:
    """The model with places relative to its folder, since copies of a folder share one build."""
    return replace(
        model,
        morphs=[morph._replace(place=morph.place.relative_to(folder)) for morph in model.morphs],
        rules=[rule._replace(place=rule.place.relative_to(folder)) for rule in model.rules],
        warnings=[Problem(w.place.relative_to(folder), w.message, w.hint, w.severity) for w in model.warnings],
    )

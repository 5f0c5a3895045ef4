"""One build: read every file, report every mistake, then compile what the cache lacks."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import Event

from ...core.cache import Cache
from ...core.errors import Place, Problem, Problems, SourceError, did_you_mean
from ..model import REGISTER, Layer, Model, WordClass
from .cascades import told_once, without_consequences
from .foma import jobs, networks
from .foma.deletions import check_deletions
from .foma.spelling import spelling_job, symbols_named, without_compiled_rules
from .foma_symbols import code
from .graph import Graph
from .missing_viramas import check_viramas
from .notation.inventory import ARCHIPHONEME, TRIGGER, Classes, check_labels, read_classes, read_labels
from .notation.lexicon import LexiconReader
from .notation.morphs import read_morphs
from .notation.rules import read_rules
from .notation.settings import NO_SETTINGS, read_paradigms, read_script, read_settings
from .notation.shapes import read_default_classes
from .plans import Planner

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
        """The spelling rules, the affixes and the stems compile side by side, and each layer waits for all three."""

        def run(what: str, steps: list[jobs.Job], after: Iterable[Future[None]] = ()) -> None:
            for needed in after:
                needed.result()
            pending = [job for job in steps if not job.is_done(self._store)]
            if pending and what:
                report(f"compiling {what}")
            for job in pending:
                jobs.run(job, self._store, self.folder, stop)

        def compile_grammar() -> None:
            for compiled in rules:
                compiled.result()
            try:
                run("the meta-morph rules with the spelling rules", [grammar] if affixes else [])
            except SourceError:
                run("", [networks.blaming_job(self.model, affixes, self.spelling)])
                raise

        planner = Planner(self.folder, self.settings, self.model, self.lexicon, self.problems, self._store)
        with _threads() as (pool, stop):
            rules = [pool.submit(run, "the spelling rules", [without_compiled_rules(self.spelling, self._store)])]
            affixes, affix_jobs = ("", []) if self.problems.errors else planner.affixes()
            rules.append(pool.submit(run, "the meta-morph rules", affix_jobs))
            grammar = networks.grammar_job(self.model, affixes, Place(str(self.folder / "spelling")))
            grammar_compiled = pool.submit(compile_grammar)
            plans = [plan for layer in self.settings.layers if (plan := planner.layer(layer, grammar.file_name))]
            slowest_first = sorted(plans, key=lambda p: (p.layer.kind != "guesser", -sum(p.layer.sizes.values())))
            stems = [] if self.problems.errors else [pool.submit(run, "", plan.stems) for plan in slowest_first]
            with self.problems.collecting():
                grammar_compiled.result()
            self.raise_errors()

            words = [
                pool.submit(run, f"the {plan.layer.name} layer", [plan.words], [own_stems])
                for plan, own_stems in zip(slowest_first, stems, strict=True)
            ]
            for compiled in words:
                compiled.result()
        layers = [plan.layer for plan in plans]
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

    def _check_archiphonemes(self) -> None:
        settled = symbols_named(self.spelling)
        for morph in self.model.morphs:
            for symbol in ARCHIPHONEME.findall(morph.underlying):
                if symbol not in settled:
                    settled.add(symbol)
                    hint = f'Add a rule to spelling/, such as: regex "{symbol}" -> {{a}} ;'
                    self.problems.error(morph.place, f"no spelling rule says how {symbol} is written", hint)

    def _check_labels(self, names: list[str], place: Place) -> None:
        check_labels(names, self.model.labels, place, self.problems)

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
        had = {name for layer in layers for name in layer.classes}
        by_shape = {shape.word_class for shapes in self.model.default_classes.values() for shape in shapes}
        idle = classes.declared.keys() - had - by_shape - {morph.continues for morph in self.model.morphs}
        for name, place in self._class_mentions:
            if name in classes.declared or name in classes.groups:
                continue
            if name not in had:
                self.problems.warn(place, f"the class '{name}' is not declared, and no word has it", classes.hint(name))
            elif guess := did_you_mean(name, sorted(idle)):
                hint = f"{guess} That one is declared in classes.tsv, but no word has it."
                self.problems.warn(place, f"the class '{name}' is not declared", hint)


def _relative(model: Model, folder: Path) -> Model:
    """The model with places relative to its folder, since copies of a folder share one build."""
    return replace(
        model,
        morphs=[morph._replace(place=morph.place.relative_to(folder)) for morph in model.morphs],
        rules=[rule._replace(place=rule.place.relative_to(folder)) for rule in model.rules],
        warnings=[Problem(w.place.relative_to(folder), w.message, w.hint, w.severity) for w in model.warnings],
    )

"""A morphology and a grammar, ready to parse: the object that the CLI and other programs hold."""

import gc
import time
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path

from ..core.cache import digest
from ..core.errors import Place, Problem, Problems
from ..grammar import Grammar
from ..grammar.loading import BUILTIN_FOLDER, last_good_grammar, load_grammar
from ..morphology import Morphology, Sentence, Token
from .building.corrections import Candidate
from .engine.chart import Chart
from .engine.lattice import Lattice, LatticeBuilder, reweighed
from .engine.machine import Machine
from .engine.rarity import counted_forest
from .explaining.findings import explain_fragments
from .result import Checks, Result
from .vocabulary import check_vocabulary

LONGEST_SENTENCE = 300  # In words.
SECONDS_PER_SENTENCE = 10.0
_SECOND_BEAM = 2.5  # How many times wider the beam is when a sentence is tried again.
_LONGEST_RETRIED = 40  # In words. Past this the wider beam costs too much time.
# Past this size, at about 90 bytes each, the tables are dropped and filled again, which keeps memory flat.
_LARGEST_TABLES = 4_000_000
# While a caller has put a list here, every chart is added to it, the trials of corrections too.
CHARTS_BUILT: ContextVar[list[tuple[Lattice, Chart]]] = ContextVar("charts built")


class Parser:
    """Get one from `Parser.load`; it is safe to share between threads.

    `reweigh`, if it is set, gives each token of a sentence a further weight for each UPOS, as a tagger would.
    `rerank`, if it is set, puts each result's trees in another order, as a trained ranking does.
    """

    def __init__(self, morphology: Morphology, grammar: Grammar, folder: Path) -> None:
        self.morphology, self.grammar, self.folder = morphology, grammar, folder
        self.reweigh: Callable[[Sequence[Token]], Sequence[Mapping[str, float]]] | None = None
        self.rerank: Callable[[Result], Result] | None = None
        self.learned_key = ""  # A hash of the trained models that a workspace has set to work here.
        self._tables = self._new_tables()

    @classmethod
    def load(
        cls,
        morphology_folder: Path | str | None = None,
        grammar_folder: Path | str | None = None,
        report: Callable[[str], None] | None = None,
    ) -> "Parser":
        """By default, the built-in Tamil parser. Raises `SourceError` with every mistake in both folders."""
        folder, problems = Path(grammar_folder or BUILTIN_FOLDER), Problems()
        with problems.collecting():
            morphology = Morphology.load(morphology_folder, report)
        with problems.collecting():
            grammar = load_grammar(folder)
        problems.raise_errors()
        return cls(morphology, grammar, folder)

    @classmethod
    def last_good(cls, morphology_folder: Path | str, grammar_folder: Path | str) -> "Parser | None":
        """Each folder as it was when it last built, whatever its files say now."""
        morphology, grammar = Morphology.last_good(morphology_folder), last_good_grammar(Path(grammar_folder))
        return cls(morphology, grammar, Path(grammar_folder)) if morphology and grammar else None

    @property
    def syntax_key(self) -> str:
        """A hash of all that makes trees of readings: the syntax rules, and any trained models."""
        return digest(self.grammar.key, self.learned_key) if self.learned_key else self.grammar.key

    @property
    def is_guided(self) -> bool:
        """Whether anything but the two folders has a say in the results."""
        return bool(self.reweigh or self.rerank or self.morphology.analyser.reweigh_guesses)

    @cached_property
    def warnings(self) -> list[Problem]:
        """The morphology's and the grammar's, and what the grammar expects of the morphology in vain."""
        found = sorted([*self.grammar.warnings, *check_vocabulary(self.grammar, self.morphology)])
        own = [Problem(self.locate(place), message, hint, "warning") for place, message, hint in found]
        return self.morphology.warnings + own

    def locate(self, place: Place) -> Place:
        """The full path for the place of a syntax rule, which is relative to the grammar's folder."""
        return place.under(self.folder)

    def parse(
        self, sentence: str | Sentence | Sequence[str], *, prune: bool = True, seconds: float = SECONDS_PER_SENTENCE
    ) -> Result:
        """Parse one sentence, or a list of its tokens; `morphology.tokeniser.sentences` cuts running text into them.

        With `prune`, a long sentence is parsed within the grammar's beam, and once more within a wider one if that
        gives no tree without errors.
        """
        if isinstance(sentence, str):
            sentence = self.morphology.tokeniser.sentence(sentence)
        elif not isinstance(sentence, Sentence):
            sentence = self.morphology.tokeniser.given(sentence)
        result = self._parsed(sentence, prune, seconds, self._checks(sentence, prune, seconds))
        return self.rerank(result) if self.rerank else result

    def lattice(self, tokens: Sequence[Token], builder: LatticeBuilder | None = None) -> Lattice:
        """Each token's readings, in the categories that the word rules give them."""
        lattice = (builder or self._tables[1]).build(tokens)
        return reweighed(lattice, self.reweigh(tokens)) if self.reweigh else lattice

    def _parsed(self, sentence: Sentence, prune: bool, seconds: float, checks: Checks | None) -> Result:
        if self._tables[0].size > _LARGEST_TABLES:
            self._tables = self._new_tables()
            gc.collect()  # States refer to each other, so nothing else would free the old ones soon.
        machine, lattices = self._tables
        lattice = self.lattice(sentence.tokens, lattices)
        size, limit, deadline = len(lattice.words), "", time.monotonic() + seconds
        beam = self.grammar.beam if prune and size > self.grammar.beam_beyond else 0
        chart = Chart(machine, lattice.words, beam, seconds, widest=size if size <= LONGEST_SENTENCE else 1)
        forest, noted = counted_forest(chart.roots()), CHARTS_BUILT.get([])
        noted.append((lattice, chart))
        if size > LONGEST_SENTENCE:
            limit = f"the sentence has {size} words, and the limit is {LONGEST_SENTENCE}; split it"
        elif chart.timed_out:
            limit = f"parsing stopped after {seconds:g} s; split the sentence, or narrow the grammar's beam"
        elif checks and beam and size <= _LONGEST_RETRIED and (forest.with_errors or not forest.roots):
            # The beam may have dropped the good tree, or the error that explains the sentence.
            wider = Chart(machine, lattice.words, round(beam * _SECOND_BEAM), deadline - time.monotonic(), size)
            noted.append((lattice, wider))
            if wider.roots():
                chart, forest = wider, counted_forest(wider.roots())
        return Result(sentence, lattice, chart, machine, self.morphology, limit, forest, checks)

    def _checks(self, sentence: Sentence, prune: bool, seconds: float) -> Checks:
        tried: dict[tuple[Candidate, ...], bool] = {}

        def is_clean(candidates: tuple[Candidate, ...]) -> bool:
            if candidates not in tried:
                tokens = list(sentence.tokens)
                for position, form in candidates:
                    tokens[position - 1] = tokens[position - 1]._replace(form=form)
                # Each trial gets less time than the last, so that many of them cannot take long.
                result = self._parsed(sentence._replace(tokens=tokens), prune, seconds / (1 + len(tried)), None)
                tried[candidates] = result.complete and not result.forest.with_errors
            return tried[candidates]

        return Checks(is_clean, explain_fragments)

    def _new_tables(self) -> tuple[Machine, LatticeBuilder]:
        machine = Machine(self.grammar)
        return machine, LatticeBuilder(self.morphology, machine)

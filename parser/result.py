"""All that the parser knows of one sentence."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from ..morphology import Morphology, Sentence
from .building.diagnostics import Trial
from .building.flat_tree import ParseBuilder
from .building.fragments import best_fragments
from .constituent import shortened
from .engine.chart import Chart
from .engine.forest import Forest
from .engine.lattice import Lattice
from .engine.machine import Machine
from .engine.rarity import counted_forest
from .trees import Diagnostic, Leaf, Parse

# A grammar that builds one tree in countless ways must not hang the search, so it ends after this many copies in a row.
_MOST_REPEATS = 10_000


class Checks(NamedTuple):
    """What a result asks of its parser when the sentence has an error, or no complete parse."""

    is_clean: Trial
    explain_fragments: Callable[["Result", Parse, Trial], list[Diagnostic]]


class Result:
    """A sentence with its forest. Trees are built only when they are asked for.

    `limit` says which limit the sentence went past, if any; the parse is then fragments.
    """

    def __init__(
        self,
        sentence: Sentence,
        lattice: Lattice,
        chart: Chart,
        machine: Machine,
        morphology: Morphology,
        limit: str = "",
        forest: Forest | None = None,
        checks: Checks | None = None,
    ) -> None:
        self.sentence, self.text, self.tokens, self.limit = sentence, sentence.text, sentence.tokens, limit
        self.grammar = machine.grammar
        self.lattice, self.chart, self.machine, self.morphology = lattice, chart, machine, morphology
        self.forest = forest or counted_forest(chart.roots())
        self._checks = checks

    def with_forest(self, forest: Forest) -> "Result":
        return Result(
            self.sentence, self.lattice, self.chart, self.machine, self.morphology, self.limit, forest, self._checks
        )

    def with_rare(self) -> "Result":
        """The result with the rare trees too, each in its place by weight."""
        return self.with_forest(Forest(self.chart.roots()))

    def without_corrections(self) -> "Result":
        """The same trees, sooner: errors get no suggestions, and fragments no diagnostic."""
        return Result(self.sentence, self.lattice, self.chart, self.machine, self.morphology, self.limit, self.forest)

    def words(self, first: int, last: int) -> str:
        """The tokens from one position to another."""
        return " ".join(token.form for token in self.tokens[first - 1 : last])

    @property
    def complete(self) -> bool:
        return bool(self.forest.roots)

    @property
    def count(self) -> int:
        """How many complete parses the forest holds, however many that is."""
        return self.forest.count

    @cached_property
    def best(self) -> Parse:
        """The best parse, or with no complete one, the best sequence of fragments."""
        if self.complete:
            return self._builder().whole(next(self.forest.derivations()))
        parse = self._builder().fragments(best_fragments(self.chart, self.machine.grammar))
        if self._checks and not self.limit and not self.chart.roots():
            parse.diagnostics = self._checks.explain_fragments(self, parse, self._checks.is_clean)
        return parse

    def _builder(self) -> ParseBuilder:
        is_clean = self._checks.is_clean if self._checks else None
        return ParseBuilder(self.machine, self.morphology, self.lattice, is_clean)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return self.best.diagnostics

    def parses(self) -> Iterator[Parse]:
        """Every parse, best first and no two alike. There is always at least one."""
        yield self.best
        seen, repeats = {_outline(self.best)}, 0
        for derivation in islice(self.forest.derivations(), 1, None):
            parse = self._builder().whole(derivation)
            if (outline := _outline(parse)) not in seen:
                seen.add(outline)
                repeats = 0
                yield parse
            elif (repeats := repeats + 1) > _MOST_REPEATS:
                return

    def to_json(self, n: int = 1) -> dict[str, Any]:
        """The record that `parse --format json` prints, with the best `n` parses."""
        return {
            "text": self.text,
            "tokens": [token.form for token in self.tokens],
            "offsets": [[token.start, token.end] for token in self.tokens],
            **({"file_offsets": list(map(list, self.sentence.file_offsets))} if self.sentence.file_offsets else {}),
            "complete": self.complete,
            "count": self.count,
            "diagnostics": [diagnostic._asdict() for diagnostic in self.diagnostics],
            **({"limit": self.limit} if self.limit else {}),
            "parses": [parse.to_json() for parse in islice(self.parses(), n)],
        }

    def __repr__(self) -> str:
        found = f"{self.count:,} parse{'s' * (self.count > 1)}" if self.complete else "fragments"
        return f"<Result with {found}: {shortened(self.text)}>"

    def _repr_html_(self) -> str:
        from .output.html_tree import result_html

        return result_html(self)


def _outline(parse: Parse) -> tuple[object, ...]:
    return tuple(
        (node.label, node.role, node.position, node.reading.analysis, node.head, node.relation)
        if isinstance(node, Leaf)
        else (node.label, node.role, len(node.children))
        for node in parse.tree.walk()
    )

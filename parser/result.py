"""All that the parser knows of one sentence."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from ..morphology import Morphology, Sentence
from .building.flat_tree import ParseBuilder
from .building.fragments import best_fragments
from .engine.chart import Chart
from .engine.forest import Forest
from .engine.lattice import Lattice
from .engine.machine import Machine
from .engine.rarity import counted_forest
from .trees import Diagnostic, Leaf, Parse

_MOST_REPEATS = 10_000  # in a row: a grammar that builds one tree in endless ways must not hang the search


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
    ) -> None:
        self.sentence, self.text, self.tokens, self.limit = sentence, sentence.text, sentence.tokens, limit
        self.grammar = machine.grammar
        self.lattice, self.chart, self.machine, self.morphology = lattice, chart, machine, morphology
        self.forest = forest or counted_forest(chart.roots())

    def with_forest(self, forest: Forest) -> "Result":
        return Result(self.sentence, self.lattice, self.chart, self.machine, self.morphology, self.limit, forest)

    def with_rare(self) -> "Result":
        """The result with the rare trees too, each in its place by weight."""
        return self.with_forest(Forest(self.chart.roots()))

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
        builder = ParseBuilder(self.machine, self.morphology, self.lattice)
        if self.complete:
            return builder.whole(next(self.forest.derivations()))
        return builder.fragments(best_fragments(self.chart, self.machine.grammar))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return self.best.diagnostics

    def parses(self) -> Iterator[Parse]:
        """Every parse, best first and no two alike. There is always at least one."""
        yield self.best
        seen, repeats = {_outline(self.best)}, 0
        for derivation in islice(self.forest.derivations(), 1, None):
            parse = ParseBuilder(self.machine, self.morphology, self.lattice).whole(derivation)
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


def _outline(parse: Parse) -> tuple[object, ...]:
    return tuple(
        (node.label, node.role, node.position, node.reading.analysis, node.head, node.relation)
        if isinstance(node, Leaf)
        else (node.label, node.role, len(node.children))
        for node in parse.tree.walk()
    )

"""Putting a sentence's trees in the order that trained weights give them."""

from collections.abc import Callable, Iterable
from functools import partial

from ...core.errors import Place
from ...grammar.model import UNIT, Mark
from ..building.flat_tree import ParseBuilder
from ..building.fragments import best_fragments
from ..engine.chart import Node
from ..engine.forest import Forest, best_edges
from ..engine.lattice import Choice
from ..engine.rarity import counted_forest
from ..engine.states import Step
from ..parser import Parser
from ..result import Result
from .arcs import Arc, HeadedEdge, HeadedForest, with_rare_trees
from .features import (
    RARE_MARK,
    ArcPart,
    Feature,
    SentenceFeatures,
    Surprisals,
    mark_feature,
    names_in,
    own_names,
    reach,
)
from .weights import Weights


class Ranking:
    """What `Parser.rerank` is set to. `encoder`, if there is one, judges the dependencies of each sentence."""

    def __init__(self, weights: Weights, encoder: Callable[[Result], Surprisals] | None = None) -> None:
        self.weights, self.encoder = weights, encoder
        self._table = {name: round(weight * UNIT) for name, weight in weights.values.items()}

    def apply_to(self, parser: Parser) -> None:
        parser.rerank = self
        if unused := list(self.weights.unused(parser.grammar)):
            parser.warnings.extend(unused)

    def __call__(self, result: Result) -> Result:
        if result.limit or not result.lattice.words or self._candidates(result).count == 1:
            return result
        return self.ranked(result, self.encoder(result) if self.encoder else None)

    def ranked(self, result: Result, surprisals: Surprisals | None) -> Result:
        """A sentence keeps the grammar's order if the new one would change its diagnostics."""
        weigher = _Weigher(self._table, SentenceFeatures(result, surprisals))
        if not result.complete:
            return _with_fragments_ranked(result, weigher)
        forest = HeadedForest(self._candidates(result).forest, result.lattice.words).reweighed(weigher.weigh)
        if _rarity(forest) == _rarity(result.forest):
            forest = counted_forest(forest.roots)  # No rarer tree has won, so such trees do not count.
        ranked = result.with_forest(forest)
        return result if result.forest.with_errors and ranked.diagnostics != result.diagnostics else ranked

    def _candidates(self, result: Result) -> Result:
        """Rare trees compete only if the weights say what a rare mark costs."""
        return with_rare_trees(result) if RARE_MARK in self._table else result

    def place_of(self, name: str) -> Place | None:
        """The line of the weights file that one of a parse's weights comes from."""
        return self.weights.places.get(name) or self.weights.places.get(name.rpartition(" for ")[0])


def _rarity(forest: Forest) -> int:
    """The number of rare marks in the best tree."""
    return sum(edge[1].rarity for _, edge in best_edges(forest.roots[0]))


def _with_fragments_ranked(result: Result, weigher: "_Weigher") -> Result:
    """The grammar cuts the sentence into fragments, and the ranking chooses each fragment's tree."""
    pieces = []
    for piece, weight in best_fragments(result.chart, result.grammar):
        if not isinstance(piece, int):
            headed = HeadedForest(counted_forest([piece.node]), result.lattice.words, of_sentence=False)
            piece = next(headed.reweighed(weigher.weigh).derivations())
        pieces.append((piece, weight))
    ranked = result.with_forest(result.forest)
    ranked.best = ParseBuilder(result.machine, result.morphology, result.lattice).fragments(pieces)
    ranked.best.diagnostics = result.diagnostics
    return ranked


class _Weigher:
    """Weighs the edges of one sentence. The same steps and arcs recur in many edges, so each is weighed once."""

    def __init__(self, table: dict[str, int], sentence: SentenceFeatures) -> None:
        self._table, self._sentence = table, sentence
        self._steps: dict[Step, tuple[int, int]] = {}
        self._arcs: dict[Arc, int] = {}
        self._parts: dict[ArcPart, int] = {}

    def weigh(self, node: Node, headed: HeadedEdge) -> tuple[int, Step | Choice]:
        step = headed.edge[1]
        if isinstance(step, Choice):
            marks = self._marks(step, headed.arcs) + self._scaled(self._sentence.of_word(node, step), "")
            weight = sum(mark.weight for mark in marks)
            return weight, step._replace(weight=weight, marks=marks)
        if (own := self._steps.get(step)) is None:
            marks = self._marks(step, ())
            by_distance = sum(mark.weight for mark in marks if mark.by_distance)
            own = self._steps[step] = sum(mark.weight for mark in marks) - by_distance, by_distance
        weight = own[0] + own[1] * reach(node, headed.edge) // UNIT if own[1] else own[0]
        for arc in headed.arcs:
            weight += self._arcs[arc] if arc in self._arcs else self._arc_weight(arc)
        return weight, _RankedStep(step, partial(self._marks, step, headed.arcs))

    def _arc_weight(self, arc: Arc) -> int:
        table, weight = self._table, 0
        for part in self._sentence.parts_of(arc):
            if (own := self._parts.get(part)) is None:
                own = self._parts[part] = sum(filter(None, map(table.get, names_in(part))))
            weight += own
        for name, value in self._sentence.of_encoder(arc):
            weight += round(table.get(name, 0) * value)
        self._arcs[arc] = weight
        return weight

    def _marks(self, step: Step | Choice, arcs: Iterable[Arc]) -> list[Mark]:
        marks = [self._retuned(mark) for mark in step.marks] + self._listed(own_names(step))
        if step.rarity:
            marks += self._scaled([Feature(RARE_MARK, step.rarity)], "")
        for arc in arcs:
            marks += self._listed(name for part in self._sentence.parts_of(arc) for name in names_in(part))
            words = f" for {arc.dependent.position}→{arc.governor.position}"
            marks += self._scaled(self._sentence.of_encoder(arc), words)
        return marks

    def _retuned(self, mark: Mark) -> Mark:
        name, value = mark_feature(mark)
        return mark._replace(name=name, weight=round(self._table[name] * value)) if name in self._table else mark

    def _listed(self, names: Iterable[str]) -> list[Mark]:
        return [Mark(name, self._table[name]) for name in names if name in self._table]

    def _scaled(self, features: Iterable[Feature], suffix: str) -> list[Mark]:
        return [Mark(name + suffix, round(self._table.get(name, 0) * value)) for name, value in features]


class _RankedStep(Step):
    """A step with the trained weights as its marks. Few steps are ever shown, so the marks are listed on demand."""

    __slots__ = ("_list_marks",)

    def __init__(self, step: Step, list_marks: Callable[[], list[Mark]]) -> None:
        self.state, self.rule, self.bindings = step.state, step.rule, step.bindings
        self.left, self.right, self.weight, self.by_distance = step.left, step.right, step.weight, step.by_distance
        self.is_error, self.rarity, self._list_marks = step.is_error, step.rarity, list_marks

    @property
    def marks(self) -> list[Mark]:  # type: ignore[override]
        return self._list_marks()

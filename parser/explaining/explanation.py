"""Why a sentence has no parse, or why its best tree won."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ...core.errors import Place
from ...grammar.model import UNIT
from ..building.fragments import best_fragments
from ..engine.chart import Node
from ..parser import Parser
from ..result import Result
from ..trees import Leaf, Parse, RuleUse, Weight
from .clashes import Clash, closest_rules


class Piece(NamedTuple):
    """A word or phrase in the chart, over the tokens from `first` to `last`."""

    label: str
    first: int
    last: int
    features: dict[str, str]
    weight: float
    rule: str  # empty for a word
    place: Place


class Cost(NamedTuple):
    """A weight that one tree has and the other lacks. `place` is None for the weight of a word's reading."""

    name: str
    weight: float
    first: int
    last: int
    place: Place | None


class Side(NamedTuple):
    """What one of two trees has that the other lacks."""

    rank: int
    parse: Parse
    words: list[Leaf]
    rules: list[RuleUse]
    costs: list[Cost]


@dataclass
class Explanation:
    """A sentence with no parse has `pieces` and `clashes`, and an ambiguous one has two `sides` to compare.

    Places are full paths.
    """

    result: Result
    unknown: list[Leaf]
    pieces: list[Piece] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)
    pruned: bool = False  # it has a parse, but none within the beam
    sides: list[Side] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            **self.result.to_json(),
            "unknown": [leaf.to_json() for leaf in self.unknown],
            "pieces": [_record(piece) for piece in self.pieces],
            "clashes": [_record(clash) for clash in self.clashes],
            "pruned": self.pruned,
            "sides": [
                {
                    "rank": side.rank,
                    "parse": side.parse.to_json(),
                    "words": [leaf.to_json() for leaf in side.words],
                    "rules": [_record(use) for use in side.rules],
                    "costs": [_record(cost) for cost in side.costs],
                }
                for side in self.sides
            ],
        }


def explain(parser: Parser, result: Result, against: int = 2) -> Explanation:
    """`against` is the rank of the tree that the best one is compared with; past the last tree, the last."""
    explanation = Explanation(result, [leaf for leaf in result.best.leaves if leaf.reading.guessed])
    if result.complete:
        parses = list(islice(result.parses(), against))
        if len(parses) > 1:
            first, other = parses[0], parses[-1]
            explanation.sides = [_side(1, first, other, parser), _side(len(parses), other, first, parser)]
        return explanation
    fragments = best_fragments(result.chart, parser.grammar)
    explanation.pieces = [_piece(found.node, result, parser) for found, _ in fragments if not isinstance(found, int)]
    if not result.limit:
        explanation.pruned = bool(result.chart.beam) and parser.parse(result.sentence, prune=False).complete
        clashes = [] if explanation.pruned else closest_rules(result, result.chart.beam)
        explanation.clashes = [clash._replace(place=parser.locate(clash.place)) for clash in clashes]
    return explanation


def chart_pieces(parser: Parser, result: Result) -> list[Piece]:
    """For each span, the lightest piece of each category: widest first."""
    lightest: dict[tuple[int, int, int, str], Node] = {}
    for node in sorted(result.chart.phrases(), key=lambda node: node.score):
        lightest.setdefault((node.start - node.end, node.start, -node.state.rank, node.state.category), node)
    return [_piece(lightest[key], result, parser) for key in sorted(lightest)]


def _piece(node: Node, result: Result, parser: Parser) -> Piece:
    words, rule = result.lattice.words, node.best[1].rule
    features = result.machine.space.describe(node.state.features)
    first, last, name = words[node.start].position, words[node.end - 1].position, rule.name if node.best[3] else ""
    return Piece(node.state.category, first, last, features, node.score / UNIT, name, parser.locate(rule.place))


def _side(rank: int, parse: Parse, other: Parse, parser: Parser) -> Side:
    words = [
        mine
        for mine, theirs in zip(parse.leaves, other.leaves, strict=True)
        if (mine.label, mine.reading.analysis) != (theirs.label, theirs.reading.analysis)
    ]
    rules = [use._replace(place=parser.locate(use.place)) for use in _own_rules(parse, other)]
    # A preference that weighs the same in both trees decides nothing, wherever it applies.
    weights = list((Counter(parse.weights) - Counter(other.weights)).elements())
    shared = Counter(weight[:2] for weight in (Counter(other.weights) - Counter(parse.weights)).elements())
    costs = []
    for weight in sorted(weights, key=lambda weight: -abs(weight.weight)):
        shared[weight[:2]] -= 1
        if shared[weight[:2]] < 0:
            costs.append(Cost(*weight, _place_of(weight, parser)))
    return Side(rank, parse, words, rules, costs)


def _own_rules(parse: Parse, other: Parse) -> Iterator[RuleUse]:
    """The uses of rules that the other tree lacks.

    A rule with one daughter says little, so it is listed only if the other tree never uses it at all.
    """
    names, below = {use.name for use in other.rules}, None
    for use in parse.rules:  # Each rule is listed after those that built its daughters.
        wraps = use.first == use.last or (use.first, use.last) == below
        below = use.first, use.last
        if use not in other.rules and not (wraps and use.name in names):
            yield use


def _place_of(weight: Weight, parser: Parser) -> Place | None:
    """The line that gives a weight. Of several preferences with one name, the one that is nearest in weight."""
    trained = getattr(parser.rerank, "place_of", None)
    if trained and (place := trained(weight.name)):
        return Place(*place)
    grammar = parser.grammar
    preferences = [preference for preference in grammar.preferences if preference.mark.name == weight.name]
    preferences.sort(key=lambda preference: abs(preference.mark.weight - weight.weight * UNIT))
    places = [preference.place for preference in preferences]
    places += [rule.place for rule in grammar.rules if rule.name == weight.name]
    places += [rule.place for rule in grammar.words if rule.name == weight.name and rule.marks]
    return parser.locate(places[0]) if places else None


def _record(item: Piece | Clash | RuleUse | Cost) -> dict[str, Any]:
    record = item._asdict()
    place = record.pop("place")
    return {**record, "file": place.file if place else None, "line": place.line if place else None}

"""Training the ranking on gold trees, with its held-out score and its effect on the suites."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ...parser import Parse, Parser, Result, brackets
from ...parser.ranking.reranking import Ranking
from ...parser.ranking.weights import Weights
from ..format.expectations import read_rank
from ..format.items import Item, Suite
from ..measures.evaluation import Evaluation
from .gold import GoldItem, asserted_parse, gold_words

if TYPE_CHECKING:
    from ...parser.ranking.arc_scorer import ArcScorer

_EFFECTS = ("broken", "fixed", "changed")


class ItemChange(NamedTuple):
    """An item with another best tree. It is "broken" or "fixed" if that decides whether its assertions hold."""

    item: Item
    effect: str
    before: str
    after: str


class Training(NamedTuple):
    """`before` and `after` are the scores on the held-out sentences, by the grammar's weights and the trained ones."""

    weights: Weights
    scorer: "ArcScorer | None"
    sentences: int
    ambiguous: int
    before: Evaluation
    after: Evaluation
    changes: list[ItemChange]

    def to_json(self) -> dict[str, Any]:
        return {
            "sentences": self.sentences,
            "ambiguous": self.ambiguous,
            "weights": len(self.weights.values),
            "held_out": {"sentences": self.after.sentences, "before": self.before.scores, "after": self.after.scores},
            "changes": [
                {"suite": item.suite, "id": item.id, "text": item.text, "effect": effect, "before": old, "after": new}
                for item, effect, old, new in self.changes
            ],
        }


def train_on(
    parser: Parser,
    gold: Sequence[GoldItem],
    suites: Sequence[Suite],
    kept: Mapping[str, float],
    encoder_name: str,
    report: Callable[[str], None],
) -> Training:
    """`parser` must have no ranking, and is given none. The weights that are `kept` stay as they are."""
    from ...parser.ranking.training import Example, train  # numpy and scipy are slow to import

    # A sentence that was given twice could be learned from and held out at once.
    gold = list({own.sentence.text: own for own in gold}.values())
    before, after = Evaluation(), Evaluation()

    def held_out(number: int, untrained: Result, trained: Result) -> None:
        before.add(gold[number].sentence, untrained)
        after.add(gold[number].sentence, trained)

    examples = [Example(own.sentence.text, partial(gold_words, own)) for own in gold]
    ranking, scorer, ambiguous = train(
        parser, examples, kept, encoder_name=encoder_name, held_out=held_out, report=report
    )
    report("comparing the suites' trees")
    changes = sorted(_changes(parser, ranking, suites), key=lambda change: _EFFECTS.index(change.effect))
    return Training(ranking.weights, scorer, len(gold), ambiguous, before, after, changes)


def _changes(parser: Parser, ranking: Ranking, suites: Sequence[Suite]) -> Iterator[ItemChange]:
    for item in (item for suite in suites for item in suite.items if not item.pairing):
        old = parser.parse(item.text)
        new = ranking(old)
        if new is not old and _outline(old.best) != _outline(new.best):
            effect = {(True, False): "broken", (False, True): "fixed"}.get((_holds(item, old), _holds(item, new)))
            yield ItemChange(item, effect or "changed", brackets(old.best.tree), brackets(new.best.tree))


def _outline(parse: Parse) -> tuple[object, ...]:
    return brackets(parse.tree), [(leaf.reading.analysis, leaf.head) for leaf in parse.leaves]


def _holds(item: Item, result: Result) -> bool:
    within = max(map(read_rank, item.expected("within")), default=1)
    return asserted_parse(item, result, within) is not None

"""Training a ranking on sentences with gold trees, and measuring it on some that are held out."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...core.errors import PattaraiError
from ..parser import Parser
from ..result import Result
from .arcs import with_rare_trees
from .features import Surprisals
from .fitting import Forests
from .gold import Gold
from .reranking import Ranking
from .weights import Weights

if TYPE_CHECKING:
    from .arc_scorer import ArcScorer

PARTS = 5  # one sentence in five is held out
FEWEST_TO_HOLD_OUT = 10
_FEWEST_FOR_AN_ENCODER = 20


class Example(NamedTuple):
    text: str
    gold: Callable[[Result], Gold]


class Trained(NamedTuple):
    ranking: Ranking
    scorer: "ArcScorer | None"
    ambiguous: int  # the number of sentences that had trees to choose among, which alone teach the weights


def train(
    parser: Parser,
    examples: Sequence[Example],
    kept: Mapping[str, float],
    *,
    encoder_name: str = "",
    held_out: Callable[[int, Result, Result], None] = lambda *_: None,
    report: Callable[[str], None] = lambda _: None,
) -> Trained:
    """`parser` must have no ranking. The weights that are `kept` stay as they are.

    The weights are fitted twice. The first fit leaves out every fifth example, and `held_out` gets the number of each
    with its result before and after. The second, which is returned, learns from all of them.
    """
    scorer, judge = None, None
    surprisals: Sequence[Surprisals | None] = [None] * len(examples)
    if encoder_name:
        scorer, judge, surprisals = _with_encoder(parser, examples, encoder_name, report)
    report(f"parsing {len(examples):,} sentence{'s' * (len(examples) != 1)}")
    forests, numbers = Forests(), []
    for number, example in enumerate(examples):
        result = with_rare_trees(parser.parse(example.text))
        if result.count > 1 and not result.forest.with_errors:
            forests.add(result, example.gold(result), surprisals[number])
            numbers.append(number)
    if not numbers:
        raise PattaraiError("None of these sentences has two trees and no error, so there is nothing to learn from.")
    report("fitting the weights")
    others = [forest for forest, number in enumerate(numbers) if number % PARTS]
    if len(examples) >= FEWEST_TO_HOLD_OUT and others:
        trial = Ranking(Weights(forests.fit(others, kept)))
        for number in range(0, len(examples), PARTS):
            result = parser.parse(examples[number].text)
            held_out(number, result, trial.ranked(result, surprisals[number]))
    weights = Weights(forests.fit(range(len(numbers)), kept), set(kept))
    return Trained(Ranking(weights, judge), scorer, len(numbers))


def _with_encoder(
    parser: Parser, examples: Sequence[Example], name: str, report: Callable[[str], None]
) -> "tuple[ArcScorer, Callable[[Result], Surprisals], list[Surprisals]]":
    """Each example is judged by the network that has not seen it, or the fit would trust the encoder too much."""
    from .encoder import Encoder, require_extra

    require_extra()
    if len(examples) < _FEWEST_FOR_AN_ENCODER:
        raise PattaraiError(
            f"An encoder needs at least {_FEWEST_FOR_AN_ENCODER} gold trees, and does best with hundreds."
        )
    from .arc_scorer import inputs_of, train_scorer

    report(f"loading {name}")
    encoder, encoded = Encoder(name, may_fetch=True), []
    report(f"encoding {len(examples):,} sentences")
    for example in examples:
        result = parser.parse(example.text)
        encoded.append((inputs_of(result, encoder), example.gold(result)))
    scorer = train_scorer(name, encoded, PARTS, report)
    surprisals = [scorer.surprisals(inputs, number % PARTS) for number, (inputs, _) in enumerate(encoded)]
    return scorer, lambda result: scorer.surprisals(inputs_of(result, encoder)), surprisals

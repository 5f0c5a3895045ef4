"""An explanation in words. Each line carries the place of the rule that it speaks of, so a reader can go there."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...core.errors import Place
from ...grammar.features import UNLISTED
from ..output.text import brackets, describe_subjects
from ..result import Result
from .clashes import Clash
from .explanation import Explanation, Side

_LONGEST_QUOTE = 6  # in tokens
_MOST_COSTS = 12  # The heaviest are shown. A trained ranking adds many small ones.


class Line(NamedTuple):
    text: str
    place: Place | None = None
    is_heading: bool = False


def describe(explanation: Explanation) -> Iterator[Line]:
    result = explanation.result
    if result.limit:
        yield Line(f"No complete parse: {result.limit}.", is_heading=True)
    elif not result.complete:
        yield Line("No complete parse.", is_heading=True)
    else:
        yield Line("One parse." if result.count == 1 else f"{result.count:,} parses.", is_heading=True)
        yield from (Line(f"  {line}") for line in describe_subjects(result.best))
    yield from (Line(f"  {found.code} error: {found.message}") for found in result.diagnostics)
    if explanation.unknown:
        yield Line("Not in the lexicon:", is_heading=True)
        for leaf in explanation.unknown:
            yield Line(f"  {leaf.position} {leaf.form}, taken as {leaf.reading.analysis}")
    if not result.complete:
        yield from _failure(explanation)
    elif explanation.sides:
        yield from _contest(explanation.sides, result)


def _failure(explanation: Explanation) -> Iterator[Line]:
    result = explanation.result
    if bare := [word for word in result.lattice.words if not word.choices]:
        yield Line("No word rule gives these a category:", is_heading=True)
        yield from (Line(f"  {word.position} {word.form}: {word.readings[0].analysis}") for word in bare)
    if explanation.pieces:
        yield Line("The largest pieces:", is_heading=True)
    for piece in explanation.pieces:
        yield Line(f"  {piece.label} {_quote(result, piece.first, piece.last)}", piece.place)
    if explanation.pruned:
        yield Line("It has a parse that the beam dropped. Use --no-prune, or widen the beam.", is_heading=True)
    elif explanation.clashes:
        yield Line("What came closest:", is_heading=True)
        for clash in explanation.clashes:
            yield Line(f"  rule {clash.rule}, for {clash.mother}", clash.place)
            yield Line(f"    {_clash(clash, result)}")
    elif not result.limit:
        for left, right in pairwise(explanation.pieces):
            yield Line(f"No rule comes near to joining {left.label} and {right.label} after word {left.last}.")


def _clash(clash: Clash, result: Result) -> str:
    wanted = [value for value in clash.wanted if value != UNLISTED]
    others = [value for value in result.machine.space[clash.feature].values if value not in clash.wanted]
    need = f"!={'|'.join(others)}" if UNLISTED in clash.wanted else f"={'|'.join(wanted)}"
    asker = _quote(result, *clash.agrees_with) if clash.agrees_with else "the rule"
    has = f"{clash.category} {_quote(result, clash.first, clash.last)} has {clash.feature}={'|'.join(clash.found)}"
    return f"{has}, but {asker} needs {clash.feature}{need}"


def _contest(sides: list[Side], result: Result) -> Iterator[Line]:
    first, other = sides
    margin = round(other.parse.score - first.parse.score, 3)
    verdict = f"wins by {margin:g}" if margin else "ties with it, and was found first"
    yield Line(f"Against tree {other.rank}, tree 1 {verdict}. Lighter is better.", is_heading=True)
    for side in sides:
        yield Line(f"Tree {side.rank}, weight {side.parse.score:g}:", is_heading=True)
        yield Line(f"  {brackets(side.parse.tree)}")
        for leaf in side.words:
            yield Line(f"  word {leaf.position} is {leaf.label}, {leaf.reading.analysis}")
        for use in side.rules:
            yield Line(f"  rule {use.name} over {_quote(result, use.first, use.last)}", use.place)
        for cost in side.costs[:_MOST_COSTS]:
            yield Line(f"  {cost.weight:+g} {cost.name} on {_quote(result, cost.first, cost.last)}", cost.place)
        if smaller := side.costs[_MOST_COSTS:]:
            total = round(sum(cost.weight for cost in smaller), 3)
            yield Line(f"  {total:+g} from {len(smaller)} more, which `explain --format json` lists")


def _quote(result: Result, first: int, last: int) -> str:
    if first == last:
        return f"{first} {result.words(first, last)}"
    if last - first < _LONGEST_QUOTE:
        return f"{first}-{last} {result.words(first, last)}"
    return f"{first}-{last} {result.words(first, first + 1)} … {result.words(last - 1, last)}"

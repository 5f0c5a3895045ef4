"""The best sequence of pieces, for a sentence that has no complete parse."""

from ...grammar.model import UNIT, Grammar
from ..engine.chart import Chart, Node
from ..engine.forest import Derivation, best_derivation, has_error

FRAGMENT = "fragment"  # The role of each piece, and the name of its weight.
_LONE_WORD = 2  # A word that is no phrase weighs this many times as much as the heaviest kind of fragment.


def best_fragments(chart: Chart, grammar: Grammar) -> list[tuple[Derivation | int, int]]:
    """Each piece with what it weighs as a fragment. A number is a word that no rule gives a category."""
    weights = grammar.fragments or dict.fromkeys(grammar.categories, 10 * UNIT)
    lone = _LONE_WORD * max([UNIT, *weights.values()])
    ending: list[list[tuple[Node, int]]] = [[] for _ in range(chart.size + 1)]
    for (start, end), nodes in chart.spans.items():
        pieces_here = [n for n in nodes if n.state.category in weights or (end - start == 1 and n.state.category)]
        ending[end] += [(node, weights.get(node.state.category, lone)) for node in pieces_here]
    # For each number of words, the weight of the lightest pieces that cover so many, and the last of those pieces.
    totals = [0]
    last_pieces: list[tuple[Node | None, int]] = [(None, 0)]
    for end in range(1, chart.size + 1):
        total, piece = totals[-1] + lone * _LONE_WORD, (None, lone * _LONE_WORD)
        last_pieces.append(piece)
        for node, weight in ending[end]:
            # With no whole parse to go by, an error that is found in a piece is more likely the grammar's own.
            if totals[node.start] + node.score + weight < total and not has_error(node):
                total, last_pieces[end] = totals[node.start] + node.score + weight, (node, weight)
        totals.append(total)
    pieces: list[tuple[Derivation | int, int]] = []
    end = chart.size
    while end:
        found, weight = last_pieces[end]
        end = found.start if found else end - 1
        pieces.append((best_derivation(found) if found else end, weight))
    return pieces[::-1]

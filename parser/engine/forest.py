"""The packed forest: counting its derivations, and taking them out in order of weight."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush, merge
from itertools import count
from typing import NamedTuple

from .chart import Edge, Node
from .host import deep_stack


class Derivation(NamedTuple):
    score: int
    node: Node
    edge: Edge
    left: "Derivation | None"
    right: "Derivation | None"


def best_derivation(node: Node) -> Derivation:
    with deep_stack:
        return _best_derivation(node)


def _best_derivation(node: Node) -> Derivation:
    _, _, first, second = node.best
    left, right = _best_derivation(first) if first else None, _best_derivation(second) if second else None
    return tuple.__new__(Derivation, (node.score, node, node.best, left, right))


def best_edges(root: Node) -> list[tuple[Node, Edge]]:
    found, waiting = [], [root]
    while waiting:
        node = waiting.pop()
        found.append((node, node.best))
        _, _, left, right = node.best
        if left is not None:
            waiting.append(left)
        if right is not None:
            waiting.append(right)
    return found


def has_error(node: Node) -> bool:
    """Whether the node's lightest derivation uses an error rule."""
    return any(step.is_error for _, (_, step, _, _) in best_edges(node))


def _count(node: Node, counts: dict[Node, int], with_errors: bool, with_rare: bool) -> int:
    total = counts.get(node)
    if total is None:
        total = 0
        for _, step, left, right in node.edges:
            if (not with_errors and step.is_error) or (not with_rare and step.rarity):
                continue
            ways = 1 if right is None else _count(right, counts, with_errors, with_rare)
            total += ways if left is None else ways * _count(left, counts, with_errors, with_rare)
        counts[node] = total
    return total


class Forest:
    """The derivations of the roots. Those that use an error rule count only if the best one does.

    `with_rare` can be turned off if the best derivation has no rare mark, and then no other with one counts.
    """

    def __init__(self, roots: Sequence[Node], with_errors: bool | None = None, with_rare: bool = True) -> None:
        self.roots = sorted(roots, key=lambda root: root.score)
        self.with_errors = bool(roots) and has_error(self.roots[0]) if with_errors is None else with_errors
        self._with_rare = with_rare
        self._counts: dict[Node, int] = {}
        self._rankings: dict[Node, _Ranking] = {}

    def edges(self, node: Node) -> list[Edge]:
        """The edges that count. One of them may still have a part with no such edge."""
        errors, rare = self.with_errors, self._with_rare
        if errors and rare:
            return node.edges
        return [edge for edge in node.edges if (errors or not edge[1].is_error) and (rare or not edge[1].rarity)]

    def top_down(self) -> list[Node]:
        """The nodes under the roots, each before its parts."""
        found = dict.fromkeys(self.roots)
        waiting = list(found)
        while waiting:
            for part in (part for edge in self.edges(waiting.pop()) for part in edge[2:] if part):
                if part not in found:
                    found[part] = None
                    waiting.append(part)
        return sorted(found, key=lambda node: (node.start - node.end, -node.state.rank))

    @cached_property
    def count(self) -> int:
        return sum(self.count_of(root) for root in self.roots)

    def count_of(self, node: Node) -> int:
        if node in self._counts:
            return self._counts[node]
        with deep_stack:
            return _count(node, self._counts, self.with_errors, self._with_rare)

    def derivations(self) -> Iterator[Derivation]:
        """Lightest first, and lazily. Ties come in the order in which the chart found them."""
        if not self.roots:
            return
        yield best_derivation(self.roots[0])  # Most callers stop here, and need no ranking at all.
        ranked = [self._ranked(root, int(root is self.roots[0])) for root in self.roots]
        yield from merge(*ranked, key=lambda derivation: derivation.score)

    def _ranked(self, root: Node, first: int) -> Iterator[Derivation]:
        for rank in count(first):
            with deep_stack:
                derivation = self.nth(root, rank)
            if derivation is None:
                return
            yield derivation

    def nth(self, node: Node, rank: int) -> Derivation | None:
        ranking = self._rankings.get(node)
        if ranking is None:
            ranking = self._rankings[node] = _Ranking(self, node)
        return ranking.nth(rank)


class _Ranking:
    """One node's derivations, by algorithm 3 of Huang and Chiang, "Better k-best parsing" (2005)."""

    def __init__(self, forest: Forest, node: Node) -> None:
        self._forest, self._node, self._edges = forest, node, forest.edges(node)
        self._found: list[Derivation] = []
        self._taken: tuple[int, int, int] | None = None  # The last derivation's edge, and the ranks of its parts.
        self._candidates = [found for number in range(len(self._edges)) if (found := self._candidate(number, 0, 0))]
        heapify(self._candidates)

    def _candidate(self, number: int, left_rank: int, right_rank: int) -> tuple[int, int, int, int, Derivation] | None:
        score, _, left_node, right_node = edge = self._edges[number]
        parts = []
        for node, rank in ((left_node, left_rank), (right_node, right_rank)):
            part = self._forest.nth(node, rank) if node else None
            if part is None and (node or rank):
                return None
            score += part.score if part else 0
            parts.append(part)
        return score, number, left_rank, right_rank, Derivation(score, self._node, edge, *parts)

    def nth(self, rank: int) -> Derivation | None:
        while len(self._found) <= rank:
            if self._taken:
                number, left, right = self._taken
                self._taken = None
                # The left rank moves on only while the right one is 0, so that each pair of ranks is reached once.
                for ranks in [(left, right + 1), *([(left + 1, 0)] if right == 0 else [])]:
                    if candidate := self._candidate(number, *ranks):
                        heappush(self._candidates, candidate)
            if not self._candidates:
                return None
            _, number, left, right, derivation = heappop(self._candidates)
            self._taken = (number, left, right)
            self._found.append(derivation)
        return self._found[rank]

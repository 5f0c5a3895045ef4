"""Which trees count: those with the fewest rare marks, and those with errors only if one of them is the lightest."""

import math
from collections.abc import Sequence

from .chart import Edge, Node
from .forest import Forest, best_edges, has_error
from .host import deep_stack

_NO_TREE = 1 << 30  # The rarity of a node that cannot be built without an error rule, where none is allowed.


def counted_forest(roots: Sequence[Node]) -> Forest:
    if not roots:
        return Forest([])
    steps = [step for _, (_, step, _, _) in best_edges(min(roots, key=lambda root: root.score))]
    with_errors = any(step.is_error for step in steps)
    if not any(step.rarity for step in steps):
        return Forest(roots, with_errors, with_rare=False)
    forest = _LeastRare(with_errors).forest(roots)
    if not with_errors:
        return forest
    # The error tree that was lightest may have gone for its marks, and what is left must still beat every clean tree.
    clean = _LeastRare(with_errors=False)
    with deep_stack:
        if has_error(forest.roots[0]) and forest.roots[0].score <= min([clean.lightest(root) for root in roots]):
            return forest
    return clean.forest(roots)


class _LeastRare:
    """Copies a forest, keeping for each node only the edges that build it with the fewest marks."""

    def __init__(self, with_errors: bool) -> None:
        self._with_errors = with_errors
        self._rarities: dict[Node, int] = {}
        self._copies: dict[Node, Node] = {}
        self._scores: dict[Node, float] = {}

    def forest(self, roots: Sequence[Node]) -> Forest:
        with deep_stack:
            fewest = min([self._rarity(root) for root in roots])
            return Forest([self._copy(root) for root in roots if self._rarity(root) == fewest], self._with_errors)

    def lightest(self, node: Node) -> float:
        """The weight of the node's lightest tree without errors, however rare it is."""
        if node not in self._scores:
            least = math.inf
            for weight, step, left, right in node.edges:
                if not step.is_error:
                    score = weight + (self.lightest(left) if left else 0) + (self.lightest(right) if right else 0)
                    least = min(least, score)
            self._scores[node] = least
        return self._scores[node]

    def _rarity(self, node: Node) -> int:
        fewest = self._rarities.get(node)
        if fewest is None:
            fewest = _NO_TREE
            for edge in node.edges:
                fewest = min(fewest, self._edge_rarity(edge, fewest))
                if not fewest:
                    break
            self._rarities[node] = fewest
        return fewest

    def _edge_rarity(self, edge: Edge, enough: int) -> int:
        """The edge's fewest marks. The count may stop once it is above `enough`."""
        _, step, left, right = edge
        if step.is_error and not self._with_errors:
            return _NO_TREE
        rarity = step.rarity
        if left is not None and rarity <= enough:
            rarity += self._rarity(left)
        if right is not None and rarity <= enough:
            rarity += self._rarity(right)
        return rarity

    def _copy(self, node: Node) -> Node:
        copy = self._copies.get(node)
        if copy is None:
            fewest = self._rarity(node)
            for edge in node.edges:
                if self._edge_rarity(edge, fewest) == fewest:
                    weight, step, left, right = edge
                    left, right = self._copy(left) if left else None, self._copy(right) if right else None
                    score = weight + (left.score if left else 0) + (right.score if right else 0)
                    edge = (weight, step, left, right)
                    if copy is None:
                        copy = self._copies[node] = Node(node.state, node.start, node.end, score, edge)
                    else:
                        copy.edges.append(edge)
                        if score < copy.score:
                            copy.score, copy.best = score, edge
        assert copy
        return copy

"""Choosing among many trees by saying yes or no to what tells them apart, over the whole forest."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ...grammar.model import is_shown
from ..engine.chart import Edge, Node, score_of
from ..engine.forest import Derivation, Forest, best_edges
from ..engine.host import deep_stack
from ..engine.lattice import Choice
from ..result import Result


class Claim(NamedTuple):
    """That the tokens from `first` to `last` are a `label`, perhaps with a role; or that a word has an analysis."""

    first: int
    last: int
    label: str = ""
    role: str = ""
    analysis: str = ""

    @property
    def name(self) -> str:
        """What is claimed, as a tree would show it."""
        return self.analysis or f"{self.label if is_shown(self.label) else ''} {self.role}".strip()


class Discriminant(NamedTuple):
    """A claim that is true of some trees and not of others."""

    claim: Claim
    text: str
    trees: int
    in_best: bool


def discriminants(result: Result) -> list[Discriminant]:
    """The questions that tell the result's trees apart, in the order of the sentence and widest first."""
    forest, claims = result.forest, _Claims(result)
    outside: dict[Node, int] = defaultdict(int, dict.fromkeys(forest.roots, 1))
    trees: Counter[Claim] = Counter()
    for node in forest.top_down():
        for edge in forest.edges(node):
            left, right = [forest.count_of(part) if part else 1 for part in edge[2:]]
            for claim in claims.of(node, edge):
                trees[claim] += outside[node] * left * right
            for part, beside in ((edge[2], right), (edge[3], left)):
                if part:
                    outside[part] += outside[node] * beside
    best = best_claims(result)
    # A phrase that has one role in all its trees is asked about once, with that role.
    implied = {
        claim._replace(role="")
        for claim, count in trees.items()
        if claim.role and count == trees[claim._replace(role="")]
    }
    found = [
        Discriminant(claim, result.words(claim.first, claim.last), count, claim in best)
        for claim, count in trees.items()
        if 0 < count < forest.count and claim not in implied
    ]
    return sorted(found, key=lambda d: (d.claim.first, -d.claim.last, bool(d.claim.analysis), not d.in_best, d.claim))


def narrow(result: Result, answers: Mapping[Claim, bool]) -> Result:
    """The result with only the trees that fit every answer. If the answers conflict, it is not complete."""
    claims = _Claims(result)
    refused = {claim for claim, holds in answers.items() if not holds}
    roots = _without(result.forest, lambda node, edge: bool(refused) and not refused.isdisjoint(claims.of(node, edge)))
    with deep_stack:
        for claim in (claim for claim, holds in answers.items() if holds):
            roots = _having(roots, claim, claims)
    return result.with_forest(Forest(roots, with_errors=True))


def best_claims(result: Result) -> set[Claim]:
    """All that is true of the best tree."""
    claims = _Claims(result)
    edges = (pair for root in result.forest.roots[:1] for pair in best_edges(root))
    return {claim for node, edge in edges for claim in claims.of(node, edge)}


def single_trees(result: Result) -> Iterator[Result]:
    """For each tree, best first, the result narrowed to that tree."""

    def alone(derivation: Derivation) -> Node:
        score, node, edge, left, right = derivation
        only_edge = (edge[0], edge[1], alone(left) if left else None, alone(right) if right else None)
        return Node(node.state, node.start, node.end, score, only_edge)

    for found in result.forest.derivations():
        with deep_stack:
            root = alone(found)
        yield result.with_forest(Forest([root], with_errors=True))


class _Claims:
    def __init__(self, result: Result) -> None:
        self._positions = [word.position for word in result.lattice.words]

    def span(self, node: Node) -> tuple[int, int]:
        return self._positions[node.start], self._positions[node.end - 1]

    def of(self, node: Node, edge: Edge) -> Iterator[Claim]:
        """The claims that an edge makes true. Each tree makes a claim at one edge at most, so trees can be counted."""
        _, step, left, right = edge
        if isinstance(step, Choice):
            yield Claim(*self.span(node), analysis=step.reading.analysis)
        else:
            for part, position in ((left, step.left), (right, step.right)):
                if part and position >= 0 and (role := step.rule.elements[position].role):
                    yield Claim(*self.span(part), part.state.category, role)
        if is_shown(node.state.category) and (left or not right or right.state.category != node.state.category):
            yield Claim(*self.span(node), node.state.category)


def _without(forest: Forest, is_refused: Callable[[Node, Edge], bool]) -> list[Node]:
    copies: dict[Node | None, Node | None] = {}
    for node in reversed(forest.top_down()):
        edges = [
            (edge[0], edge[1], copies.get(edge[2]), copies.get(edge[3]))
            for edge in forest.edges(node)
            if all(copies[part] for part in edge[2:] if part) and not is_refused(node, edge)
        ]
        copies[node] = _copy(node, edges)
    return [copy for root in forest.roots if (copy := copies[root])]


def _having(roots: list[Node], claim: Claim, claims: _Claims) -> list[Node]:
    """The trees of which the claim is true. Only the nodes that span the claim's words need to be copied."""
    copies: dict[Node, Node | None] = {}

    def restrict(node: Node | None) -> Node | None:
        if node is None or not claims.span(node)[0] <= claim.first <= claim.last <= claims.span(node)[1]:
            return None
        if node not in copies:
            edges: list[Edge] = []
            for edge in node.edges:
                weight, step, left, right = edge
                if claim in claims.of(node, edge):
                    edges.append(edge)
                elif part := restrict(left):
                    edges.append((weight, step, part, right))
                elif part := restrict(right):
                    edges.append((weight, step, left, part))
            copies[node] = _copy(node, edges)
        return copies[node]

    with deep_stack:
        return [copy for root in roots if (copy := restrict(root))]


def _copy(node: Node, edges: list[Edge]) -> Node | None:
    if not edges:
        return None
    best = min(edges, key=score_of)
    copy = Node(node.state, node.start, node.end, score_of(best), best)
    copy.edges = edges
    return copy

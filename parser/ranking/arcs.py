"""A forest in which every phrase knows its head word, so that each dependency between two words belongs to one edge.

The chart packs phrases that differ only in their head word into one node. Weights on lemmas, and the comparison with
a gold tree, need them apart. The forest is therefore copied with one node for each head, which changes no tree.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..engine.chart import Edge, Node
from ..engine.forest import Forest
from ..engine.host import deep_stack
from ..engine.lattice import Choice, Word
from ..engine.states import State, Step
from ..result import Result

ROOT = "root"  # the role and the relation of a sentence's head word
NO_PART = -1


class Head(NamedTuple):
    position: int  # among the tokens, from 1
    lemma: str


NO_HEAD = Head(0, "")


class Arc(NamedTuple):
    """A dependency between two head words, with the states of their phrases. The root's `governor` is `NO_HEAD`."""

    dependent: Head
    governor: Head
    role: str
    dependent_state: State
    governor_state: State


class HeadedEdge(NamedTuple):
    """One way to build a node. `left` and `right` are numbers of nodes, or `NO_PART`."""

    edge: Edge  # as the chart has it
    left: int
    right: int
    arcs: tuple[Arc, ...]


class HeadedNode(NamedTuple):
    node: Node  # as the chart has it
    edges: list[HeadedEdge]


def with_rare_trees(result: Result) -> Result:
    """The result with its rare trees too. Unlike `Result.with_rare`, this lets in no error that was left out."""
    return result.with_forest(Forest(result.chart.roots(), result.forest.with_errors)) if result.complete else result


class HeadedForest:
    """`nodes` has every node after its parts, and `roots` are numbers in that list.

    If the forest is `of_sentence`, and not of a fragment, each root has an arc of its own.
    """

    def __init__(self, forest: Forest, words: Sequence[Word], of_sentence: bool = True) -> None:
        self.nodes: list[HeadedNode] = []
        self.roots: list[int] = []
        self._forest, self._words = forest, words
        self._by_head: dict[Node, dict[Head, int]] = {}
        self._by_governor: dict[tuple[Node, Head, State], int] = {}
        with deep_stack:
            for root in forest.roots:
                for head, number in self._split(root).items():
                    own = (Arc(head, NO_HEAD, ROOT, root.state, root.state),) if of_sentence else ()
                    edges = [edge._replace(arcs=edge.arcs + own) for edge in self.nodes[number].edges]
                    self.roots.append(self._add(root, edges))

    def reweighed(self, weigh: Callable[[Node, HeadedEdge], tuple[int, Step | Choice]]) -> Forest:
        """The same trees as an ordinary forest, in which `weigh` gives each edge its weight and its step."""
        made: list[Node] = []
        for node, edges in self.nodes:
            copy = None
            for headed in edges:
                weight, step = weigh(node, headed)
                left = made[headed.left] if headed.left != NO_PART else None
                right = made[headed.right] if headed.right != NO_PART else None
                edge = (weight, step, left, right)
                score = weight + (left.score if left else 0) + (right.score if right else 0)
                if copy is None:
                    copy = Node(node.state, node.start, node.end, score, edge)
                else:
                    copy.edges.append(edge)
                    if score < copy.score:
                        copy.score, copy.best = score, edge
            assert copy
            made.append(copy)
        return Forest([made[root] for root in self.roots], self._forest.with_errors)

    def _add(self, node: Node, edges: list[HeadedEdge]) -> int:
        self.nodes.append(HeadedNode(node, edges))
        return len(self.nodes) - 1

    def _split(self, node: Node) -> dict[Head, int]:
        """The copies of a word, a phrase, or an unfinished rule that has found its head daughter."""
        if (copies := self._by_head.get(node)) is not None:
            return copies
        found: dict[Head, list[HeadedEdge]] = {}
        for edge in self._forest.edges(node):
            _, step, left, right = edge
            if isinstance(step, Choice):
                head = Head(self._words[node.start].position, step.reading.lemma)
                found.setdefault(head, []).append(HeadedEdge(edge, NO_PART, NO_PART, ()))
                continue
            assert right
            if left is None:
                for head, part in self._split(right).items():
                    found.setdefault(head, []).append(HeadedEdge(edge, NO_PART, part, ()))
            elif step.rule.elements[step.left].head:
                for head, part in self._split(left).items():
                    for other, arcs in self._right_of_head(step, right, head, left.state):
                        found.setdefault(head, []).append(HeadedEdge(edge, part, other, arcs))
            else:
                role = step.rule.elements[step.left].role
                state = right.state.progress.head if right.state.progress else right.state
                assert state
                for head, part in self._split(right).items():
                    for dependent, other in self._split(left).items():
                        arc = Arc(dependent, head, role, left.state, state)
                        found.setdefault(head, []).append(HeadedEdge(edge, other, part, (arc,)))
        copies = self._by_head[node] = {head: self._add(node, edges) for head, edges in found.items()}
        return copies

    def _right_of_head(self, step: Step, part: Node, head: Head, state: State) -> list[tuple[int, tuple[Arc, ...]]]:
        """The copies of a step's right part when the head stands further left, each with the arc that it brings."""
        if step.right >= 0:
            role = step.rule.elements[step.right].role
            return [(copy, (Arc(own, head, role, part.state, state),)) for own, copy in self._split(part).items()]
        # The part is a run of daughters that all depend on the head, so it gets one copy for each head outside it.
        if (part, head, state) not in self._by_governor:
            edges = []
            for edge in self._forest.edges(part):
                _, inner, left, right = edge
                assert isinstance(inner, Step) and left and right
                for dependent, copy in self._split(left).items():
                    arc = Arc(dependent, head, inner.rule.elements[inner.left].role, left.state, state)
                    for other, arcs in self._right_of_head(inner, right, head, state):
                        edges.append(HeadedEdge(edge, copy, other, (arc, *arcs)))
            if not edges:  # every way to build it uses an error rule or a rare one
                return []
            self._by_governor[part, head, state] = self._add(part, edges)
        return [(self._by_governor[part, head, state], ())]

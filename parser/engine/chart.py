"""The chart: every phrase that the rules can build over every span, each once, with all the ways to build it."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from ...grammar.model import UNIT
from .host import is_time_to_stop, paused_collector
from .lattice import Choice, Word
from .machine import Machine
from .states import State, Step

# One way to build a node: its weight, the step or the word's reading, and the left and right parts. A word has no
# parts, and a rule of one daughter has only the right one. It is a bare tuple because the inner loop makes millions.
Edge = tuple[int, Step | Choice, "Node | None", "Node | None"]

# Some nodes of one span, after the union of their states' `fits` or `wants`, so that the inner loop can pass over the
# whole group with one test.
_Group = tuple[int, "list[Node]"]
_ERROR_BEAM = 3  # An error weighs more than the beam is wide, so it gets a beam this many times wider.
_HEAVIEST = 1 << 60


class Node:
    """A state over the words from `start` up to `end`, which count from 0 and leave out punctuation."""

    __slots__ = ("best", "edges", "end", "has_error", "score", "start", "state")

    def __init__(self, state: State, start: int, end: int, score: int, edge: Edge) -> None:
        self.state, self.start, self.end = state, start, end
        self.score, self.best, self.edges = score, edge, [edge]
        self.has_error = False  # Whether its lightest tree uses an error rule. The chart sets it, for its beam.


def _new_node(state: State, start: int, end: int, score: int, edge: Edge) -> Node:
    """The same as calling the class. Compiled, this is quicker, since it need not wrap the numbers."""
    node = Node.__new__(Node)
    node.state, node.start, node.end, node.has_error = state, start, end, False
    node.score, node.best, node.edges = score, edge, [edge]
    return node


def score_of(edge: Edge) -> int:
    return edge[0] + sum(part.score for part in edge[2:] if part)


@cache
def distance(words_between: int) -> int:
    """What a preference `by distance` is multiplied by, in thousandths: the tenth word matters less than the first."""
    return round(math.log2(1 + words_between) * UNIT)


class Chart:
    def __init__(
        self,
        machine: Machine,
        words: Sequence[Word],
        beam: int,
        seconds: float,
        widest: int,
        seeds: Mapping[tuple[int, int], list[Edge]] | None = None,
    ) -> None:
        """Narrow spans come first, so a chart that runs out of `seconds` still has the smaller phrases.

        `seeds` are edges, by span, to add to those that the rules give.
        """
        self._machine, self.beam, self._seeds = machine, beam, seeds
        self._looping = [name for name, category in machine.grammar.categories.items() if category.loops and beam]
        self.size = size = len(words)
        self.timed_out = False
        self.spans: dict[tuple[int, int], list[Node]] = {}
        self._lefts: list[list[tuple[int, list[_Group]]]] = [[] for _ in words]  # By start, each with its end.
        self._rights: list[dict[int, _Group]] = [{} for _ in range(size + 1)]  # By end, and then by start.
        self._distances = [distance(between) for between in range(widest)]
        with paused_collector:
            self._fill(words, widest, time.monotonic() + seconds)

    def _fill(self, words: Sequence[Word], widest: int, deadline: float) -> None:
        for start, word in enumerate(words):
            nodes: dict[State, Node] = {}
            for choice in word.choices:
                _add(nodes, choice.state, start, start + 1, choice.weight, (choice.weight, choice, None, None))
            self._close(nodes, start, start + 1)
        for width in range(2, widest + 1):
            for start in range(self.size - width + 1):
                nodes = self._pairs(start, start + width)
                if nodes or self._seeds:
                    self._close(nodes, start, start + width)
                    if is_time_to_stop(deadline):
                        self.timed_out = True
                        return

    def roots(self) -> list[Node]:
        """The phrases of the start category that cover every word."""
        start = self._machine.grammar.start
        return [node for node in self.spans.get((0, self.size), ()) if node.state.category == start]

    def phrases(self) -> Iterator[Node]:
        """Every finished phrase and word."""
        return (node for nodes in self.spans.values() for node in nodes if node.state.category)

    def _pairs(self, start: int, end: int) -> dict[State, Node]:
        """The nodes that two neighbours make over this span."""
        nodes: dict[State, Node] = {}
        rights_by_start, distances, machine, unit = self._rights[end], self._distances, self._machine, UNIT
        for middle, groups in self._lefts[start]:
            found = rights_by_start.get(middle)
            if found is None:
                continue
            any_wanted, rights = found
            far = distances[end - middle - 1]
            for any_fitting, lefts in groups:
                if not any_fitting & any_wanted:
                    continue
                for right in rights:
                    wants = right.state.wants
                    if not any_fitting & wants:
                        continue
                    pairs = right.state.pairs
                    for left in lefts:
                        steps = pairs.get(left.state)
                        if steps is None:
                            if not left.state.fits & wants:
                                continue
                            steps = machine.combine(left.state, right.state)
                        # This repeats `_add`, since a call would be too slow in the parser's busiest loop.
                        for step in steps:
                            weight = step.weight + step.by_distance * far // unit if step.by_distance else step.weight
                            score = left.score + right.score + weight
                            node = nodes.get(step.state)
                            edge = (weight, step, left, right)
                            if node is None:
                                nodes[step.state] = _new_node(step.state, start, end, score, edge)
                            else:
                                node.edges.append(edge)
                                if score < node.score:
                                    node.score, node.best = score, edge
        return nodes

    def _close(self, nodes: dict[State, Node], start: int, end: int) -> None:
        """Apply the rules of one daughter, lowest category first, so that a node is final before it is used."""
        for edge in self._seeds.get((start, end), ()) if self._seeds else ():
            _add(nodes, edge[1].state, start, end, score_of(edge), edge)
        by_rank: dict[int, list[Node]] = {}
        looping = dict.fromkeys(self._looping, _HEAVIEST)  # The score of the lightest phrase of each such category.
        for node in nodes.values():
            by_rank.setdefault(node.state.rank, []).append(node)
            if node.state.category in looping and node.score < looping[node.state.category]:
                looping[node.state.category] = node.score
        kept: list[Node] = []
        groups: list[_Group] = []
        rights, any_wanted = [], 0
        while by_rank:
            rivals = by_rank.pop(min(by_rank))
            limit, spared = _HEAVIEST, None
            if self.beam:
                limit = self._lightest(rivals, looping) + self.beam
                spared = _lightest_error(rivals, limit, limit + (_ERROR_BEAM - 1) * self.beam)
            lefts, any_fitting = [], 0
            for node in rivals:
                if node.score > limit and node is not spared:
                    continue
                kept.append(node)
                node.has_error = _has_error(node.best)
                state = node.state
                for step in self._machine.unary_steps(state) if state.unary is None else state.unary:
                    made = _add(
                        nodes, step.state, start, end, node.score + step.weight, (step.weight, step, None, node)
                    )
                    if made is not None:
                        by_rank.setdefault(step.state.rank, []).append(made)
                if state.fits:
                    any_fitting |= state.fits
                    lefts.append(node)
                if state.wants:
                    any_wanted |= state.wants
                    rights.append(node)
            if lefts:
                groups.append((any_fitting, lefts))
        self.spans[start, end] = kept
        if groups:
            self._lefts[start].append((end, groups))
        if rights:
            self._rights[end][start] = any_wanted, rights

    def _lightest(self, rivals: list[Node], looping: dict[str, int]) -> int:
        """The phrases of a category that loops have several ranks, and those of all ranks are rivals."""
        node = rivals[0]
        category, lightest = node.state.category, looping.get(node.state.category, _HEAVIEST)
        for node in rivals:
            lightest = min(lightest, node.score)
        if category in looping:
            looping[category] = lightest
        return lightest


def _has_error(edge: Edge) -> bool:
    _, step, left, right = edge
    return step.is_error or (left is not None and left.has_error) or (right is not None and right.has_error)


def _lightest_error(rivals: list[Node], limit: int, error_limit: int) -> Node | None:
    """The one phrase past the limit that the beam spares, so that an error can be found in a long sentence."""
    spared = None
    for node in rivals:
        if limit < node.score <= error_limit and _has_error(node.best):
            spared, error_limit = node, node.score - 1
    return spared


def _add(nodes: dict[State, Node], state: State, start: int, end: int, score: int, edge: Edge) -> Node | None:
    """Pack the edge into its state's node, and return the node if it is new."""
    node = nodes.get(state)
    if node is None:
        node = nodes[state] = _new_node(state, start, end, score, edge)
        return node
    node.edges.append(edge)
    if score < node.score:
        node.score, node.best = score, edge
    return None

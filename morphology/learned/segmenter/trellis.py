"""All segmentations of many words as one graph, with forward-backward over arrays.

A node is a place in a word with a history; an arc is a candidate segment. The graph is built and
walked one place at a time for all words together, so Python loops only over the longest word.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .features import History
from .segmentation import EDGE, FOLLOWERS, LABELS

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
_LABELS = (EDGE, *LABELS)
_MAY_FOLLOW = np.array([[after in FOLLOWERS[before] for after in _LABELS] for before in _LABELS])


class Spans(NamedTuple):
    """Candidates in the order of their words. Each word ends in one of the edge's kind, 0, past its last sound."""

    word: Ints
    start: Ints
    end: Ints
    kind: Ints


class _Level(NamedTuple):
    """The arcs that end at one place, sorted by the node that they reach."""

    nodes: slice
    source: Ints
    span: Ints
    step: Ints
    firsts: Ints  # each node's first arc
    counts: Ints


class Trellis:
    """`kinds` lists the kind and label for each number in `spans.kind`. `steps` are the histories that arcs extend."""

    def __init__(self, spans: Spans, kinds: Sequence[tuple[str, str]], order: tuple[int, int]) -> None:
        self._kinds, self._order = kinds, order
        self._words, self._span_count = int(spans.word[-1]) + 1, len(spans.word)
        # A history is one number: the digits of its kinds, then those of its labels.
        self._label_codes, self._kind_codes = len(_LABELS) ** order[1], len(kinds) ** order[0]
        self._label_of = np.array([_LABELS.index(label) for _, label in kinds])
        self._levels: list[_Level] = []
        self._finals = np.zeros(self._words, np.int64)
        self._size = self._words
        self._build(spans)
        codes = np.unique(np.concatenate([np.unique(level.step) for level in self._levels]))
        self._levels = [level._replace(step=np.searchsorted(codes, level.step)) for level in self._levels]
        self.steps = list(map(self._decode, codes.tolist()))

    def _build(self, spans: Spans) -> None:
        histories = self._label_codes * self._kind_codes
        pending: list[list[Ints]] = [[] for _ in range(int(spans.end.max()) + 1)]
        word, history = np.arange(self._words), np.zeros(self._words, np.int64)
        for place, arriving in enumerate(pending):
            if place:
                arcs = np.concatenate(arriving, axis=1)
                arriving.clear()
                reached, source, span, step = arcs[:, np.argsort(arcs[0])]
                keys, firsts, counts = np.unique(reached, return_index=True, return_counts=True)
                nodes = slice(self._size, self._size + len(keys))
                self._levels.append(_Level(nodes, source, span, step, firsts, counts))
                self._size = nodes.stop
                word, history = np.divmod(keys, histories)
                self._finals[word[history == 0]] = nodes.start + np.flatnonzero(history == 0)
            node, span = _pairs(word, np.flatnonzero(spans.start == place), spans.word)
            allowed = _MAY_FOLLOW[history[node] % len(_LABELS), self._label_of[spans.kind[span]]]
            node, span = node[allowed], span[allowed]
            before, kind = history[node], spans.kind[span]
            reached = word[node] * histories + self._after(before, kind)
            arcs = np.stack([reached, node + self._size - len(word), span, before * len(self._kinds) + kind])
            ends = spans.end[span]
            for end in np.flatnonzero(np.bincount(ends)):
                pending[end].append(arcs[:, ends == end])

    def _after(self, history: Ints, kind: Ints) -> Ints:
        kinds, labels = np.divmod(history, self._label_codes)
        kinds = (kinds * len(self._kinds) + kind) % self._kind_codes
        labels = (labels * len(_LABELS) + self._label_of[kind]) % self._label_codes
        return np.where(kind == 0, 0, kinds * self._label_codes + labels)

    def _decode(self, code: int) -> tuple[History, str, str]:
        history, kind = divmod(code, len(self._kinds))
        kinds, labels = divmod(history, self._label_codes)
        earlier = tuple(self._kinds[digit][0] for digit in _digits(kinds, len(self._kinds), self._order[0]))
        names = tuple(_LABELS[digit] for digit in _digits(labels, len(_LABELS), self._order[1]))
        return History(earlier, names), *self._kinds[kind]

    def forward_backward(self, span_scores: Floats, step_scores: Floats) -> tuple[Floats, Floats, Floats]:
        """Each word's log partition function, and the expected count of each span and each step."""
        forward, shares = np.zeros(self._size), []
        for level in self._levels:
            scores = forward[level.source] + span_scores[level.span] + step_scores[level.step]
            top = np.maximum.reduceat(scores, level.firsts)
            masses = np.exp(scores - np.repeat(top, level.counts))
            totals = np.add.reduceat(masses, level.firsts)
            forward[level.nodes] = top + np.log(totals)
            shares.append((masses, totals))
        # Going back, a node's probability is shared out among the arcs into it.
        visits, spans, steps = np.zeros(self._size), np.zeros(self._span_count), np.zeros(len(self.steps))
        visits[self._finals] = 1.0
        for level, (masses, totals) in zip(reversed(self._levels), reversed(shares), strict=True):
            flow = masses * np.repeat(visits[level.nodes] / totals, level.counts)
            np.add.at(visits, level.source, flow)
            np.add.at(spans, level.span, flow)
            np.add.at(steps, level.step, flow)
        return forward[self._finals], spans, steps


def _pairs(node_words: Ints, spans: Ints, span_words: Ints) -> tuple[Ints, Ints]:
    """Every node with each of the spans of its word. Both are in the order of their words."""
    words = span_words[spans]
    firsts = np.searchsorted(words, node_words)
    counts = np.searchsorted(words, node_words, "right") - firsts
    nodes = np.repeat(np.arange(len(node_words)), counts)
    return nodes, spans[np.arange(len(nodes)) + np.repeat(firsts - (np.cumsum(counts) - counts), counts)]


def _digits(number: int, base: int, count: int) -> list[int]:
    return [number // base**power % base for power in reversed(range(count))]

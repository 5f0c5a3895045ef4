"""Fitting weights to forests, by making the trees nearest to the gold ones likelier than all the others.

The model is log-linear, and sums over every tree by the inside-outside algorithm. All the forests are laid out in
arrays by the height of their nodes, so that one numpy operation handles one height of every sentence.
"""

from array import array
from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from ...grammar.model import UNIT
from ..engine.lattice import Choice
from ..result import Result
from .arcs import NO_PART, HeadedForest
from .features import (
    RARE_MARK,
    RARE_MARK_AT_FIRST,
    Feature,
    SentenceFeatures,
    Surprisals,
    names_in,
    reach,
    step_features,
    untrained_weight,
)
from .gold import Gold, Mistakes

_Floats = NDArray[np.float64]
# The fit sets two sums against each other. One favours the trees with few mistakes, and the other those with many,
# so that a tree must lose by more the worse it is.
_TOWARD_GOLD, _TOWARD_MISTAKES = 3.0, 1.0
# How far weights of each kind are expected to move: the standard deviations of their Gaussian priors.
_SPREADS = {"scale": 1.5, "weight": 0.25, "rule": 0.25, "word": 0.25, "role": 0.3, "lemma": 0.6}
_LEAST_SENTENCES = 3  # a feature that fewer forests have is left out, since nothing can be learned about it
_SMALLEST_CHANGE = 0.015  # weights that move less are left out, which keeps the file short enough to read
_ITERATIONS = 30


class _Level(NamedTuple):
    """The edges of all nodes of one height. `starts` says where each node's edges begin among them."""

    edges: slice
    nodes: NDArray[np.intp]
    starts: NDArray[np.intp]


class Forests:
    """The training sentences. Edges that have features in common share a bundle of them, which saves much room."""

    def __init__(self) -> None:
        self._names: dict[str, int] = {}
        self._sentences_with = array("i")  # by feature
        self._heights = array("i", [0])  # by node; node 0 stands for a missing part
        self._tops = array("i")  # by sentence, a node above its roots
        self._parts = array("i")  # by edge: its node, left part and right part
        self._numbers = array("d")  # by edge: its weight in the grammar, and its mistakes
        self._edge_bundles, self._edge_ends = array("i"), array("i", [0])
        self._features, self._values, self._bundle_ends = array("i"), array("d"), array("i", [0])

    def add(self, result: Result, gold: Gold, surprisals: Surprisals | None) -> None:
        forest, mistakes = HeadedForest(result.forest, result.lattice.words), Mistakes(result, gold)
        sentence, offset, first_feature = SentenceFeatures(result, surprisals), len(self._heights), len(self._features)
        bundles: dict[Hashable, int] = {}
        for number, (node, edges) in enumerate(forest.nodes, offset):
            height = 0
            for headed in edges:
                step = headed.edge[1]
                if isinstance(step, Choice):
                    self._edge_bundles.append(self._bundle(step_features(step, 0) + sentence.of_word(node, step)))
                else:
                    far = reach(node, headed.edge) if step.by_distance else 0
                    if (step, far) not in bundles:
                        bundles[step, far] = self._bundle(step_features(step, far))
                    self._edge_bundles.append(bundles[step, far])
                for arc in headed.arcs:
                    for part in sentence.parts_of(arc):
                        if part not in bundles:
                            bundles[part] = self._bundle(map(Feature, names_in(part)))
                        self._edge_bundles.append(bundles[part])
                    if surprisals:
                        self._edge_bundles.append(self._bundle(sentence.of_encoder(arc)))
                left, right = (0 if part == NO_PART else part + offset for part in (headed.left, headed.right))
                weight = headed.edge[0] / UNIT + step.rarity * RARE_MARK_AT_FIRST
                self._edge(number, left, right, weight, mistakes.in_edge(node, headed))
                height = max(height, self._heights[left], self._heights[right])
            self._heights.append(height + 1)
        self._tops.append(top := len(self._heights))
        for root in forest.roots:
            self._edge(top, 0, root + offset, 0.0, 0.0)
        self._heights.append(max(self._heights[offset:]) + 1)
        for feature in set(self._features[first_feature:]):
            self._sentences_with[feature] += 1

    def _edge(self, node: int, left: int, right: int, weight: float, mistakes: float) -> None:
        self._parts.extend((node, left, right))
        self._numbers.extend((weight, mistakes))
        self._edge_ends.append(len(self._edge_bundles))

    def _bundle(self, features: Iterable[Feature]) -> int:
        for name, value in features:
            if name not in self._names:
                self._names[name] = len(self._names)
                self._sentences_with.append(0)
            self._features.append(self._names[name])
            self._values.append(value)
        self._bundle_ends.append(len(self._features))
        return len(self._bundle_ends) - 2

    def fit(self, chosen: Iterable[int], kept: Mapping[str, float]) -> dict[str, float]:
        """The weights that the `chosen` sentences teach. Those that are `kept` do not move."""
        sums = _Sums(np.array(self._parts).reshape(-1, 3), np.array(self._heights), np.array(self._tops)[list(chosen)])
        bundles = csr_matrix(
            (self._values, self._features, self._bundle_ends), (len(self._bundle_ends) - 1, len(self._names))
        )
        ones = np.ones(len(self._edge_bundles))
        edges = csr_matrix((ones, self._edge_bundles, self._edge_ends), (len(self._edge_ends) - 1, bundles.shape[0]))
        edges = edges[sums.order]
        given, mistakes = np.array(self._numbers).reshape(-1, 2)[sums.order].T
        given = given + edges @ (bundles @ [kept[n] - untrained_weight(n) if n in kept else 0 for n in self._names])
        spreads = np.array([0 if name in kept else _SPREADS[_kind(name)] for name in self._names])
        spreads = spreads * (np.array(self._sentences_with) >= min(_LEAST_SENTENCES, len(self._tops)))

        # The first parameter is the trust in the grammar's weights as a whole; the rest are in standard deviations.
        def loss(parameters: _Floats) -> tuple[float, _Floats]:
            trust, changes = parameters[0], parameters[1:]
            weights = trust * given + edges @ (bundles @ (changes * spreads))
            good, good_shares = sums.over_trees(-weights - _TOWARD_GOLD * mistakes)
            bad, bad_shares = sums.over_trees(-weights + _TOWARD_MISTAKES * mistakes)
            shares = good_shares - bad_shares
            gradient = spreads * (bundles.T @ (edges.T @ shares)) + changes
            value = bad - good + (changes @ changes + (trust - 1) ** 2) / 2
            return value, np.concatenate([[shares @ given + trust - 1], gradient])

        found, bounds = np.concatenate([[1.0], np.zeros(len(spreads))]), [(0.2, 10), *[(None, None)] * len(spreads)]
        for _ in range(2):  # the second fit lets the weights that are left make up for those that were too small
            options = {"maxiter": _ITERATIONS}
            found = minimize(loss, found, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
            moves = found[1:] * spreads / found[0]
            spreads = spreads * (abs(moves) >= min(_SMALLEST_CHANGE, abs(moves).max() / 4))
        names = list(self._names)
        fitted = {names[n]: round(untrained_weight(names[n]) + float(moves[n]), 2) for n in np.flatnonzero(spreads)}
        if RARE_MARK in self._names:  # A rare mark may come to cost nothing, but it must not become a merit.
            fitted[RARE_MARK] = max(fitted.get(RARE_MARK, RARE_MARK_AT_FIRST), 0)
        return fitted | dict(kept)


def _kind(name: str) -> str:
    return "lemma" if "lemma=" in name else name.partition("=")[0]


class _Sums:
    """The inside-outside algorithm. It takes and gives arrays of edges in its own `order`."""

    def __init__(self, parts: NDArray[np.intp], heights: NDArray[np.intp], tops: NDArray[np.intp]) -> None:
        self.order = np.argsort(heights[parts[:, 0]], kind="stable")
        self._nodes, self._lefts, self._rights = np.ascontiguousarray(parts[self.order].T, np.intp)
        self._size, self._tops = len(heights), tops
        bounds = [0, *np.flatnonzero(np.diff(heights[self._nodes])) + 1, len(self._nodes)]
        self._levels = [
            _Level(slice(first, end), *np.unique(self._nodes[first:end], return_index=True))
            for first, end in pairwise(bounds)
        ]

    def over_trees(self, scores: _Floats) -> tuple[float, _Floats]:
        """The logarithm of the sum of e^score over all trees, and the share of that sum in which each edge is used."""
        inside, shares = np.zeros(self._size), np.empty(len(scores))
        for edges, nodes, starts in self._levels:
            own = scores[edges] + inside[self._lefts[edges]] + inside[self._rights[edges]]
            inside[nodes] = np.maximum.reduceat(own, starts)
            inside[nodes] += np.log(np.add.reduceat(np.exp(own - inside[self._nodes[edges]]), starts))
            shares[edges] = np.exp(own - inside[self._nodes[edges]])
        used = np.zeros(self._size)
        used[self._tops] = 1
        for edges, _, _ in reversed(self._levels):
            shares[edges] *= used[self._nodes[edges]]
            np.add.at(used, self._lefts[edges], shares[edges])
            np.add.at(used, self._rights[edges], shares[edges])
        return float(inside[self._tops].sum()), shares

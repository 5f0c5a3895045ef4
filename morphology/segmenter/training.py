"""Fitting the weights: the L2-regularised log-likelihood of segmented words, maximised by L-BFGS."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from ...core.errors import PattaraiError
from ..morphology import Morphology
from .features import Design, Features, Gazetteers, History
from .segmentation import EDGE, LABELS, STEM, Segmentation
from .segmenter import BORDER_ROLES, ITERATIONS, L2, STEM_END, Segmenter
from .trellis import Floats, Spans, Trellis

_CURVATURE = 0.1  # roughly, of the loss along a weight, for each time that its feature is seen
_UNLISTED_EVERY = 2  # words
_RAREST_BORDER_FEATURE = 3
_DECIMALS = 3


def train_segmenter(
    morphology: Morphology,
    examples: Sequence[Segmentation],
    design: Design | None = None,
    l2: float = L2,
    iterations: int = ITERATIONS,
) -> Segmenter:
    if not examples:
        raise PattaraiError("There are no segmented words to learn from.")
    objective = Objective(Gazetteers(morphology), examples, design or Design(), l2)
    # Searching in units that shrink with a feature's frequency takes far fewer steps to the same optimum.
    units = (1 + l2 + _CURVATURE * objective.observed) ** -0.5

    def rescaled(point: Floats) -> tuple[float, Floats]:
        loss, gradient = objective(point * units)
        return loss, gradient * units

    fitted = minimize(rescaled, np.zeros(len(units)), jac=True, method="L-BFGS-B", options={"maxiter": iterations})
    return objective.segmenter((fitted.x * units).round(_DECIMALS))


class Objective:
    """Called with the weights, it gives the penalised negative log-likelihood and its gradient."""

    def __init__(self, gazetteers: Gazetteers, examples: Sequence[Segmentation], design: Design, l2: float) -> None:
        known: dict[str, list[str]] = {}
        for piece, label in sorted({pair for e in examples for pair in zip(e.pieces, e.labels, strict=True)}):
            known.setdefault(piece, []).append(label)
        self._features, self._l2 = Features(gazetteers, design, known), l2
        border_names = [names for example in examples for names in self._features.of_borders(example.sounds)]
        counts = Counter(chain.from_iterable(border_names))
        self._border_columns = _numbered(name for name, count in counts.items() if count >= _RAREST_BORDER_FEATURE)
        self._borders = _matrix(border_names, self._border_columns)

        kinds = {(EDGE, EDGE): 0}
        rows: list[tuple[int, int, int, int]] = []
        span_names: list[list[str]] = []
        right_spans: list[int] = []
        right_steps: Counter[tuple[History, str, str]] = Counter()
        for word, example in enumerate(examples):
            # With every stem listed, the model would not learn to find one that the lexicon lacks.
            unlisted = example.entries if word % _UNLISTED_EVERY == 0 else ()
            right, history, size = set(example.spans()), History.empty(design.order), len(example.sounds)
            for start, end, label, kind, names in self._features.candidates(example.sounds, unlisted):
                if (start, end, label) in right:
                    right_spans.append(len(rows))
                    right_steps[history, kind, label] += 1
                    history = history.then(kind, label)
                rows.append((word, start, end, kinds.setdefault((kind, label), len(kinds))))
                span_names.append(names)
            right_steps[history, EDGE, EDGE] += 1
            rows.append((word, size, size + 1, 0))
            span_names.append([])
        spans = Spans(*np.array(rows).T.copy())
        self._trellis = Trellis(spans, list(kinds), design.order)

        # Runs of segments get a weight only if some word has them: there are too many others.
        seen_runs = (name for history, *segment in right_steps for name in history.features(*segment))
        self._columns = _numbered(chain(chain.from_iterable(span_names), seen_runs))
        self._spans = _matrix(span_names, self._columns)
        self._steps = _matrix([history.features(*segment) for history, *segment in self._trellis.steps], self._columns)
        self._span_borders = _span_borders(spans, [label for _, label in kinds], examples)
        step_counts = np.array([right_steps[step] for step in self._trellis.steps], float)
        self.observed = self._feature_counts(np.bincount(right_spans, minlength=len(rows)).astype(float), step_counts)

    def __call__(self, weights: Floats) -> tuple[float, Floats]:
        partitions, spans, steps = self._trellis.forward_backward(*self._scores(weights))
        loss = partitions.sum() + (weights * (self._l2 / 2 * weights - self.observed)).sum()
        return float(loss), self._feature_counts(spans, steps) - self.observed + self._l2 * weights

    def log_partitions(self, weights: Floats) -> Floats:
        return self._trellis.forward_backward(*self._scores(weights))[0]

    def segmenter(self, weights: Floats) -> Segmenter:
        plain, borders = self._split(weights)
        return Segmenter(
            self._features,
            {name: weight for name, weight in zip(self._columns, plain.tolist(), strict=True) if weight},
            {name: row for name, row in zip(self._border_columns, borders.tolist(), strict=True) if any(row)},
        )

    def _split(self, weights: Floats) -> tuple[Floats, Floats]:
        return weights[: len(self._columns)], weights[len(self._columns) :].reshape(-1, BORDER_ROLES)

    def _scores(self, weights: Floats) -> tuple[Floats, Floats]:
        plain, borders = self._split(weights)
        return self._spans @ plain + self._span_borders @ (self._borders @ borders).ravel(), self._steps @ plain

    def _feature_counts(self, spans: Floats, steps: Floats) -> Floats:
        borders = self._borders.T @ (self._span_borders.T @ spans).reshape(-1, BORDER_ROLES)
        return np.concatenate([self._spans.T @ spans + self._steps.T @ steps, borders.ravel()])


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _matrix(rows: list[list[str]], columns: dict[str, int]) -> csr_array:
    """How often each row has each feature. Names with no column are left out."""
    numbers = np.array([columns.get(name, -1) for names in rows for name in names], np.int64)
    owners, kept = np.repeat(np.arange(len(rows)), list(map(len, rows))), numbers >= 0
    return csr_array((np.ones(kept.sum()), (owners[kept], numbers[kept])), (len(rows), len(columns)))


def _span_borders(spans: Spans, labels: list[str], examples: Sequence[Segmentation]) -> csr_array:
    """For each span, the places and roles whose border features count for it."""
    firsts = np.cumsum([0, *(len(example.sounds) + 1 for example in examples)])
    role = np.array([-1, *map(LABELS.index, labels[1:])])[spans.kind]
    segments, stems = np.flatnonzero(role >= 0), np.flatnonzero(role == LABELS.index(STEM))
    begins = (firsts[spans.word] + spans.start) * BORDER_ROLES + role
    ends = (firsts[spans.word] + spans.end) * BORDER_ROLES + STEM_END
    cells = (np.concatenate([segments, stems]), np.concatenate([begins[segments], ends[stems]]))
    return csr_array((np.ones(len(cells[0])), cells), (len(role), firsts[-1] * BORDER_ROLES))

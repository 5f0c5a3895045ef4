"""Fitting the weights: the L2-regularised log-likelihood of segmented words, maximised by L-BFGS."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from ....core.errors import PattaraiError
from ...morphology import Morphology
from .features import Design, Features, Gazetteers, History
from .segmentation import EDGE, LABELS, STEM, Segmentation
from .segmenter import BORDER_ROLES, ITERATIONS, L2, STEM_END, Segmenter
from .trellis import Floats, Spans, Trellis

_CURVATURE = 0.1  # roughly, of the loss along a weight, for each time that its feature is seen
_UNLISTED_EVERY = 3  # words
_RAREST_BORDER_FEATURE = 3
_REMEMBERED_STEPS = 6
_DECIMALS = 3


def train_segmenter(
    morphology: Morphology,
    examples: Sequence[Segmentation],
    design: Design | None = None,
    l2: float = L2,
    iterations: int = ITERATIONS,
) -> Segmenter:
    if not examples:
        raise PattaraiError(
            "The segmenter has no words to learn from. Add words to the lexicon, "
            "or give segmented words to `pattarai segment train FILE`."
        )
    objective = Objective(Gazetteers(morphology), examples, design or Design(), l2)
    # Searching in units that shrink with a feature's frequency takes far fewer steps to the same optimum.
    units = (1 + l2 + _CURVATURE * objective.observed) ** -0.5

    def rescaled(point: Floats) -> tuple[float, Floats]:
        loss, gradient = objective(point * units)
        return loss, gradient * units

    options = {"maxiter": iterations, "maxcor": _REMEMBERED_STEPS}
    fitted = minimize(rescaled, np.zeros(len(units)), jac=True, method="L-BFGS-B", options=options)
    return objective.segmenter((fitted.x * units).round(_DECIMALS))


class Objective:
    """Called with the weights, it gives the penalised negative log-likelihood and its gradient."""

    def __init__(self, gazetteers: Gazetteers, examples: Sequence[Segmentation], design: Design, l2: float) -> None:
        known: dict[str, list[str]] = {}
        for piece, label in sorted({pair for e in examples for pair in zip(e.pieces, e.labels, strict=True)}):
            known.setdefault(piece, []).append(label)
        self._features, self._l2 = Features(gazetteers, design, known), l2
        borders = _Rows(names for example in examples for names in self._features.of_borders(example.sounds))
        matrix = borders.matrix()
        kept = np.flatnonzero(matrix.sum(axis=0) >= _RAREST_BORDER_FEATURE)
        self._borders, self._border_columns = matrix[:, kept], np.array(list(borders.columns), object)[kept].tolist()

        kinds = {(EDGE, EDGE): 0}
        places: list[int] = []  # the four numbers of each span
        span_rows = _Rows()
        right_spans: list[int] = []
        right_steps: Counter[tuple[History, str, str]] = Counter()
        for word, example in enumerate(examples):
            # With every stem listed, the model would not learn to find one that the lexicon lacks.
            unlisted = example.entries if word % _UNLISTED_EVERY == 0 else ()
            right, history, size = set(example.spans()), History.empty(design.order), len(example.sounds)
            for start, end, label, kind, names in self._features.candidates(example.sounds, unlisted):
                if (start, end, label) in right:
                    right_spans.append(len(span_rows.ends))
                    right_steps[history, kind, label] += 1
                    history = history.then(kind, label)
                places += (word, start, end, kinds.setdefault((kind, label), len(kinds)))
                span_rows.add(names)
            right_steps[history, EDGE, EDGE] += 1
            places += (word, size, size + 1, 0)
            span_rows.add([])
        spans = Spans(*np.array(places).reshape(-1, 4).T.copy())
        self._trellis = Trellis(spans, list(kinds), design.order)

        # Runs of segments get a weight only if some word has them: there are too many others.
        seen_runs = (name for history, *segment in right_steps for name in history.features(*segment))
        self._columns = {name: span_rows.columns[name] for name in chain(list(span_rows.columns), seen_runs)}
        runs = (history.features(*segment) for history, *segment in self._trellis.steps)
        step_rows = _Rows(([name for name in names if name in self._columns] for names in runs), self._columns)
        self._spans, self._steps = span_rows.matrix(), step_rows.matrix()
        self._span_borders = _span_borders(spans, [label for _, label in kinds], examples)
        step_counts = np.array([right_steps[step] for step in self._trellis.steps], float)
        self.observed = self._feature_counts(
            np.bincount(right_spans, minlength=len(spans.word)).astype(float), step_counts
        )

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


class _Rows:
    """Rows of feature names, numbered as they come and kept flat: millions of small lists would slow the collector."""

    def __init__(self, rows: Iterable[list[str]] = (), columns: dict[str, int] | None = None) -> None:
        self.columns = defaultdict(count().__next__) if columns is None else columns
        self.ends: list[int] = []
        self._cells: list[int] = []
        for names in rows:
            self.add(names)

    def add(self, names: list[str]) -> None:
        self._cells += map(self.columns.__getitem__, names)
        self.ends.append(len(self._cells))

    def matrix(self) -> csr_array:
        """How often each row has each feature."""
        cells = (np.ones(len(self._cells)), np.array(self._cells, np.int64), np.array([0, *self.ends]))
        return csr_array(cells, (len(self.ends), len(self.columns)))


def _span_borders(spans: Spans, labels: list[str], examples: Sequence[Segmentation]) -> csr_array:
    """For each span, the places and roles whose border features count for it."""
    firsts = np.cumsum([0, *(len(example.sounds) + 1 for example in examples)])
    role = np.array([-1, *map(LABELS.index, labels[1:])])[spans.kind]
    segments, stems = np.flatnonzero(role >= 0), np.flatnonzero(role == LABELS.index(STEM))
    begins = (firsts[spans.word] + spans.start) * BORDER_ROLES + role
    ends = (firsts[spans.word] + spans.end) * BORDER_ROLES + STEM_END
    cells = (np.concatenate([segments, stems]), np.concatenate([begins[segments], ends[stems]]))
    return csr_array((np.ones(len(cells[0])), cells), (len(role), firsts[-1] * BORDER_ROLES))

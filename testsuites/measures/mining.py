"""Error mining: which words, lemmas and label sequences are most to blame for a corpus's failures.

The patterns are van Noord's (2004) n-grams. Blame is shared out among them by the iteration of Sagot and de la
Clergerie (2006), so that a pattern is not suspected merely because it stands in the same sentences as the culprit.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...morphology import Morphology, Reading
from ...parser import Result
from ...parser.generating.tags import tag_of

_KINDS = WORD, LEMMA, LABELS = "word", "lemma", "labels"
_START, _END = "^", "$"
_LONGEST_SEQUENCE = 3
_ROUNDS = 30
_UNSEEN_SUCCESSES = 2.0  # added to each pattern's count, so that one failure alone does not make a pattern certain
_AWAY_FROM_TROUBLE = 0.25  # the claim to blame of a pattern that lies wholly inside a piece that parsed well
_LEAST_BLAME = 0.25  # in sentences
_EXAMPLES = 3


class Evidence(NamedTuple):
    """What mining needs of one sentence. It is plain data, so that another process can send it as JSON.

    Each pattern is its kind, a space and its text. Its value says whether it touches a place where parsing went wrong.
    """

    text: str
    failed: bool
    patterns: dict[str, bool]


class Suspect(NamedTuple):
    """`suspicion`, from 0 to 1, estimates how often a sentence fails because it has the pattern."""

    pattern: str
    kind: str
    suspicion: float
    failures: int
    sentences: int
    examples: list[str]

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"suspicion": round(self.suspicion, 3)}


def evidence_of(result: Result) -> Evidence:
    """A sentence fails if it has no complete parse, or if the grammar finds an error in it."""
    failed = not result.complete or bool(result.diagnostics)
    trouble = _trouble_spots(result) if failed else set()
    patterns: dict[str, bool] = {}
    for pattern, positions in _patterns(result):
        patterns[pattern] = patterns.get(pattern, False) or not trouble.isdisjoint(positions)
    return Evidence(result.text, failed, patterns)


def _trouble_spots(result: Result) -> set[int]:
    """The words that a diagnostic names, and those at the edges of fragments."""
    spots = {position for diagnostic in result.diagnostics for position in diagnostic.positions}
    if not result.complete:
        pieces = [positions for piece in result.best.tree.children if (positions := piece.positions)]
        spots.update(piece[-1] for piece in pieces)
        spots.update(piece[0] for piece in pieces[1:])
    return spots


def _patterns(result: Result) -> Iterator[tuple[str, list[int]]]:
    """Each word counts by its likeliest reading, since a sentence that fails has no tree to choose one."""
    words, morphology = result.lattice.words, result.morphology
    for word in words:
        reading = word.readings[0]
        yield f"{WORD} {word.form}", [word.position]
        yield f"{LEMMA} {reading.lemma}", [word.position]
        yield from ((f"{LABELS} +{label}", [word.position]) for label in _suffix_labels(reading, morphology))
    tags = [_START, *(tag_of(word.readings[0], morphology.model) for word in words), _END]
    positions = [0, *(word.position for word in words), 0]
    for length in range(1, _LONGEST_SEQUENCE + 1):
        for start in range(len(tags) - length + 1):
            if any(covered := positions[start : start + length]):
                yield f"{LABELS} {' '.join(tags[start : start + length])}", covered


def _suffix_labels(reading: Reading, morphology: Morphology) -> Iterator[str]:
    """Its case and verb form, whatever its part of speech, and the labels of its clitics, auxiliaries and the like."""
    yield from tag_of(reading, morphology.model).split("+")[1:]
    labels = map(morphology.model.label, reading.labels)
    yield from (label.name for label in labels if label.split or label.on_request)


class Mine:
    """Takes sentences one at a time. Of those that parse it keeps only counts, so a corpus need not fit in memory."""

    def __init__(self) -> None:
        self.sentences = 0
        self._counts: Counter[str] = Counter()
        self._failures: list[Evidence] = []

    @property
    def summary(self) -> str:
        return f"{len(self._failures):,} of {self.sentences:,} sentences fail."

    def add(self, evidence: Evidence) -> None:
        self.sentences += 1
        self._counts.update(evidence.patterns.keys())
        if evidence.failed:
            self._failures.append(evidence)

    def suspects(self) -> list[Suspect]:
        """Those that explain most failures first, with some favour for the surer: a rare word can be very sure."""
        suspicions = dict.fromkeys(self._distinct_patterns(), 1.0)
        failures = [
            failure._replace(patterns={name: near for name, near in failure.patterns.items() if name in suspicions})
            for failure in self._failures
        ]
        for _ in range(_ROUNDS):
            blames: defaultdict[str, float] = defaultdict(float)
            for failure in failures:
                for pattern, share in _shares(failure, suspicions):
                    blames[pattern] += share
            suspicions = {name: blame / (self._counts[name] + _UNSEEN_SUCCESSES) for name, blame in blames.items()}
        cases: defaultdict[str, list[tuple[float, str]]] = defaultdict(list)
        for failure in failures:
            for pattern, share in _shares(failure, suspicions):
                cases[pattern].append((share, failure.text))
        found = [
            self._suspect(pattern, suspicions[pattern], own)
            for pattern, own in cases.items()
            if sum(share for share, _ in own) >= _LEAST_BLAME
        ]
        return sorted(found, key=lambda one: (-round(one.suspicion**1.5 * one.sentences, 9), one.pattern))

    def _distinct_patterns(self) -> list[str]:
        """Patterns that the corpus cannot tell apart, such as a lemma and its only form, would split their blame.

        Of each such set, only the shortest pattern is kept, and a word before a lemma or a label. A sequence is
        also dropped unless it clearly fails more often than its parts, so that one cause is not listed many times.
        """
        places: defaultdict[str, list[tuple[int, bool]]] = defaultdict(list)
        for number, failure in enumerate(self._failures):
            for pattern, near in failure.patterns.items():
                places[pattern].append((number, near))
        kept: dict[tuple[object, ...], str] = {}
        for pattern in sorted(places, key=lambda name: (name.count(" "), _KINDS.index(name.partition(" ")[0]), name)):
            parts = (len(places[part]) / self._counts[part] for part in _parts_of(pattern) if part in places)
            if _surely_above(len(places[pattern]), self._counts[pattern]) >= max(parts, default=0.0):
                kept.setdefault((self._counts[pattern], *places[pattern]), pattern)
        return list(kept.values())

    def _suspect(self, pattern: str, suspicion: float, cases: list[tuple[float, str]]) -> Suspect:
        """The examples are the shortest sentences among those for which the pattern bears much of the blame."""
        kind, _, text = pattern.partition(" ")
        most = max(share for share, _ in cases)
        ordered = sorted(cases, key=lambda case: (case[0] < most / 2, len(case[1]), case[1]))
        examples = list(dict.fromkeys(sentence for _, sentence in ordered))[:_EXAMPLES]
        return Suspect(text, kind, suspicion, len(cases), self._counts[pattern], examples)


def _parts_of(pattern: str) -> list[str]:
    """The shorter sequences inside a sequence of labels. The parts of `noun+gen` are `+gen` and the like."""
    kind, *tags = pattern.split(" ")
    if kind != LABELS or tags[0].startswith("+"):
        return []
    runs = [tags[start:end] for start in range(len(tags)) for end in range(start + 1, len(tags) + 1)]
    labels = [[f"+{label}"] for tag in tags for label in tag.split("+")[1:]]
    return [" ".join([kind, *run]) for run in runs + labels if run != tags]


def _surely_above(failures: int, sentences: int) -> float:
    """The lower end of Wilson's interval for a rate of failure, at two standard deviations."""
    return (failures + 2 - 2 * math.sqrt(failures * (sentences - failures) / sentences + 1)) / (sentences + 4)


def _shares(failure: Evidence, suspicions: dict[str, float]) -> Iterator[tuple[str, float]]:
    """One sentence's failure, divided among its patterns in proportion to how far each is suspected."""
    claims = [suspicions[name] * (1.0 if near else _AWAY_FROM_TROUBLE) for name, near in failure.patterns.items()]
    total = sum(claims) or 1.0
    return zip(failure.patterns, (claim / total for claim in claims), strict=True)

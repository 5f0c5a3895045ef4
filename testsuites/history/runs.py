"""A run, and the figures that sum it up."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from sys import float_info
from typing import Any, NamedTuple

from ...core.cache import digest
from ..format.items import Judgement
from ..running.outcomes import Outcome, Status

UNTAGGED = "(no tag)"


class Summary(NamedTuple):
    """The figures of a run.

    `covered` are the grammatical sentences that the grammar takes, and `overgenerated` the ungrammatical ones.
    """

    statuses: dict[str, int]
    grammatical: int
    covered: int
    ungrammatical: int
    overgenerated: int
    words: int
    words_right: int
    ambiguity: float  # the mean number of parses of a covered sentence
    most_parses: int
    seconds: float  # of processor time

    @property
    def items(self) -> int:
        return sum(self.statuses.values())

    @property
    def coverage(self) -> float | None:
        return self.covered / self.grammatical if self.grammatical else None

    @property
    def overgeneration(self) -> float | None:
        return self.overgenerated / self.ungrammatical if self.ungrammatical else None

    def describe(self) -> str:
        """Such as "12 passed, 1 failed"."""
        names = {Status.KNOWN.value: "known to fail"}
        return ", ".join(f"{n:,} {names.get(status, status)}" for status, n in self.statuses.items() if n) or "no items"

    def to_json(self) -> dict[str, Any]:
        return {"items": self.items, **self._asdict(), "coverage": self.coverage, "overgeneration": self.overgeneration}


def summarise(outcomes: Sequence[Outcome]) -> Summary:
    statuses = Counter(outcome.status for outcome in outcomes)
    words = [outcome for outcome in outcomes if outcome.item.pairing]
    good, bad = (
        [outcome.actual for outcome in outcomes if not outcome.item.pairing and outcome.item.judgement is judgement]
        for judgement in (Judgement.GRAMMATICAL, Judgement.UNGRAMMATICAL)
    )
    counts = [actual.count for actual in good if actual.is_well_formed]
    return Summary(
        statuses={status.value: statuses[status] for status in Status},
        grammatical=len(good),
        covered=len(counts),
        ungrammatical=len(bad),
        overgenerated=sum(actual.is_well_formed for actual in bad),
        words=len(words),
        words_right=sum(not outcome.faults for outcome in words),
        ambiguity=round(min(sum(counts), int(float_info.max)) / (len(counts) or 1), 3),
        most_parses=max(counts, default=0),
        seconds=round(sum(outcome.actual.seconds for outcome in outcomes), 4),
    )


class RunInfo(NamedTuple):
    """What the history lists. `number` is 0 for a run that it does not hold."""

    number: int
    time: str  # ISO 8601, with the zone
    name: str
    morphology: str  # the hashes of the grammar's two halves
    syntax: str
    suites: list[str]
    whole: bool  # whether every item of these suites was run
    seconds: float  # on the clock
    summary: Summary

    @property
    def grammar(self) -> str:
        return digest(self.morphology, self.syntax)[:8]

    @property
    def scope(self) -> tuple[list[str], int]:
        """Which items were run. Only runs with the same scope can be set side by side in a trend."""
        return sorted(self.suites), 0 if self.whole else self.summary.items

    def to_json(self) -> dict[str, Any]:
        return {**self._asdict(), "grammar": self.grammar, "summary": self.summary.to_json()}


@dataclass(frozen=True)
class Run:
    """The outcomes of running some items.

    A run that was `cancelled` has the outcomes that were ready, and is not kept in the history.
    """

    info: RunInfo
    outcomes: list[Outcome]
    cancelled: bool = False

    @property
    def summary(self) -> Summary:
        return self.info.summary

    @property
    def ok(self) -> bool:
        """Whether nothing failed and nothing changed."""
        return not any(outcome.status.is_alarm for outcome in self.outcomes)

    @cached_property
    def by_tag(self) -> dict[str, Summary]:
        groups: dict[str, list[Outcome]] = {}
        for outcome in self.outcomes:
            for tag in outcome.item.tags or [UNTAGGED]:
                groups.setdefault(tag, []).append(outcome)
        return {tag: summarise(groups[tag]) for tag in sorted(groups)}

    def with_outcomes(self, outcomes: list[Outcome]) -> "Run":
        whole = self.info.whole and len(outcomes) == len(self.outcomes)
        return replace(self, info=self.info._replace(summary=summarise(outcomes), whole=whole), outcomes=outcomes)

"""What differs between two runs."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from ..running.changes import best_parse_changes, changes
from ..running.outcomes import Outcome, Status
from .runs import Run, Summary, summarise

# An item counts as slower only past both this factor and this margin, since short times are mostly noise.
_SLOWER_BY, _SLOWER_SECONDS = 2.0, 0.03


class Kind(StrEnum):
    BROKE = "broke"  # it met its assertions and no longer does
    FIXED = "fixed"
    LOST = "lost"  # it had a complete parse and has none
    GAINED = "gained"
    BEST_CHANGED = "best-changed"
    MORE_AMBIGUOUS = "more-ambiguous"
    LESS_AMBIGUOUS = "less-ambiguous"
    PARSES_CHANGED = "parses-changed"  # as many as before, but not the same ones
    WORDS_CHANGED = "words-changed"
    SLOWER = "slower"


class Shift(NamedTuple):
    """An item that two runs disagree on. `outcome` is the later one, with the earlier result as its `before`."""

    kinds: list[Kind]
    earlier: Outcome
    outcome: Outcome
    parses_lost: list[str]  # bracketed trees, as far as the runs kept enough of them to be sure
    parses_gained: list[str]

    def to_json(self) -> dict[str, Any]:
        item, before, after = self.outcome.item, self.earlier.actual, self.outcome.actual
        return {
            "suite": item.suite,
            "id": item.id,
            "text": item.text,
            "kinds": self.kinds,
            "counts": [before.count, after.count],
            "seconds": [before.seconds, after.seconds],
            "trees": [before.brackets or None, after.brackets or None],
            "changes": self.outcome.changes,
            "cause": self.outcome.cause or None,
            "parses_lost": self.parses_lost,
            "parses_gained": self.parses_gained,
        }


@dataclass(frozen=True)
class Comparison:
    """What differs between two runs. Only items that both have, with the same text, are compared."""

    earlier: Run
    later: Run
    shifts: list[Shift]
    summaries: tuple[Summary, Summary]  # of those items

    @property
    def shared(self) -> int:
        return self.summaries[0].items

    def of_kind(self, kind: Kind) -> list[Shift]:
        return [shift for shift in self.shifts if kind in shift.kinds]

    def describe(self) -> str:
        """Such as "2 broke, 1 fixed, 2 lost"."""
        counts = [(len(self.of_kind(kind)), kind.replace("-", " ")) for kind in Kind]
        return ", ".join(f"{count:,} {name}" for count, name in counts if count) or "no differences"


def compare_runs(earlier: Run, later: Run) -> Comparison:
    known = {(outcome.item.key, outcome.item.text): outcome for outcome in earlier.outcomes}
    pairs = [(old, new) for new in later.outcomes if (old := known.get((new.item.key, new.item.text)))]
    summaries = summarise([old for old, _ in pairs]), summarise([new for _, new in pairs])
    shifts = (_shift(old, new) for old, new in pairs)
    return Comparison(earlier, later, [shift for shift in shifts if shift.kinds], summaries)


def against(earlier: Run, later: Run) -> Run:
    """The later run, with its changes measured from the earlier one and not from the accepted results."""
    known = {outcome.item.key: outcome.actual for outcome in earlier.outcomes}
    outcomes = []
    for outcome in later.outcomes:
        before, actual, status = known[outcome.item.key], outcome.actual, outcome.status
        if status is not Status.FAILED:
            if before.faults and not actual.faults:
                status = Status.FIXED
            elif changes(before, actual):
                status = Status.CHANGED
            else:
                status = Status.KNOWN if actual.faults else Status.PASSED
        outcomes.append(Outcome(outcome.item, status, actual, before))
    return later.with_outcomes(outcomes)


def _shift(old: Outcome, new: Outcome) -> Shift:
    before, after = old.actual, new.actual
    parsed = not new.item.pairing and before.count > 0 and after.count > 0
    lost = [tree for name, tree in before.parses.items() if name not in after.parses]
    gained = [tree for name, tree in after.parses.items() if name not in before.parses]
    # A run keeps only the first few parses, so one that is missing from a long list may only have moved down.
    lost, gained = lost * (after.count <= len(after.parses)), gained * (before.count <= len(before.parses))
    took_longer = after.seconds > max(before.seconds * _SLOWER_BY, before.seconds + _SLOWER_SECONDS)
    holds = {
        Kind.BROKE: after.faults and not before.faults,
        Kind.FIXED: before.faults and not after.faults,
        Kind.LOST: not new.item.pairing and before.count and not after.count,
        Kind.GAINED: not new.item.pairing and after.count and not before.count,
        Kind.BEST_CHANGED: parsed and best_parse_changes(before, after),
        Kind.MORE_AMBIGUOUS: parsed and after.count > before.count,
        Kind.LESS_AMBIGUOUS: parsed and after.count < before.count,
        Kind.PARSES_CHANGED: parsed and after.count == before.count and lost,
        Kind.WORDS_CHANGED: new.item.pairing and changes(before, after),
        # If the chart is no larger, the delay was chance: the item filled a table first, or met the garbage collector.
        Kind.SLOWER: took_longer and (after.edges > before.edges or after.words != before.words),
    }
    kinds = [kind for kind, found in holds.items() if found]
    return Shift(kinds, old, Outcome(new.item, Status.CHANGED, after, before), lost, gained)

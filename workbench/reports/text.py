"""Runs and comparisons as lines for a terminal. Words come last on their lines, so widths do not matter."""

from collections.abc import Collection, Iterable, Iterator

import click

from ...core.errors import printable
from ...testsuites import Comparison, Item, Kind, Outcome, Run, RunInfo, Status
from ...testsuites.history.comparing import Shift
from .figures import STATUS_NAMES, amount, percent, when

NEWS = (Status.FAILED, Status.CHANGED, Status.FIXED)
_COLOURS = {Status.FAILED: "red", Status.CHANGED: "yellow", Status.FIXED: "green", Status.KNOWN: "blue"}
_INDENT = "    "


def details(outcome: Outcome, with_tree: bool = True) -> Iterator[str]:
    """What is wrong with an item, then what has changed."""
    if outcome.item.known:
        yield f"{'was ' * (outcome.status is Status.FIXED)}known: {outcome.item.known}"
    yield from _with_changes(outcome.faults, outcome)
    if outcome.faults and outcome.actual.guessed:
        yield f"not in the lexicon: {', '.join(outcome.actual.guessed)}"
    if with_tree and outcome.faults and outcome.actual.brackets and not outcome.changes:
        yield f"{'best tree' if outcome.actual.count else 'fragments'}: {outcome.actual.brackets}"


def _with_changes(faults: list[str], outcome: Outcome) -> list[str]:
    if not outcome.changes:
        return list(faults)
    further = [f"  {line}" for line in outcome.changes if line not in faults]
    return [*faults, f"the {outcome.cause or 'result'} changed{':' * bool(further)}", *further]


def _coloured(line: str) -> str:
    colour = {"- ": "red", "+ ": "green"}.get(line.lstrip()[:2])
    return _INDENT + (click.style(printable(line, one_line=True), colour) if colour else printable(line, one_line=True))


def item_title(item: Item) -> str:
    name = "" if item.pairing and item.id == item.default_id else f"[{item.id}] "
    return printable(f"{item.place} {name}{item.marked_text}", one_line=True)


def outcome_lines(outcomes: Iterable[Outcome], statuses: Collection[Status]) -> Iterator[str]:
    for outcome in outcomes:
        if outcome.status in statuses:
            name = click.style(STATUS_NAMES[outcome.status].upper(), _COLOURS.get(outcome.status), bold=True)
            yield f"{name} {item_title(outcome.item)}"
            yield from map(_coloured, details(outcome))


def closing_line(run: Run) -> str:
    number = f"run {run.info.number}, " if run.info.number else ""
    return f"{run.summary.describe()} in {run.info.seconds:.1f} s ({number}grammar {run.info.grammar})"


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    earlier, later = comparison.earlier.info, comparison.later.info
    yield from (_run_line(sign, info) for sign, info in (("-", earlier), ("+", later)))
    halves = [half for half in ("morphology", "syntax") if getattr(earlier, half) != getattr(later, half)]
    yield f"The {' and the '.join(halves)} changed." if halves else "The grammar is the same."
    for shift in comparison.shifts:
        yield ""
        yield from shift_lines(shift)
    yield ""
    yield from _totals(comparison) if comparison.shared else ["These runs have no item in common."]


def shift_lines(shift: Shift) -> Iterator[str]:
    outcome = shift.outcome
    yield f"{click.style(', '.join(shift.kinds).upper().replace('-', ' '), bold=True)} {item_title(outcome.item)}"
    lines = _with_changes(outcome.faults if Kind.BROKE in shift.kinds else [], outcome)
    lines += [f"- parse {tree}" for tree in shift.parses_lost] + [f"+ parse {tree}" for tree in shift.parses_gained]
    if Kind.SLOWER in shift.kinds:
        lines.append(f"time: {1000 * shift.earlier.actual.seconds:.0f} → {1000 * outcome.actual.seconds:.0f} ms")
    yield from map(_coloured, lines)


def _run_line(sign: str, info: RunInfo) -> str:
    return printable(
        f"{sign} run {info.number} {info.name}".rstrip() + f", {when(info)}, grammar {info.grammar}", one_line=True
    )


def _totals(comparison: Comparison) -> Iterator[str]:
    before, after = comparison.summaries
    if before.grammatical:
        yield f"coverage {percent(before.coverage)} → {percent(after.coverage)}"
        yield f"mean parses {amount(before.ambiguity, 2)} → {amount(after.ambiguity, 2)}"
    if before.ungrammatical:
        yield f"over-generation {percent(before.overgeneration)} → {percent(after.overgeneration)}"
    yield f"processor time {before.seconds:.2f} → {after.seconds:.2f} s"
    left_out = [len(run.outcomes) - comparison.shared for run in (comparison.earlier, comparison.later)]
    aside = f"; {left_out[0]:,} only in the first and {left_out[1]:,} only in the second" if any(left_out) else ""
    yield f"{comparison.describe()} ({comparison.shared:,} item{'s' * (comparison.shared != 1)} in both runs{aside})"

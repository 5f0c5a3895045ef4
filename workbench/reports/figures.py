"""The tables of figures that the text and the web page share."""

from collections.abc import Sequence
from datetime import datetime

from ...testsuites import Run, RunInfo, Status, Summary
from ...testsuites.history.runs import UNTAGGED

STATUS_NAMES = {status: "known failure" if status is Status.KNOWN else status.value for status in Status}
_MOST_BRIEF_TAGS = 40
_HEADINGS = ["items", *Status, "coverage", "over-gen.", "parses", "most", "words", "ms/item"]


def percent(share: float | None) -> str:
    """A share as a percentage. It shows 100% or 0% only if that is exact, and never by rounding."""
    return "" if share is None else f"{share if share in (0, 1) else min(max(share, 0.001), 0.999):.1%}"


def amount(number: float, decimals: int = 0) -> str:
    return f"{number:,.{decimals}f}" if number < 1e9 else f"{min(number, 1e308):.1e}"


def _figures(summary: Summary) -> list[str]:
    return [
        f"{summary.items:,}",
        *(f"{count:,}" if count else "" for count in summary.statuses.values()),
        percent(summary.coverage),
        percent(summary.overgeneration),
        amount(summary.ambiguity, 1) if summary.covered else "",
        amount(summary.most_parses) if summary.covered else "",
        percent(summary.words_right / summary.words if summary.words else None),
        f"{1000 * summary.seconds / max(summary.items, 1):.1f}",
    ]


def _without_empty_columns(rows: list[list[str]]) -> list[list[str]]:
    used = [any(column[1:]) for column in zip(*rows, strict=True)]
    return [[cell for cell, is_used in zip(row, used, strict=True) if is_used] for row in rows]


def phenomenon_rows(run: Run, brief: bool = False) -> list[list[str]]:
    """A heading, a row for each tag, and the total. Of many tags, `brief` keeps those that come first in some item."""
    groups = [*run.by_tag.items()] if any(outcome.item.tags for outcome in run.outcomes) else []
    if brief and len(groups) > _MOST_BRIEF_TAGS:
        leading = {next(iter(outcome.item.tags), UNTAGGED) for outcome in run.outcomes}
        groups = [(tag, summary) for tag, summary in groups if tag in leading]
    rows = [[name, *_figures(summary)] for name, summary in [*groups, ("all", run.summary)]]
    return _without_empty_columns([["phenomenon", *_HEADINGS], *rows])


def when(info: RunInfo) -> str:
    return f"{datetime.fromisoformat(info.time):%Y-%m-%d %H:%M:%S}"


def history_rows(runs: Sequence[RunInfo]) -> list[list[str]]:
    rows = [[str(info.number or ""), when(info), info.name, info.grammar, *_figures(info.summary)] for info in runs]
    return _without_empty_columns([["run", "time", "name", "grammar", *_HEADINGS], *rows])

"""History: coverage and ambiguity over time, and what each run changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.message import Message

from ....core.errors import PattaraiError
from ....testsuites import Item, Kind, RunInfo, Shift, compare_runs
from ...reports.figures import amount, percent
from ...reports.html import html_report
from ..background.jobs import start_job
from ..messages import OpenItem
from ..session import Session
from ..widgets.item_table import short_count, show_items
from ..widgets.outcome_view import OutcomeView
from ..widgets.rows import Row, RowList, remark
from ..widgets.styled_text import Span
from .pane import Pane

_HEADER = Row([Span(" run  when         items  failed changed coverage overgen. ambiguity", "heading")])
_BARS = "▁▂▃▄▅▆▇█"
_ROOM_FOR_FIGURES = 32
_INKS = {Kind.BROKE: "bad", Kind.LOST: "bad", Kind.FIXED: "good", Kind.GAINED: "good"}
_SHORT_NAMES = {
    Kind.BEST_CHANGED: "new best",
    Kind.MORE_AMBIGUOUS: "more",
    Kind.LESS_AMBIGUOUS: "fewer",
    Kind.PARSES_CHANGED: "others",
    Kind.WORDS_CHANGED: "forms",
}


@dataclass
class _Listed(Message, bubble=False):
    runs: list[RunInfo]


@dataclass
class _Compared(Message, bubble=False):
    title: str
    shifts: list[Shift]
    otherwise: str = ""


class HistoryPane(Pane):
    TITLE, KEY, FIRST_FOCUS = "History", "f5", "#runs"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f9,b", "report", "Report", tooltip="Open this run's report in the browser"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._runs: list[RunInfo] = []  # oldest first
        self._shifts: dict[str, Shift] = {}

    def compose(self) -> ComposeResult:
        trend = RowList(self.session, "Trend", id="trend")
        trend.can_focus = False
        yield trend
        with Container(id="runs-and-shifts"):
            yield RowList(self.session, "Runs", id="runs", classes="-steers")
            yield RowList(self.session, "Differences", id="shifts", classes="-steers")
        yield OutcomeView(self.session)

    def enter(self) -> None:
        super().enter()
        self.results_changed()

    def results_changed(self) -> None:
        if self.display:
            start_job(self, "list runs", lambda: _Listed(self.session.workspace.bench().history.runs()))

    def on_descendant_focus(self) -> None:
        self.set_class(not self.rows("runs").has_focus and bool(self._shifts), "-comparing")

    @on(_Listed)
    def _listed(self, listed: _Listed) -> None:
        runs = listed.runs
        if not runs:
            self.rows("runs").show([remark("No run has been kept yet. ^r runs the suites.")])
        elif runs != self._runs:
            self.rows("runs").show_table(len(runs), lambda n: _run_row(runs[-1 - n]), lambda: _HEADER)
        self._runs = runs

    @on(RowList.Highlighted, "#runs")
    def _compare(self) -> None:
        run: RunInfo | None = self.rows("runs").row.value
        if run is None:
            return
        alike = [other for other in self._runs if other.number <= run.number and other.scope == run.scope]
        title = f"Trend: {len(alike):,} run{'s' * (len(alike) != 1)} of these suites, up to run {run.number}"
        self.rows("trend").show(lambda width: _trend_rows(alike, width), title)
        earlier = alike[-2].number if len(alike) > 1 else max((r.number for r in self._runs if r < run), default=0)

        def compare() -> _Compared:
            history = self.session.workspace.bench().history
            if not earlier:
                return _Compared("Differences", [], "This is the first run.")
            try:
                comparison = compare_runs(history.load(earlier), history.load(run.number))
            except PattaraiError as error:
                return _Compared("Differences", [], str(error))
            # Leave out items that are only slower, since drawing the screen disturbs their times.
            shifts = [shift for shift in comparison.shifts if shift.kinds != [Kind.SLOWER]]
            return _Compared(
                f"Differences from run {earlier} to {run.number}: {len(shifts):,}", shifts, "No differences."
            )

        start_job(self, "compare runs", compare)

    @on(_Compared)
    def _compared(self, compared: _Compared) -> None:
        self._shifts = shifts = {shift.outcome.item.key: shift for shift in compared.shifts}

        def state_of(item: Item) -> tuple[Span, str]:
            kind, count = shifts[item.key].kinds[0], shifts[item.key].outcome.actual.count
            return Span(_SHORT_NAMES.get(kind, kind), _INKS.get(kind, "warn")), short_count(count)

        if shifts:
            show_items(self.rows("shifts"), [shift.outcome.item for shift in compared.shifts], state_of, compared.title)
        else:
            self.rows("shifts").show([remark(compared.otherwise)], compared.title)

    @on(RowList.Highlighted, "#shifts")
    def _show_shift(self) -> None:
        item = self.rows("shifts").row.value
        if shift := item and self._shifts.get(item.key):
            self.query_one(OutcomeView).show(item, shift.outcome, ", ".join(shift.kinds).replace("-", " ").capitalize())
        else:
            self.query_one(OutcomeView).show(None, None)

    @on(RowList.Chosen)
    def _chosen(self, event: RowList.Chosen) -> None:
        if isinstance(event.value, Item):
            self.post_message(OpenItem(event.value))
        else:
            self.rows("shifts").focus()

    def action_report(self) -> None:
        history, runs = self.session.workspace.bench().history, self._runs
        if run := self.rows("runs").row.value:
            self.show_in_browser(lambda style: html_report(history.load(run.number), runs, style))


def _mean(parses: float) -> str:
    return amount(parses, 1 if parses < 1000 else 0)


def _run_row(run: RunInfo) -> Row:
    summary = run.summary
    failed, changed = summary.statuses["failed"], summary.statuses["changed"]
    spans = [Span(f"{run.number:>4}  "), Span(run.time[5:16].replace("T", " "), "muted"), Span(f"{summary.items:>7,}")]
    spans += [
        Span(f"{failed:>8,}", "bad" if failed else "muted"),
        Span(f"{changed:>8,}", "warn" if changed else "muted"),
    ]
    spans += [Span(f"{percent(summary.coverage):>9}{percent(summary.overgeneration):>9}{_mean(summary.ambiguity):>10}")]
    return Row([*spans, Span(f"  {run.name}", "phrase")], value=run, about=f"grammar {run.grammar}")


def _trend_rows(runs: Sequence[RunInfo], width: int) -> list[Row]:
    summaries = [run.summary for run in runs[-max(1, width - _ROOM_FOR_FIGURES) :]]
    rows = []
    for name, ink, values, written in [
        ("coverage", "good", [summary.coverage for summary in summaries if summary.coverage is not None], percent),
        ("ambiguity", "word", [summary.ambiguity for summary in summaries if summary.covered], _mean),
    ]:
        if not values:
            continue
        low, spread = min(values), max(values) - min(values)
        levels = [round((value - low) / spread * (len(_BARS) - 1)) if spread else 3 for value in values]
        wide = min(3, max(1, (width - _ROOM_FOR_FIGURES) // len(values)))
        bars = Span("".join(_BARS[level] * wide for level in levels), ink)
        first, last = Span(f"{written(values[0]):>8} ", "muted"), Span(f" {written(values[-1])}", "strong")
        rows.append(Row([Span(f"{name:<10}"), first, bars, last]))
    return rows or [remark("These suites have no grammatical sentences.")]

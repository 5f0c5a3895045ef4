"""Hunt: the tools that show what a grammar wrongly accepts, why it is ambiguous, and what it lacks."""

import time
from dataclasses import dataclass
from threading import Event
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.message import Message

from ....core.errors import PattaraiError
from ....testsuites import Item, Judgement
from ..background.jobs import start_job
from ..messages import Failed, OpenItem, Wrote
from ..session import Session
from ..widgets.rows import Row, RowList, remark
from ..widgets.styled_text import Span
from ..widgets.text_box import TextBox
from .hunt_menu import HOW, TOOLS, Tool
from .pane import Pane

_SECONDS_BETWEEN_REPORTS = 0.3
_TAG = "hunt"


@dataclass
class _Found(Message, bubble=False):
    rows: list[Row]


@dataclass
class _Progress(Message, bubble=False):
    stopped: Event
    done: int


@dataclass
class _Marked(Message, bubble=False):
    """A row's sentence has been written to a file."""

    row: Row
    mark: Span
    note: str


class _StoppedError(Exception):
    pass


class HuntPane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Hunt", "f10", "#tools"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("g", "keep(True)", "Good", tooltip="Keep this sentence as a good suite item"),
        Binding("s,asterisk", "keep(False)", "Star", tooltip="Keep this sentence as a starred suite item"),
        Binding("d", "dismiss", "Dismiss", tooltip="Never list this mutant, or this group of mutants, again"),
        Binding("r", "again", "Again", tooltip="Run the tool again, for other samples or mutants"),
        Binding("slash", "aim", "Type", tooltip="Go to the box for a rule, a sentence or a file", show=False),
        Binding("escape", "back", "Back", tooltip="Stop the tool if it is running, else go back a box", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._tool, self._stop = TOOLS[0], Event()
        self._stop.set()
        self._last: tuple[Tool, str, int] | None = None  # the tool, its target and the seed
        self._is_stale = False

    def compose(self) -> ComposeResult:
        with Horizontal():
            with Vertical(id="aims"):
                yield RowList(self.session, "Tool", id="tools", classes="-steers")
                yield RowList(self.session, self._tool.title, id="targets", classes="-steers")
            with Vertical():
                yield TextBox(self.session.lettering, self._tool.placeholder, id="aim", title="Aim")
                yield RowList(self.session, "Results", id="finds", classes="-steers")
                yield RowList(self.session, "About it", id="find-details")

    def on_mount(self) -> None:
        self.rows("tools").show([Row([Span(tool.name, "strong")], value=tool) for tool in TOOLS])

    def on_unmount(self) -> None:
        self._stop.set()

    def enter(self) -> None:
        self.screen.set_focus(self.rows("finds" if self._last else "tools"))
        self._list_targets()
        self._refresh_if_stale()

    def results_changed(self) -> None:
        if self.has_focus_within:
            self._list_targets()

    def grammar_changed(self) -> None:
        self._is_stale = self._last is not None
        if self.has_focus_within:
            self._refresh_if_stale()

    def _refresh_if_stale(self) -> None:
        if self._is_stale and self._last and (self._last[0].is_quick or not self.rows("finds").row.value):
            self._run(*self._last)
        elif self._is_stale:
            self.query_one(TextBox).border_subtitle = "the grammar has changed; r runs it again"

    def show_samples(self, rule: str) -> None:
        self._tool = TOOLS[0]
        self.rows("tools").move_to(0)
        self.query_one(TextBox).put("")
        self._run(self._tool, rule, 0)
        self._list_targets()

    @on(RowList.Highlighted, "#tools")
    def _tool_picked(self) -> None:
        tool, box = self.rows("tools").row.value or self._tool, self.query_one(TextBox)
        if tool is not self._tool:
            self._tool, box.value = tool, ""
            self._list_targets()
        box.placeholder = tool.placeholder
        if self._last is None:
            self.rows("finds").show([remark(tool.about, ""), Row(), remark(HOW)])

    @on(TextBox.Changed)
    def _list_targets(self) -> None:
        from . import hunt_tools

        typed, box = self.query_one(TextBox).meant.strip(), self.rows("targets")
        rows: list[Row] = list(getattr(hunt_tools, f"{self._tool.targets}_targets")(self.session))
        rows = [row for row in rows if typed in (row.value or "")] if typed else rows
        aimed_at = self._last[1] if self._last and self._last[0] is self._tool else None
        box.show(
            rows, self._tool.title, next((n for n, row in enumerate(rows) if aimed_at and row.value == aimed_at), 0)
        )

    @on(RowList.Chosen)
    def _chosen(self, event: RowList.Chosen) -> None:
        if event.rows.id == "tools":
            self.screen.set_focus(self.query_one(TextBox) if self._tool.name == "realise" else self.rows("targets"))
        elif event.rows.id == "targets":
            if self._tool.name == "realise":
                self.query_one(TextBox).put(event.value)
            self._run(self._tool, event.value, 0)
        elif event.value.sentence:
            self.post_message(OpenItem(Item(event.value.sentence)))

    @on(TextBox.Submitted)
    def _typed(self) -> None:
        """What was typed is the target, unless it is the beginning or a part of a name in the list."""
        typed, names = self.query_one(TextBox).meant.strip(), [row.value for row in self.rows("targets").rows]
        if self._tool.name != "realise":
            self._run(self._tool, typed if typed in names else next(filter(None, names), typed), 0)
        elif typed:
            self._run(self._tool, typed, 0)

    def _run(self, tool: Tool, target: str, seed: int) -> None:
        from . import hunt_tools

        self._stop.set()
        self._last, self._is_stale, finds = (tool, target, seed), False, self.rows("finds")
        title = f"{tool.name.capitalize()}: {target.rpartition('/')[2]}" if target else tool.name.capitalize()
        self.screen.set_focus(finds)
        if (parser := self.session.parser) is None:
            finds.show(self.waiting_rows(), title)
            return
        self._stop = stop = Event()
        due = 0.0

        def progress(done: int) -> None:
            nonlocal due
            if stop.is_set():
                raise _StoppedError
            if time.monotonic() > due:
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
                self.post_message(_Progress(stop, done))

        def work() -> _Found | None:
            request = hunt_tools.Request(self.session, parser, target, seed, progress)
            try:
                rows = list(getattr(hunt_tools, f"{tool.name}_rows")(request))
            except PattaraiError as error:
                rows = [remark(line, "bad") for line in str(error).split("\n")]
            except _StoppedError:
                return None
            return None if stop.is_set() else _Found(rows)

        finds.show([remark("Working…")], title)
        self.query_one(TextBox).border_subtitle = ""
        start_job(self, "hunt", work)

    @on(_Progress)
    def _progressed(self, progress: _Progress) -> None:
        if not progress.stopped.is_set():
            self.rows("finds").show([remark(f"Working… {progress.done:,} sentences are done. Esc stops it.")])

    @on(_Found)
    def _found(self, found: _Found) -> None:
        self._stop.set()
        first = next((number for number, row in enumerate(found.rows) if row.value and row.value.sentence), 0)
        self.rows("finds").show(found.rows, cursor=first)

    def on_failed(self, failed: Failed) -> None:
        if not self._stop.is_set():
            self._stop.set()
            self.rows("finds").show([remark(failed.text, "bad")])

    @on(RowList.Highlighted, "#finds")
    def _show_details(self) -> None:
        find, box = self.rows("finds").row.value, self.rows("find-details")
        box.display = bool(find and find.details)
        box.show([Row([Span(line, "muted")]) for line in (find.details if find else ())])
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        find = self.rows("finds").row.value if self.is_mounted else None
        needs = {"keep": find and find.sentence, "dismiss": find and find.dismissal, "again": self._last}
        return bool(needs.get(action, True))

    def action_keep(self, is_good: bool) -> None:
        row, suite = self.rows("finds").row, self.session.usual_suite
        judgement = Judgement.GRAMMATICAL if is_good else Judgement.UNGRAMMATICAL

        def keep() -> _Marked:
            added = self.session.workspace.bench().add(suite, [Item(row.value.sentence, "", judgement, (_TAG,))])
            mark = Span(" kept as good", "good") if is_good else Span(" starred", "bad")
            return _Marked(row, mark, f"Added {added[0].key}. u in Suites takes it back.")

        if row.value and row.value.sentence:
            self.when_writable(lambda: start_job(self, "keep", keep, latest_only=False))

    def action_dismiss(self) -> None:
        from ....testsuites.measures.mutant_dismissals import Dismissals

        row, parser = self.rows("finds").row, self.session.parser

        def dismiss() -> _Marked:
            assert parser
            dismissals = Dismissals(self.session.workspace.folder("testsuites"), parser.morphology.tokeniser)
            dismissals.add([row.value.dismissal])
            return _Marked(
                row, Span(" dismissed", "muted"), f"It is listed in {self.session.name_of(dismissals.path)}."
            )

        if row.value and row.value.dismissal:
            self.when_writable(lambda: start_job(self, "dismiss", dismiss, latest_only=False))

    @on(_Marked)
    def _marked(self, marked: _Marked) -> None:
        finds, done = self.rows("finds"), marked.row
        rows = [row._replace(spans=[*row.spans, marked.mark]) if row is done else row for row in finds.rows]
        finds.show(rows, cursor=finds.cursor)
        self.post_message(Wrote(marked.note))

    def action_again(self) -> None:
        if self._last:
            tool, target, seed = self._last
            self._run(tool, target, seed + (not self._is_stale))

    def action_aim(self) -> None:
        self.screen.set_focus(self.query_one(TextBox))

    def action_back(self) -> None:
        if not self._stop.is_set():
            self._stop.set()
            self.rows("finds").show([remark("It was stopped. r starts it again.")])
        else:
            self.screen.set_focus(self.rows("targets" if self.rows("finds").has_focus else "tools"))

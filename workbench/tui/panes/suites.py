"""Suites: every item with its status, its trees beside each other, and what can be done about it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message
from textual.widgets import Select

from ....testsuites import Bench, Item, Outcome, Status
from ...drawing.page import page
from ...reports.trees import tree_figures
from ..background.jobs import start_job
from ..dialogs.dialog import Question
from ..dialogs.item import ItemDialog
from ..messages import GoTo, OpenItem, RunItems, Wrote
from ..session import Session
from ..widgets.item_table import short_count, show_items
from ..widgets.outcome_view import OutcomeView
from ..widgets.rows import RowList, remark
from ..widgets.status_line import MARKS
from ..widgets.styled_text import Span
from ..widgets.text_box import TextBox
from .pane import Pane
from .suite_filter import ALL, FILTERS, NEWS, filtered


@dataclass
class _Filtered(Message, bubble=False):
    items: list[Item]


class SuitesPane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Suites", "f4", "#items"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "accept", "Accept", tooltip="Record this item's result as the right one"),
        Binding("x", "reject", "Reject", tooltip="Say that this item's new result is wrong"),
        Binding("u", "undo", "Undo", tooltip="Take back the last accept, reject, add, edit or delete", show=False),
        Binding("r", "run_one", "Run", tooltip="Run this item"),
        Binding("f", "filter", "Filter", tooltip="Switch between all items and those that need a look", show=False),
        Binding("n", "add", "New", tooltip="Write a new item"),
        Binding("e", "edit", "Edit", tooltip="Edit this item"),
        Binding("slash", "search", "Search", tooltip="Search texts, ids, tags and glosses", show=False),
        Binding("R", "run_failed", "Run failed", tooltip="Run the items that failed or changed", show=False),
        Binding("s", "run_shown", "Run shown", tooltip="Run the items that the filter and search leave", show=False),
        Binding("A", "accept_shown", "Accept shown", tooltip="Accept the results of all items shown", show=False),
        Binding("delete", "remove", "Delete", tooltip="Delete this item", show=False),
        Binding("o", "open_file", "Open file", tooltip="Open the suite's file at this item", show=False),
        Binding("f9,b", "browser", "Browser", tooltip="Open this item's trees in the browser", show=False),
        Binding("escape", "leave_search", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.shown: list[Item] = []

    def compose(self) -> ComposeResult:
        with Horizontal(id="filters"):
            yield TextBox(self.session.lettering, "/ searches texts, ids, tags and glosses; f filters", id="search")
            yield Select([(name, name) for name in FILTERS], value=ALL, allow_blank=False, compact=True)
        yield RowList(self.session, "Items", id="items", classes="-steers")
        yield OutcomeView(self.session)

    @property
    def item(self) -> Item | None:
        item: Item | None = self.rows("items").row.value
        return item

    @on(TextBox.Changed)
    @on(Select.Changed)
    def results_changed(self) -> None:
        standing, lettering = self.session.standing, self.session.lettering
        wanted, search = str(self.query_one(Select).value), self.query_one(TextBox).meant
        start_job(self, "filter", lambda: _Filtered(filtered(standing, wanted, search, lettering)))

    @on(_Filtered)
    def _show(self, found: _Filtered) -> None:
        table, present, total = self.rows("items"), self.item, len(self.session.standing.items)
        self.shown = found.items
        cursor = next((n for n, item in enumerate(self.shown) if present and item.key == present.key), table.cursor)
        title = f"Items: {total:,}" if len(self.shown) == total else f"Items: {len(self.shown):,} of {total:,}"
        if self.shown:
            show_items(table, self.shown, self._state_of, title, cursor if cursor < len(self.shown) else 0)
        else:
            table.show([remark("No item fits the filter and search." if total else "No items yet. n adds one.")], title)

    def _state_of(self, item: Item) -> tuple[Span, str]:
        standing = self.session.standing
        if (outcome := standing.outcomes.get(item.key)) is None:
            return Span("· not run", "muted"), ""
        mark = MARKS[outcome.status]
        status = Span(f"{mark.text} {outcome.status}", "muted" if item.key in standing.stale else mark.ink)
        return status, "" if item.pairing else short_count(outcome.actual.count)

    @on(RowList.Highlighted, "#items")
    def _highlighted(self) -> None:
        item, standing = self.item, self.session.standing
        outcome = standing.outcomes.get(item.key) if item else None
        is_stale = outcome is not None and outcome.item.key in standing.stale
        self.query_one(OutcomeView).show(item, outcome, "An older result. r runs it." * is_stale)

    @on(RowList.Chosen, "#items")
    def _chosen(self, event: RowList.Chosen) -> None:
        self.post_message(OpenItem(event.value))

    def show_news(self) -> None:
        self.query_one(TextBox).clear()
        self.query_one(Select).value = NEWS

    def action_filter(self) -> None:
        select = self.query_one(Select)
        select.value = NEWS if select.value == ALL else ALL

    def action_search(self) -> None:
        self.screen.set_focus(self.query_one(TextBox))

    @on(TextBox.Submitted)
    def _search_done(self) -> None:
        self.enter()

    def action_leave_search(self) -> None:
        self.query_one(TextBox).clear()
        self.enter()

    def _run(self, items: Sequence[Item], otherwise: str = "There is no item to run.") -> None:
        if items:
            self.post_message(RunItems(frozenset(item.key for item in items)))
        else:
            self.notify(otherwise)

    def action_run_one(self) -> None:
        self._run([self.item] if self.item else [])

    def action_run_shown(self) -> None:
        self._run(self.shown)

    def action_run_failed(self) -> None:
        outcomes = self.session.standing.outcomes.values()
        self._run([outcome.item for outcome in outcomes if outcome.status.is_alarm], "Nothing has failed or changed.")

    def _change(self, change: Callable[[Bench], str]) -> None:
        """Make a change to the suites in the background. `change` returns what the status line is to say."""

        def job() -> Wrote:
            return Wrote(change(self.session.workspace.bench()))

        self.when_writable(lambda: start_job(self, "change suites", job, latest_only=False))

    def _judge(self, items: Sequence[Item], verb: str, judge: Callable[[Bench, list[Outcome]], object]) -> None:
        session, standing = self.session, self.session.standing
        if any(item.key in standing.stale or item.key not in standing.outcomes for item in items):
            self.notify("Only a result of the present grammar can be judged. Run the item first.", severity="warning")
            return

        def change(bench: Bench) -> str:
            judge(bench, [replace(standing.outcomes[item.key], item=session.own_item(item)) for item in items])
            return f"{verb} {items[0].key if len(items) == 1 else f'{len(items):,} items'}. u takes it back."

        if items:
            self._change(change)

    def action_accept(self) -> None:
        if item := self.item:
            fails = self.session.standing.status(item) is Status.FAILED
            self._judge([item], "Marked as a known failure:" if fails else "Accepted", Bench.accept)

    def action_reject(self) -> None:
        if (item := self.item) and self.session.standing.status(item) is Status.FAILED:
            self.notify("This item fails already, and will until the grammar is mended.")
        elif item:
            self._judge([item], "Rejected", Bench.reject)

    def action_accept_shown(self) -> None:
        items = self.shown
        failing = sum(self.session.standing.status(item) is Status.FAILED for item in items)
        text = f"Record the results of the items shown ({len(items):,}) as the right ones?"
        text += f" Those that fail ({failing:,}) become known failures." * bool(failing)
        if items:
            question = Question("Accept", text, {"accept": "Accept"})
            self.app.push_screen(
                question, lambda answer: self._judge(items if answer else [], "Accepted", Bench.accept)
            )

    def action_undo(self) -> None:
        self._change(lambda bench: f"Took back: {bench.undo()}.")

    def action_remove(self) -> None:
        if item := self.item:

            def remove(bench: Bench) -> str:
                bench.remove(self.session.own_item(item))
                return f"Deleted {item.key}. u brings it back."

            self._change(remove)

    def action_add(self) -> None:
        self.when_writable(lambda: self.app.push_screen(ItemDialog(self.session)))

    def action_edit(self) -> None:
        if item := self.item:
            self.when_writable(lambda: self.app.push_screen(ItemDialog(self.session, item)))

    def action_browser(self) -> None:
        outcome = self.session.standing.outcomes.get(self.item.key) if self.item else None
        if outcome and outcome.actual_tree:
            self.show_in_browser(lambda style: "".join(page([tree_figures(outcome, style)])))
        else:
            self.notify("This item has no tree to show.")

    def action_open_file(self) -> None:
        if self.item:
            self.post_message(GoTo(self.item.place))

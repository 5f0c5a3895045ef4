"""What every tab has in common."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from textual.widgets import TabPane

from ....parser import Parse, Result
from ....testsuites import item_from_parse
from ...drawing import Style, open_in_browser
from ..background.jobs import start_job
from ..dialogs.item import ItemDialog
from ..messages import NeedsWorkspace
from ..session import Session
from ..widgets.rows import Row, RowList, remark


class Pane(TabPane):
    """The app calls the hooks below on every pane. Its `BINDINGS` also fill the command palette and the help."""

    TITLE: ClassVar[str]
    KEY: ClassVar[str]
    FIRST_FOCUS: ClassVar[str]

    def __init__(self, session: Session) -> None:
        super().__init__(f"[dim]{self.KEY.upper()}[/] {self.TITLE}", id=self.TITLE.lower())
        self.session = session

    def enter(self) -> None:
        # Unlike `focus`, this takes effect at once, so keys that were typed ahead come here.
        self.screen.set_focus(self.query_one(self.FIRST_FOCUS))

    def grammar_changed(self) -> None:
        """The app calls this when there is a new parser."""

    def results_changed(self) -> None:
        """The app calls this when the suites, their outcomes or the build's problems are new."""

    def rows(self, id: str) -> RowList:
        return self.query_one(f"#{id}", RowList)

    def when_writable(self, then: Callable[[], object], otherwise: Callable[[], object] | None = None) -> None:
        self.post_message(NeedsWorkspace(then, otherwise))

    def waiting_rows(self) -> list[Row]:
        if self.session.errors:
            return [remark("The grammar has errors, and has never built. F8 leads to them.", "bad")]
        return [remark("This will appear as soon as the grammar is built. The line at the bottom shows how far it is.")]

    def show_in_browser(self, page: Callable[[Style], str]) -> None:
        style = Style(self.session.lettering.scheme)

        def show() -> None:
            open_in_browser(page(style))
            self.notify("It is open in your browser.")

        start_job(self, "browser", show)

    def save_as_item(self, result: Result, parse: Parse, *, readings: bool = False) -> None:
        item = item_from_parse(result.text, parse, readings=readings)
        item = item if result.complete else replace(item, expectations=())
        self.when_writable(lambda: self.app.push_screen(ItemDialog(self.session, item)))

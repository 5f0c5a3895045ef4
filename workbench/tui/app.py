"""The workbench's shell: the tabs, the keys that they share, and the messages between them."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual import on
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.command import CommandPalette
from textual.filter import LineFilter
from textual.widgets import Footer, Label, TabbedContent, Tabs

from ...core.errors import PattaraiError, Place
from ...testsuites import Item
from ..workspace import Workspace
from .background.engine import Engine
from .dialogs.dialog import Dialog, Question
from .dialogs.help import Help
from .dialogs.workspace import workspace_prompt
from .escapes import WithoutEscapes
from .external import edit_outside
from .keys import GLOBAL_KEYS
from .lettering import Lettering
from .messages import Failed, GoTo, LookUp, NeedsWorkspace, OpenItem, RunItems, ShowSamples, Wrote
from .palette import Actions, Command, Files, described_bindings
from .panes.choose import ChoosePane
from .panes.edit import EditPane
from .panes.history import HistoryPane
from .panes.hunt import HuntPane
from .panes.pane import Pane
from .panes.parse import Parsed, ParsePane
from .panes.suites import SuitesPane
from .panes.words import WordsPane
from .session import Session
from .themes import DARK, LIGHT
from .widgets.rows import RowList
from .widgets.status_line import StatusLine
from .widgets.styled_text import Inkwell

_WITHOUT_ESCAPES = WithoutEscapes()
_ALSO_IN_DIALOGS = ("quit", "script", "light_or_dark", "focus_next", "focus_previous", "help_quit")


class Workbench(App[object]):
    TITLE = "Pattarai"
    CSS_PATH = "workbench.tcss"
    AUTO_FOCUS = "#sentence, Input, Button, #help"
    COMMANDS: ClassVar[set[Any]] = {Actions}
    BINDINGS: ClassVar[list[BindingType]] = GLOBAL_KEYS
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (110, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (36, "-tall")]  # noqa: RUF012

    def __init__(self, workspace: Workspace | None = None, script: str | None = None, *, light: bool = False) -> None:
        super().__init__()
        root = workspace.root if workspace else None
        self.session = session = Session(Workspace(root and root.resolve()), Lettering(script))
        self.engine, self.status = Engine(session), StatusLine(session)
        self.parse, self.choose, self.suites = ParsePane(session), ChoosePane(session), SuitesPane(session)
        self.history, self.words, self.edit = HistoryPane(session), WordsPane(session), EditPane(session)
        self.hunt = HuntPane(session)
        self.panes: list[Pane] = [self.parse, self.choose, self.suites, self.history, self.words, self.edit, self.hunt]
        self._tabs, self._name_label = TabbedContent(), Label(id="workspace", markup=False)
        self._next_problem, self._is_upgrade_waiting = 0, False
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = (LIGHT if light else DARK).name

    def compose(self) -> ComposeResult:
        yield Inkwell()
        with self._tabs:
            yield from self.panes
        yield from (self._name_label, self.engine, self.status, Footer(compact=True))

    async def on_mount(self) -> None:
        self.query_one(Tabs).can_focus = False
        self.theme_changed_signal.subscribe(self, lambda _: self.call_after_refresh(self._redraw))
        self._name_workspace()
        self.engine.open_workspace()
        await self.edit.restore_drafts()

    @property
    def pane(self) -> Pane:
        return next((pane for pane in self.panes if pane.id == self._tabs.active), self.parse)

    def notify(self, message: str, **options: Any) -> None:
        options["markup"] = False
        super().notify(self.session.lettering.romanised(message), **options)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), _WITHOUT_ESCAPES]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return len(self.screen_stack) < 2 or action in _ALSO_IN_DIALOGS

    def _name_workspace(self) -> None:
        root, scheme = self.session.workspace.root, self.session.lettering.scheme
        parts = [
            "upgrade waiting" * self._is_upgrade_waiting,
            scheme.name if scheme else "",
            root.name if root else "built in",
        ]
        self._name_label.update(" · ".join(filter(None, parts)))

    def on_engine_progress(self, progress: Engine.Progress) -> None:
        self.status.show_progress(progress)

    def on_engine_upgrade_waiting(self) -> None:
        self._is_upgrade_waiting = True
        self._name_workspace()
        self.notify(
            "A newer built-in grammar is waiting. `pattarai upgrade --dry-run` shows what it brings.", timeout=10
        )

    def on_engine_files_changed(self) -> None:
        self.edit.files_changed()

    def on_engine_built(self, built: Engine.Built) -> None:
        session, lettering = self.session, self.session.lettering
        is_new, was_romanised = built.parser is not session.parser, lettering.scheme
        session.parser, session.problems, session.standing = built.parser, built.problems, built.standing
        if built.parser:
            lettering.transliteration, lettering.virama = (
                built.transliteration,
                built.parser.morphology.model.script.virama,
            )
            if lettering.wanted and not was_romanised:
                self.use_script(lettering.wanted)
        self._next_problem = 0
        for pane in self.panes:
            pane.results_changed()
            if is_new:
                pane.grammar_changed()

    def on_engine_sentences_done(self, done: Engine.SentencesDone) -> None:
        self.session.standing = done.standing
        self.suites.results_changed()

    def on_engine_finished(self, finished: Engine.Finished) -> None:
        self.session.standing = finished.standing or self.session.standing
        self.status.show_end(finished.news, finished.note)
        self.suites.results_changed()
        self.history.results_changed()

    def on_wrote(self, wrote: Wrote) -> None:
        self.engine.start(note=wrote.note)

    def on_run_items(self, run: RunItems) -> None:
        self.engine.start(run.keys)

    def on_failed(self, failed: Failed) -> None:
        self.notify(failed.text, severity="error", timeout=12)

    def on_parsed(self, parsed: Parsed) -> None:
        self.choose.offer(parsed.parser, parsed.result)

    async def on_go_to(self, go_to: GoTo) -> None:
        self.action_show("edit")
        await self.edit.open(go_to.place)

    def on_look_up(self, look_up: LookUp) -> None:
        self.action_show("words")
        self.words.open(look_up.word)

    def on_show_samples(self, request: ShowSamples) -> None:
        self.action_show("hunt")
        self.hunt.show_samples(request.rule)

    def on_open_item(self, request: OpenItem) -> None:
        item = request.item
        if item.pairing:
            self.on_look_up(
                LookUp(" ".join(item.pairing.forms) if item.pairing.arrow == "<=" else item.pairing.analysis)
            )
        else:
            self.action_show("parse")
            self.parse.open(item.text)

    def on_needs_workspace(self, need: NeedsWorkspace) -> None:
        if self.session.workspace.root:
            need.then()
        else:
            self.offer_workspace(need)

    def offer_workspace(self, need: NeedsWorkspace | None = None) -> None:
        def answered(workspace: Workspace | None) -> None:
            if workspace:
                self.session.workspace = workspace
                self._name_workspace()
                self.edit.files_changed()
                self.engine.open_workspace()
                self.notify(f"You are now in {workspace.root}. To come back later, start Pattarai in that folder.")
            if need and (callback := need.then if workspace else need.otherwise):
                self.call_later(callback)

        self.push_screen(workspace_prompt(), answered)

    @on(TabbedContent.TabActivated)
    def _entered(self) -> None:
        if not self.pane.has_focus_within:
            self.pane.enter()

    def action_show(self, name: str) -> None:
        self.screen.minimize()
        self._tabs.active = name
        self.pane.enter()

    def action_show_alarms(self) -> None:
        self.action_show("suites")
        self.suites.show_news()

    def commands(self) -> Iterator[Command]:
        """Every action, for the palette; those of the pane in view come first."""
        for owner in [self.pane, None, *(pane for pane in self.panes if pane is not self.pane)]:
            for binding in described_bindings(owner or self):
                key = self.get_key_display(binding.with_key(binding.key.split(",")[0]))
                # People search for the word that the footer shows.
                short = "" if binding.description.lower() in binding.tooltip.lower() else f"{binding.description}. "
                name = f"{f'{owner.TITLE}: ' if owner else ''}{short}{binding.tooltip}  ({key})"
                yield Command(name, partial(self.run_in_pane, owner, binding.action))
        for scheme in self.session.lettering.schemes.values():
            yield Command(f"Romanise every pane: {scheme.title}", partial(self.use_script, scheme.name))
        if self.session.workspace.root is None:
            yield Command("Make a workspace, to edit the grammar in", self.offer_workspace)

    async def run_in_pane(self, pane: Pane | None, action: str) -> None:
        if pane and pane is not self.pane:
            self.action_show(pane.id or "")
        await self.run_action(action, pane)

    def action_help(self) -> None:
        panes = [(pane.TITLE, keys) for pane in self.panes if (keys := described_bindings(pane))]
        panes.sort(key=lambda section: section[0] != self.pane.TITLE)
        self.push_screen(Help(self.session, [panes[0], ("Everywhere", described_bindings(self)), *panes[1:]]))

    def action_script(self) -> None:
        lettering = self.session.lettering
        if lettering.usual:
            self.use_script(None if lettering.scheme else lettering.usual.name)
        elif self.session.parser:
            self.notify("This language has no romanisation. Describe one in morphology/transliteration.toml.")
        else:
            self.notify("The script can be switched once the grammar is built.")

    def use_script(self, name: str | None) -> None:
        lettering = self.session.lettering
        if name and name not in lettering.schemes:
            self.notify(f"There is no romanisation called '{name}'.", severity="warning")
            name = None
        lettering.wanted = name
        self._redraw()

    def _redraw(self) -> None:
        for screen in self.screen_stack:
            for widget in screen.query("RowList, TextBox, CodeArea"):
                widget.redraw()  # type: ignore[attr-defined]
        self.edit.describe_file()
        self.status.refresh()
        self._name_workspace()

    def action_light_or_dark(self) -> None:
        self.theme = (LIGHT if self.current_theme.dark else DARK).name

    def action_zoom(self) -> None:
        if self.screen.maximized:
            self.screen.minimize()
        elif self.focused:
            self.screen.maximize(self.focused)

    def action_run_all(self) -> None:
        self.engine.start(frozenset(item.key for item in self.session.standing.items))

    def action_cancel(self) -> None:
        self.engine.cancel()
        self.parse.cancel()

    def action_help_quit(self) -> None:
        """Textual calls this for ^c when there is nothing to copy. It cancels the work in hand, if there is any."""
        if self.status.progress:
            self.engine.cancel()
        else:
            self.notify("^q quits.")

    def action_open_file(self) -> None:
        self.push_screen(CommandPalette([Files], placeholder="Open a file…"))

    def action_next_problem(self) -> None:
        if problems := self.session.errors or self.session.problems:
            number, self._next_problem = self._next_problem % len(problems), self._next_problem + 1
            self.edit.rows("problems").move_to(number)
            self.post_message(GoTo(problems[number].place))
        else:
            self.notify("The last build had no errors and no warnings.")

    def action_edit_outside(self) -> None:
        row, editor = self.focused.row if isinstance(self.focused, RowList) else None, self.edit.files.current
        place = row and (row.value.place if isinstance(row.value, Item) else row.place)
        if row and isinstance(row.value, Path):
            place = Place(str(row.value))
        elif not place and editor and self.pane is self.edit:
            place = Place(str(editor.path), editor.cursor_location[0] + 1)
        if place:
            self.post_message(NeedsWorkspace(lambda: self._edit_outside(self.session.own(place))))
        else:
            self.notify("Put the cursor on a file, a rule, a node or an item first.")

    def _edit_outside(self, place: Place) -> None:
        if all(self.edit.save(editor) for editor in self.edit.files.unsaved if editor.path == Path(place.file)):
            try:
                edit_outside(self, place)
            except PattaraiError as error:
                self.on_failed(Failed(str(error)))
            self.engine.check_files()

    async def action_quit(self) -> None:
        def answered(answer: str | None) -> None:
            if answer == "discard":
                self.edit.files.discard()
            if answer == "discard" or (answer and all(map(self.edit.save, self.edit.files.unsaved))):
                self.exit()

        if isinstance(self.screen, Question):
            return
        if isinstance(self.screen, Dialog) and self.screen.is_unsaved:
            self.screen.action_cancel()
        elif names := [self.session.name_of(editor.path) for editor in self.edit.files.unsaved]:
            answers = {"save": "Save and quit", "discard": "Discard and quit"}
            self.push_screen(Question("Unsaved text", "\n".join(["Not saved:", *names]), answers), answered)
        else:
            self.exit()

"""Edit: the workspace's files, a highlighted editor, and the last build's errors and warnings."""

import re
from pathlib import Path
from typing import ClassVar

from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.timer import Timer
from textual.widgets import Label, TextArea

from ....core.errors import PattaraiError, Place
from ...clipping import clip
from ..dialogs.dialog import Prompt, Question
from ..messages import Failed, ShowSamples, Wrote
from ..session import Session
from ..widgets.editor.file_editor import ConflictError, FileEditor
from ..widgets.editor.open_files import OpenFiles
from ..widgets.rows import RowList
from ..widgets.text_box import TextBox
from .file_rows import file_rows, new_file, problem_rows
from .pane import Pane

_DRAFT_SECONDS = 0.5
_NEED_A_FILE = ("save", "find", "revert", "to_script")
_RULE_NAME = re.compile(r"(?:rule|word)\s+([^\s:\[]+)")


class EditPane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Edit", "f7", "#files"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", "Save", tooltip="Save the file, rebuild, and rerun the suites"),
        Binding("ctrl+f", "find", "Find", tooltip="Find text in the file, or go to a line by its number"),
        Binding("f9", "samples", "Samples", tooltip="Show sentences that use the rule under the cursor"),
        Binding("escape", "files", "Files", tooltip="Go to the list of files, or back to the text", priority=True),
        Binding(
            "ctrl+n",
            "to_script",
            "To script",
            tooltip="Turn the romanised word or selection into the script",
            show=False,
        ),
        Binding("n", "new_file", "New", tooltip="Start a new file (from the list of files)"),
        Binding("R", "revert", "Revert", tooltip="Drop the unsaved text (from the list of files)", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.files = OpenFiles(session)
        self._marked: list[Path] = []
        self._draft_timer: Timer | None = None
        self._is_asking = False

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield RowList(self.session, "Files", id="files", classes="-steers")
            with Vertical(id="text"):
                with self.files:
                    yield Label("Choose a file, or press ^o to find one by name.", id="no-file")
                yield TextBox(self.session.lettering, "Find text, or a line's number", id="find")
        yield RowList(self.session, "Problems", id="problems")

    def on_mount(self) -> None:
        self._list_files()

    def on_unmount(self) -> None:
        self.files.keep_drafts()

    async def restore_drafts(self) -> None:
        await self.files.restore_drafts()
        self.query_one("#no-file").display = self.files.current is None

    def enter(self) -> None:
        self.screen.set_focus(self.files.current or self.rows("files"))
        self.describe_file()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self.set_class(event.widget.id != "files" and self.files.current is not None, "-writing")
        self.query_one("#find").display = event.widget.id == "find"

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "samples":
            return self.files.current is not None and self.files.current.path.suffix.lower() == ".grammar"
        return self.files.current is not None or action not in _NEED_A_FILE

    def results_changed(self) -> None:
        problems, errors = self.session.problems, len(self.session.errors)
        box = self.rows("problems")
        box.display = bool(problems)
        box.set_class(bool(errors), "-errors")
        title = f"Errors: {errors:,}. The last good build stays in use" if errors else f"Warnings: {len(problems):,}"
        box.show(problem_rows(self.session), title)
        self._list_files()

    def files_changed(self) -> None:
        for editor in self.files.follow_disk():
            self.notify(f"{editor.path.name} changed on disk. Your unsaved text is kept.", severity="warning")
        self.describe_file()

    def _list_files(self, to: Path | None = None) -> None:
        box = self.rows("files")
        self._marked = [editor.path for editor in self.files.unsaved]
        rows = file_rows(self.session, self._marked)
        box.show(rows, cursor=next((n for n, row in enumerate(rows) if to and row.value == to), box.cursor or 1))

    async def open(self, place: Place) -> None:
        try:
            editor = await self.files.open(Path(self.session.own(place).file))
        except PattaraiError as error:
            self.post_message(Failed(str(error)))
            return
        self.query_one("#no-file").display = False
        self._list_files(editor.path)
        self.enter()
        if place.line:
            editor.go_to(place)
            self.call_after_refresh(editor.scroll_cursor_visible, center=True)

    @on(RowList.Chosen, "#files")
    async def _chosen(self, event: RowList.Chosen) -> None:
        await self.open(Place(str(event.value)))

    @on(TextArea.SelectionChanged)
    def describe_file(self) -> None:
        if (editor := self.files.current) is None:
            return
        lettering, box, (row, column) = self.session.lettering, self.query_one("#text"), editor.cursor_location
        states = ["unsaved"] * editor.is_unsaved + ["changed on disk"] * editor.is_in_conflict
        states += ["built in"] * (self.session.workspace.root is None)
        box.border_title = Content(lettering.show(" · ".join([self.session.name_of(editor.path), *states])))
        line = editor.document[row]
        aside = clip(lettering.show(line).strip(), box.size.width - 16) if lettering.romanised(line) != line else ""
        box.border_subtitle = Content(f"{aside}  {row + 1}:{column + 1}".lstrip())
        if self._marked != [editor.path for editor in self.files.unsaved]:
            self._list_files()

    @on(TextArea.Changed)
    def _edited(self) -> None:
        self.describe_file()
        if self.session.workspace.root is None and self.files.unsaved and not self._is_asking:
            self._is_asking = True
            self.when_writable(self.files.keep_drafts, self._decline)
        if self._draft_timer:
            self._draft_timer.stop()
        self._draft_timer = self.set_timer(_DRAFT_SECONDS, self.files.keep_drafts)

    def _decline(self) -> None:
        """The user wants no workspace, so the edits to the read-only built-in files are dropped."""
        self._is_asking = False
        for editor in self.files.unsaved:
            editor.reload()

    def save(self, editor: FileEditor, *, overwrite: bool = False) -> bool:
        """Save the file, and say whether that worked. If it did not, the user has been told why or asked what to do."""
        try:
            self.session.workspace.require_writable()
            editor.save(overwrite=overwrite)
        except ConflictError as error:
            text = f"{error} Keep both puts your text in a file beside it, and shows the one from disk."
            answers = {"both": "Keep both", "mine": "Overwrite it", "theirs": "Drop mine"}
            self.app.push_screen(
                Question("Changed on disk", text, answers), lambda answer: self._settle(editor, answer)
            )
        except (PattaraiError, OSError) as error:
            self.post_message(Failed(str(error)))
        else:
            self.files.keep_drafts()
            self.post_message(Wrote())
        self.describe_file()
        return not editor.is_unsaved

    def _settle(self, editor: FileEditor, answer: str | None) -> None:
        """Act on the answer about a file that changed on disk: keep "mine", "theirs" or "both"."""
        try:
            if answer == "mine":
                self.save(editor, overwrite=True)
            elif answer:
                if answer == "both":
                    self.notify(f"Your text is in {self.session.name_of(editor.save_beside())}.")
                editor.reload()
        except PattaraiError as error:
            self.post_message(Failed(str(error)))

    def action_save(self) -> None:
        editor = self.files.current
        if editor and (editor.is_unsaved or not editor.path.exists()):
            self.save(editor)
        else:
            self.notify("There is nothing to save.")

    def action_revert(self) -> None:
        if editor := self.files.current:
            self._settle(editor, "theirs")
            self.notify(f"{editor.path.name} is as it is on disk. ^z in the text brings your changes back.")

    def action_samples(self) -> None:
        """A statement goes on over indented lines, and a comment belongs to the statement below it."""
        if (editor := self.files.current) is None:
            return
        lines, row = editor.document.lines, editor.cursor_location[0]
        while row + 1 < len(lines) and lines[row].startswith("#"):
            row += 1
        while row and lines[row][:1].isspace():
            row -= 1
        if match := _RULE_NAME.match(lines[row]):
            self.post_message(ShowSamples(match[1]))
            if editor.is_unsaved:
                self.notify("These samples come from the saved rules. Save the file to see what your change lets in.")
        else:
            self.notify("Put the cursor on a `rule` or a `word` statement first.")

    def action_files(self) -> None:
        is_in_text = self.files.current is None or self.files.current.has_focus
        self.set_class(not is_in_text, "-writing")
        if is_in_text:
            self.rows("files").focus()
        else:
            self.enter()

    def action_find(self) -> None:
        box = self.query_one("#find")
        box.display = True
        self.screen.set_focus(box)

    @on(TextBox.Submitted)
    def _find(self) -> None:
        editor, typed = self.files.current, self.query_one(TextBox).meant
        if editor and typed.strip().isdecimal():
            editor.go_to(Place("", int(typed)))
            self.enter()
        elif editor and typed and not editor.find_next([typed, self.session.lettering.read_native(typed)]):
            self.notify(f"'{typed}' is not in this file.")

    def action_to_script(self) -> None:
        if self.files.current:
            self.files.current.action_to_script()

    def action_new_file(self) -> None:
        async def named(path: Path | None) -> None:
            if path:
                await self.open(Place(str(path)))

        folder = self.session.name_of(self.rows("files").row.value or "grammar/").rpartition("/")[0] + "/"
        text = "Its path in the workspace. It is made when you first save it."
        prompt = Prompt("New file", text, folder, "Open", lambda name: new_file(self.session, name))
        self.when_writable(lambda: self.app.push_screen(prompt, named))

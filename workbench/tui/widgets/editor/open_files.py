"""The files that are open: one is in view, and any other stays for as long as it has unsaved text."""

from pathlib import Path

from textual.containers import Container

from .....core.containment import is_trusted, is_within
from .....core.errors import PattaraiError, Place, mistake
from ...drafts import Draft, Drafts, read_draft
from ...session import Session
from .file_editor import FileEditor


class OpenFiles(Container):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.editors: list[FileEditor] = []
        self.current: FileEditor | None = None

    @property
    def unsaved(self) -> list[FileEditor]:
        return [editor for editor in self.editors if editor.is_unsaved]

    async def open(self, path: Path) -> FileEditor:
        """Bring a file into view. Raises `PattaraiError` if it cannot be read as text."""
        editor = next((editor for editor in self.editors if editor.path == path), None)
        if editor is None:
            editor = FileEditor(self._session.lettering, path)
            self.editors.append(editor)
            await self.mount(editor)
        self.current = editor
        for other in list(self.editors):
            other.display = other is editor
            if not (other is editor or other.is_unsaved or other.history.undo_stack):
                self.editors.remove(other)
                await other.remove()
        return editor

    def follow_disk(self) -> list[FileEditor]:
        """Reload the files that have changed on disk. Returns the editors whose unsaved text now conflicts."""
        conflicts = []
        for editor in self.editors:
            was_in_conflict = editor.is_in_conflict
            editor.path = Path(self._session.own(Place(str(editor.path))).file)
            try:
                editor.follow_disk()
            except PattaraiError as error:
                self.notify(str(error), severity="warning")
            if editor.is_in_conflict and editor.is_unsaved and not was_in_conflict:
                conflicts.append(editor)
        return conflicts

    def keep_drafts(self) -> None:
        if root := self._session.workspace.root:
            for editor in self.editors:
                name = self._session.name_of(editor.path)
                if editor.is_unsaved:
                    Drafts(root).keep(Draft(name, editor.text, editor.base))
                else:
                    Drafts(root).drop(name)

    def discard(self) -> None:
        """Forget all unsaved text, on the way out."""
        if root := self._session.workspace.root:
            for editor in self.editors:
                Drafts(root).drop(self._session.name_of(editor.path))
        self.editors = []

    async def restore_drafts(self) -> None:
        root = self._session.workspace.root
        if root is None:
            return
        for path in Drafts(root).paths():
            try:
                draft = read_draft(path)
                if not (is_within(root / draft.name, root) or is_trusted(root)):
                    raise mistake(
                        Place(str(path)), "this unsaved text is for a file outside the workspace", "Delete it."
                    )
                (await self.open(root / draft.name)).restore(draft.text, draft.base)
            except PattaraiError as error:
                self.notify(str(error), severity="warning")
            else:
                self.notify(f"The unsaved text of {draft.name} is back, in Edit (F7).")

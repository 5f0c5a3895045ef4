"""The editor of one file, which knows whether the text or the file has changed since they were the same."""

import re
from collections.abc import Iterable
from pathlib import Path

from textual.widgets.text_area import Selection

from .....core.errors import PattaraiError, Place
from .....core.files import locked, read_as_written, write_text
from ...lettering import Lettering
from .code_area import CodeArea


class ConflictError(PattaraiError):
    pass


class FileEditor(CodeArea):
    """The editor of one file.

    `base` is the file's text as it was last read or written. A file that does not exist is empty.
    """

    def __init__(self, lettering: Lettering, path: Path) -> None:
        self.path, self.is_in_conflict = path, False
        self.base, self._encoding = self._read()
        super().__init__(lettering, self.base, path.suffix)
        # The text when there is nothing to save. Unlike `base`, it has only one kind of line end.
        self._clean = self.text

    def _read(self) -> tuple[str, str]:
        return read_as_written(self.path) if self.path.exists() else ("", "utf-8")

    def _on_disk(self) -> str | None:
        try:
            return self._read()[0]
        except PattaraiError:
            return None

    @property
    def is_unsaved(self) -> bool:
        return self.text != self._clean

    def go_to(self, place: Place) -> None:
        self.move_cursor(self.clamp_visitable((max(place.line - 1, 0), max(place.column - 1, 0))), center=True)

    def find_next(self, spellings: Iterable[str]) -> bool:
        """Select the next match of any of them, going round past the end."""
        pattern = re.compile("|".join(map(re.escape, spellings)), re.IGNORECASE)
        lines, (first, column) = self.document.lines, max(self.selection)
        for step in range(len(lines) + 1):
            row = (first + step) % len(lines)
            if match := pattern.search(lines[row], 0 if step else column):
                self.selection = Selection((row, match.start()), (row, match.end()))
                self.scroll_cursor_visible(center=True)
                return True
        return False

    def restore(self, text: str, base: str) -> None:
        """Take up unsaved text from an earlier use of the workbench, when the file's text was `base`."""
        self._replace_all(text)
        self.is_in_conflict, self.base = base != self.base, base

    def reload(self) -> None:
        """Take the file's text. Undo brings back what was here."""
        self.base, self._encoding = self._read()
        self._replace_all(self.base)
        self._clean, self.is_in_conflict = self.text, False

    def _replace_all(self, text: str) -> None:
        cursor = self.cursor_location
        self.history.checkpoint()
        self.replace(text, (0, 0), self.document.end)
        self.history.checkpoint()
        self.move_cursor(self.clamp_visitable(cursor))

    def follow_disk(self) -> None:
        on_disk = self._on_disk()
        self.is_in_conflict = on_disk != self.base
        if self.is_in_conflict and self.path.exists() and (on_disk == self.text or not self.is_unsaved):
            self.reload()

    def save(self, *, overwrite: bool = False) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            if not overwrite and self.path.exists() and self._on_disk() not in (self.base, self.text):
                self.is_in_conflict = True
                raise ConflictError(f"{self.path.name} has changed on disk since you opened it.")
            write_text(self.path, self.text, self._encoding)
        self.base = self._clean = self.text
        self.is_in_conflict = False

    def save_beside(self) -> Path:
        """Write the text to a new file that no build reads."""
        names = (self.path.with_name(f"{self.path.name}.mine{number or ''}") for number in range(1_000_000))
        write_text(copy := next(name for name in names if not name.exists()), self.text, self._encoding)
        return copy

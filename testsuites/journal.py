"""Changing suites so that the change can be undone, even after later edits by hand."""

import glob
import os
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import SequenceMatcher
from pathlib import Path

from ..core.errors import PattaraiError, Place, mistake
from ..core.files import read_as_written, write_text
from .store import Store, read_stored, reading

_CHANGES_KEPT = 100


class Change:
    """The new texts of some files. None stands for a file that does not exist."""

    def __init__(self, description: str) -> None:
        self.description = description
        self.before: dict[Path, str | None] = {}
        self.after: dict[Path, str | None] = {}
        self.encodings: dict[Path, str] = {}

    def text(self, path: Path) -> str | None:
        if path not in self.before:
            text, self.encodings[path] = read_as_written(path) if path.exists() else (None, "utf-8")
            self.before[path] = self.after[path] = text
        return self.after[path]

    def lines(self, path: Path) -> list[str]:
        text = (self.text(path) or "").replace("\r\n", "\n").replace("\r", "\n")
        return text.removesuffix("\n").split("\n") if text else []

    def write(self, path: Path, lines: list[str]) -> None:
        if lines != self.lines(path):
            ending = "\r\n" if "\r\n" in (self.before[path] or "") else "\n"
            self.after[path] = "".join(line + ending for line in lines)

    @property
    def paths(self) -> list[Path]:
        return [path for path in self.after if self.after[path] != self.before[path]]

    def apply(self) -> None:
        for path in self.paths:
            if (text := self.after[path]) is None:
                path.unlink(missing_ok=True)
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                write_text(path, text, self.encodings[path])

    def sweep(self) -> None:
        """Remove what a kill in an earlier change left beside these files."""
        for path in self.before:
            for scratch in path.parent.glob(f".{glob.escape(path.name)}.*.tmp"):
                scratch.unlink()


class Journal:
    """Files under `home` are logged by relative paths, so that a copy of a workspace undoes its own files."""

    def __init__(self, folder: Path, home: Path) -> None:
        self._store, self._home = Store(folder), home.absolute()

    @contextmanager
    def changing(self, description: str) -> Iterator[Change]:
        """The log is written first, so whatever part of a change a kill lets through can be undone.

        A change that alters nothing is logged too, or undoing it would take back an older one.
        """
        with self._store.lock():
            yield (change := Change(description))
            numbers = self._store.numbers()
            number = max(numbers, default=0) + 1
            files = [[self._logged(path), change.before[path], change.after[path]] for path in change.paths]
            self._store.write(number, {"description": change.description}, files)
            try:
                change.apply()
            except (PattaraiError, OSError):
                self._undo(number)
                raise
            change.sweep()
            for old in numbers[:-_CHANGES_KEPT]:
                self._store.path(old).unlink()

    def undo(self) -> str:
        """Take back the last change, and say what it was."""
        with self._store.lock():
            if not (numbers := self._store.numbers()):
                raise PattaraiError("There is nothing to undo.")
            return self._undo(numbers[-1])

    def _undo(self, number: int) -> str:
        header, files = read_stored(log := self._store.path(number))
        with reading(log):
            change = Change(header["description"])
            logged = [(self._home / name, before, after) for name, before, after in files]
        for path, before, after in logged:
            present = change.text(path)
            if present == after:
                change.after[path] = before
            elif present is not None and present != before:
                reverted = _reverted(before or "", after or "", present)
                if reverted is None:
                    message = f"cannot undo '{change.description}': the same lines have been edited since"
                    raise mistake(Place(str(path)), message, f"Take back that edit, or delete {log} to pass over it.")
                change.after[path] = reverted
        change.apply()
        log.unlink()
        return change.description

    def _logged(self, path: Path) -> str:
        whole, home = Path(os.path.abspath(path)), Path(os.path.abspath(self._home))  # noqa: PTH100
        return (whole.relative_to(home) if whole.is_relative_to(home) else whole).as_posix()


def _reverted(before: str, after: str, present: str) -> str | None:
    """`present` without the edits that led from `before` to `after`; None if a later edit overlaps one of them."""
    base = after.splitlines(keepends=True)

    def edits(text: str) -> set[tuple[int, int, tuple[str, ...]]]:
        lines = text.splitlines(keepends=True)
        steps = SequenceMatcher(None, base, lines).get_opcodes()
        return {(start, end, tuple(lines[first:last])) for kind, start, end, first, last in steps if kind != "equal"}

    merged: list[str] = []
    position = 0
    for start, end, lines in sorted(edits(before) | edits(present)):
        if start < position:
            return None
        merged += [*base[position:start], *lines]
        position = end
    return "".join(merged + base[position:])

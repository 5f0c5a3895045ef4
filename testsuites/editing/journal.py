"""Changing suites so that the change can be undone, even after later edits by hand."""

import glob
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...core.cache import Cache, digest
from ...core.containment import is_trusted, is_within
from ...core.errors import PattaraiError, Place, mistake
from ...core.files import read_as_written, read_bytes, refuse_if_protected, write_text
from ...core.merging import merged
from ..format.accepted import accepted_path
from ..history.store import Store, read_stored, reading

_CHANGES_KEPT = 100


class Change:
    """The texts of some files before and after an edit. None stands for a file that does not exist."""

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
            refuse_if_protected(path)
        for path in self.paths:
            if (text := self.after[path]) is None:
                path.unlink(missing_ok=True)
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                write_text(path, text, self.encodings[path])

    def sweep(self) -> None:
        """Remove the scratch files that a process left beside these files if it was killed while writing them."""
        for path in self.before:
            for scratch in path.parent.glob(f".{glob.escape(path.name)}.*.tmp"):
                scratch.unlink()


class Journal:
    """The log of changes. Paths are logged from the workspace's root, so that a copied workspace undoes its own files.

    A log may have come from someone else, so it is trusted to write only in the folder of suites. A change to a suite
    elsewhere leaves a receipt in the user's own cache, which shows that it was made on this machine.
    """

    def __init__(self, folder: Path, suites: Path) -> None:
        self._store, self._suites, self._home = Store(folder), suites, suites.parent.absolute()

    @contextmanager
    def changing(self, description: str) -> Iterator[Change]:
        """Gather a change and apply it. The log is written first, so even a half-applied change can be undone.

        A change that alters nothing is logged too, or undoing it would take back an older one.
        """
        with self._store.lock():
            yield (change := Change(description))
            numbers = self._store.numbers()
            number = max(numbers, default=0) + 1
            files = [[self._logged(path), change.before[path], change.after[path]] for path in change.paths]
            self._store.write(number, {"description": change.description}, files)
            if not all(map(self._is_ours, change.paths)):
                Cache().store(_receipt(self._store.path(number)), b"")
            try:
                change.apply()
            except (PattaraiError, OSError):
                self._undo(number)
                raise
            change.sweep()
            for old in numbers[:-_CHANGES_KEPT]:
                self._store.path(old).unlink()

    def undo(self, allowed: Collection[Path] = ()) -> str:
        """Take back the last change, and say what it was. `allowed` are suites elsewhere that it may write to."""
        with self._store.lock():
            if not (numbers := self._store.numbers()):
                raise PattaraiError("There is nothing to undo.")
            return self._undo(numbers[-1], allowed)

    def _undo(self, number: int, allowed: Collection[Path] = ()) -> str:
        header, files = read_stored(log := self._store.path(number))
        with reading(log):
            change = Change(header["description"])
            logged = [(self._home / name, before, after) for name, before, after in files]
            if not all(isinstance(text, str | None) for _, *texts in logged for text in texts):
                raise TypeError
        named = {file.resolve() for suite in allowed for file in (suite, accepted_path(suite))}
        for path, _, _ in logged:
            if not (self._is_ours(path) or path.resolve() in named or Cache().find(_receipt(log))):
                message = (
                    f"undoing this would write {os.path.normpath(path)}, which is not among the workspace's suites"
                )
                hint = "If the change was yours, name its suite: accept --undo FILE. If not, delete this log."
                raise mistake(Place(str(log)), message, hint)
        for path, before, after in logged:
            present = change.text(path)
            if present == after:
                change.after[path] = before
            elif present is not None and present != before:
                reverted = merged(*((text or "").splitlines(keepends=True) for text in (after, before, present)))
                if reverted is None:
                    message = f"cannot undo '{change.description}': the same lines have been edited since"
                    raise mistake(Place(str(path)), message, f"Take back that edit, or delete {log} to pass over it.")
                change.after[path] = "".join(reverted)
        change.apply()
        log.unlink()
        return change.description

    def _is_ours(self, path: Path) -> bool:
        return (is_within(path, self._suites) and is_within(path, self._home)) or is_trusted(self._home)

    def _logged(self, path: Path) -> str:
        whole, home = Path(os.path.abspath(path)), Path(os.path.abspath(self._home))  # noqa: PTH100
        return (whole.relative_to(home) if whole.is_relative_to(home) else whole).as_posix()


def _receipt(log: Path) -> str:
    return f"{digest(str(log.resolve()), read_bytes(log))}.receipt"

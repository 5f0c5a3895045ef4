"""Changing many files as one step, which a kill cannot leave half done and which can be undone.

Each file's bytes before and after are logged first. The moment that the log appears under its pending name is the
moment of the upgrade: if the files are not all in place by then, whatever next opens the workspace finishes the job.
"""

import glob
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from ...core.errors import PattaraiError, Place, mistake
from ...core.files import read_bytes, replacing
from ...testsuites.history.store import Store, read_stored, reading
from ..git_files import GIT_FILES
from .base import BASE_FILE, PENDING_FOLDER, is_grammar_path

_DONE_FOLDER = ".pattarai/upgrades"
_UPGRADES_KEPT = 10

# By path from the workspace's root. None stands for a file that is absent.
Contents = dict[str, bytes | None]


class Step(NamedTuple):
    before: Contents
    after: Contents


def contents_of(path: Path) -> bytes | None:
    return read_bytes(path) if path.exists() else None


class UpgradeJournal:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._pending, self._done = Store(root / PENDING_FOLDER), Store(root / _DONE_FOLDER)

    def apply(self, step: Step) -> None:
        with self._done.lock():
            self._commit(step, max(self._done.numbers(), default=0) + 1, is_undo=False)

    def undo(self, reverse: Callable[[Step], Step]) -> None:
        """`reverse` is given the last upgrade, and says how to take it back from the files as they now are."""
        if not (numbers := self._done.numbers()):
            raise PattaraiError("There is no upgrade to undo. Only the copy of a workspace that made one can undo it.")
        with self._done.lock():
            self._commit(reverse(self._read(self._done.path(numbers[-1]))[1]), numbers[-1], is_undo=True)

    def finish_interrupted(self) -> None:
        with self._done.lock():
            for number in self._pending.numbers():
                is_undo, (before, after) = self._read(log := self._pending.path(number))
                waiting = {name: data for name, data in after.items() if contents_of(self._root / name) != data}
                if edited := [name for name in waiting if contents_of(self._root / name) != before[name]]:
                    message = "an upgrade was cut short, and this file has been edited since"
                    hint = f"Take back the edit, so that the upgrade can finish; or delete {log} to leave all as it is."
                    raise mistake(Place(str(self._root / edited[0])), message, hint)
                self._write(waiting, lambda: None)
                self._close(number, is_undo)

    def _commit(self, step: Step, number: int, *, is_undo: bool) -> None:
        def log() -> None:
            if edited := [name for name, data in step.before.items() if contents_of(self._root / name) != data]:
                raise mistake(Place(str(self._root / edited[0])), "the file was saved just now", "Run this again.")
            self._pending.folder.mkdir(exist_ok=True)
            texts = [{name: _as_text(data) for name, data in side.items()} for side in step]
            self._pending.write(number, {"undo": is_undo}, texts)

        self._write(step.after, log)
        self._close(number, is_undo)

    def _write(self, contents: Mapping[str, bytes | None], when_ready: Callable[[], None]) -> None:
        """Every new file is written beside its place first, so a full disk or a protected file changes nothing."""
        with ExitStack() as renames:
            for name, data in contents.items():
                path = self._root / name
                for left_by_a_kill in path.parent.glob(f".{glob.escape(path.name)}.*.tmp"):
                    left_by_a_kill.unlink()
                if data is not None:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    with renames.enter_context(replacing(path)).open("wb") as scratch:
                        scratch.write(data)
                        scratch.flush()
                        os.fsync(scratch.fileno())
            when_ready()
        for path in (self._root / name for name, data in contents.items() if data is None):
            path.unlink(missing_ok=True)
            if path.parent.parent != self._root and path.parent.is_dir() and not any(path.parent.iterdir()):
                path.parent.rmdir()

    def _close(self, number: int, is_undo: bool) -> None:
        if is_undo:
            self._done.path(number).unlink(missing_ok=True)
            self._pending.path(number).unlink()
        else:
            self._pending.path(number).replace(self._done.path(number))
        for old in self._done.numbers()[:-_UPGRADES_KEPT]:
            self._done.path(old).unlink()

    def _read(self, log: Path) -> tuple[bool, Step]:
        header, sides = read_stored(log)
        with reading(log):
            step = Step(*({name: _as_bytes(text) for name, text in side.items()} for side in sides))
            is_ours = all(is_grammar_path(name) or name in (BASE_FILE, *GIT_FILES) for name in step.after)
            if not is_ours or step.before.keys() != step.after.keys():
                raise ValueError
            return bool(header["undo"]), step


def _as_text(data: bytes | None) -> str | None:
    return None if data is None else data.decode("utf-8", "surrogateescape")


def _as_bytes(text: str | None) -> bytes | None:
    return None if text is None else text.encode("utf-8", "surrogateescape")

"""Noticing that a workspace's files have changed, whichever program changed them."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

from watchfiles import watch

_POLL_SECONDS = 2


def stamps(paths: Iterable[Path]) -> dict[Path, tuple[int, int, int]]:
    found = {}
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            found[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return found


class Watcher(Thread):
    """Calls `hint`, in its own thread, whenever something may have changed."""

    def __init__(self, folders: list[Path], hint: Callable[[], object]) -> None:
        super().__init__(name="watch", daemon=True)
        self._folders, self._hint, self._stopped = folders, hint, Event()

    def run(self) -> None:
        changes = watch(
            *self._folders,
            stop_event=self._stopped,
            debounce=400,
            rust_timeout=_POLL_SECONDS * 1000,
            yield_on_timeout=True,  # a network drive reports no changes, and not every file is in these folders
            raise_interrupt=False,
        )
        with suppress(OSError, RuntimeError):
            for _ in changes:
                self._hint()
        while not self._stopped.wait(_POLL_SECONDS):  # the system has no watches to spare, or a folder is missing
            with suppress(OSError):
                self._hint()

    def stop(self) -> None:
        self._stopped.set()
        self.join()

"""Sharing the process with the program that parses: its settings are only borrowed, and it can stop the work."""

import gc
import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from threading import Event, Lock

from ...core.processes import STACK_DEPTH

# A caller that may lose interest puts an event here. Once it is set, every chart ends as if its time were up.
STOP: ContextVar[Event | None] = ContextVar("stop", default=None)


def is_time_to_stop(deadline: float) -> bool:
    """Compiled code lets other threads run only while it is in a plain Python function, so this must stay one."""
    stop = STOP.get()
    return time.monotonic() > deadline or (stop is not None and stop.is_set())


class _Borrowed:
    """A context manager that threads can share: the first one in changes the setting, and the last out restores it."""

    def __init__(self, change: Callable[[], Callable[[], None]]) -> None:
        self._change, self._lock, self._users = change, Lock(), 0
        self._restore: Callable[[], None] = lambda: None

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._restore = self._change()
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._restore()


def _deepen_stack() -> Callable[[], None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, STACK_DEPTH))
    return lambda: sys.setrecursionlimit(limit)


def _pause_collector() -> Callable[[], None]:
    restore = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    return restore


deep_stack = _Borrowed(_deepen_stack)
# A chart has no cycles, and looking for them among its many small objects would take a third of the time.
paused_collector = _Borrowed(_pause_collector)

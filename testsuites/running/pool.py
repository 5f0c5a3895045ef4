"""Running items on all cores."""

import pickle
import subprocess
import time
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread

from ...core.processes import cores, start_child
from ...parser import Parser
from ..format.items import Item
from . import worker
from .worker import Observed, cut_short, observe

_BATCH = 8
_WORDS_PER_WORKER = 400  # With less work than this, starting a process costs more than it saves.
_GRACE_SECONDS = 10.0  # the parser keeps to its own time limit; a worker far past it is stuck
_POLL_SECONDS = 0.05


def observe_all(
    parser: Parser, items: Sequence[Item], seconds: float, jobs: int | None, cancel: Event
) -> Generator[tuple[int, Observed], None, None]:
    """Each item's index and result, as they come."""
    if jobs is None:
        jobs = min(cores(), sum(1 if item.pairing else len(item.text.split()) for item in items) // _WORDS_PER_WORKER)
    waiting = deque(range(len(items)))
    if jobs > 1 and not parser.is_guided:
        yield from _Pool(parser, items, seconds, waiting).results(min(jobs, len(items)), cancel)
    # This loop runs everything if there is one job, and what is left over if no process could be started.
    while waiting and not cancel.is_set():
        index = waiting.popleft()
        yield index, observe(parser, items[index], seconds)


class _Pool:
    def __init__(self, parser: Parser, items: Sequence[Item], seconds: float, waiting: deque[int]) -> None:
        morphology = parser.morphology
        self._setup = pickle.dumps((morphology.folder, morphology.model, parser.grammar, parser.folder, seconds))
        self._items, self._waiting, self._patience = items, waiting, 2 * seconds + _GRACE_SECONDS
        self._results: SimpleQueue[tuple[int, Observed] | None] = SimpleQueue()
        self._deadlines: dict[subprocess.Popen[bytes], float] = {}
        self._stopped = Event()

    def results(self, jobs: int, cancel: Event) -> Generator[tuple[int, Observed], None, None]:
        for _ in range(jobs):
            Thread(target=self._drive, daemon=True).start()
        try:
            while jobs and not cancel.is_set():
                with suppress(Empty):
                    if result := self._results.get(timeout=_POLL_SECONDS):
                        yield result
                    else:
                        jobs -= 1
                for process, deadline in list(self._deadlines.items()):
                    if time.monotonic() > deadline:
                        process.kill()
        finally:
            self._stopped.set()
            for process in list(self._deadlines):
                process.kill()

    def _drive(self) -> None:
        """Keep one worker busy, and start another if an item kills it."""
        try:
            with suppress(OSError):
                while self._waiting and not self._stopped.is_set() and self._use_worker():
                    pass
        finally:
            self._results.put(None)

    def _use_worker(self) -> bool:
        """Start a worker and feed it items until it ends. Returns whether it got as far as an item."""
        process = start_child(worker.__name__)
        assert process.stdin and process.stdout
        batch: deque[int] = deque()
        self._deadlines[process] = time.monotonic() + self._patience + _GRACE_SECONDS
        try:
            process.stdin.write(self._setup)
            process.stdin.flush()
            pickle.load(process.stdout)
            while not self._stopped.is_set() and (batch := self._take()):
                pickle.dump([self._items[index] for index in batch], process.stdin)
                process.stdin.flush()
                while batch:
                    self._deadlines[process] = time.monotonic() + self._patience
                    self._results.put((batch[0], pickle.load(process.stdout)))
                    batch.popleft()
        except (OSError, EOFError, pickle.UnpicklingError):
            if not batch:
                return False
            late = time.monotonic() > self._deadlines[process]
            reason = f"it was stopped after {self._patience:g} s" if late else "the process that ran it died"
            self._results.put((batch.popleft(), cut_short(reason)))
            self._waiting.extendleft(batch)
        finally:
            del self._deadlines[process]
            process.kill()
            with suppress(OSError):
                process.stdin.close()
            process.stdout.close()
            process.wait()
        return True

    def _take(self) -> deque[int]:
        batch: deque[int] = deque()
        with suppress(IndexError):
            for _ in range(_BATCH if len(self._waiting) > _BATCH**2 else 1):
                batch.append(self._waiting.popleft())
        return batch

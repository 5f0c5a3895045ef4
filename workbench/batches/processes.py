"""Workers on this machine: plain child processes, so that one can die and the others go on."""

import pickle
import subprocess
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any

from ...core.errors import PattaraiError
from ...core.processes import start_child
from .job import Reply, WorkerLostError
from .packed_workspace import Kit, Runner

_MOST_FAILED_STARTS = 3  # in a row


class Processes:
    """A pool of worker processes. Each thread drives one, and starts it when it has the first batch for it."""

    def __init__(self, kit: Kit, size: int) -> None:
        self.size, self._kit = size, pickle.dumps(kit)
        self._threads = ThreadPoolExecutor(size)
        self._workers: dict[int, subprocess.Popen[bytes]] = {}  # by thread
        self._starting, self._closed = threading.Lock(), False

    def submit(self, items: Sequence[Any]) -> Callable[[], Reply]:
        return self._threads.submit(self._run, pickle.dumps(items)).result

    def close(self) -> None:
        with self._starting:
            self._closed = True
            for worker in list(self._workers.values()):
                worker.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            _bury(worker)

    def _run(self, batch: bytes) -> Reply:
        if threading.get_ident() not in self._workers:
            self._start()
        reply: Reply = self._ask(batch)
        return reply

    def _start(self) -> None:
        for _ in range(_MOST_FAILED_STARTS):
            with self._starting:
                if self._closed:
                    break
                self._workers[threading.get_ident()] = start_child(__name__)
            with suppress(WorkerLostError):
                self._ask(self._kit)
                return
        raise PattaraiError("pattarai: worker processes die as they start. Run the command without --jobs.")

    def _ask(self, request: bytes) -> Any:
        worker = self._workers[threading.get_ident()]
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(request)
            worker.stdin.flush()
            reply = pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _bury(self._workers.pop(threading.get_ident()))
            raise WorkerLostError from None
        if isinstance(reply, PattaraiError):
            raise reply
        return reply


def _bury(worker: "subprocess.Popen[bytes]") -> None:
    worker.kill()
    with suppress(OSError), worker:  # which closes its pipes and waits for it
        pass


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """The worker's side: it receives a kit, and then runs batches until its input closes."""
    runner = None
    while True:
        reply: Reply | PattaraiError | None = None
        request = pickle.load(requests)
        try:
            if runner is None:
                runner = Runner(request)
            else:
                reply = runner.run(request)
        except PattaraiError as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()

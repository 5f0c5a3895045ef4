"""Workers on a Dask cluster. They need Pattarai installed, and none of the client's files."""

import logging
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

from ...core.errors import PattaraiError
from .job import Reply, WorkerLostError
from .packed_workspace import Kit, Runner

try:
    from distributed import Client, KilledWorker, Worker, WorkerPlugin, get_worker
except ImportError:
    raise PattaraiError("--scheduler needs Dask. Install it with: pip install 'pattarai[cluster]'") from None

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKER_SECONDS = 120
_POLL_SECONDS = 2
_TRIES = 3


class Cluster:
    def __init__(self, kit: Kit, address: str, note: Callable[[str], None]) -> None:
        self._address, self._note, self._name = address, note, f"pattarai-{os.urandom(8).hex()}"
        self.size = 1
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)  # Dask's tracebacks would only repeat our own messages.
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            hint = "Give the address that `dask scheduler` prints, such as tcp://HOST:8786."
            raise PattaraiError(f"pattarai: cannot reach a Dask scheduler at {address}: {error}\n  {hint}") from None
        try:
            with self._explained():
                self._count_workers()
                self._send(kit.packed())
        except BaseException:
            self.close()
            raise

    def submit(self, items: Sequence[Any]) -> Callable[[], Reply]:
        with self._explained():
            future = self._client.submit(_run, self._name, _Batch(items), pure=False)

        def wait() -> Reply:
            with self._explained():
                while True:
                    try:
                        reply: Reply = future.result(timeout=_POLL_SECONDS)
                        return reply
                    except TimeoutError:
                        self._count_workers()

        return wait

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(Exception):  # it was never registered, or the scheduler has gone
                self._client.unregister_worker_plugin(self._name)
        self._client.close()

    def _send(self, kit: Kit, tries: int = _TRIES) -> None:
        try:
            self._client.register_plugin(_Delivery(kit), name=self._name)
        except OSError:  # a worker died as it was being given the kit
            if tries == 1:
                raise
            time.sleep(_POLL_SECONDS)
            self._send(kit, tries - 1)
        except Exception as error:  # whatever unpickling raises where Pattarai is missing or of another version
            hint = f"Install Pattarai {version('pattarai')} on the scheduler and on every worker."
            raise PattaraiError(f"pattarai: the cluster cannot load the job: {error}\n  {hint}") from None

    def _count_workers(self) -> None:
        if not (threads := self._client.nthreads()):
            self._note(f"waiting for a worker to join {self._address}")
            try:
                self._client.wait_for_workers(1, timeout=_WAIT_FOR_WORKER_SECONDS)
            except TimeoutError:
                message = f"pattarai: the cluster has no workers. Start one with: dask worker {self._address}"
                raise PattaraiError(message) from None
        self.size = max(1, sum(threads.values()))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker:
            raise WorkerLostError from None
        except (OSError, CancelledError, RuntimeError) as error:
            raise PattaraiError(f"pattarai: the job on the cluster at {self._address} broke off: {error}") from None


class _Batch:
    """The items of one task. Dask would search a plain list for tasks, item by item, but leaves an object alone."""

    def __init__(self, items: Sequence[Any]) -> None:
        self.items = items


class _Delivery(WorkerPlugin):
    """A Dask plugin that carries the grammar. The scheduler gives it to every worker, even one that joins midway."""

    def __init__(self, kit: Kit) -> None:
        self._kit, self._version = kit, version("pattarai")

    def setup(self, worker: Worker) -> None:
        self._scratch = TemporaryDirectory(prefix="pattarai-", dir=worker.local_directory)
        self._runner: Runner | None = None
        # Batches take turns, since Python's threads gain nothing here and would use up each other's time limits.
        self._turn = Lock()

    def teardown(self, worker: Worker) -> None:
        self._scratch.cleanup()

    def run(self, items: Sequence[Any]) -> Reply:
        with self._turn:
            if self._runner is None:
                if (own := version("pattarai")) != self._version:
                    raise PattaraiError(f"pattarai: a worker has Pattarai {own}. Install {self._version} on it.")
                self._runner = Runner(self._kit.unpacked(Path(self._scratch.name)))
            return self._runner.run(items)


def _run(name: str, batch: _Batch) -> Reply:
    delivery = get_worker().plugins.get(name)
    if not isinstance(delivery, _Delivery):
        raise PattaraiError("pattarai: a worker did not get the job. Install the same Pattarai on every worker.")
    return delivery.run(batch.items)

"""Cutting a stream into batches for a pool, and writing their texts in the order of the input.

The caller's thread reads, and another writes. When the writer has nothing to wait for, it sends off what has been
read so far, so a program that gives one line and waits gets its answer.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from threading import Condition, Thread
from typing import Any, NamedTuple, TextIO

from ...core.errors import PattaraiError
from .job import Job, Pool, Reply, WorkerLostError
from .memo import MOST_REMEMBERED

_BATCHES_PER_WORKER = 8  # This many batches are under way at once, so that one slow batch leaves no worker idle.
_STOP_SECONDS = 1.0


class _Sent(NamedTuple):
    items: list[Any]
    asked: list[Any]  # the items that went to a worker
    wait: Callable[[], Reply]
    # Texts to reuse for items that recur. They come from earlier batches, which are written before this one.
    texts: dict[Any, str]


def write_in_order(job: Job, items: Iterable[Any], pool: Pool, stream: TextIO, note: Callable[[str], None]) -> int:
    """Run the items on the pool and write their texts in order. Returns how many were left out for killing a worker."""
    return _Conveyor(job, pool, stream, note).carry(items)


class _Conveyor:
    def __init__(self, job: Job, pool: Pool, stream: TextIO, note: Callable[[str], None]) -> None:
        self._job, self._pool, self._stream, self._note = job, pool, stream, note
        self._unsent: deque[Any] = deque()
        self._sent: deque[_Sent] = deque()
        self._texts: dict[Any, str] = {}
        self._changed = Condition()
        self._writer_idle = self._all_read = self._stopped = False
        self._failure: BaseException | None = None
        self._lost = 0

    def carry(self, items: Iterable[Any]) -> int:
        writer = Thread(target=self._write_all, daemon=True)
        writer.start()
        try:
            try:
                self._read(items)
            except Exception:  # what came before a bad line is written, as it is by one process
                self._finish(writer)
                raise
            self._finish(writer)
        finally:
            with self._changed:
                self._stopped = True
                self._changed.notify_all()
            self._pool.close()
            writer.join(_STOP_SECONDS)
        return self._lost

    def _read(self, items: Iterable[Any]) -> None:
        unsent, size = self._unsent, self._job.batch_size
        for item in items:
            unsent.append(item)
            if len(unsent) >= size or self._writer_idle:
                with self._changed:
                    self._changed.wait_for(self._has_room)
                    if self._stopped:
                        return
                    if len(unsent) >= size:
                        self._send()
                    self._writer_idle = False
                    self._changed.notify_all()

    def _has_room(self) -> bool:
        return self._stopped or len(self._sent) < _BATCHES_PER_WORKER * self._pool.size

    def _finish(self, writer: Thread) -> None:
        with self._changed:
            self._all_read = True
            if self._unsent and not self._stopped:
                self._send()
            self._changed.notify_all()
        writer.join()
        if self._failure:
            raise self._failure

    def _send(self) -> None:
        asked = items = [self._unsent.popleft() for _ in range(len(self._unsent))]
        if self._job.items_recur:
            if len(self._texts) > MOST_REMEMBERED:
                self._texts = {}
            asked = [item for item in dict.fromkeys(items) if item not in self._texts]
            self._texts.update(dict.fromkeys(asked, ""))
        self._sent.append(_Sent(items, asked, self._pool.submit(asked) if asked else _nothing, self._texts))

    def _write_all(self) -> None:
        try:
            while batch := self._next():
                texts = self._texts_of(batch.asked, batch.wait)
                if self._job.items_recur:
                    batch.texts.update(zip(batch.asked, texts, strict=True))
                    texts = [batch.texts[item] for item in batch.items]
                self._stream.write("".join(texts))
                self._stream.flush()
        except BaseException as error:
            with self._changed:
                self._failure, self._stopped, self._writer_idle = error, True, True
                self._changed.notify_all()

    def _next(self) -> _Sent | None:
        with self._changed:
            while not (self._sent or self._stopped):
                # Set this before looking. The reader adds an item and then reads this flag, so none is missed.
                self._writer_idle = True
                if self._unsent:
                    self._send()
                elif self._all_read:
                    return None
                else:
                    self._changed.wait()
            self._writer_idle = False
            self._changed.notify_all()
            return None if self._stopped else self._sent.popleft()

    def _texts_of(self, items: Sequence[Any], wait: Callable[[], Reply], again: bool = False) -> list[str]:
        """The batch's results.

        A batch whose worker dies is run again, and then halved until the item at fault is alone.
        """
        try:
            texts, notes = wait()
        except WorkerLostError:
            if self._stopped:
                raise PattaraiError("pattarai: stopped") from None
            if again and len(items) == 1:
                self._lost += 1
                self._note(f"{self._job.name_of(items[0])} is left out: every process that ran it died")
                return [""]
            if not again:
                self._note("a worker died; running its batch again")
            parts = [items[: len(items) // 2], items[len(items) // 2 :]] if again else [items]
            return [text for part in parts for text in self._texts_of(part, self._pool.submit(part), again=True)]
        for message in notes:
            self._note(message)
        return texts


def _nothing() -> Reply:
    return Reply([], [])

"""--jobs and --scheduler, and the loop of the commands that work through a corpus."""

import io
import os
import stat
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import click

from ...core.errors import PattaraiError
from ...core.processes import cores
from ..batches.job import Engine, Job, Pool
from ..batches.memo import Memo
from ..documents.reading import format_by_name
from .loading import find_workspace, note
from .options import input_files

jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(0, 256), metavar="N", help="Work in N processes; 0 is one for each core."
)
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address.")

_QUIET_SECONDS = 1.0  # a shorter job shows no progress
_UPDATE_SECONDS = 0.1


@dataclass(frozen=True)
class Workers:
    """Where a command's items are worked on."""

    jobs: int | None
    scheduler: str | None
    folder: Path | None

    def __post_init__(self) -> None:
        if self.scheduler is not None and self.jobs is not None:
            raise click.UsageError("Give --jobs or --scheduler, not both.")

    @property
    def elsewhere(self) -> bool:
        return self.scheduler is not None or self.jobs not in (None, 1)

    def write(self, job: Job, engine: Engine, items: Iterable[Any], stream: TextIO) -> None:
        """Write the text of each item, in order."""
        if not self.elsewhere:
            _write_here(job.renderer(engine, note), job.items_recur, items, stream)
            return
        from ..batches.ordering import write_in_order

        if lost := write_in_order(job, items, self._pool(job, engine), stream, note):

            def fail() -> None:
                raise PattaraiError(f"pattarai: the output lacks {lost:,} of the items; see above.")

            click.get_current_context().call_on_close(fail)  # once -o FILE is in place

    @contextmanager
    def reading(self, lines: Iterator[str], typed: bool, file: Path | None, stream: TextIO) -> Iterator[Iterator[str]]:
        """The lines, with progress on a terminal. Whoever gives them one by one is answered before the next."""
        file = None if str(file) == "-" else file
        if not (typed or self.elsewhere or _is_stored(file)):
            lines = _flushing(lines, stream)
        if typed or not sys.stderr.isatty() or stream.isatty() or (file is None and sys.stdin.isatty()):
            yield lines
        else:
            with closing(_with_progress(lines, file)) as shown:
                yield shown

    def _pool(self, job: Job, engine: Engine) -> Pool:
        from ..batches.packed_workspace import Kit

        kit = Kit.of(job, engine, find_workspace(self.folder).learned())
        if self.scheduler is not None:
            from ..batches.cluster import Cluster

            return Cluster(kit, self.scheduler, note)
        from ..batches.processes import Processes

        return Processes(kit, self.jobs or cores())


def _write_here(render: Callable[[Any], str], items_recur: bool, items: Iterable[Any], stream: TextIO) -> None:
    if not items_recur:
        stream.writelines(map(render, items))
    elif isinstance(stream, io.TextIOWrapper) and os.linesep == "\n":  # encoding costs more than the look-up
        stream.flush()
        write, encoded = stream.buffer.write, Memo(lambda item: render(item).encode())
        for item in items:
            write(encoded[item])
    else:
        stream.writelines(map(Memo(render).__getitem__, items))


def _is_stored(file: Path | None) -> bool:
    """Whether the input is an ordinary file, so that nobody is waiting at its other end."""
    with suppress(OSError):
        return stat.S_ISREG((file.stat() if file else os.fstat(sys.stdin.fileno())).st_mode)
    return False


def _flushing(lines: Iterator[str], stream: TextIO) -> Iterator[str]:
    for line in lines:
        yield line
        stream.flush()


def _with_progress(lines: Iterator[str], file: Path | None) -> Generator[str, None, None]:
    count, due = 0, time.monotonic() + _QUIET_SECONDS
    for line in lines:
        count += 1
        yield line
        if time.monotonic() > due:
            break
    else:
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn, TimeRemainingColumn

    is_plain = file and file.suffix.lower() != ".gz" and format_by_name(file.name) in (None, "text")
    total = _count_lines(file) if file and is_plain and _is_stored(file) and len(input_files(file)) == 1 else None
    clock = TimeRemainingColumn() if total else TimeElapsedColumn()
    columns = (BarColumn(), TaskProgressColumn(), "{task.completed:,} lines", clock)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total, completed=count)
        for done, line in enumerate(lines, count + 1):
            yield line
            if time.monotonic() > due:
                bar.update(task, completed=done)
                due = time.monotonic() + _UPDATE_SECONDS


def _count_lines(file: Path) -> int:
    with file.open("rb") as stream:
        return sum(block.count(b"\n") for block in iter(partial(stream.read, 1 << 20), b""))

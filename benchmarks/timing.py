"""What the benchmarks share: timing a command, and a table of figures beside their peers and targets."""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

PATTARAI = [sys.executable, "-P", "-m", "pattarai.workbench.cli"]
_POLL_SECONDS = 0.01


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of the process and its children together


class Row(NamedTuple):
    job: str
    ours: str
    peer: str
    figure: str
    target: str
    met: bool


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(
    *commands: Sequence[str | Path],
    given: Path | None = None,
    written: Path | None = None,
    statuses: Sequence[int] = (0,),
) -> Cost:
    """Run the commands in turn, each with `given` as its input. The last one's output is left in `written`."""
    start, cpu_before, peak, due = time.perf_counter(), _cpu_seconds(), 0, 0.0
    for command in commands:
        with (
            Path(given or os.devnull).open("rb") as source,
            Path(written or os.devnull).open("wb") as output,
            tempfile.TemporaryFile() as log,
        ):
            process = psutil.Popen(command, stdin=source, stdout=output, stderr=log)
            while process.poll() is None:
                if (elapsed := time.perf_counter() - start) > due:  # looking takes time from the command
                    due = elapsed + min(elapsed / 20, 0.25)
                    with suppress(psutil.Error):
                        peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children(recursive=True)]))
                time.sleep(_POLL_SECONDS)
            if process.returncode not in statuses:
                log.seek(0)
                sys.exit(f"{' '.join(map(str, command))} failed:\n{log.read().decode(errors='replace')}")
    return Cost(time.perf_counter() - start, _cpu_seconds() - cpu_before, peak / 1e6)


def typical(costs: Iterable[Cost]) -> Cost:
    return Cost(*map(median, zip(*costs, strict=True)))


def scaling(name: str, once: Cost, tenfold: Cost) -> list[Row]:
    """Rows for a command on ten times its input. Memory counts as flat if it grows by under a quarter."""
    slower, larger = tenfold.cpu_seconds / once.cpu_seconds, tenfold.megabytes / once.megabytes
    times = f"{tenfold.cpu_seconds:.1f} s", f"once: {once.cpu_seconds:.1f} s"
    sizes = f"{tenfold.megabytes:.0f} MB", f"once: {once.megabytes:.0f} MB"
    return [
        Row(f"{name}, ten times the input", *times, f"{slower:.1f} times", "at most 11", slower <= 11),
        Row(f"{name}, its memory", *sizes, f"{larger:.2f} times", "flat", larger < 1.25),
    ]


def two_jobs(name: str, alone: Cost, together: Cost, same: bool) -> Row:
    gain = alone.seconds / together.seconds
    times = f"{together.seconds:.1f} s clock", f"one process: {alone.seconds:.1f} s"
    figure = f"{gain:.2f} times as fast, {'same' if same else 'DIFFERENT'} output"
    return Row(f"{name} --jobs 2", *times, figure, "1.7", gain >= 1.7 and same)


def report(rows: Iterable[Row]) -> int:
    """Print each row as it comes, in Markdown. Returns the exit status: 1 if a target is missed."""
    print("| job | Pattarai | peer | figure | target |\n| --- | --- | --- | --- | --- |")
    missed = False
    for *cells, met in rows:
        print("|", " | ".join(cells) + (": met" if met else ": MISSED"), "|", flush=True)
        missed = missed or not met
    return int(missed)

"""Running foma's compilers in a child process, since they use globals and may call exit()."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import NamedTuple

from ....core.cache import Cache, digest
from ....core.errors import PattaraiError, Place, Problem, SourceError
from ...transducers.libfoma import library

_TIME_LIMIT_SECONDS = 600
_POLL_SECONDS = 0.1


class Step(NamedTuple):
    """Defines `name` from "regex" or "lexc" source, or from a "cached" network. An "erasure" must match nothing."""

    kind: str
    name: str
    text: str
    place: Place | None = None  # the user's statement to blame if the step fails


class Job(NamedTuple):
    """Steps, and the names of the networks to keep, with their arcs sorted for look-up from one side."""

    steps: list[Step]
    results: list[str]
    sort: str = "lower"
    own_files: tuple[str, ...] = ()  # for results that rest on only some of the steps, each one's name in the cache

    @property
    def file_names(self) -> list[str]:
        if self.own_files:
            return list(self.own_files)
        key = digest(self.sort, *(part for step in self.steps for part in step[:3]))
        return [f"{key}-{name}.fst" for name in self.results]

    @property
    def file_name(self) -> str:
        return self.file_names[-1]

    def is_done(self, store: Cache) -> bool:
        return all(map(store.find, self.file_names))


def run(job: Job, store: Cache, folder: Path, stop: Event | None = None) -> None:
    """Compile the job's networks into the cache. Another thread can set `stop` to interrupt this."""
    library()  # if it is missing, say so here and not through the child
    steps = [step._replace(text=str(store.find(step.text))) if step.kind == "cached" else step for step in job.steps]
    problems: list[Problem] = []
    with tempfile.TemporaryDirectory(prefix="pattarai-") as scratch:
        # A syntax error leaves foma's reader in disorder and a crash ends it, so a new child takes the steps after one.
        while True:
            outcomes, ending = _attempt(job._replace(steps=steps), Path(scratch), stop or Event())
            failed = {number: outcome for number, outcome in outcomes.items() if outcome not in ("done", "skipped")}
            problems += [_problem(steps[number], outcome, ending, folder) for number, outcome in failed.items()]
            if not failed or len(outcomes) == len(steps):
                break
            for number in outcomes:
                if number in failed or steps[number].name in job.results:
                    steps[number] = steps[number]._replace(kind="skip")
        if problems:
            raise SourceError(problems)
        if "skipped" in outcomes.values():
            return  # it rests on a statement whose mistake the reader has reported
        if not Path(scratch, "finished").exists():
            raise PattaraiError(f"{folder}: {ending}")
        for name, file_name in zip(job.results, job.file_names, strict=True):
            store.store(file_name, Path(scratch, f"{name}.fst").read_bytes())


def _attempt(job: Job, scratch: Path, stop: Event) -> tuple[dict[int, str], str]:
    """The outcome of each step that a child came to, and what to say if it died."""
    log = scratch / "log"
    log.write_text("")
    (scratch / "request").write_text(json.dumps(job._asdict() | {"folder": str(scratch), "parent": os.getpid()}))
    command, deadline = [sys.executable, "-P", "-m", f"{__package__}.worker"], time.monotonic() + _TIME_LIMIT_SECONDS
    ending = f"foma did not finish compiling this in {_TIME_LIMIT_SECONDS} s"
    with (
        (scratch / "request").open("rb") as request,
        subprocess.Popen(command, stdin=request, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child,
    ):
        try:
            while child.returncode is None and time.monotonic() < deadline and not stop.is_set():
                with suppress(subprocess.TimeoutExpired):
                    cause = _last_line(child.communicate(timeout=_POLL_SECONDS)[1]) or f"status {child.returncode}"
                    ending = f"foma stopped while compiling this ({cause})"
        finally:
            child.kill()
    if stop.is_set() or child.returncode == -signal.SIGINT:
        raise KeyboardInterrupt
    # The log has a line before and a line after each step, so the one that foma died in is known.
    return {int(number): outcome for number, outcome in map(str.split, log.read_text().splitlines())}, ending


def _last_line(output: bytes) -> str:
    return output.decode(errors="replace").strip().rpartition("\n")[2]


def _problem(step: Step, outcome: str, ending: str, folder: Path) -> Problem:
    place = step.place or Place(str(folder))
    if outcome == "syntax":
        return Problem(
            place, "foma cannot read this statement", "A rule looks like this: regex A -> B || Left _ Right ;"
        )
    if outcome == "erases":
        return Problem(place, "this rule can erase a whole stem, so look-up would never end", "Narrow its context.")
    if outcome == "empty":
        return Problem(place, "this matches nothing, so no word would get through it", "Loosen or remove it.")
    return Problem(place, ending, "Split the rule into simpler ones.")

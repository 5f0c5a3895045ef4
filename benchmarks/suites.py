"""How long the shipped sentence suites take to rerun after a syntax edit, against only parsing their sentences.

Run: .venv/bin/python benchmarks/suites.py. It exits with 1 if the rerun takes over 3 s.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pattarai.core.processes import cores
from pattarai.workbench import Workspace

TARGET_SECONDS, ROUNDS = 3.0, 5


def timed(workspace: Workspace, *arguments: str) -> tuple[float, float]:
    """Clock and processor seconds of a command in a new process, after an edit that makes the syntax compile anew."""
    with (workspace.folder("grammar") / "settings.grammar").open("a", encoding="utf-8") as rules:
        rules.write(f"# {os.urandom(8).hex()}\n")
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [sys.executable, "-m", "pattarai.workbench.cli", *arguments, "-w", str(workspace.root)]
    done = subprocess.run(command, capture_output=True, text=True)
    clock, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode > 1:
        sys.exit(done.stderr)
    return clock, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Workspace.create(Path(scratch, "workspace"))
        workspace.parser()
        every = workspace.bench().load()
        suites = [suite for suite in every if any(not item.pairing for item in suite.items)]
        names = [suite.name for suite in suites]
        sentences = [item.text for suite in suites for item in suite.items if not item.pairing]
        (text := Path(scratch, "sentences.txt")).write_text("\n".join(sentences), "utf-8")
        commands = {
            "parse alone": ["parse", "--lines", "--format", "json", "-i", str(text)],
            "sentence suites": ["test", *names],
            "sentence suites, -j 1": ["test", "-j", "1", *names],
            "all suites": ["test"],
        }
        rounds = [{name: timed(workspace, *command) for name, command in commands.items()} for _ in range(ROUNDS)]
    items = sum(len(suite.items) for suite in every)
    print(f"{len(sentences):,} sentences, {items:,} items in all, {cores()} cores; medians of {ROUNDS} rounds")
    clocks = {name: statistics.median(times[name][0] for times in rounds) for name in commands}
    for name, clock in clocks.items():
        processor = statistics.median(times[name][1] for times in rounds)
        print(f"{name:22} {clock:5.2f} s clock {processor:5.2f} s processor {clock / clocks['parse alone']:5.2f}x")
    sys.exit(clocks["sentence suites"] > TARGET_SECONDS)


if __name__ == "__main__":
    main()

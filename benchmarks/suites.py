"""How long the shipped sentence suites take to rerun after a syntax edit, against only parsing their sentences.

Run: .venv/bin/python benchmarks/suites.py. It exits with 1 if the rerun takes over 3 s.
"""

import os
import sys
import tempfile
from pathlib import Path

from timing import PATTARAI, Cost, measure, typical

from pattarai.core.processes import cores
from pattarai.workbench import Workspace

TARGET_SECONDS, ROUNDS = 3.0, 5


def timed(workspace: Workspace, *arguments: str) -> Cost:
    """The cost of a command in a new process, after an edit that makes the syntax compile anew."""
    with (workspace.folder("grammar") / "settings.grammar").open("a", encoding="utf-8") as rules:
        rules.write(f"# {os.urandom(8).hex()}\n")
    return measure([*PATTARAI, *arguments, "-w", str(workspace.root)], statuses=(0, 1))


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
    costs = {name: typical(times[name] for times in rounds) for name in commands}
    for name, (clock, processor, _) in costs.items():
        ratio = clock / costs["parse alone"].seconds
        print(f"{name:22} {clock:5.2f} s clock {processor:5.2f} s processor {ratio:5.2f}x")
    sys.exit(costs["sentence suites"].seconds > TARGET_SECONDS)


if __name__ == "__main__":
    main()

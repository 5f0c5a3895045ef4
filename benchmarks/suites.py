"""How long `test` takes on all the built-in suites after each kind of edit, against a peer after the same edit.

    python benchmarks/suites.py [--peer PROGRAM]

The peer is `test --fresh`, or the `test` of another Pattarai, such as an earlier release, on its own suites.
"""

import argparse
import random
import re
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from timing import PATTARAI, Cost, Row, measure, report, typical

ROUNDS = 3


def reweigh(rule: str) -> Callable[[Path], None]:
    """An edit that gives the rule another small weight each time, so that no build of it is in the cache."""
    statement = re.compile(rf"(?m)^(rule {rule}:[^@\n]*(?:\n[ \t]++(?!because)[^@\n]*)*)(?:@ [\d.]+)?")

    def edit(root: Path) -> None:
        (path,) = (path for path in root.rglob("*.grammar") if statement.search(path.read_text("utf-8")))
        path.write_text(statement.sub(rf"\1 @ {random.uniform(0, 0.1):.6f}", path.read_text("utf-8")), "utf-8")

    return edit


def add_word(root: Path) -> None:
    word = "".join(random.choices(["ஜி", "ஷோ", "ஹு", "லே", "மி"], k=5)) + "ச்சர்"
    (root / "morphology/lexicon/added.tsv").write_text(f"lemma\tclass\n{word}\tnoun\n", "utf-8")


# Each edit, with the most seconds that `test` may then take and how many times as fast as the peer it must be.
EDITS: dict[str, tuple[Callable[[Path], None], float, float]] = {
    "nothing changed": (lambda _: None, 0.5, 1),
    "a new word": (add_word, 1, 4),
    "a rule that few sentences use": (reweigh("able-subject"), 1, 4),
    "a rule that all use": (reweigh("agreeing-subject"), float("inf"), 1),
}


def cost_after(edit: Callable[[Path], None], test: Sequence[str | Path], root: Path) -> Cost:
    edit(root)
    return measure([*test, "-q", "-w", root], statuses=(0, 1))


def rows(scratch: Path, peer: str | None) -> Iterator[Row]:
    programs = {"ours": PATTARAI, "peer": [peer] if peer else PATTARAI}
    tests = {"ours": [*PATTARAI, "test"], "peer": [peer, "test"] if peer else [*PATTARAI, "test", "--fresh"]}
    for name, program in programs.items():
        measure([*program, "init", scratch / name])
        cost_after(lambda _: None, tests[name], scratch / name)
    for title, (edit, most_seconds, least_gain) in EDITS.items():
        rounds = [[cost_after(edit, tests[name], scratch / name) for name in tests] for _ in range(ROUNDS)]
        ours, theirs = (typical(costs).seconds for costs in zip(*rounds, strict=True))
        target = f"{least_gain:g} times" + (f", {most_seconds:g} s" if most_seconds < float("inf") else "")
        is_met = ours <= most_seconds and theirs / ours >= least_gain
        yield Row(
            f"test, {title}", f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f} times as fast", target, is_met
        )


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("--peer", metavar="PROGRAM")
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(report(rows(Path(folder), options.parse_args().peer)))

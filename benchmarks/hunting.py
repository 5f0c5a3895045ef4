"""How long `sample` and `mutate` take, against only parsing the sentences that they make or start from.

It also counts how many good sentences of the suites `realise` gives back first as they were.
Run: .venv/bin/python benchmarks/hunting.py. It exits with 1 if a target is missed.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import PATTARAI, Row, measure, report, typical

from pattarai.testsuites.format.items import good_sentences
from pattarai.workbench import Workspace

SAMPLE_SECONDS, MUTATE_SECONDS, ROUND_TRIPS, ROUNDS = 3.0, 60.0, 0.97, 5


def against_parsing(job: str, arguments: list[str], text: Path, seconds: float, rounds: int) -> Row:
    ours = typical(measure([*PATTARAI, *arguments]) for _ in range(rounds))
    peer = typical(measure([*PATTARAI, "parse", "--lines", "--format", "json", "-i", text]) for _ in range(rounds))
    times = f"{ours.seconds:.1f} s clock, {ours.cpu_seconds:.1f} s processor", f"parse: {peer.cpu_seconds:.1f} s"
    ratio = f"{ours.cpu_seconds / peer.cpu_seconds:.1f} times"
    return Row(job, *times, ratio, f"under {seconds:g} s", ours.seconds < seconds)


def round_trips(sentences: list[str], text: Path, scratch: Path) -> Row:
    written = scratch / "realised.json"
    measure([*PATTARAI, "realise", "-n", "1", "--format", "json", "-i", text], written=written, statuses=(0, 1))
    records = map(json.loads, written.read_text("utf-8").splitlines())
    same = sum(record["text"] == record["source"] for record in records)
    share = same / len(sentences)
    counts = f"{same:,} of {len(sentences):,}"
    return Row("realise gives back first", counts, "", f"{share:.1%}", f"{ROUND_TRIPS:.0%}", share >= ROUND_TRIPS)


def rows(scratch: Path) -> Iterator[Row]:
    samples, good = scratch / "samples.txt", scratch / "good.txt"
    sentences = good_sentences(item for suite in Workspace().bench().load() for item in suite.items)
    good.write_text("\n".join(sentences), "utf-8")
    measure([*PATTARAI, "sample", "-n", "100"], written=samples)
    yield against_parsing("sample -n 100", ["sample", "-n", "100"], samples, SAMPLE_SECONDS, ROUNDS)
    yield against_parsing(f"mutate, {len(sentences):,} sentences", ["mutate"], good, MUTATE_SECONDS, 1)
    yield round_trips(sentences, good, scratch)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(report(rows(Path(folder))))

"""`analyse` on a million tokens drawn by wordfreq's frequencies, against the tamilmorph package's transducers.

    python benchmarks/analysing.py

The peer is `flookup` (Debian: foma) over the same file, once for each of that package's transducers.
"""

import filecmp
import random
import shutil
import sys
import tempfile
from collections.abc import Iterator
from importlib.metadata import files
from pathlib import Path

from timing import PATTARAI, Row, measure, report, scaling, two_jobs
from wordfreq import get_frequency_dict

TOKENS = 1_000_000


def draw(path: Path, count: int) -> Path:
    frequencies = get_frequency_dict("ta")
    tokens = random.Random(0).choices(list(frequencies), list(frequencies.values()), k=count)
    with path.open("w", encoding="utf-8") as file:
        file.writelines(token + "\n" for token in tokens)
    return path


def rows(scratch: Path) -> Iterator[Row]:
    if not shutil.which("flookup"):
        sys.exit("The peer needs flookup, which comes with foma.")
    networks = [Path(file.locate()) for file in files("tamilmorph") or () if file.suffix == ".fst"]
    tokens, one, two = draw(scratch / "tokens.txt", TOKENS), scratch / "one.txt", scratch / "two.txt"
    analyse = [*PATTARAI, "analyse", "--format", "flookup"]
    measure([*PATTARAI, "build"])
    ours = measure(analyse, given=tokens, written=one)
    peer = measure(*(["flookup", network] for network in networks), given=tokens, written=two)
    gain = peer.cpu_seconds / ours.cpu_seconds
    times = f"{ours.cpu_seconds:.1f} s", f"flookup, {len(networks)} transducers: {peer.cpu_seconds:.1f} s"
    yield Row("analyse, a million tokens", *times, f"{gain:.2f} times as fast", "2", gain >= 2)
    sizes = f"{ours.megabytes:.0f} MB", f"flookup: {peer.megabytes:.0f} MB"
    yield Row("analyse, memory", *sizes, sizes[0], "under 500 MB", ours.megabytes < 500)
    together = measure([*analyse, "--jobs", "2"], given=tokens, written=two)
    yield two_jobs("analyse", ours, together, filecmp.cmp(one, two, shallow=False))
    yield from scaling("analyse", ours, measure(analyse, given=draw(tokens, 10 * TOKENS)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(report(rows(Path(folder))))

"""`parse` on running text, against UDPipe 1, and what pruning costs.

python benchmarks/parsing.py TEXT TRAIN.conllu TEST.conllu [--udpipe MODEL]
"""

import argparse
import filecmp
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from timing import PATTARAI, Row, measure, report, scaling, two_jobs, typical

from pattarai.core.files import read_lines, read_text
from pattarai.core.formats.treebank import read_treebank
from pattarai.core.processes import collect_garbage_seldom
from pattarai.morphology import Sentence
from pattarai.parser import Parser
from pattarai.testsuites.measures.evaluation import evaluate

PARSE = [*PATTARAI, "parse", "--format", "conllu"]
UDPIPE = [sys.executable, str(Path(__file__).with_name("udpipe.py"))]


def read_arguments(about: str | None) -> argparse.Namespace:
    options = argparse.ArgumentParser(description=about, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("text", type=Path, help="running text to parse")
    options.add_argument("training", type=Path, help="a treebank to train UDPipe on")
    options.add_argument("test", type=Path, help="a treebank to score pruning on")
    options.add_argument("--udpipe", type=Path, metavar="MODEL", help="keep UDPipe's model here, and use it again")
    return options.parse_args()


def seconds_for(parser: Parser, sentence: Sentence) -> float:
    started = time.process_time()
    parser.parse(sentence).to_json()
    return time.process_time() - started


def rows(scratch: Path, arguments: argparse.Namespace) -> Iterator[Row]:
    text, model, parser = arguments.text, arguments.udpipe or scratch / "model.udpipe", Parser.load()
    if not model.exists():
        measure([*UDPIPE, model, arguments.training])
    sentences = list(parser.morphology.tokeniser.sentences(read_lines(text)))
    tokens, one, two = sum(len(sentence.tokens) for sentence in sentences), scratch / "one", scratch / "two"

    ours, peer = measure(PARSE, given=text, written=one), measure([*UDPIPE, model], given=text, written=two)
    speeds = f"{tokens / ours.cpu_seconds:,.0f} tokens/s", f"UDPipe: {tokens / peer.cpu_seconds:,.0f} tokens/s"
    slower = ours.cpu_seconds / peer.cpu_seconds
    yield Row(f"parse, {tokens:,} tokens", *speeds, f"1/{slower:.1f} of its speed", "1/1.5", slower <= 1.5)
    together = measure([*PARSE, "--jobs", "2"], given=text, written=two)
    yield two_jobs("parse", ours, together, filecmp.cmp(one, two, shallow=False))

    middling = sorted(sentences, key=lambda sentence: len(sentence.tokens))[len(sentences) // 2]
    one.write_text(middling.text, "utf-8")
    start, peer = (typical(measure(command, given=one) for _ in range(5)) for command in (PARSE, [*UDPIPE, model]))
    times = f"{start.seconds:.2f} s clock", f"UDPipe: {peer.seconds:.2f} s"
    yield Row(f"one sentence of {len(middling.tokens)} tokens", *times, times[0], "0.4 s", start.seconds <= 0.4)

    collect_garbage_seldom()
    taken = sorted((seconds_for(parser, sentence), len(sentence.tokens)) for sentence in sentences)
    (slowest, size), usual = taken[-1], f"the median one: {taken[len(taken) // 2][0]:.3f} s"
    yield Row(
        f"the slowest sentence, {size} tokens", f"{slowest:.2f} s", usual, f"{slowest:.2f} s", "2 s", slowest <= 2
    )

    pruned, whole = (evaluate(parser, read_treebank(arguments.test), prune=p).scores["las"] for p in (True, False))
    scores = f"LAS {pruned:.1f}", f"--no-prune: {whole:.1f}"
    yield Row("pruning", *scores, f"costs {whole - pruned:.1f}", "under 0.5", whole - pruned < 0.5)

    one.write_text((read_text(text) + "\n") * 10, "utf-8")
    yield from scaling("parse", ours, measure(PARSE, given=one))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(report(rows(Path(folder), read_arguments(__doc__))))

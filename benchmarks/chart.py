"""The chart parser against NLTK's FeatureChartParser, on one ambiguous head-final grammar with agreement.

    python benchmarks/chart.py

Both fill a chart for each sentence, with no pruning; ours starts with empty tables. They must find as many trees.
"""

import random
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from nltk.grammar import FeatureGrammar
from nltk.parse import FeatureChartParser
from timing import Row, report

from pattarai.grammar.loading import load_grammar
from pattarai.morphology import Morphology
from pattarai.parser import Parser

# Without the ^ that marks a head, these are NLTK's rules too.
RULES = """
S -> NP[case=nom, num=?n] ^VP[vform=fin, num=?n]
S -> ^VP[vform=fin]
VP[vform=?f, num=?n] -> ^V[vform=?f, num=?n]
VP[vform=?f, num=?n] -> NP[case=acc] ^VP[vform=?f, num=?n]
VP[vform=?f, num=?n] -> NP[case=dat] ^VP[vform=?f, num=?n]
VP[vform=?f, num=?n] -> VP[vform=adv] ^VP[vform=?f, num=?n]
NP[case=?c, num=?n] -> ^N[case=?c, num=?n]
NP[case=?c, num=?n] -> NP[case=gen] ^NP[case=?c, num=?n]
NP[case=?c, num=?n] -> NP[case=nom] ^NP[case=?c, num=?n]
NP[case=?c, num=?n] -> VP[vform=rel] ^NP[case=?c, num=?n]
""".strip().split("\n")
CASES, FORMS, NUMBERS = ["nom", "acc", "dat", "gen"], ["fin", "adv", "rel"], ["sg", "pl"]
WORDS = {case + number: f"N[case={case}, num={number}]" for case in CASES for number in NUMBERS}
WORDS |= {form + number: f"V[vform={form}, num={number}]" for form in FORMS for number in NUMBERS}
LENGTHS, EACH, LONGEST_COUNTED = range(5, 26, 4), 5, 9  # NLTK counts trees by building them


def our_parser(folder: Path) -> Parser:
    lines = [
        "format 1",
        *(f"feature {n}: {' '.join(v)}" for n, v in [("case", CASES), ("vform", FORMS), ("num", NUMBERS)]),
    ]
    lines += [f"rule r{number}: {rule}" for number, rule in enumerate(RULES)]
    lines += [f"word {symbol} if form={word}" for word, symbol in WORDS.items()]
    (folder / "rules.grammar").write_text("\n".join(lines) + "\n", "utf-8")
    return Parser(Morphology.load(), load_grammar(folder), folder)


def rows(scratch: Path) -> Iterator[Row]:
    rng, inner = random.Random(0), [word for word in WORDS if not word.startswith("fin")]
    sentences = [[*rng.choices(inner, k=length - 2), "accsg", "finsg"] for length in LENGTHS for _ in range(EACH)]
    rules = [*(rule.replace("^", "") for rule in RULES), *(f"{symbol} -> '{word}'" for word, symbol in WORDS.items())]
    ours, peer = our_parser(scratch), FeatureChartParser(FeatureGrammar.fromstring(["% start S", *rules]))
    ours.morphology.analyse(inner[0])  # loads the transducers, which are no part of the chart parser
    our_seconds = peer_seconds = 0.0
    for words in sentences:
        started = time.process_time()
        result = ours.parse(" ".join(words), prune=False)
        between = time.process_time()
        chart = peer.chart_parse(words)
        our_seconds += between - started
        peer_seconds += time.process_time() - between
        if len(words) <= LONGEST_COUNTED and result.count != len(list(chart.parses(peer.grammar().start()))):
            sys.exit(f"The parsers disagree on: {' '.join(words)}")
    gain, name = peer_seconds / our_seconds, f"the chart parser, {len(sentences)} sentences"
    yield Row(
        name, f"{our_seconds:.3f} s", f"NLTK: {peer_seconds:.1f} s", f"{gain:.0f} times as fast", "50", gain >= 50
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(report(rows(Path(folder))))

"""What segments and readings add to the tagger, and what the tagger adds to the parser.

    python benchmarks/tagger.py TRAIN.conllu TEST.conllu... [--only tags|trees] [--weights 0.1 0.3]

Tags are scored on the treebank's written tokens. Trees are parsed from raw text and scored as `pattarai evaluate` does.
"""

import argparse
from itertools import product
from pathlib import Path

from pattarai.core.formats.treebank import read_treebank
from pattarai.morphology import default_segmenter
from pattarai.morphology.learned.tagger.features import TokenFeatures
from pattarai.morphology.learned.tagger.training import train_tagger
from pattarai.morphology.learned.tagger.treebanks import read_tagged, tag_scores
from pattarai.parser import Parser
from pattarai.testsuites.measures.evaluation import evaluate
from pattarai.workbench.learned import weigh_lattice

MEASURES = ["upos", "lemma", "uas", "las", "subject", "complete"]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def tags(parser: Parser, training: Path, tests: list[Path]) -> None:
    morphology, sentences = parser.morphology, read_tagged(training)
    heading("features", *(f"{path.stem}: UPOS / without punctuation" for path in tests))
    for transducer, segmenter in product([False, True], [None, default_segmenter(morphology)]):
        tagger = train_tagger(TokenFeatures(morphology, segmenter, transducer), sentences)
        scores = (tag_scores(tagger, read_tagged(path)) for path in tests)
        name = "spelling" + " + segments" * bool(segmenter) + " + transducer" * transducer
        row(name, *(f"{found.accuracy:.1f} / {found.without_punctuation:.1f}" for found in scores))


def trees(parser: Parser, training: Path, tests: list[Path], weights: list[float]) -> None:
    features = TokenFeatures(parser.morphology, default_segmenter(parser.morphology), True)
    tagger = train_tagger(features, read_tagged(training))
    heading("treebank", "parser_weight", *MEASURES)
    for path, weight in product(tests, [0, *weights]):
        parser.reweigh = None
        if weight:
            weigh_lattice(parser, tagger, weight)
        scores = evaluate(parser, read_treebank(path)).scores
        row(path.stem, weight, *(scores.get(name, "") for name in MEASURES))


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("training", type=Path)
    options.add_argument("tests", type=Path, nargs="+")
    options.add_argument("--only", choices=["tags", "trees"])
    options.add_argument("--weights", type=float, nargs="+", default=[0.1, 0.3, 1.0])
    arguments, parser = options.parse_args(), Parser.load()
    if arguments.only != "trees":
        tags(parser, arguments.training, arguments.tests)
    if arguments.only != "tags":
        trees(parser, arguments.training, arguments.tests, arguments.weights)


if __name__ == "__main__":
    main()

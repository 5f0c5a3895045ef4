"""What training gains, and what it costs: the scores and the speed of the plain, the trained and the encoder's ranking.

The scores are on TEST, and the speed is that of parsing its text. Times are processor seconds.
"""

import argparse
import json
import os
import tempfile
from pathlib import Path

from timing import PATTARAI, measure

from pattarai.core.formats.treebank import read_treebank
from pattarai.workbench import Workspace

COLUMNS = ["ranking", "UAS", "LAS", "subject", "official LAS", "MLAS", "training", "first sentence", "words/s"]


def row(root: Path, test: Path, training: list[str | Path]) -> list[str]:
    trained = f"{measure([*PATTARAI, 'train', *training, '-w', root]).cpu_seconds:.0f} s" if training else ""
    report, text = root / "report.json", root / "text.txt"
    measure([*PATTARAI, "evaluate", test, "--conll18", "-o", report, "-w", root])
    found = json.loads(report.read_text("utf-8"))
    scores = [
        *(found["scores"][name] for name in ("uas", "las", "subject")),
        *map(found["conll18"].get, ("LAS", "MLAS")),
    ]
    sentences, seconds = [sentence.text for sentence in read_treebank(test)], []
    for chosen in (sentences[:1], sentences):
        text.write_text("\n".join(chosen), "utf-8")
        seconds.append(
            measure([*PATTARAI, "parse", "--lines", "--format", "conllu", "-w", root], given=text).cpu_seconds
        )
    parsing = seconds[1] - seconds[0]
    speed = f"{found['words'] / parsing:,.0f}" if parsing > 1 else "too little text"
    return [*(f"{score:.1f}" for score in scores), trained, f"{seconds[0]:.1f} s", speed]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("training", type=Path, help="a treebank or a suite to train on")
    options.add_argument("test", type=Path, help="a treebank to score on")
    options.add_argument("--encoder", metavar="NAME", help="also train with this model")
    arguments = options.parse_args()
    os.environ["OMP_NUM_THREADS"] = "1"  # Idle threads would spin, and count as processor time.
    trainings = {"the grammar's weights": [], "train": [arguments.training]}
    if arguments.encoder:
        trainings["train --encoder"] = [arguments.training, "--encoder", arguments.encoder]
    print("|", " | ".join(COLUMNS), "|\n" + "| --- " * len(COLUMNS) + "|")
    with tempfile.TemporaryDirectory() as folder:
        Workspace.create(folder).parser()
        for name, training in trainings.items():
            print("|", " | ".join([name, *row(Path(folder), arguments.test, training)]), "|", flush=True)


if __name__ == "__main__":
    main()

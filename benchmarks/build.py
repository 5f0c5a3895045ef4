"""How long the edit loop takes: a full build, a new word, a changed rule, and a command's start-up.

Each step is the real command, in a new workspace with an empty cache. The peer is the `foma` program compiling
the same lemmas as a bare lexc list, with no morphology. The exit status is 1 if a target is missed.

    python benchmarks/build.py
"""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from timing import PATTARAI, Cost, measure, typical

from pattarai.morphology import Morphology, lemma_paradigms
from pattarai.morphology.compiler.foma.lexc import stem_lexc
from pattarai.workbench import Workspace

REPEATS = 5
MOST_MEGABYTES = 2000


def checked(*commands: Sequence[str], expected: str = "") -> Cost:
    """Run the commands in turn. The last one's output must hold `expected`, and no guess."""
    cost, output = measure(*commands, written=Path("output.txt")), Path("output.txt").read_text("utf-8", "replace")
    if expected not in output or "(guess)" in output:
        sys.exit(f"Expected {expected} from the lexicon, but got:\n{output}")
    return cost


def new_word(morphology: Morphology, prefix: str) -> Cost:
    """Add a noun made of a known one with `prefix` before it, and analyse an inflected form of it."""
    known = next(entry for _, entry in morphology.entries(own_only=True) if morphology.is_a(entry, "NOUN"))
    form = lemma_paradigms(morphology, known.lemma, pos=known.word_class)[0].forms[1].text
    add = ["lexicon", "add", prefix + known.lemma, "--like", known.lemma, "--class", known.word_class]
    return checked([*PATTARAI, *add], [*PATTARAI, "analyse", prefix + form], expected=f"{prefix}{known.lemma}|")


def edited(path: Path, addition: str, word: str) -> Cost:
    with path.open("a", encoding="utf-8") as file:
        file.write(addition)
    return checked([*PATTARAI, "analyse", word])


def peer(morphology: Morphology) -> Cost | None:
    if not shutil.which("foma"):
        return None
    Path("stems.lexc").write_text(stem_lexc(([*e.stem], [*e.stem]) for _, e in morphology.entries()), "utf-8")
    return checked(["foma", "-e", "read lexc stems.lexc", "-s"], expected="states")


def run(root: Path) -> bool:
    os.environ["PATTARAI_CACHE"] = str(root / "cache")
    workspace = Workspace.create(root / "workspace")
    os.chdir(root / "workspace")
    steps: list[tuple[str, Cost, float | None]] = [("full build", checked([*PATTARAI, "build"]), 60)]
    morphology, folder = workspace.morphology(), workspace.folder("morphology")
    own = sorted((entry for _, entry in morphology.entries(own_only=True)), key=lambda entry: entry.weight)
    pronoun, verb = (next(entry for entry in own if morphology.is_a(entry, kind)) for kind in ("PRON", "VERB"))
    word, letter = lemma_paradigms(morphology, verb.lemma)[0].forms[0].text, morphology.model.script.consonants[-1]
    for name, arguments in (("analyse", word), ("parse", f"{pronoun.lemma} {word}")):
        costs = [checked([*PATTARAI, name, arguments]) for _ in range(REPEATS)]
        steps.append((f"start-up and {name}", typical(costs), 0.4))
    costs = [new_word(morphology, letter * length) for length in range(2, 2 + REPEATS)]
    steps.append(("lexicon add, then analyse", typical(costs), 2))
    assert verb.place
    steps.append(
        (
            "edit the core lexicon, then analyse",
            edited(folder / verb.place.file, f"{letter * 9}\t{verb.word_class}\n", word),
            None,
        )
    )
    rule = f"regex {{{letter * 3}}} -> {{{letter}}} ;\n"
    steps.append(("edit a spelling rule, then analyse", edited(folder / "spelling/last.foma", rule, word), 2))
    rules = f"classes={verb.word_class}\nwith-new-morph=root+new-morph\n"
    (folder / "rules/last.rules").write_text(rules, "utf-8")
    morph = json.dumps({"new-morph": {"label": "+new", "marker": letter * 2 + morphology.model.script.virama}})
    steps.append(("add a morph, then analyse", edited(folder / "morphs/last.json", morph, word), 2))
    baseline = peer(morphology)
    if baseline:
        steps.append(("peer: foma on the bare stems", baseline, None))
    print(f"{'':38}{'seconds':>8}{'CPU':>8}{'of peer':>9}{'MB':>7}  target")
    met = True
    for name, cost, limit in steps:
        within = limit is None or (cost.seconds < limit and cost.megabytes < MOST_MEGABYTES)
        ratio = f"{cost.cpu_seconds / baseline.cpu_seconds:.2f}" if baseline else "-"
        target = f"{limit} s: {'met' if within else 'MISSED'}" if limit else ""
        print(f"{name:38}{cost.seconds:8.2f}{cost.cpu_seconds:8.2f}{ratio:>9}{cost.megabytes:7.0f}  {target}".rstrip())
        met = met and within
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if run(Path(scratch)) else 1)

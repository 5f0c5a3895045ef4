"""Damage sound files at random, and report any that a reader answers with a crash, a hang or a control character.

    .venv/bin/python scripts/fuzz.py TARGET [--seconds 120] [--seed 0]

A reader may accept a file or raise `PattaraiError`. Anything else is a finding, and its input is kept.
"""

import argparse
import faulthandler
import os
import random
import re
import shutil
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path

from pattarai.core import PattaraiError
from pattarai.core.errors import printable
from pattarai.core.formats.treebank import read_treebank
from pattarai.grammar.loading import load_grammar
from pattarai.morphology import Morphology
from pattarai.parser import Parser
from pattarai.testsuites.exchange.spreadsheets import item_rows
from pattarai.testsuites.locating import items_in

ROOT = Path(__file__).parent.parent
TINY = ROOT / "tests" / "morphology" / "tiny"
SAMPLES = ROOT / "tests" / "core" / "samples"
HANG_SECONDS = 20
PIECES = re.compile(r"\w+|\s+|.", re.DOTALL)
ODDITIES = [
    *"()[]{}<>|&~*+?^$%@#:;,.=!\"'\\/-_0 \t\n\x1b\u200d\u0bcd\u00b2",
    *[
        "",
        "-1",
        "1e999",
        "nan",
        "9" * 5000,
        "(" * 3000,
        "[" * 3000,
        "a" * 3000,
        "null",
        "[]",
        "{}",
        "\\u0000",
        "\\ud800",
    ],
]
FILES = {
    "rules": ["morphology/rules/*"],
    "morphs": ["morphology/morphs/*"],
    "spelling": ["morphology/spelling/*"],
    "tables": ["morphology/*.tsv", "morphology/lexicon/*"],
    "settings": ["morphology/morphology.toml", "morphology/script.toml"],
    "syntax": ["samples/*.grammar"],
    "suites": ["samples/suite.*", "samples/*.conllu"],
    "generate": ["samples/requests.txt"],
}


def damaged(text: str, chance: random.Random) -> str:
    pieces = PIECES.findall(text)
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, length = chance.randrange(len(pieces) or 1), chance.choice([0, 1, 1, 1, 3, 12])
        other = chance.randrange(len(pieces) or 1)
        choices = [[], [chance.choice(ODDITIES)], pieces[other : other + max(length, 1)], pieces[at : at + length] * 40]
        pieces[at : at + length] = chance.choices(choices, [2, 4, 4, 1])[0]
    return "".join(pieces)


@cache
def tiny() -> Morphology:
    return Morphology.load(TINY)


def words() -> list[str]:
    return (SAMPLES / "words.txt").read_text("utf-8").split()


def use_morphology(folder: Path, _: Path) -> object:
    morphology = Morphology.load(folder / "morphology")
    return [morphology.generate(reading.analysis) for word in words() for reading in morphology.analyse(word)[:2]]


def use_grammar(folder: Path, _: Path) -> object:
    parser = Parser(tiny(), load_grammar(folder / "samples"), folder / "samples")
    return parser.warnings, parser.parse(" ".join(words()), seconds=2).to_json(3)


def use_suite(_: Path, path: Path) -> object:
    return item_rows(items_in(path)), list(read_treebank(path)) if path.suffix == ".conllu" else None


def use_generator(_: Path, path: Path) -> object:
    for request in path.read_text("utf-8").splitlines():
        try:
            tiny().generate(request)
        except PattaraiError:
            continue
    return None


USES: dict[str, Callable[[Path, Path], object]] = {
    "syntax": use_grammar,
    "suites": use_suite,
    "generate": use_generator,
}


def finding(target: str, folder: Path, path: Path) -> str | None:
    signal.alarm(HANG_SECONDS)
    faulthandler.dump_traceback_later(3 * HANG_SECONDS, exit=True)  # inside foma, the alarm is not heard
    try:
        USES.get(target, use_morphology)(folder, path)
    except PattaraiError as error:
        return None if str(error) == printable(str(error)) else "a control character in a message"
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-2 if isinstance(error, Hang) else -1]
        return f"{type(error).__name__} at {frame.filename}:{frame.lineno}"
    finally:
        signal.alarm(0)
        faulthandler.cancel_dump_traceback_later()
    return None


class Hang(Exception):
    pass


def give_up(*_: object) -> None:
    raise Hang


def fuzz(target: str, seconds: float, seed: int, folder: Path) -> int:
    shutil.copytree(TINY, folder / "morphology")
    shutil.copytree(SAMPLES, folder / "samples")
    paths = sorted(path for pattern in FILES[target] for path in folder.glob(pattern))
    chance, end, tries = random.Random(seed), time.monotonic() + seconds, 0
    found: set[str] = set()
    while time.monotonic() < end:
        path, tries = chance.choice(paths), tries + 1
        sound = path.read_text("utf-8")
        path.write_text(damaged(sound, chance), "utf-8")
        if (fault := finding(target, folder, path)) and fault not in found:
            found.add(fault)
            print(f"{fault}\n  {shutil.copy(path, tempfile.mkdtemp(prefix='finding-'))}", flush=True)
        path.write_text(sound, "utf-8")
    print(f"{target}: {tries:,} files, {len(found)} findings")
    return len(found)


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("target", choices=FILES)
    options.add_argument("--seconds", type=float, default=120)
    options.add_argument("--seed", type=int, default=0)
    arguments = options.parse_args()
    signal.signal(signal.SIGALRM, give_up)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["PATTARAI_CACHE"] = str(Path(scratch, "cache"))
        sys.exit(bool(fuzz(arguments.target, arguments.seconds, arguments.seed, Path(scratch))))

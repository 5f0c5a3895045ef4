"""Seeded one-letter errors in frequent words: how often is the right word among the first three suggestions?

    python benchmarks/spelling.py [--errors 1200] [--top 5000] [--seed 1] [--text FILE]

Needs wordfreq. aspell with its Tamil dictionary (aspell-ta) takes the same test if it is installed.
No word is left out for being unknown to either checker, and an error that goes unflagged is a miss.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from wordfreq import top_n_list

from pattarai.core.files import read_lines
from pattarai.morphology import Morphology, Speller
from pattarai.morphology.text.script import Script

KINDS = ["confusion", "vowel", "replaced", "dropped", "inserted", "swapped"]
# The test's own idea of Tamil's confusions, so that editing the speller's does not change the test.
CONFUSED = ["\u0bb2\u0bb3\u0bb4", "\u0ba8\u0ba9\u0ba3", "\u0bb0\u0bb1"]
CONFUSED += ["\u0b85\u0b86", "\u0b87\u0b88", "\u0b89\u0b8a", "\u0b8e\u0b8f", "\u0b92\u0b93"]
Verdicts = list[list[str] | None]  # for each word its suggestions, or None if it passed


class Error(NamedTuple):
    kind: str
    wrong: str
    right: str


def spoil(word: str, kind: str, script: Script, pool: list[str], chance: random.Random) -> str:
    """The word with one error; `pool` has letters in proportion to their use."""
    if kind == "confusion":
        sounds = script.to_sounds(word)
        places = [(at, group) for at, sound in enumerate(sounds) for group in CONFUSED if sound in group]
        if not places:
            return word
        at, group = chance.choice(places)
        return script.from_sounds(sounds[:at] + chance.choice(group.replace(sounds[at], "")) + sounds[at + 1 :])
    letters = script.letters(word)
    at = chance.randrange(len(letters))
    if kind == "vowel" and letters[at][0] in script.consonants:
        letters[at] = letters[at][0] + chance.choice([*script.vowels.values(), script.virama])
    elif kind == "replaced":
        letters[at] = chance.choice(pool)
    elif kind == "dropped":
        del letters[at]
    elif kind == "inserted":
        letters.insert(chance.randrange(len(letters) + 1), chance.choice(pool))
    elif kind == "swapped":
        letters[at : at + 2] = reversed(letters[at : at + 2])
    return "".join(letters)


def seeded_errors(script: Script, count: int, top: int, seed: int) -> Iterator[Error]:
    """Equally many of each kind. One that makes another word of the whole frequency list is drawn again."""
    real = top_n_list("ta", 10**6)
    words = [word for word in real[:top] if script.is_native(word) and len(script.letters(word)) >= 3]
    pool = [letter for word in words for letter in script.letters(word)]
    taken, chance = set(real), random.Random(seed)
    for number in range(count):
        kind, wrong = KINDS[number % len(KINDS)], words[0]
        while wrong in taken:
            wrong = spoil(right := chance.choice(words), kind, script, pool, chance)
        yield Error(kind, wrong, right)


def by_pattarai(words: list[str]) -> Verdicts:
    """What `spell` reports by default, so an error that is taken for a name is a miss."""
    verdicts = map(Speller(Morphology.load()).judge, words)
    return [verdict.suggestions if verdict and verdict.certainty != "name" else None for verdict in verdicts]


def by_aspell(words: list[str]) -> Verdicts:
    command = ["aspell", "-a", "--lang=ta", "--encoding=utf-8"]
    text = "".join(f"^{word}\n" for word in words)
    lines = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout.split("\n")
    verdicts: Verdicts = [None]
    for line in lines[1:]:  # after the banner, a blank line ends each word's answer
        if not line:
            verdicts.append(None)
        elif line[0] in "&#":
            verdicts[-1] = line.partition(": ")[2].split(", ")
    return verdicts[: len(words)]


def has_aspell() -> bool:
    return bool(shutil.which("aspell")) and "ta" in subprocess.check_output(["aspell", "dicts"], text=True).split()


def share(hits: list[bool]) -> str:
    return f"{sum(hits) / max(len(hits), 1):.1%}"


def measure(check: Callable[[list[str]], Verdicts], errors: list[Error], text: list[str]) -> dict[str, str]:
    before = sum(os.times()[:4])
    verdicts = check([error.wrong for error in errors])
    seconds = sum(os.times()[:4]) - before
    pairs = list(zip(errors, verdicts, strict=True))
    figures = {
        "errors flagged": share([found is not None for found in verdicts]),
        "right word first": share([error.right in (found or [])[:1] for error, found in pairs]),
        "right word in the first three": share([error.right in (found or [])[:3] for error, found in pairs]),
    }
    for kind in KINDS:
        figures[f"  {kind}"] = share([error.right in (found or [])[:3] for error, found in pairs if error.kind == kind])
    figures["unspoilt words flagged"] = share([found is not None for found in check([e.right for e in errors])])
    if text:
        figures[f"the text's {len(text):,} words flagged"] = share([found is not None for found in check(text)])
    return figures | {"CPU ms for each error": f"{1000 * seconds / len(errors):.1f}"}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("--errors", type=int, default=1200)
    options.add_argument("--top", type=int, default=5000, help="draw from this many of the most frequent words")
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("--text", type=Path, help="right text, plain or CoNLL-U, in which to count false alarms")
    arguments = options.parse_args()
    morphology = Morphology.load()
    script = morphology.model.script
    errors = list(seeded_errors(script, arguments.errors, arguments.top, arguments.seed))
    lines = list(read_lines(arguments.text)) if arguments.text else []
    lines = [line for line in lines if line.startswith("# text =")] or lines
    text = [token.form for line in lines for token in morphology.tokeniser.tokens(line) if script.is_native(token.form)]
    columns = {"pattarai": measure(by_pattarai, errors, text)}
    if has_aspell():
        columns["aspell"] = measure(by_aspell, errors, text)
    else:
        print("aspell with aspell-ta is not installed, so it is left out", file=sys.stderr)
    print(" " * 34 + "".join(f"{name:>10}" for name in columns))
    for row in columns["pattarai"]:
        print(f"{row:34}" + "".join(f"{column[row]:>10}" for column in columns.values()))


if __name__ == "__main__":
    main()

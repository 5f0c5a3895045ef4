"""Sound text, damaged by rule: how many of the damaged words are mended, and how many sound words are changed?

    python benchmarks/repairs.py FILE [--lines 1000]

FILE is edited Tamil with a sentence on each line.
"""

import argparse
import re
import unicodedata
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from pattarai.core.files import read_lines
from pattarai.morphology import Morphology

DIGITS = {"க": "௧", "உ": "௨", "எ": "௭", "அ": "௮"}
# Each is given a word with its two-part vowel signs taken apart.
DAMAGE: dict[str, Callable[[str], str]] = {
    "none": lambda word: word,
    "visual order": lambda word: re.sub("(க்ஷ|[க-ஹ])([ெேை])", r"\2\1", word),
    "ா for ர": lambda word: re.sub("ர(?=[்ிீ])", "ா", word),
    "ஂ for the pulli": lambda word: word.replace("்", "\u0b82"),
    "swapped signs": lambda word: re.sub("([ெே])ா", r"ா\1", word),
    "digits for letters": lambda word: re.sub("[கஉஎஅ]", lambda letter: DIGITS[letter[0]], word, count=1),
}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("text", type=Path)
    options.add_argument("--lines", type=int, default=1000)
    arguments = options.parse_args()
    morphology = Morphology.load()
    script = morphology.model.script
    lines = [
        re.findall("[\u0b83-\u0bcd]+", script.normalise(line))
        for line in islice(read_lines(arguments.text), arguments.lines)
    ]
    print(f"{sum(map(len, lines)):,} words\n{'damage':20} damaged  mended  sound words changed")
    for name, damage in DAMAGE.items():
        damaged = mended = changed = 0
        for words in lines:
            given = [script.normalise(damage(unicodedata.normalize("NFD", word))) for word in words]
            for word, written, token in zip(words, given, morphology.tokeniser.given(given).tokens, strict=True):
                damaged += written != word
                mended += written != word and token.form == word
                changed += written == word and token.form != word
        print(f"{name:20} {damaged:7,}  {mended / max(damaged, 1):6.1%}  {changed}")


if __name__ == "__main__":
    main()

"""Frequent words, romanised in several everyday habits: how often does the right word come first?

    python benchmarks/typing_habits.py [--top 5000] [--every 5] [--skip 0] [--misses] [--text FILE]

Needs wordfreq. No word is left out for being unknown. The habits are rules, and not the typing of real people.
With --text, the short sentences of a file are romanised too, to show what the parse adds.
"""

import argparse
import random
import re
import time
from pathlib import Path

from wordfreq import top_n_list

from pattarai.core.files import read_lines
from pattarai.morphology import Transliteration
from pattarai.morphology.text.script import Script
from pattarai.parser import Parser
from pattarai.parser.typed import as_parsed


def table(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split())


# Sounds are written as in Script.to_sounds, where a consonant has no vowel of its own. Longer keys are tried first.
PLAIN = table(
    "அ:a ஆ:aa இ:i ஈ:ee உ:u ஊ:oo எ:e ஏ:e ஐ:ai ஒ:o ஓ:o ஔ:au ஃ:h க:k ங:ng ச:s ஞ:nj ட:d ண:n த:th ந:n ப:p ம:m ய:y ர:r "
    "ல:l வ:v ழ:zh ள:l ற:r ன:n ஜ:j ஶ:sh ஷ:sh ஸ:s ஹ:h ஙக:ng ஞச:nj டட:tt சச:ch தத:th றற:tr னற:ndr டச:tch டக:tk ஃப:f"
)
HABITS = {
    "long vowels doubled": PLAIN,
    "no vowel length": PLAIN | table("ஆ:a ஈ:i ஊ:u ழ:l னற:nr"),
    "as it sounds": PLAIN | table("ஏ:ae நத:ndh மப:mb ணட:nd ஔ:ow றற:ttr"),
    "letter by letter": PLAIN | table("ஈ:ii ஊ:uu ஏ:ee ஓ:oo ச:ch ட:t ஙக:ngk தத:thth சச:chch றற:rr னற:nr ழ:z ஞச:nch"),
    "with capitals": PLAIN | table("ஏ:E ஓ:O ண:N ள:L ற:R தத:tth"),
}
BETWEEN_VOWELS = {"as it sounds": table("க:g த:dh ப:b")}
MIXED = "mixed within a word"


def romanised(word: str, script: Script, habit: str, chance: random.Random) -> str:
    sounds, typed, position = script.to_sounds(word), "", 0
    while position < len(sounds):
        name = chance.choice(list(HABITS)[:3]) if habit == MIXED else habit
        piece = sounds[position : position + 2] if sounds[position : position + 2] in HABITS[name] else sounds[position]
        around = sounds[position - 1 : position] + sounds[position + 1 : position + 2] if position else ""
        is_between = len(around) == 2 and all(sound in script.vowels for sound in around)
        typed += (is_between and BETWEEN_VOWELS.get(name, {}).get(piece)) or HABITS[name].get(piece, "")
        position += len(piece)
    return typed


def measure_words(parser: Parser, words: list[str], shows_misses: bool) -> None:
    everyday, script = parser.morphology.everyday, parser.morphology.model.script
    assert everyday
    print(f"{len(words):,} words\n{'habit':22} first  offered  ms a word")
    for habit in [*HABITS, MIXED]:
        chance, began = random.Random(1), time.process_time()
        typed = [romanised(word, script, habit, chance) for word in words]
        offers = [everyday.offers(latin) for latin in typed]
        first = sum(found[:1] == [word] for word, found in zip(words, offers, strict=True)) / len(words)
        among = sum(word in found for word, found in zip(words, offers, strict=True)) / len(words)
        print(f"{habit:22} {first:5.1%}  {among:6.1%}  {1000 * (time.process_time() - began) / len(words):6.1f}")
        for word, latin, found in zip(words, typed, offers, strict=True) if shows_misses else ():
            if found[:1] != [word]:
                print("   ", latin, word, *found[:2])


def measure_sentences(parser: Parser, sentences: list[list[str]]) -> None:
    scripts, script = Transliteration(parser.morphology), parser.morphology.model.script
    size = sum(map(len, sentences))
    print(f"\n{len(sentences):,} sentences, {size:,} words\n{'habit':22} alone  with the parse")
    for habit in list(HABITS)[:2]:
        alone = parsed = 0
        for words in sentences:
            typed = scripts.interpret(" ".join(romanised(word, script, habit, random.Random(1)) for word in words))
            alone += sum(map(str.__eq__, words, typed.text.split()))
            parsed += sum(map(str.__eq__, words, as_parsed(parser, typed).text.split()))
        print(f"{habit:22} {alone / size:5.1%}  {parsed / size:5.1%}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("--top", type=int, default=5000, help="how many of the most frequent words to draw from")
    options.add_argument("--every", type=int, default=5, help="take every Nth of them")
    options.add_argument("--skip", type=int, default=0, help="beginning after this many")
    options.add_argument("--misses", action="store_true", help="list the words that do not come first")
    options.add_argument("--text", type=Path, help="a file with a sentence on each line")
    arguments = options.parse_args()
    parser = Parser.load()
    script = parser.morphology.model.script
    frequent = [word for word in top_n_list("ta", 2 * arguments.top) if script.is_native(word)][: arguments.top]
    if words := frequent[arguments.skip :: arguments.every]:
        measure_words(parser, words, arguments.misses)
    if arguments.text:
        lines = (re.findall(r"[^\s.,?!]+", script.normalise(line)) for line in read_lines(arguments.text))
        measure_sentences(
            parser, [words for words in lines if 1 < len(words) <= 10 and all(map(script.is_native, words))]
        )


if __name__ == "__main__":
    main()

"""The two outer sides of an exported transducer: codes as the text of analyses, and sounds as letters."""

import re
from collections.abc import Iterable

from ..compiler.foma_symbols import any_of, code, lexc_escaped, quoted
from ..model import Model, Morph, Rule
from ..reading import Inflection, inflect
from ..text.script import HIATUS, Script

_SYMBOL = re.compile(r"\|\+[^|=]+|.")


def step_codes(step: Morph | Rule) -> list[str]:
    """A rule is known by its labels alone, so that rules which differ in nothing else share a path."""
    if isinstance(step, Morph):
        return [code(step.name)]
    return [code("rule+" + "+".join(step.labels))] if step.labels else []


class Names:
    """What each code stands for: a morph, a rule, or a kind of stem, which is a class with an entry's labels."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._tested = {name for m in model.morphs if m.join for name in m.join.labels + m.join.without}
        self._kinds: dict[tuple[str, ...], str] = {}
        steps: list[Morph | Rule] = [*model.morphs, *model.rules]
        self._steps = {symbol: inflect(model, [], (step,)) for step in steps for symbol in step_codes(step)}
        self.stems: dict[str, Inflection] = {}

    def kind(self, word_class: str, labels: Iterable[str]) -> str:
        """The code for stems of this class with these labels, of which only those that are shown or tested count."""
        model = self._model
        own = [name for name in labels if not model.label(name).hidden or name in self._tested]
        key = (word_class, *own)
        if key not in self._kinds:
            self._kinds[key] = symbol = code(f"kind+{len(self._kinds)}")
            self.stems[symbol] = inflect(model, [*model.classes[word_class].labels, *own], ())
        return self._kinds[key]

    def having(self, labels: Iterable[str]) -> str:
        """A regex for the strings of codes that carry any of these labels."""
        wanted, meanings = set(labels), self.stems | self._steps
        return "$" + any_of(symbol for symbol, meaning in meanings.items() if wanted.intersection(meaning.labels))

    def lexc(self) -> str:
        """Codes below, what an analysis shows for them above. Some labels are not shown after the first root."""
        script = self._model.script
        multichar: set[str] = set()

        def line(text: str, symbol: str, onward: str) -> str:
            multichar.update(name for name in [symbol, *_SYMBOL.findall(text)] if len(name) > 1)
            return f"{lexc_escaped(script.to_sounds(text)) or '0'}:{lexc_escaped(symbol)} {onward} ;"

        lexicons = {
            name: [f"{lexc_escaped(symbol)} {name} ;" for symbol in sorted(script.alphabet)]
            for name in ("Root", "NextRoot")
        } | {"First": ["# ;"], "Later": ["# ;"]}
        for symbol, stem in self.stems.items():
            lexicons["Root"].append(line(stem.text, symbol, "First"))
            lexicons["NextRoot"].append(line(stem.later_text, symbol, "Later"))
        for symbol, step in self._steps.items():
            morph = step.last_morph
            for name, text in (("First", step.text), ("Later", step.later_text)):
                if morph and morph.join:
                    lexicons[name].append(line(text + "=", symbol, "NextRoot"))
                else:
                    lexicons[name].append(line(text, symbol, "Later" if morph and morph.continues else name))
        if self._model.prefixed_starts:
            # A transducer cannot hold prefixes back until the stem has passed, so their labels come before it.
            for symbol, step in self._steps.items():
                morph = step.last_morph
                if not morph or morph.is_prefix or not morph.underlying:
                    for name, text in (("Root", step.text), ("NextRoot", step.later_text)):
                        lexicons[name].append(line(text and f"{text[1:]}|", symbol, name))
        body = (text for name, lines in lexicons.items() for text in [f"LEXICON {name}", *lines])
        return "\n".join(["Multichar_Symbols", *map(lexc_escaped, sorted(multichar)), *body, ""])


def letters_regex(script: Script) -> str:
    """`Script.from_sounds` as a transducer."""
    if not script.virama:
        return "?*"
    consonant, vowel = any_of(script.consonants), any_of(script.vowels)
    signs = " | ".join(f"{quoted(letter)}:{quoted(sign) if sign else '0'}" for letter, sign in script.vowels.items())
    syllable = f"{consonant} [{signs} | {quoted(HIATUS)}:{quoted(script.virama)}]"
    other = f"[? - {consonant}]"
    # A consonant takes the virama unless a vowel follows, which the sounds of the next piece then may not begin with.
    dead = f"[{consonant} 0:{quoted(script.virama)}]"
    after_dead = f"[{syllable} | [{other} - {vowel} - {quoted(HIATUS)}]]"
    return f"[{syllable} | {other} | {dead}+ {after_dead}]* {dead}*"

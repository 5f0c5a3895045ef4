"""What the tokeniser asks of the lexicon and of tools/sentences.toml, where the characters alone do not decide."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..reading import Reading
from .script import Script


@dataclass(frozen=True)
class Cues:
    script: Script
    analyse: Callable[[str], Sequence[Reading]]
    before_names: frozenset[str] = frozenset()
    before_numbers: frozenset[str] = frozenset()
    list_labels: frozenset[str] = frozenset()
    quotatives: frozenset[str] = frozenset()

    def is_quotative(self, word: str) -> bool:
        return bool(self.quotatives) and any(reading.lemma in self.quotatives for reading in self.analyse(word)[:1])

    def may_be_name(self, word: str) -> bool:
        """Whether the word is unknown, or one of its likeliest readings is a proper noun."""
        readings = self.analyse(word)
        if not readings or readings[0].guessed or not self.script.is_native(word):
            return not word[0].isdigit()
        return any(reading.upos == "PROPN" and reading.weight <= readings[0].weight + 1 for reading in readings)

    def may_be_noun(self, word: str) -> bool:
        return any(reading.upos == "NOUN" for reading in self.analyse(word)[:1])

    def is_finite(self, word: str) -> bool:
        return any(reading.features.get("VerbForm") == "Fin" for reading in self.analyse(word)[:1])

    def is_verb_after_object(self, previous: str, word: str) -> bool:
        is_object = any(reading.features.get("Case") in ("Acc", "Dat") for reading in self.analyse(previous)[:1])
        return is_object and any(reading.upos == "VERB" for reading in self.analyse(word))

    def with_ending(self, word: str, ending: str) -> str | None:
        """The one word that a quoted word makes with what follows its quotation mark; None if that is a word itself."""
        script = self.script
        if not script.is_native(ending):
            return None
        fused = script.from_sounds(script.to_sounds(word) + script.to_sounds(ending))
        lemmas = {word, *(reading.lemma for reading in self.analyse(word))}
        spellings = [fused, word + ending, f"{word}-{ending}"] if script.is_native(word) else [f"{word}-{ending}"]
        for spelling in spellings:
            if any(r.lemma in lemmas and not r.guessed and len(r.members) == 1 for r in self.analyse(spelling)[:1]):
                break
        else:
            spelling = spellings[0]
        alone = self.analyse(ending)
        is_word = bool(alone) and not alone[0].guessed and len(script.letters(ending)) > 2
        return None if is_word else spelling

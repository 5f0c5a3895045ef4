"""Whether a word is right, misspelt, merely unknown or likely a name, and what was meant if it is misspelt."""

import math
from functools import lru_cache
from typing import NamedTuple

from ...morphology import Morphology
from .misspellings import Slips
from .repetition import repeated_halves
from .suggestions import Suggester, Suggestion, is_misspelling

_MOST_SUGGESTIONS = 5
_REMEMBERED_WORDS = 50_000
_NAME = "likely a name or a loan"


class Verdict(NamedTuple):
    """`certainty` is "sure" or "likely" for a misspelt word, "unknown" or "name" for one that may well be right."""

    certainty: str
    suggestions: list[str]
    reason: str


class Speller:
    """A word is right if the lexicon analyses it, unless only far-fetchedly and a likely word is one slip away."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._script = morphology, morphology.model.script
        self._slips = Slips(morphology.tool_file("spell.toml"), morphology.model)
        self._suggester = Suggester(morphology, self._slips)
        self._is_right = lru_cache(_REMEMBERED_WORDS)(self._passes)
        self.evidence = self._slips.evidence

    def is_right(self, word: str) -> bool:
        """A word that the lexicon lacks is not right. Words with digits, dots or foreign letters are not judged."""
        return self._is_right(self._script.normalise(word))

    def suggest(self, word: str, most: int = _MOST_SUGGESTIONS) -> list[str]:
        """Other words that may have been meant, likeliest first, however far-fetched they are."""
        return _spellings(self._suggester.ranked(self._script.normalise(word)), most)

    def judge(self, word: str, evidence: float = 0.0) -> Verdict | None:
        """What is the matter with the word, if anything. `evidence` is what its context says for it being a name."""
        word = self._script.normalise(word)
        if self._is_right(word):
            return None
        if self._suggester.is_damaged(word):
            return Verdict("sure", self.suggest(word, 1), "mistyped letter")
        readings = self._morphology.analyse(word, guess=False)
        if readings and is_misspelling(readings[0]):
            return Verdict("sure", self.suggest(word, 1), "common misspelling")
        if readings:
            return self._of_unlikely_word(word, evidence)
        return self._of_unknown_word(word, evidence)

    def foreignness(self, word: str, unlike: str = "") -> float:
        """What the shape of a word says for it being a name or a loan. Shapes that `unlike` has too say nothing."""
        shapes = self._slips.foreign_shapes(self._with_lemma(word)) - self._slips.foreign_shapes(
            self._with_lemma(unlike)
        )
        is_proper = any(reading.guessed and reading.upos == "PROPN" for reading in self._morphology.analyse(word)[:1])
        return sum(shape.weight for shape in shapes) + self.evidence.guessed * is_proper

    def _with_lemma(self, word: str) -> list[str]:
        return [word, *(reading.lemma for reading in self._morphology.analyse(word)[:1])]

    def _of_unlikely_word(self, word: str, evidence: float) -> Verdict:
        rivals = self._rivals(word)
        if evidence and not self._is_confusion(rivals[0]):
            return Verdict("name", [], _NAME)
        # A word from a large word list may be right after all, so a correction of one is never sure.
        return Verdict("likely", _spellings([*rivals[:1], *self._suggester.ranked(word)]), "unlikely word")

    def _of_unknown_word(self, word: str, evidence: float) -> Verdict:
        is_malformed = self._slips.is_malformed(word)
        is_name_like = not is_malformed and bool(evidence or self.foreignness(word))
        halves = repeated_halves(word, self._script)
        # Most names are dismissed by the quick search, and so are spared the slow ones.
        widest = self._limit(word) + self._slips.near.confusion - evidence
        found = self._suggester.near(word, widest) if is_name_like else self._suggester.ranked(word)
        if halves and halves[1].startswith(halves[0]):
            found = list(filter(self._is_confusion, found))
        if is_malformed or any(self._is_near(word, each, evidence) for each in found):
            found = self._suggester.ranked(word)
            is_sure = not is_name_like and bool(found) and self._is_sure(word, found)
            return Verdict("sure" if is_sure else "likely", _spellings(found), "misspelt word")
        if halves:
            return Verdict("name", [], "likely a word that imitates a sound")
        return Verdict("name", [], _NAME) if is_name_like else Verdict("unknown", [], "unknown word")

    def _limit(self, word: str) -> float:
        near = self._slips.near
        return min(near.weight + near.per_sound * len(self._script.to_sounds(word)), near.most)

    def _is_near(self, word: str, suggestion: Suggestion, evidence: float) -> bool:
        """Whether the writer more likely meant the suggestion than a word that the lexicon lacks."""
        near = self._slips.near
        is_confused = self._is_confusion(suggestion) and len(self._script.to_sounds(word)) >= near.short
        limit = self._limit(word) + near.confusion * is_confused
        return suggestion.total < limit - evidence - self.foreignness(word, unlike=suggestion.spelling)

    def _is_confusion(self, suggestion: Suggestion) -> bool:
        return suggestion.slip <= self._slips.doubt.confusion

    def _is_sure(self, word: str, found: list[Suggestion]) -> bool:
        sure, best = self._slips.sure, found[0]
        lead = found[1].total - best.total if found[1:] else math.inf
        return best.slip <= sure.slip and lead >= sure.lead and len(self._script.to_sounds(word)) >= sure.sounds

    def _passes(self, word: str) -> bool:
        if self._suggester.is_damaged(word):
            return False
        if not self._script.is_native(word):
            return True
        if self._suggester.weight(word) == math.inf:
            return False
        return self._morphology.analyse(word)[0].weight <= self._slips.doubt.weight or not self._rivals(word)

    def _rivals(self, word: str) -> list[Suggestion]:
        """The suggestions that are so much likelier than a word of the lexicon that they put it in doubt."""
        doubt = self._slips.doubt
        is_spared = any(
            self._slips.spared.picks(word, r, self._morphology.model) for r in self._morphology.analyse(word)
        )
        if is_spared or repeated_halves(word, self._script):
            return []
        found = self._suggester.near(word, min(self._suggester.weight(word) - doubt.margin, doubt.weight))
        if self._is_solid_compound(word):
            found = [each for each in found if each.slip <= doubt.slip]
        return [each for each in found if each.total < doubt.rival or self._is_confusion(each)]

    def _is_solid_compound(self, word: str) -> bool:
        """A slip of the finger seldom leaves two long, trusted words, so only a light slip puts these in doubt."""
        best = self._morphology.analyse(word, guess=False)[0]
        is_long = all(len(member.entry.stem) >= self._slips.doubt.member for member in best.members)
        is_trusted = any(s.name == best.layer and s.weight <= self._slips.doubt.weight for s in self._morphology.layers)
        return len(best.members) > 1 and is_long and is_trusted


def _spellings(found: list[Suggestion], most: int = _MOST_SUGGESTIONS) -> list[str]:
    return list(dict.fromkeys(suggestion.spelling for suggestion in found))[:most]

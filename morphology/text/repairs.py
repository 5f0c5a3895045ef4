"""Mending words that a PDF, an OCR program or an old keyboard has damaged, by the rules of tools/repairs.toml."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .script import Script

_MOST_STEPS = 4  # changes to one word
_MOST_CANDIDATES = 200
_LONGEST_WORD = 120  # in characters
_STEP_WEIGHT = 1.0  # of two spellings that the lexicon likes equally, the one with fewer changes wins
_REMEMBERED_WORDS = 20_000


class Damage(NamedTuple):
    """One kind of damage. Its patterns see a word with its two-part vowel signs taken apart (NFD)."""

    name: str
    cause: str
    changes: list[tuple[re.Pattern[str], str]]
    proof: re.Pattern[str] | None  # no sound word has this, although its signs all follow consonants
    unless: re.Pattern[str] | None  # a word that has this was not damaged in this way from end to end
    hidden: bool  # it can leave a word that is spelt possibly, so unknown words are tried too
    throughout: bool  # where it has struck one word, it has most likely struck all

    def undone(self, word: str) -> str:
        for pattern, replacement in self.changes:
            word = pattern.sub(replacement, word)
        return word

    def partly_undone(self, word: str) -> Iterator[str]:
        for pattern, replacement in self.changes:
            for match in pattern.finditer(word):
                yield word[: match.start()] + match.expand(replacement) + word[match.end() :]

    def spares(self, word: str) -> bool:
        return bool(self.unless and self.unless.search(word))


class Repair(NamedTuple):
    """What a damaged word was meant to be. `kind` and `cause` are those of the first change that it needs."""

    mended: str
    kind: str
    cause: str


class Repairs:
    """`weigh` gives the weight of a word's best reading in the lexicon, and infinity for an unknown word.

    A word that is spelt possibly is changed only into one that weighs at most `likely`.
    """

    def __init__(
        self, script: Script, weigh: Callable[[str], float], kinds: Sequence[Damage] = (), likely: float = 0.0
    ) -> None:
        self._script, self._weigh, self.kinds, self._likely = script, weigh, kinds, likely
        signs = "".join(script.vowels.values()) + script.virama
        stray_sign = f"(?<![{script.consonants}])[{signs}]" if script.virama else "(?!)"
        self.impossible = re.compile("|".join([stray_sign, *(kind.proof.pattern for kind in kinds if kind.proof)]))
        self._hidden = [kind for kind in kinds if kind.hidden]
        clues = [pattern.pattern for kind in self._hidden for pattern, _ in kind.changes]
        self._suspect = re.compile("|".join([self.impossible.pattern, *clues]) if kinds else "(?!)")
        self._search = lru_cache(_REMEMBERED_WORDS)(self._best_repair)

    def mend(self, word: str) -> Repair | None:
        """The repair of a word in its normal spelling; None if it is sound, or past mending."""
        return self._search(word) if self._suspect.search(word) and len(word) <= _LONGEST_WORD else None

    def mend_impossible(self, word: str) -> Repair | None:
        """The repair of a word, in any spelling, that no sound text could hold."""
        is_impossible = self.impossible.search(word) and self.impossible.search(word := self._script.normalise(word))
        return self.mend(word) if is_impossible else None

    def mend_together(self, words: Sequence[str]) -> dict[int, Repair]:
        """The repairs of the words of one line or sentence, by index. Plain damage in some casts doubt on the rest."""
        found = {index: repair for index, word in enumerate(words) if (repair := self.mend(word))}
        for kind in self.kinds:
            if kind.throughout and any(repair.kind == kind.name for repair in found.values()):
                others = {index: _apart(word) for index, word in enumerate(words) if index not in found}
                if not any(map(kind.spares, others.values())):
                    for index, word in others.items():
                        if self._is_no_worse(mended := _composed(kind.undone(word)), words[index]):
                            found[index] = Repair(mended, kind.name, kind.cause)
        return found

    def undo_slip(self, word: str) -> Repair | None:
        """The repair of a word that the analyser reads only through the `[repairs]` of script.toml."""
        mended = self._script.repaired(word) if self._script.virama else word
        if mended != word and self._weigh(mended) == self._weigh(word) < math.inf:
            return Repair(mended, "typing-slip", "a letter is typed as the pieces that it looks like")
        return None

    def _is_no_worse(self, mended: str, word: str) -> bool:
        is_possible = mended != word and not self.impossible.search(mended)
        return is_possible and self._weigh(mended) <= self._weigh(word) + self._likely

    def _best_repair(self, word: str) -> Repair | None:
        if not self.impossible.search(word):
            return self._repair_of_possible(word)
        candidates = self._candidates(word)
        # Where the lexicon knows none of them, all weigh the same, and the first has the fewest changes.
        best = min(candidates, key=lambda found: self._weigh(found[1].mended) + found[0] * _STEP_WEIGHT, default=None)
        return best[1] if best else None

    def _repair_of_possible(self, word: str) -> Repair | None:
        apart = _apart(word)
        for kind in self._hidden:
            mended = word if kind.spares(apart) else _composed(kind.undone(apart))
            is_candidate = mended != word and not self.impossible.search(mended)
            if is_candidate and self._weigh(word) == math.inf and self._weigh(mended) <= self._likely:
                return Repair(mended, kind.name, kind.cause)
        return None

    def _candidates(self, word: str) -> Iterator[tuple[int, Repair]]:
        """The possible spellings that a few changes lead to, nearest first, each with its number of changes."""
        frontier: list[tuple[str, Damage | None]] = [(_apart(word), None)]
        seen = {frontier[0][0]}
        for steps in range(1, _MOST_STEPS + 1):
            further: list[tuple[str, Damage | None]] = []
            for spelling, first in frontier:
                for kind in self.kinds:
                    for changed in (kind.undone(spelling), *kind.partly_undone(spelling)):
                        if changed and changed not in seen and len(seen) < _MOST_CANDIDATES:
                            seen.add(changed)
                            blamed = first or kind
                            if self.impossible.search(mended := _composed(changed)):
                                further.append((changed, blamed))
                            else:
                                yield steps, Repair(mended, blamed.name, blamed.cause)
            frontier = further


def _apart(word: str) -> str:
    return unicodedata.normalize("NFD", word)


def _composed(word: str) -> str:
    return unicodedata.normalize("NFC", word)

"""What the rest of a text says for an unknown word being a name: its place, its neighbours and its other endings."""

from collections import Counter

from ...morphology import Morphology
from ..names.entities import EntityFinder
from ..names.entity_cues import NameType
from .speller import Speller

_GUESS_MARGIN = 1.0  # The guessed lemmas of a word are those within this weight of its best.
_MOST_LEMMAS = 100_000  # Past this many, what is remembered of a text is dropped, so that memory stays flat.


class NameEvidence:
    """One of these serves one text. A language with no tools/entities.toml has no evidence from a word's place."""

    def __init__(self, morphology: Morphology, speller: Speller, finder: EntityFinder | None) -> None:
        self._morphology, self._speller, self._finder = morphology, speller, finder
        self._forms: dict[str, set[str]] = {}  # The forms in the text of each guessed lemma.
        self._counts: Counter[str] = Counter()
        self._met: dict[str, NameType] = {}

    def note(self, words: list[str]) -> None:
        """Remembers the words of a sentence that the lexicon lacks or barely knows."""
        if len(self._forms) > _MOST_LEMMAS:
            self._forms.clear()
            self._counts.clear()
        for word in (word for word in words if not self._speller.is_right(word)):
            self._counts[word] += 1
            for lemma in self._lemmas(word):
                self._forms.setdefault(lemma, set()).add(word)

    def weigh(self, words: list[str]) -> dict[int, float]:
        """The evidence for each word of a sentence that is not right as it stands, by the word's index."""
        doubtful = [index for index, word in enumerate(words) if not self._speller.is_right(word)]
        if not doubtful:
            return {}
        weights, named = self._speller.evidence, self._in_names(words)
        name_like = named | {index for index in doubtful if self._speller.foreignness(words[index])}
        return {
            index: weights.in_name * (index in named)
            + weights.beside * bool(name_like & {index - 1, index + 1})
            + weights.recurring * any(len(self._forms.get(lemma, ())) > 1 for lemma in self._lemmas(words[index]))
            + weights.repeated * (self._counts[words[index]] > 1)
            for index in doubtful
        }

    def _lemmas(self, word: str) -> set[str]:
        guesses = self._morphology.analyser.guesses(word, _GUESS_MARGIN)
        return {word, *(guess.lemma for guess in guesses if guess.upos in ("NOUN", "PROPN"))}

    def _in_names(self, words: list[str]) -> set[int]:
        """The words of a name that is made of ordinary words must be spelt as such, so they are left out."""
        names = self._finder.names_among(words, self._met) if self._finder else ()
        return {index for name in names if not name.type.reaches for index in range(name.first, name.last + 1)}

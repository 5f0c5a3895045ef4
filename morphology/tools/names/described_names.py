"""Names that are made of ordinary words, such as "National Water Supply Board": a head noun and its modifiers."""

from collections.abc import Iterator

from ...reading import Reading
from ..conditions import Condition
from .entity_cues import NameType
from .name_words import Name, Word, WordReader, lemma_of


class DescribedNames:
    def __init__(self, reader: WordReader) -> None:
        self._reader, self._cues = reader, reader.cues
        self._types = [kind for kind in reader.cues.types if kind.reaches]

    def find(self, words: list[Word]) -> Iterator[Name]:
        """The last name of the sentence comes first, because a name is read leftwards from its head."""
        last = len(words) - 1
        while last >= 0:
            name = next(filter(None, (self._ending_at(words, last, kind) for kind in self._types)), None)
            if name:
                yield name
            last = (name.first if name else last) - 1

    def _ending_at(self, words: list[Word], last: int, kind: NameType) -> Name | None:
        word = words[last]
        described, alone = (self._as_head(condition, word) for condition in (kind.described, kind.alone))
        reading = described or alone or self._as_head(kind.head, word)
        if not reading:
            return None
        first = self._first_modifier(words, last, kind, coordinated=bool(described))
        if self._as_head(kind.local, word):
            first = next((at for at in range(last, first, -1) if self._is_proper(words[at - 1])), first)
        if described:
            is_name = first < last or bool(alone) or not self._reader.holds(kind.described, word.form, reading)
        else:
            first = next((at for at in range(first, last) if self._opens(words[at])), last)
            is_name = first < last or bool(alone)
        return Name(first, last, kind, lemma_of(words[first : last + 1], reading)) if is_name else None

    def _as_head(self, condition: Condition, word: Word) -> Reading | None:
        """The word may also be a compound that ends in the head, as if its modifier were written apart."""
        if reading := self._reader.reading_for(condition, word):
            return reading
        best = min(word.readings, key=lambda reading: (reading.guessed, reading.weight))
        as_last_member = best._replace(lemma=best.members[-1].entry.lemma)
        return best if not best.guessed and self._reader.holds(condition, word.form, as_last_member) else None

    def _first_modifier(self, words: list[Word], last: int, kind: NameType, coordinated: bool) -> int:
        first = last
        while first > 0 and last - first < self._cues.longest:
            before = words[first - 1]
            if first < last and self._opens(words[first]) and not self._opens(before):
                break
            if first < last and self._is_place(words[first]) and not words[first].unknown:
                break
            if self._is_modifier(before, kind):
                first -= 1
            elif coordinated and first < last and self._joins(words, first - 1, kind):
                first, coordinated = first - 2, False
            else:
                break
        return first

    def _joins(self, words: list[Word], at: int, kind: NameType) -> bool:
        """Whether the word at `at` joins two modifiers, and not this name to another one."""
        if not (at and self._reader.meets(self._cues.joiner, words[at])):
            return False
        before = words[at - 1]
        return self._is_modifier(before, kind) and not (self._is_place(before) or self._as_head(kind.head, before))

    def _is_place(self, word: Word) -> bool:
        return word.sure and word.known is not self._reader.personal

    def _is_proper(self, word: Word) -> bool:
        is_unknown_name = word.unknown and word.readings[-1].guessed and word.known is not self._reader.personal
        return self._is_place(word) or is_unknown_name

    def _opens(self, word: Word) -> bool:
        return self._is_proper(word) or self._reader.meets(self._cues.opener, word)

    def _is_modifier(self, word: Word, kind: NameType) -> bool:
        reader, cues = self._reader, self._cues
        if reader.meets(cues.also_inner, word) or reader.meets(cues.opener, word):
            return True
        if not reader.is_open(word) or reader.meets(cues.outer, word) or reader.is_title(word) or word.is_initial:
            return False
        if self._as_head(kind.described, word) or self._as_head(kind.alone, word):
            return False
        if word.sure:
            return word.known is not reader.personal
        return word.unknown or reader.meets(cues.inner, word)

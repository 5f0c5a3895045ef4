"""Writing a grown sentence out, with the punctuation that its rules ask for."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ....grammar.features import FeatureSpace
from ...engine.lattice import Lattice
from ...parser import Parser
from ..wording import Joiner, Slot
from .top_down import DrawnWord

_FULL_STOP, _COMMA = ".", ","
_MOST_TRIALS = 12
_QUOTES = "\"'"


class _Mark(NamedTuple):
    side: str  # "before" or "after"
    text: str
    gives: int  # the feature values that a word can get from it


class Punctuator:
    """It tries the marks that the grammar's own `set` lines name in their `before` and `after` conditions."""

    def __init__(self, parser: Parser, space: FeatureSpace, joiner: Joiner, contextual: int) -> None:
        self._parser, self._tokeniser, self._joiner, self._space = parser, parser.morphology.tokeniser, joiner, space
        self._fields = [feature.field for feature in space.values() if feature.field & contextual]
        gives: defaultdict[tuple[str, str], int] = defaultdict(int)
        for line in parser.grammar.assignments:
            bits = sum(space[name].bits(values) for name, values in line.values.items() if name in space)
            for test in (test for test in line.conditions if test.name in ("before", "after") and not test.negated):
                for text in test.values:
                    gives[test.name, text] |= bits
        marks = (_Mark(*key, bits) for key, bits in gives.items())
        self._marks = sorted(marks, key=lambda mark: (mark.text != _COMMA, mark.side != "after"))
        self._ending = _FULL_STOP if self._lattice(_FULL_STOP).punctuation else ""

    def text(self, words: Sequence[DrawnWord]) -> str | None:
        """None if no marks will do. A word is left bare if it needs nothing that a word with no context lacks."""
        slots = [Slot(drawn.word.form) for drawn in words]
        for index, drawn in enumerate(words):
            if needs := sum(
                drawn.mask & field for field in self._fields if not drawn.mask & field & self._space.nothing
            ):
                trials = islice(filter(None, self._trials(slots, index, needs)), _MOST_TRIALS)
                slots = next((trial for trial in trials if self._fits(trial, index, drawn)), [])
                if not slots:
                    return None
        text = self._joiner.text(_with_closed_quotes(slots), self._ending_after(slots))
        return text if _is_balanced(text) else None

    def _ending_after(self, slots: list[Slot]) -> str:
        """A full stop, unless a rule has asked for another mark that ends a sentence, such as a question mark."""
        last = slots[-1]
        is_ended = last.after.strip() and len(list(self._tokeniser.sentences([last.form + last.after + last.form]))) > 1
        return "" if is_ended else self._ending

    def _lattice(self, text: str) -> Lattice:
        return self._parser.lattice(self._tokeniser.tokens(text))

    def _trials(self, slots: list[Slot], index: int, needs: int) -> Iterator[list[Slot] | None]:
        """The slots as they are, then with one mark beside the word, then with one on each side of it."""
        marks = [(mark.side, mark.text) for mark in self._marks if mark.gives & needs]
        yield slots
        yield from (self._with_mark(slots, index, *mark) for mark in marks)
        for opening in (mark for mark in marks if mark[0] == "before"):
            if opened := self._with_mark(slots, index, *opening):
                yield from (self._with_mark(opened, index, *mark) for mark in marks if mark[0] == "after")

    def _with_mark(self, slots: list[Slot], index: int, side: str, mark: str) -> list[Slot] | None:
        """A mark that does not open something stands with the word before it. None if it would end the sentence."""
        trial = list(slots)
        if side == "before" and (mark in _QUOTES or unicodedata.category(mark[0]) == "Ps"):
            trial[index] = slots[index]._replace(before=mark)
        else:
            if (host := index - (side == "before")) < 0:
                return None
            trial[host] = slots[host]._replace(after=f"{mark} ")
            if len(list(self._tokeniser.sentences([self._joiner.text(trial)]))) > 1:
                return None
        return trial

    def _fits(self, slots: list[Slot], index: int, drawn: DrawnWord) -> bool:
        plain = "".join(slot.before + slot.form + slot.after for slot in slots)
        words = self._lattice(plain + self._ending_after(slots)).words
        choices = words[index].choices if len(words) == len(slots) else []
        states = (choice.state for choice in choices if choice.state.category == drawn.category)
        return any(all(state.features & drawn.mask & field for field in self._fields) for state in states)


def _with_closed_quotes(slots: list[Slot]) -> list[Slot]:
    """A rule may ask only for the quotation mark that closes, and the quotation then begins with the sentence."""
    marks = "".join(slot.before + slot.after for slot in slots)
    unopened = "".join(quote for quote in _QUOTES if marks.count(quote) % 2)
    return [slots[0]._replace(before=unopened + slots[0].before), *slots[1:]]


def _is_balanced(text: str) -> bool:
    kinds = [unicodedata.category(character) for character in text]
    return kinds.count("Ps") == kinds.count("Pe") and not any(quote * 2 in text for quote in _QUOTES)

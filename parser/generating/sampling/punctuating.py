"""Writing a grown sentence out, with the punctuation that its rules ask for."""

import unicodedata
from collections.abc import Iterator, Sequence

from ....morphology import Morphology, Token
from ...engine.conditions import conditions_in
from ...engine.lattice import LatticeBuilder
from ...engine.machine import Machine
from ..wording import Joiner, Slot
from .top_down import DrawnWord

_FULL_STOP, _COMMA = ".", ","
_QUOTES = "\"'"


class Punctuator:
    """It tries the marks that the grammar's own `before` and `after` conditions name."""

    def __init__(self, morphology: Morphology, machine: Machine, joiner: Joiner, contextual: int) -> None:
        grammar, space, lattices = machine.grammar, machine.space, LatticeBuilder(morphology, machine)
        self._tokeniser, self._joiner = morphology.tokeniser, joiner
        self._space, self._lattices = space, lattices
        self._fields = [feature.field for feature in space.values() if feature.field & contextual]
        conditions = conditions_in(grammar)
        named = ((c.name, mark) for c in conditions if c.name in ("before", "after") for mark in c.values)
        self._marks = sorted(dict.fromkeys(named), key=lambda pair: (pair[1] != _COMMA, pair[0] != "after"))
        self._ending = _FULL_STOP if lattices.build([Token(_FULL_STOP, 0, 0)]).punctuation else ""

    def text(self, words: Sequence[DrawnWord]) -> str | None:
        """None if no marks will do. A word is left bare if it needs nothing that a word with no context lacks."""
        slots = [Slot(drawn.word.form) for drawn in words]
        for index, drawn in enumerate(words):
            if any(not drawn.mask & field & self._space.nothing for field in self._fields):
                trials = self._trials(slots, index)
                slots = next((trial for trial in trials if trial and self._fits(trial, index, drawn)), [])
                if not slots:
                    return None
        text = self._joiner.text(_with_closed_quotes(slots), self._ending)
        return text if _is_balanced(text) else None

    def _trials(self, slots: list[Slot], index: int) -> Iterator[list[Slot] | None]:
        """The slots as they are, then with one mark beside the word, then with one on each side of it."""
        yield slots
        yield from (self._with_mark(slots, index, *mark) for mark in self._marks)
        for opening in (mark for mark in self._marks if mark[0] == "before"):
            if opened := self._with_mark(slots, index, *opening):
                yield from (self._with_mark(opened, index, *mark) for mark in self._marks if mark[0] == "after")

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
        words = self._lattices.build(self._tokeniser.tokens(plain)).words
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

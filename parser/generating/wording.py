"""A sentence as words that can be changed and moved, and written out again with the right sandhi between them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...morphology import Morphology, Reading
from ...morphology.tools.spelling.sandhi import Sandhi
from ..result import Result
from ..trees import Leaf, Parse

_REMEMBERED_PAIRS = 20_000
_SPACE = " "
_SEPARATORS = " ,;:-"  # These only stand between words, so they go when their word comes last.


class Slot(NamedTuple):
    """A word without any letter carried over from the next, and the punctuation and space that travel with it."""

    form: str
    before: str = ""
    after: str = _SPACE


class Joiner:
    """Writes slots out, by the language's tools/sandhi.toml. A language with no such file joins with spaces."""

    def __init__(self, morphology: Morphology) -> None:
        has_rules = (morphology.folder / "tools" / "sandhi.toml").is_file()
        self._sandhi = Sandhi(morphology, strict=True) if has_rules else None
        self._before = lru_cache(_REMEMBERED_PAIRS)(self._written_before)

    def carried(self, form: str, reading: Reading) -> str:
        """The letter that the word has from the next one, or ''."""
        return self._sandhi.carried(form, reading) if self._sandhi else ""

    def text(self, slots: Sequence[Slot], ending: str = "", given: dict[tuple[str, str], str] | None = None) -> str:
        """`given` says how a writer spelt a word before another; the rules decide for all other neighbours."""
        pieces = []
        for slot, following in pairwise(slots):
            form = (given or {}).get((slot.form, following.form), "")
            if not form and slot.after == _SPACE and not following.before:
                form = self._before(slot.form, following.form)
            pieces.append(slot.before + (form or slot.form) + slot.after)
        last = slots[-1]
        return "".join(pieces) + last.before + last.form + last.after.rstrip(_SEPARATORS) + ending

    def _written_before(self, word: str, following: str) -> str:
        error = self._sandhi.check(word, following) if self._sandhi else None
        return error.corrected if error and error.corrected.startswith(word) else word


class Wording:
    """The words of a parse. `leaves` and `slots` run side by side, and leave out punctuation."""

    def __init__(self, result: Result, parse: Parse, joiner: Joiner) -> None:
        self._joiner = joiner
        self.leaves: list[Leaf] = [leaf for leaf in parse.leaves if not leaf.is_punctuation]
        self.slots: list[Slot] = []
        tokens = [result.tokens[leaf.position - 1] for leaf in self.leaves]
        before = result.text[: tokens[0].start].lstrip()
        for leaf, token, following in zip(self.leaves, tokens, [*tokens[1:], None], strict=True):
            gap = _SPACE.join(result.text[token.end : following.start].split("\n")) if following else _SPACE
            after, space, opening = gap.rpartition(_SPACE)
            form = leaf.form.removesuffix(joiner.carried(leaf.form, leaf.reading))
            self.slots.append(Slot(form, before, after + space if space else gap))
            before = opening if space else ""
        self._ending = result.text[tokens[-1].end :].rstrip()
        pairs = zip(pairwise(self.slots), self.leaves, strict=False)
        self._given = {(slot.form, following.form): leaf.form for (slot, following), leaf in pairs}

    def carries(self, index: int) -> bool:
        return self.slots[index].form != self.leaves[index].form

    def text(self, slots: Sequence[Slot]) -> str:
        """Two words that stood side by side keep the sandhi that they had, which is often the writer's choice."""
        return self._joiner.text(slots, self._ending, self._given)

"""The queue of sentences that wait for a linguist, and how far the work has come."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from ...morphology import Sentence
from ...parser import Parser, Result
from ..format.annotations import CONLLU, DECISION, State
from ..format.expectations import mistakes_in
from ..format.items import Expectation, Item
from ..running.assertions import word_name
from .decisions import queued, state_of


class Doubt(NamedTuple):
    """Sentences are queued in this order. `margin` is by how much the best tree beats the next."""

    is_unparsed: bool
    is_unambiguous: bool
    margin: float
    words: int


class Candidates(NamedTuple):
    items: list[tuple[Item, Doubt]]  # least sure first
    repeated: int  # the sentences that were left out because the suites or the text already had them


class Progress(NamedTuple):
    """Counts of items. `imported` ones have dependencies from a treebank, and no state."""

    queued: int
    accepted: int
    rejected: int
    imported: int
    decisions: int

    @property
    def done(self) -> int:
        return self.accepted + self.rejected

    @property
    def total(self) -> int:
        return self.done + self.queued


def progress_of(items: Iterable[Item]) -> Progress:
    counts: Counter[str] = Counter()
    for item in items:
        counts[state_of(item) or ("imported" if item.expected(CONLLU) else "")] += 1
        counts["decisions"] += len(item.expected(DECISION))
    return Progress(*(counts[name] for name in Progress._fields))


def waiting(items: Iterable[Item]) -> list[Item]:
    return [item for item in items if state_of(item) is State.QUEUED]


def candidates(parser: Parser, sentences: Iterable[Sentence], present: Iterable[Item]) -> Candidates:
    """Items for the sentences that none of the `present` items has."""
    seen, found, repeated = {item.text for item in present}, [], 0
    for sentence in sentences:
        text = _nameable_text(sentence)
        if text in seen:
            repeated += 1
        elif any(map(str.isalnum, text)):
            seen.add(text)
            result = parser.parse(text)
            found.append((queued(Item(text), result), doubt_about(result)))
    return Candidates(sorted(found, key=lambda pair: pair[1]), repeated)


def doubt_about(result: Result) -> Doubt:
    scores = [parse.score for parse in islice(result.parses(), 2)]
    margin = round(scores[-1] - scores[0], 3)
    return Doubt(not result.complete, len(scores) < 2, margin, len(result.lattice.words))


def _nameable_text(sentence: Sentence) -> str:
    """The sentence on one line. Decisions name words as the tokeniser gives them, so the text must spell them so."""
    text, forms = " ".join(sentence.text.split()), [token.form for token in sentence.tokens]
    named = (Expectation("subject", word_name(at, forms)) for at in range(1, len(forms) + 1))
    if not any(any(mistakes_in(expectation, text)) for expectation in named):
        return text
    spelt, end = "", 0
    for token in sentence.tokens:
        is_apart = token.start > end or (spelt[-1:].isalnum() and token.form[:1].isalnum())
        spelt, end = spelt + " " * is_apart + token.form, token.end
    return spelt.strip()

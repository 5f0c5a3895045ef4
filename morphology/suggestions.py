"""Lemmas and classes for a corpus's unknown words, each with the forms that support it."""

import heapq
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .coverage import measure_coverage
from .model import Entry
from .morphology import Morphology
from .new_entries import entry_from_reading

_MARGIN = 3.0  # a form supports a stem by this, less the weight by which that guess trails the form's best


class Suggestion(NamedTuple):
    entry: Entry
    forms: dict[str, int]  # with their frequencies, commonest first

    @property
    def frequency(self) -> int:
        return sum(self.forms.values())


def suggest_entries(morphology: Morphology, lines: Iterable[str]) -> list[Suggestion]:
    """Entries that would explain the text's unknown words, those with the most distinct forms first."""
    frequencies = {word: frequency for word, frequency, _ in measure_coverage(morphology, lines).unknown}
    support: dict[Entry, dict[str, float]] = {}
    for word in frequencies:
        guesses = morphology.analyser.guesses(word, _MARGIN)
        for reading in guesses:
            forms = support.setdefault(entry_from_reading(reading), {})
            forms.setdefault(word, _MARGIN - (reading.weight - guesses[0].weight))
    suggestions = [Suggestion(entry, {word: frequencies[word] for word in words}) for entry, words in _cover(support)]
    return sorted(suggestions, key=lambda suggestion: (-len(suggestion.forms), -suggestion.frequency))


def _cover(support: dict[Entry, dict[str, float]]) -> Iterator[tuple[Entry, list[str]]]:
    """Take the best supported entry again and again, so that each word counts for only one."""
    entries = list(support)
    queue = [(-sum(support[entry].values()), number) for number, entry in enumerate(entries)]
    heapq.heapify(queue)
    explained: set[str] = set()
    while queue:
        score, number = heapq.heappop(queue)
        left = {word: value for word, value in support[entries[number]].items() if word not in explained}
        if left and sum(left.values()) < -score:  # others have taken some of its words: it queues again
            heapq.heappush(queue, (-sum(left.values()), number))
        elif left:
            explained.update(left)
            yield entries[number], list(left)

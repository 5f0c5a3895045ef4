"""Lemmas and classes for unknown words: for one word with a preview of its forms, or for all those of a corpus."""

import heapq
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..model import Entry
from ..morphology import Morphology
from ..reading import Reading
from ..tools.paradigms import Paradigm, entry_paradigm
from .coverage import measure_coverage
from .making_entries import entry_from_reading

_MARGIN = 3.0  # a form supports a stem by this, less the weight by which that guess trails the form's best
_MOST_CHIEF_FORMS = 8


class Proposal(NamedTuple):
    """An entry that would explain a word. `add_entries` takes it as it stands."""

    entry: Entry
    reading: Reading  # of the word, with that entry
    preview: Paradigm  # its first table alone

    @property
    def chief_forms(self) -> list[str]:
        """Enough forms to tell a right class from a wrong one: the table's first rows."""
        cells = (forms for table in self.preview.tables for _, _, forms in table.filled_cells())
        return list(dict.fromkeys(forms[0].text for forms in cells))[:_MOST_CHIEF_FORMS]

    def to_json(self) -> dict[str, Any]:
        return {
            "lemma": self.entry.lemma,
            "upos": self.preview.upos,
            "class": self.entry.word_class,
            "labels": list(self.entry.labels),
            "analysis": self.reading.analysis,
            "forms": [form.text for form in self.preview.forms],
        }


def propose_entries(morphology: Morphology, word: str, most: int = 8) -> list[Proposal]:
    """The guesser's entries for a word, likeliest first, even if the lexicon has another reading of it."""
    readings: dict[Entry, Reading] = {}
    for reading in morphology.analyser.guesses(morphology.model.script.normalise(word.strip()), math.inf):
        readings.setdefault(entry_from_reading(reading), reading)
    return [
        Proposal(entry, reading, entry_paradigm(morphology, entry, most_tables=1)._replace(guessed=True))
        for entry, reading in list(readings.items())[:most]
    ]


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

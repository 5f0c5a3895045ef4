"""What the grammar made of an item, in a form that can be stored and compared."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ...core.cache import digest
from ...morphology import Reading
from .constituents import Node, read_brackets


class Word(NamedTuple):
    """A token or a form with its readings. `chosen` is the one in the best parse."""

    form: str
    chosen: str
    readings: list[str]
    fingerprint: str  # covers what analyses do not show: weights, features and hidden labels


def word_of(form: str, chosen: str, readings: Sequence[Reading]) -> Word:
    unseen = sorted(f"{r.analysis} {r.weight:.3f} {r.labels} {sorted(r.features.items())}" for r in readings)
    return Word(form, chosen, sorted(reading.analysis for reading in readings), digest(*unseen)[:6])


@dataclass(frozen=True)
class Observation:
    """One item's result.

    `faults` says how it falls short of the item's assertions, and `limit` why the work was cut short.
    """

    count: int = 0  # of complete parses, however many; for a word item, of forms
    brackets: str = ""  # the best tree, or the best fragments
    subjects: list[list[Any]] = field(default_factory=list)  # positions of a predicate and of its subject, or None
    diagnostics: list[list[Any]] = field(default_factory=list)  # a code, and positions
    words: list[Word] = field(default_factory=list)
    forms: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    expected: str = ""  # the item's `tree:`, with positions
    parses: dict[str, str] = field(default_factory=dict)  # the first few trees, by a hash that covers readings too
    guessed: list[str] = field(default_factory=list)
    limit: str = ""
    syntax: str = ""  # the hash of the syntax rules
    # The number of edges in the chart. It measures the work done and, unlike the time, is the same in every run.
    edges: int = 0
    seconds: float = 0.0

    @property
    def is_well_formed(self) -> bool:
        """Whether the grammar takes the sentence: a complete parse, and no diagnostic."""
        return self.count > 0 and not self.diagnostics

    @cached_property
    def tree(self) -> Node | None:
        return read_brackets(self.brackets) if self.brackets else None

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value and name != "tree"}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Observation":
        stored = {**stored, "words": [Word(*word) for word in stored.get("words", [])]}
        return cls(**stored)

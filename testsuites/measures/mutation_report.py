"""What came of mutating many sentences: the counts, and the surviving mutants in groups."""

import math
from collections.abc import Collection
from typing import NamedTuple

from .mutant_dismissals import Dismissals
from .mutants import Brood, Mutant


class MutantGroup(NamedTuple):
    rule: str
    change: str
    mutants: list[Mutant]

    @property
    def suspicion(self) -> float:
        """Many mutants make a fault likelier, but a hundred doubtful ones must not bury three certain ones."""
        total, count = sum(mutant.suspicion for mutant in self.mutants), len(self.mutants)
        return (total / count) ** 2 * math.log2(1 + count)


class MutationReport:
    """`left_out` counts the good sentences that do not parse cleanly themselves, and so have no mutants."""

    def __init__(self, dismissals: Dismissals) -> None:
        self.sources = self.left_out = self.made = 0
        self._dismissals = dismissals
        self._survivors: dict[str, Mutant] = {}

    def add(self, brood: Brood) -> None:
        self.sources += brood.source_parses
        self.left_out += not brood.source_parses
        self.made += brood.made
        for mutant in map(Mutant._make, brood.survivors):
            self._survivors.setdefault(mutant.text, mutant)

    @property
    def summary(self) -> str:
        text = f"{len(self._survivors):,} of {self.made:,} mutants of {self.sources:,} sentences parse cleanly."
        settled = sum(map(self._dismissals.covers, self._survivors.values()))
        return text + f" Dismissed, or in a suite already: {settled:,}." * bool(settled)

    def groups(self, rules: Collection[str] = ()) -> list[MutantGroup]:
        """By rule and kind of change, likeliest faults first. In a group, the surest and then the shortest lead.

        If `rules` are given, only the mutants that one of them lets in are kept.
        """
        groups: dict[tuple[str, str], list[Mutant]] = {}
        for mutant in sorted(self._survivors.values(), key=lambda one: (-one.suspicion, len(one.text), one.text)):
            if not (self._dismissals.covers(mutant) or (rules and set(rules).isdisjoint(mutant.rules))):
                groups.setdefault((mutant.rules[0], mutant.change), []).append(mutant)
        found = (MutantGroup(*key, own) for key, own in groups.items())
        return sorted(found, key=lambda group: (-group.suspicion, group.rule, group.change))

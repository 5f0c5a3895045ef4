"""States, which are categories with their features or rules that have found their last daughters, and steps."""

from collections.abc import Sequence
from typing import NamedTuple

from ...grammar.model import Mark, Rule, Variable


class Progress(NamedTuple):
    """A rule that has been read from its right end as far as `position`."""

    rule: int
    position: int
    bindings: tuple[int, ...]
    inherited: int  # the mother's features so far
    settled: int  # the fields that the last daughter with them has already given
    links: tuple[Variable, ...]  # inherited fields that a variable may yet narrow
    head: "State | None"
    waiting: tuple[int, ...]  # preferences on daughters right of the head, which need the head to be decided


class State:
    """`fits` and `wants` are sets of rule daughters, as bits: two states combine only if they share one."""

    __slots__ = ("begun", "category", "features", "fits", "options", "pairs", "progress", "rank", "unary", "wants")

    def __init__(self, category: str, features: int, rank: int, progress: Progress | None) -> None:
        self.category, self.features, self.rank, self.progress = category, features, rank, progress
        self.fits = 0  # the daughters that it can be, with another on its right
        self.wants = 0  # the daughters that it can take on its left; set with `begun` and `unary`
        self.begun: Sequence[tuple[Progress, int]] = ()  # the rules that it ends or is part of, as in `Option`
        self.options: dict[str, list[Option]] = {}  # for the categories that have stood on its left
        self.unary: list[Step] | None = None
        self.pairs: dict[State, tuple[Step, ...]] = {}  # by the state on its left


class Option(NamedTuple):
    """One daughter that a rule could take next."""

    mask: int
    position: int
    progress: Progress
    last: int  # the position of the daughter on the right, if that is the rule's last
    preferences: list[tuple[int, Mark]]  # those that the head allows, each with the bits that rule it out
    relevant: int  # the fields of the daughter that can show in the result
    steps: "dict[tuple[int, int, str], tuple[Step, ...]]"  # by those fields, and the preferences that apply


class Step:
    """One daughter more for a rule, or its first two."""

    __slots__ = ("bindings", "by_distance", "is_error", "left", "marks", "right", "rule", "state", "weight")

    def __init__(
        self, state: State, rule: Rule, left: int, right: int, marks: list[Mark], bindings: tuple[int, ...]
    ) -> None:
        self.state, self.rule, self.marks, self.bindings = state, rule, marks, bindings
        self.left, self.right = left, right  # the daughters' positions in the rule, or -1
        self.weight = self.by_distance = 0
        self.is_error = rule.error is not None
        for mark in marks:
            if mark.by_distance:
                self.by_distance += mark.weight
            else:
                self.weight += mark.weight

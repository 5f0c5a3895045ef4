"""The machine's states and steps.

A state is a category with its features, or a rule that has found some of its last daughters. A step adds a daughter.
"""

from typing import NamedTuple

from ...grammar.model import Mark, Rule, Variable


class Progress(NamedTuple):
    """A rule that has been read from its right end as far as the daughter at `position`."""

    rule: int
    position: int
    bindings: tuple[int, ...]  # The values that each variable can still have.
    inherited: int  # The mother's features so far.
    settled: int  # The fields declared `from last` that a daughter has already given.
    links: tuple[Variable, ...]  # Inherited fields that a variable may yet narrow.
    head: "State | None"
    waiting: tuple[int, ...]  # For daughters right of the head, the preferences that the head has yet to allow.
    frames: int  # The case frames that have a place for every daughter so far.
    barred: int  # The frames that the head must not have, since a `:!role` daughter would fit them.


class State:
    """A category with its features, or an unfinished rule, whose category is empty.

    Each daughter of each rule has a bit. Two neighbours can combine only if the left one `fits` a daughter that the
    right one `wants`, which is tested with one `&` before any table is looked at.
    """

    __slots__ = (
        "as_dependent",
        "as_head",
        "category",
        "ends",
        "features",
        "fits",
        "options",
        "pairs",
        "progress",
        "rank",
        "unary",
        "wants",
    )

    def __init__(self, category: str, features: int, rank: int, progress: Progress | None) -> None:
        self.category, self.features, self.progress = category, features, progress
        self.rank = rank  # A rule of one daughter always leads to a state of higher rank.
        self.fits = 0  # The daughters that it can be, with another daughter on its right.
        self.ends = 0  # The daughters that it can be, as the last of their rule.
        self.wants = 0  # The daughters that it may take on its left.
        self.as_dependent = self.as_head = 0  # The preferences whose brackets it fits, before and after `of`.
        self.unary: list[Step] | None = None  # Found when it is first used.
        self.options: dict[int, list[Option]] = {}  # By the number of the daughter's bit.
        self.pairs: dict[State, tuple[Step, ...]] = {}  # For each state that has stood on its left.


class Option:
    """One daughter that a rule could take next."""

    __slots__ = ("last", "mask", "position", "preferences", "progress", "relevant", "steps")

    def __init__(
        self, mask: int, position: int, progress: Progress, last: int, preferences: int, relevant: int
    ) -> None:
        self.mask, self.position, self.progress = mask, position, progress
        self.last = last  # The position of the daughter on the right if that is the rule's last, and else -1.
        self.preferences = preferences  # Those on the daughter's role that the head allows.
        self.relevant = relevant  # The daughter's fields that can affect the result.
        self.steps: dict[tuple[int, int, str], tuple[Step, ...]] = {}  # By those fields, preferences and the category.


class Step:
    """One daughter more for a rule, or its first two. `state` is the result."""

    __slots__ = ("bindings", "by_distance", "is_error", "left", "marks", "rarity", "right", "rule", "state", "weight")

    def __init__(
        self, state: State, rule: Rule, left: int, right: int, marks: list[Mark], bindings: tuple[int, ...]
    ) -> None:
        self.state, self.rule, self.marks, self.bindings = state, rule, marks, bindings
        self.left, self.right = left, right  # The daughters' positions in the rule, or -1.
        self.weight = self.by_distance = 0
        self.rarity = 0  # The number of rare marks.
        self.is_error = rule.error is not None
        for mark in marks:
            self.rarity += mark.rare
            if mark.by_distance:
                self.by_distance += mark.weight
            else:
                self.weight += mark.weight

"""An item's result in one run, and its status."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from ..format.constituents import Difference, Node, read_brackets, tree_difference
from ..format.items import Item
from ..format.observations import Observation
from .changes import MORPHOLOGY, cause_of, changes, reading_changes


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    KNOWN = "known"  # a known failure that still fails
    FIXED = "fixed"  # a known failure that now passes
    CHANGED = "changed"  # it does not newly fail, but its result is not the accepted one

    @property
    def is_alarm(self) -> bool:
        return self in (Status.FAILED, Status.CHANGED)


def status_of(item: Item, actual: Observation, accepted: Observation | None) -> Status:
    known = item.known is not None or bool(accepted and accepted.faults)
    if bool(actual.faults) != known:
        return Status.FIXED if known else Status.FAILED
    if accepted and changes(accepted, actual):
        return Status.CHANGED
    return Status.KNOWN if known else Status.PASSED


@dataclass(frozen=True)
class Outcome:
    """An item with its result and its status.

    `before` is what a change is measured from: the accepted result, or else the last good one in the history.
    """

    item: Item
    status: Status
    actual: Observation
    before: Observation | None = None

    @cached_property
    def expected_tree(self) -> Node | None:
        """The tree that the item asserts, if it does and is not merely changed; else the one that it had."""
        if self.asserts_tree:
            return read_brackets(self.actual.expected)
        return self.before.tree if self.before else None

    @property
    def actual_tree(self) -> Node | None:
        return self.actual.tree

    @cached_property
    def difference(self) -> Difference:
        """The constituents that only one of `expected_tree` and `actual_tree` has."""
        if not (self.expected_tree and self.actual_tree):
            return Difference([], [])
        return tree_difference(self.expected_tree, self.actual_tree, partial=self.asserts_tree)

    @property
    def asserts_tree(self) -> bool:
        return bool(self.actual.expected) and not (self.status is Status.CHANGED and self.before)

    @property
    def faults(self) -> list[str]:
        """How it falls short of its assertions. `-` marks what is missing, and `+` what is there instead."""
        return self.actual.faults

    @cached_property
    def changes(self) -> list[str]:
        """How it differs from `before`."""
        if not self.before or not (lines := changes(self.before, self.actual)):
            return []
        if MORPHOLOGY in self.cause and not self.item.pairing:
            pairs = zip(self.before.words, self.actual.words, strict=False)
            unseen = [new.form for old, new in pairs if old.fingerprint != new.fingerprint]
            reweighed = f"the readings of {', '.join(unseen)} have other weights or features"
            return (reading_changes(self.before, self.actual) or [reweighed]) + lines
        return lines

    @cached_property
    def cause(self) -> str:
        """What has changed since `before`: "morphology", "syntax", "morphology and syntax", or ""."""
        return cause_of(self.before, self.actual) if self.before else ""

    def to_json(self) -> dict[str, Any]:
        """The record that `test --format json` prints."""
        item, actual = self.item, self.actual
        result: dict[str, Any] = {"forms": actual.forms, "readings": {w.form: w.readings for w in actual.words}}
        if not item.pairing:
            result = {
                "judgement": item.judgement,
                "complete": actual.count > 0,
                "count": actual.count,
                "diagnostics": [{"code": code, "positions": positions} for code, positions in actual.diagnostics],
                "tree": actual.brackets or None,
                "expected_tree": self.expected_tree.brackets() if self.expected_tree else None,
                "missing": list(map(_constituent, self.difference.missing)),
                "extra": list(map(_constituent, self.difference.extra)),
            }
        return {
            "suite": item.suite,
            "id": item.id,
            "file": item.place.file,
            "line": item.place.line,
            "kind": "word" if item.pairing else "sentence",
            "text": item.text,
            "tags": item.tags,
            "status": self.status,
            "known": item.known,
            "faults": self.faults,
            "changes": self.changes,
            "cause": self.cause or None,
            **result,
            **({"limit": actual.limit} if actual.limit else {}),
            "seconds": actual.seconds,
        }


def _constituent(node: Node) -> dict[str, Any]:
    return {"label": node.label, "role": node.role, "positions": node.positions}

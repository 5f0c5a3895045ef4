"""Case frames at work: which of them have a place for a daughter, and what a change makes of them."""

from functools import reduce
from operator import or_

from ...grammar.features import FRAMES, NONE, Feature, FeatureSpace
from ...grammar.model import Element, Grammar, Rule


class FrameTable:
    """A set of frames is the field of the feature `frames`, in place. The value `none` has a place for anything."""

    def __init__(self, grammar: Grammar, space: FeatureSpace) -> None:
        self._space, self._changes = space, grammar.changes
        self._feature = feature = space[FRAMES] if grammar.frames else Feature(FRAMES, [], "head", 0)
        self.field = feature.field
        self._unframed = self.field & space.nothing
        self._slots: dict[str, dict[int, int]] = {}  # For each role, the frames that have each mask.
        for name, slots in grammar.frames.items():
            for role, mask in slots:
                by_mask = self._slots.setdefault(role, {})
                by_mask[mask] = by_mask.get(mask, 0) | feature.bits([name])
        self._tested: dict[str, int] = {}
        self._changed: dict[tuple[str, int], int] = {}

    def governs(self, element: Element) -> bool:
        """Whether the head's frames have a say about this daughter."""
        return not element.head and (element.refused or element.role in self._slots)

    def tested_fields(self, role: str) -> int:
        """The features that the frames ask about, in a daughter with this role."""
        if role not in self._tested:
            ruled_out = reduce(or_, (~mask for mask in self._slots.get(role, {})), 0)
            self._tested[role] = sum(feature.field for feature in self._space.values() if feature.field & ruled_out)
        return self._tested[role]

    def with_role(self, role: str) -> int:
        """The frames that have a place for some daughter with this role."""
        frames = self._unframed if role in self._slots else self.field
        for having in self._slots.get(role, {}).values():
            frames |= having
        return frames

    def masks(self, element: Element, frames: int) -> list[int]:
        """What these frames ask of the daughter; it has to unify with one of the masks."""
        if not self.governs(element) or element.refused or frames & self._unframed:
            return [self._space.anything]
        return [mask for mask, having in self._slots[element.role].items() if having & frames]

    def allowing(self, rule: Rule, element: Element, features: int) -> int:
        """The frames that have a place for this daughter. In an error rule it may stand in the wrong case."""
        if element.role not in self._slots or (rule.error and not element.refused):
            return self.with_role(element.role)
        frames = self._unframed
        for mask, having in self._slots[element.role].items():
            if self._space.unify(features, mask):
                frames |= having
        return frames

    def changed(self, change: str, frames: int) -> int:
        if (found := self._changed.get((change, frames))) is None:
            found = self._feature.bits(self.changed_names(change, self._feature.read(frames)))
            self._changed[change, frames] = found
        return found

    def changed_names(self, change: str, frames: list[str]) -> list[str]:
        made = {NONE: [NONE], **self._changes[change]}
        return list(dict.fromkeys(result for frame in frames for result in made.get(frame, ())))

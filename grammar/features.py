"""Features as bit masks.

All of a phrase's features are one integer. Each feature has a field in it, with one bit for each value that is
still possible, and a spare bit above. Unification is `&`, and it fails if any field is left empty.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

NONE = "none"  # The value of a feature that a word or phrase does not have.
UNLISTED = "unlisted"  # It stands for any value from the morphology that the grammar never names.
FRAMES = "frames"  # The feature that `frame` statements declare.
TWIN_FEATURES = ("lemma", "form")  # Two daughters can be required to share these; see twins.py.
TWIN_VALUES = [f"#{number}" for number in range(1, 25)]
SOURCES = ("head", "first", "last")


class Feature(NamedTuple):
    name: str
    values: list[str]
    source: str  # The daughter from which a phrase inherits it: one of SOURCES.
    shift: int  # The place of its field's lowest bit.

    @property
    def width(self) -> int:
        """The field's bits, before they are shifted into place."""
        return (1 << len(self.values)) - 1

    @property
    def field(self) -> int:
        return self.width << self.shift

    def bits(self, values: Iterable[str]) -> int:
        known = self.values
        return sum({1 << known.index(value if value in known else UNLISTED) for value in values}) << self.shift

    def names(self, bits: int) -> list[str]:
        """The values in bits that are already shifted down."""
        return [value for number, value in enumerate(self.values) if bits >> number & 1]

    def read(self, features: int) -> list[str]:
        return self.names(features >> self.shift)


class FeatureSpace(dict[str, Feature]):
    @classmethod
    def lay_out(cls, declared: Iterable[tuple[str, list[str], str]]) -> "FeatureSpace":
        space, shift = cls(), 0
        for name, values, source in declared:
            space[name] = Feature(name, list(dict.fromkeys([NONE, UNLISTED, *values])), source, shift)
            shift += len(space[name].values) + 1
        return space

    @cached_property
    def anything(self) -> int:
        return sum(feature.field for feature in self.values())

    @cached_property
    def nothing(self) -> int:
        """Every feature with the value `none`."""
        return sum(1 << feature.shift for feature in self.values())

    @cached_property
    def carries(self) -> int:
        """Adding `anything` to features sets exactly these bits if no field is empty."""
        return self.anything + self.nothing

    def fields_from(self, source: str) -> int:
        return sum(feature.field for feature in self.values() if feature.source == source)

    @cached_property
    def _described(self) -> dict[int, dict[str, str]]:
        return {}

    def describe(self, features: int) -> dict[str, str]:
        """The features that have a value, with alternatives joined by '|'."""
        if (found := self._described.get(features)) is None:
            present = features ^ self.nothing
            found = self._described[features] = {
                name: "|".join(feature.read(features))
                for name, feature in self.items()
                if present >> feature.shift & feature.width and feature.values[-1] != TWIN_VALUES[-1]
            }
        return dict(found)

    def unify(self, features: int, mask: int) -> bool:
        """Whether every feature has a value in common."""
        return ((features & mask) + self.anything) & self.carries == self.carries

"""Testing one phrase's features against many masks at once. Each mask has a bit, and the answer is a set of bits."""

from collections.abc import Mapping

from ...grammar.features import FeatureSpace

_FIELDS_AT_ONCE = 60  # In bits. Neighbouring features of up to this width together are looked up as one.


def numbers_in(bits: int) -> list[int]:
    """The number of each bit that is set, lowest first."""
    numbers = []
    while bits:
        highest = bits.bit_length() - 1
        bits ^= 1 << highest
        numbers.append(highest)
    numbers.reverse()
    return numbers


class _Group:
    """Some neighbouring features, each with its place, its remembered answers, and its part of every mask."""

    def __init__(self, shift: int) -> None:
        self.shift, self.width = shift, 0
        self.fields: list[tuple[int, int, dict[int, int], list[tuple[int, int]]]] = []
        self.known: dict[int, int] = {}


class Masks:
    """Features pass a mask if they unify with it, or with `strictly`, if they have no value outside it.

    A feature has few values, so the masks that each of them passes are remembered, and only have to be intersected.
    """

    def __init__(self, space: FeatureSpace, masks: Mapping[int, int], strictly: bool = False) -> None:
        self._all, self._strictly = sum(1 << number for number in masks), strictly
        self._groups: list[_Group] = []
        group = _Group(0)
        for feature in space.values():
            shift, width = feature.shift, feature.width
            tests = [(1 << number, mask >> shift & width) for number, mask in masks.items() if ~mask >> shift & width]
            if not tests:
                continue
            if not self._groups or (feature.field >> group.shift).bit_length() > _FIELDS_AT_ONCE:
                group = _Group(shift)
                self._groups.append(group)
            group.width |= feature.field >> group.shift
            group.fields.append((shift - group.shift, width, {}, tests))

    def passed_by(self, features: int) -> int:
        passed = self._all
        for group in self._groups:
            values = features >> group.shift & group.width
            bits = group.known.get(values)
            if bits is None:
                bits = group.known[values] = self._passed_in(group, values)
            passed &= bits
        return passed

    def _passed_in(self, group: _Group, features: int) -> int:
        passed = self._all
        for shift, width, known, tests in group.fields:
            values = features >> shift & width
            bits = known.get(values)
            if bits is None:
                bits = self._all
                for bit, allowed in tests:
                    if values & ~allowed if self._strictly else not values & allowed:
                        bits ^= bit
                known[values] = bits
            passed &= bits
        return passed

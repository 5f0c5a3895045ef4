"""Testing one phrase's features against many masks at once. Each mask has a bit, and the answer is a set of bits."""

from collections.abc import Iterator, Mapping

from ...grammar.features import FeatureSpace


def numbers_in(bits: int) -> Iterator[int]:
    """The number of each bit that is set, lowest first."""
    while bits:
        lowest = bits & -bits
        bits ^= lowest
        yield lowest.bit_length() - 1


class Masks:
    """Features pass a mask if they unify with it, or with `strictly`, if they have no value outside it.

    A feature has few values, so the masks that each of them passes are remembered, and only have to be intersected.
    """

    def __init__(self, space: FeatureSpace, masks: Mapping[int, int], strictly: bool = False) -> None:
        self._all, self._strictly = sum(1 << number for number in masks), strictly
        self._fields: list[tuple[int, int, dict[int, int], list[tuple[int, int]]]] = []
        for feature in space.values():
            shift, width = feature.shift, feature.width
            tests = [(1 << number, mask >> shift & width) for number, mask in masks.items() if ~mask >> shift & width]
            if tests:
                self._fields.append((shift, width, {}, tests))

    def passed_by(self, features: int) -> int:
        passed = self._all
        for shift, width, known, tests in self._fields:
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

"""Reading tools/units.toml: the signs and words for money, percentages and times of day."""

from pathlib import Path
from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...text.script import Script

FORMAT = 1


class Unit(NamedTuple):
    """In each list the first item is the one that is written, and all are read."""

    before: list[str]  # Signs that stand before the digits.
    after: list[str]  # Signs that stand after them.
    words: list[str]
    parts: list[str]  # Words for the smaller unit, such as cents or minutes.
    clock: bool  # Whether the unit is the hour of the day, which has sixty parts and not a hundred.

    @property
    def parts_in_one(self) -> int:
        return 60 if self.clock else 100


class Units(NamedTuple):
    units: list[Unit]
    never_alone: frozenset[str]  # In running text, these words are not numbers unless they are part of a longer one.


def read_units(path: Path, script: Script) -> Units:
    """A language need not have the file."""
    if not path.is_file():
        return Units([], frozenset())
    top, units = Section.read(path, FORMAT, "format never_alone unit"), []
    for row in top.sections("unit", " ".join(Unit._fields)):
        before, after, parts = (script.normalise(row.get(key, "")).split() for key in ("before", "after", "parts"))
        unit = Unit(before, after, script.normalise(row.required("words")).split(), parts, row.get("clock", False))
        if not (parts if unit.clock else before or after):
            row.error("words", "a clock needs `parts`, and any other unit needs a sign in `before` or `after`")
        units.append(unit)
    never_alone = frozenset(script.normalise(top.get("never_alone", "")).split())
    top.problems.raise_errors()
    return Units(units, never_alone)

"""A number with a unit: a sum of money, a percentage or a time of day."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from .units import Unit

if TYPE_CHECKING:
    from .conversion import Number, Numbers

_TIME = re.compile(r"(?P<hours>\d\d?)(?P<mark>[:.])(?P<minutes>[0-5]\d)(?!\d)-?(?P<rest>.*)")
_HOURS_IN_A_DAY = 24


class Quantity(NamedTuple):
    unit: Unit
    value: Fraction
    ending: str  # As it is written after digits.


class Quantities:
    def __init__(self, numbers: "Numbers", units: list[Unit]) -> None:
        self._numbers, self._units = numbers, units

    def read(self, text: str) -> tuple[str, str, Fraction, str] | None:
        """The standard digits and words, the value and the ending, for text whose digits have been tidied."""
        for unit in self._units:
            for quantity in (
                *(self._time(text, unit) if unit.clock else self._signed(text, unit)),
                *self._worded(text, unit),
            ):
                if written := self._written(quantity):
                    return written
        return None

    def _plain(self, text: str) -> "Number | None":
        return self._numbers.read_plain(text.strip()) if text.strip() else None

    def _signed(self, text: str, unit: Unit) -> Iterator[Quantity]:
        for sign in unit.before:
            if text.startswith(sign) and (rest := text.removeprefix(sign).strip())[:1].isdigit():
                yield from self._worded(rest, unit)
                if number := self._plain(rest.removesuffix("/-").removesuffix("/=")):
                    yield Quantity(unit, number.value, number.ending)
        for sign in unit.after:
            amount, found, ending = text.partition(sign)
            if found and " " not in ending and (number := self._plain(amount.strip() + ending)):
                yield Quantity(unit, number.value, number.ending)

    def _time(self, text: str, unit: Unit) -> Iterator[Quantity]:
        """A time with a dot is known from a decimal only by the word for the hour after it."""
        if not (time := _TIME.fullmatch(text)):
            return
        value = int(time["hours"]) + Fraction(int(time["minutes"]), unit.parts_in_one)
        if time["rest"].startswith(" "):
            yield from (Quantity(unit, value, ending) for ending in self._endings(time["rest"][1:], unit.words))
        elif time["mark"] == ":" and (number := self._plain("1" + time["rest"])) and number.value == 1:
            yield Quantity(unit, value, number.ending)

    def _worded(self, text: str, unit: Unit) -> Iterator[Quantity]:
        """An amount and the unit's word, perhaps followed by an amount of its parts."""
        amounts, _, last = text.rpartition(" ")
        for ending in self._endings(last, unit.words):
            if (number := self._plain(amounts)) and not number.ending:
                yield Quantity(unit, number.value, ending)
        for ending in self._endings(last, unit.parts):
            for word in unit.words:
                whole, part = (self._plain(piece) for piece in amounts.partition(f" {word} ")[::2])
                if whole and part and not (whole.ending or part.ending) and 0 < part.value < unit.parts_in_one:
                    yield Quantity(unit, whole.value + part.value / unit.parts_in_one, ending)

    def _endings(self, form: str, nouns: list[str]) -> list[str]:
        return self._numbers.endings_of(form, nouns) if any(form[:2] == noun[:2] for noun in nouns) else []

    def _written(self, quantity: Quantity) -> tuple[str, str, Fraction, str] | None:
        unit, value, ending = quantity
        whole, parts = divmod(value * unit.parts_in_one, unit.parts_in_one)
        has_parts = bool(unit.parts) and value > 0 and parts.denominator == 1
        if unit.clock:
            if not (has_parts or not value) or value > _HOURS_IN_A_DAY:
                return None
            digits = f"{whole}:{int(parts):02}"
        else:
            amount = f"{whole}.{int(parts):02}" if has_parts and parts else _decimal(value)
            digits = unit.before[0] + amount if unit.before else amount + unit.after[0]
        counted = (
            [(str(whole), unit.words), (str(parts), unit.parts)]
            if has_parts and parts
            else [(_decimal(value), unit.words)]
        )
        words = [word for amount, nouns in counted for word in (self._numbers.counting(amount), nouns[0])]
        words[-1] = self._numbers.with_ending(words[-1], ending)
        return (digits + ending, " ".join(words), value, ending) if all(words) else None


def _decimal(value: Fraction) -> str:
    """The value with a point, or as a ratio if its decimals do not end."""
    places = next((places for places in range(20) if (value * 10**places).denominator == 1), None)
    if not places:
        return str(value)
    figures = f"{int(abs(value) * 10**places):0{places + 1}}"
    return f"{'-' * (value < 0)}{figures[:-places]}.{figures[-places:]}"

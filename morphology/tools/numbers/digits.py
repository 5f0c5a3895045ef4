"""The many ways to type a number in digits, brought to the one that the number transducer reads."""

import re
import unicodedata

DIGITS = re.compile(r"(?P<sign>-?)(?P<whole>\d+)(?:\.(?P<decimals>\d+)|(?P<ratio>/\d+))?(?P<ending>.*)")
_GROUPING = re.compile(r"(?<=\d),(?=(?:\d\d,)*\d{3}(?!\d))")  # It matches in 1,000,000 and 10,00,000, but not in 2,5.
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_POWERS = (10, 100, 1000)


def tidied(text: str) -> str:
    """Any script's digits as 0 to 9, without the commas between groups, and ½ as 1/2."""
    text = _VULGAR_FRACTION.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    text = " ".join(text.replace("⁄", "/").replace("−", "-").split())
    if powers := "".join(sign for sign in set(text) if _is_power(sign)):
        text = re.sub(rf"[\d{powers}]+", lambda run: _by_place_value(run[0]), text)
    return _GROUPING.sub("", re.sub(r"\d", lambda digit: str(int(digit[0])), text))


def without_idle_zeros(text: str) -> str:
    parts = DIGITS.fullmatch(text)
    if not parts:
        return text
    decimals = (parts["decimals"] or "").rstrip("0")
    number = (parts["whole"].lstrip("0") or "0") + (f".{decimals}" if decimals else parts["ratio"] or "")
    return (parts["sign"] if number != "0" else "") + number + parts["ending"]


def has_digit(text: str) -> bool:
    return any(sign.isnumeric() for sign in text)


def _is_power(sign: str) -> bool:
    return unicodedata.category(sign) == "No" and unicodedata.numeric(sign, 0) in _POWERS


def _by_place_value(signs: str) -> str:
    """Older numerals have signs for ten, a hundred and a thousand. A run that is no such numeral is left as it is."""
    if not any(map(_is_power, signs)):
        return signs
    value = _old_value([int(unicodedata.numeric(sign)) for sign in signs])
    return signs if value is None else str(value)


def _old_value(values: list[int]) -> int | None:
    """What stands before the greatest power multiplies it, and what stands after it is added."""
    power = max(values)
    if power not in _POWERS:
        return power if len(values) == 1 and power else None
    at = len(values) - 1 - values[::-1].index(power)
    times = _old_value(values[:at]) if values[:at] else 1
    rest = _old_value(values[at + 1 :]) if values[at + 1 :] else 0
    return None if times is None or rest is None else times * power + rest

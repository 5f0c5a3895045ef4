"""Cutting text to a width in terminal cells, never inside a letter."""

import unicodedata
from bisect import bisect_right

from rich.cells import cell_len

_JOINERS = "\u200c\u200d"


def letters(text: str) -> list[str]:
    """Each character with the vowel signs, accents and joiners that belong to it, in any script."""
    found: list[str] = []
    for character in text:
        if found and (unicodedata.category(character)[0] == "M" or character in _JOINERS):
            found[-1] += character
        else:
            found.append(character)
    return found


def clip(text: str, width: int, ellipsis: str = "…") -> str:
    """The text if it fits, else as many whole letters as fit before the ellipsis."""
    if cell_len(text) <= width:
        return text
    room = width - cell_len(ellipsis)
    if room < 0:
        return ""
    whole = letters(text)
    fitting = bisect_right(range(1, len(whole) + 1), room, key=lambda count: cell_len("".join(whole[:count])))
    return "".join(whole[:fitting]) + ellipsis

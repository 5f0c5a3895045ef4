"""Writing symbols in foma's two syntaxes, so that users' text is never read as an operator."""

import re
from collections.abc import Iterable

from .notation.inventory import SPECIAL_SYMBOL

_SYMBOL = re.compile(f"{SPECIAL_SYMBOL.pattern}|.")
_LEXC_ESCAPES = {point: f"%{chr(point)}" for point in range(127) if chr(point) == "0" or not chr(point).isalnum()}


def split_symbols(underlying: str) -> list[str]:
    return _SYMBOL.findall(underlying)


def lexc_escaped(text: str) -> str:
    """In lexc even the digit 0 is special: it is the empty string."""
    return text.translate(_LEXC_ESCAPES)


def quoted(symbol: str) -> str:
    return f'"{symbol}"'


def string_of(symbols: Iterable[str]) -> str:
    return "[" + (" ".join(map(quoted, symbols)) or "0") + "]"


def any_of(symbols: Iterable[str]) -> str:
    return "[" + (" | ".join(map(quoted, sorted(symbols))) or "~[?*]") + "]"


def code(name: str) -> str:
    """The symbol that stands for a class or a morph on a transducer's upper side."""
    return f"<{name}>"

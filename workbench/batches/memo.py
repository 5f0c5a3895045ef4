"""Remembering what short strings gave, in bounded memory."""

from collections.abc import Callable
from typing import TypeVar

MOST_REMEMBERED = 100_000
_LONGEST_KEY = 64
_Value = TypeVar("_Value")


class Memo(dict[str, _Value]):
    """A dict in which `memo[key]` is `compute(key)`. A hit runs no Python code, so it costs less than a call."""

    def __init__(self, compute: Callable[[str], _Value]) -> None:
        self._compute = compute

    def __missing__(self, key: str) -> _Value:
        value = self._compute(key)
        if len(key) <= _LONGEST_KEY:  # a longer one seldom comes again
            if len(self) >= MOST_REMEMBERED:
                self.clear()
            self[key] = value
        return value

"""TOML tables whose wrong and unknown keys are all reported, each at its own line."""

import re
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from ....core.errors import Place, Problems, did_you_mean
from ....core.files import read_source, read_toml

_T = TypeVar("_T")
_MOST_STRAYS = 2  # More unknown keys than this in one table have one cause, and get one message.
_TYPE_NAMES = {str: "text in quotes", float: "a number", int: "a whole number", bool: "true or false", list: "a list"}


class Section:
    """A wrong value is noted in `problems` and read as its default, so that reading can go on."""

    def __init__(self, start: Place, lines: list[str], values: dict[str, Any], keys: str, problems: Problems) -> None:
        self._start, self._lines, self._values, self.problems = start, lines, values, problems
        self._unknown = [key for key in values if key not in keys.split()]
        strays = [key for key in self._unknown if not did_you_mean(key, keys.split())]
        if has_lost_heading := len(strays) > _MOST_STRAYS:
            hint = f"A [heading] may be missing above them. Known here: {keys}."
            self.error(strays[0], f"unknown settings {', '.join(map(repr, strays))}", hint)
        for key in self._unknown:
            if not (has_lost_heading and key in strays):
                self.error(key, f"unknown setting '{key}'", did_you_mean(key, keys.split(), f"Known: {keys}."))

    @classmethod
    def read(cls, path: Path, newest_format: int, keys: str) -> "Section":
        values = read_toml(path, newest_format)
        return cls(Place(str(path), 1), read_source(path).split("\n"), values, keys, Problems())

    def place(self, key: str, occurrence: int = 0) -> Place:
        """Where the key is set, or heads a table. `tomllib` keeps no positions, so the text is searched."""
        name = re.escape(key)
        pattern = re.compile(rf"""([^#]*[{{,])?\s*["']?{name}["']?\s*=|\s*\[+\s*([\w-]+\.)*{name}\s*\]""")
        first = self._start.line
        lines = enumerate(self._lines[first - 1 :], first)
        found = list(islice((number for number, line in lines if key in line and pattern.match(line)), occurrence + 1))
        return self._start._replace(line=found[-1]) if found else self._start

    def error(self, key: str, message: str, hint: str = "") -> None:
        self.problems.error(self.place(key), message, hint)

    def get(self, key: str, default: _T) -> _T:
        value = self._values.get(key, default)
        if isinstance(default, float) and type(value) is int and abs(value) < 1e9:
            value = float(value)
        if type(value) is not type(default):
            self.error(key, f"'{key}' must be {_TYPE_NAMES.get(type(default), 'a table')}")
        elif isinstance(value, float | int) and not 0 <= value < 1e6:
            self.error(key, f"'{key}' must be 0 or more, and below a million")
        else:
            return value
        return default

    def is_table(self, key: str) -> bool:
        return isinstance(self._values.get(key), dict)

    def required(self, key: str) -> str:
        if self._values.get(key, "") == "" and not self._unknown:  # an unknown key may be this one, misspelt
            self.problems.error(self._start, f"'{key}' is missing")
        return self.get(key, "")

    def texts(self, key: str) -> list[str]:
        values: list[Any] = self.get(key, [])
        if not all(isinstance(value, str) for value in values):
            self.error(key, f"'{key}' must be a list of texts in quotes")
            return []
        return values

    def mapping(self, key: str) -> dict[str, str]:
        values: dict[str, Any] = self.get(key, {})
        if not all(isinstance(value, str) for value in values.values()):
            self.error(key, f"every value in '{key}' must be text in quotes")
            return {}
        return values

    def section(self, key: str, keys: str) -> "Section":
        return Section(self.place(key), self._lines, self.get(key, {}), keys, self.problems)

    def sections(self, key: str, keys: str) -> list["Section"]:
        values: list[Any] = self.get(key, [])
        if not all(isinstance(value, dict) for value in values):
            self.error(key, f"'{key}' must be a list of tables, each under [[{key}]]")
            return []
        return [Section(self.place(key, n), self._lines, value, keys, self.problems) for n, value in enumerate(values)]

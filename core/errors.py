"""Errors that a user can act on: where, why, and what to do."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

# Each character is replaced by exactly one, so that offsets hold. Page breaks and DOS's end mark become spaces.
_CONTROLS = (
    {code: 0x2400 + code for code in range(0x20) if chr(code) not in "\t\n"}
    | dict.fromkeys([*range(0x7F, 0xA0), 0xFFFE, 0xFFFF], 0xFFFD)
    | dict.fromkeys(b"\v\f\r\x1a\x1c\x1d\x1e\x1f\x85", 0x20)
)
_ON_ONE_LINE = _CONTROLS | dict.fromkeys(map(ord, "\t\n\u2028\u2029"), 0x20)
_LONGEST_MESSAGE = 2000
_MOST_IDENTICAL, _MOST_ALIKE = 5, 20
_QUOTED = re.compile(r"'[^']*'")


def printable(text: str, *, one_line: bool = False) -> str:
    """The text with a visible sign for each control character, which a terminal would obey and XML forbids."""
    if one_line:  # in a report, where a file's name may also hold bytes that are no text
        return text.translate(_ON_ONE_LINE).encode(errors="replace").decode()
    return text.translate(_CONTROLS)


class PattaraiError(Exception):
    """The root of every error that Pattarai raises on purpose. Its text is fit to show."""


@lru_cache(1024)
def _within(file: str, folder: Path) -> str:
    return Path(file).relative_to(folder).as_posix()


class Place(NamedTuple):
    """A position in a user's file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part)

    def relative_to(self, folder: Path) -> "Place":
        """The place as a build stores it: relative to its folder, since copies of a folder share one build."""
        return self._replace(file=_within(self.file, folder))

    def under(self, folder: Path) -> "Place":
        """The full path again, for a place that is relative to this folder."""
        return self._replace(file=str(folder / self.file))


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str
    hint: str = ""
    severity: str = "error"

    def __str__(self) -> str:
        hint = f"\n  {self.hint}" if self.hint else ""
        message, half = self.message, _LONGEST_MESSAGE // 2
        if len(message) > _LONGEST_MESSAGE:  # it quotes something huge
            message = f"{message[:half]} … {message[-half:]}"
        return printable(f"{self.place}: {self.severity}: {message}{hint}")


def without_repeats(problems: Iterable[Problem]) -> list[Problem]:
    """The problems without repeats. A mistake that runs through a file is told once, with a count."""
    distinct = _counted(problems, lambda message: message, _MOST_IDENTICAL, 1)
    return _counted(distinct, lambda message: _QUOTED.sub("", message), _MOST_ALIKE, _MOST_IDENTICAL)


def _counted(problems: Iterable[Problem], kind_of: Callable[[str], str], most: int, shown: int) -> list[Problem]:
    kinds: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        kinds.setdefault((problem.place.file, kind_of(problem.message)), []).append(problem)
    kept = []
    for alike in kinds.values():
        if len(alike) > most:
            *first, last = alike[:shown]
            alike = [*first, replace(last, message=f"{last.message} (and likewise in {len(alike) - shown} later rows)")]
        kept += alike
    return sorted(kept, key=lambda problem: problem.place)


class SourceError(PattaraiError):
    """Mistakes in users' files, all of them at once."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.place)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, without_repeats(self.problems)))


def mistake(place: Place, message: str, hint: str = "") -> SourceError:
    return SourceError([Problem(place, message, hint)])


@dataclass
class Problems:
    """Collects mistakes, so that reading can go on past the first."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def error(self, place: Place, message: str, hint: str = "") -> None:
        self.errors.append(Problem(place, message, hint))

    def warn(self, place: Place, message: str, hint: str = "") -> None:
        warning = Problem(place, message, hint, "warning")
        if warning not in self.warnings:
            self.warnings.append(warning)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except SourceError as error:
            self.errors += error.problems

    def raise_errors(self) -> None:
        if self.errors:
            raise SourceError(self.errors)


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A hint that names the closest known name, if one is close."""
    from difflib import get_close_matches

    close = get_close_matches(name, list(known), n=1, cutoff=0.7)
    return f"Did you mean '{close[0]}'? {otherwise}".strip() if close else otherwise

"""Merging whole sets of files: which are replaced, which are kept, and which are merged in the way of their kind."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from .base import Files
from .lines import Conflict, Merged, merge_json, merge_lines, merge_statements, written
from .suites import merge_accepted, merge_suites
from .tables import merge_tables

_Merge = Callable[[Sequence[str], Sequence[str], Sequence[str]], Merged]
_BY_SUFFIX: dict[str, _Merge] = {
    **dict.fromkeys([".grammar", ".rules", ".foma"], merge_statements),
    ".json": merge_json,
    ".tsv": merge_tables,
    ".suite": merge_suites,
    ".accepted": merge_accepted,
}
_FORMAT_LINE = re.compile(r"format\s*[:=]?\s*\d+")
_STATEMENT_NAME = re.compile(r"[^#\s][^:=]{0,60}(?=[:=])")


class Action(StrEnum):
    ADDED = "added"
    REPLACED = "replaced"  # the user had not touched it
    REMOVED = "removed"
    MERGED = "merged"
    CONFLICT = "conflict"
    LEFT_OUT = "left-out"  # the user had deleted it, so its changes are not brought in


class Clash(NamedTuple):
    """Where the marks of a conflict begin, and the entry or rule that it is about."""

    line: int
    about: str


@dataclass(frozen=True)
class FileChange:
    """`text` is None if the file is to be absent. `unmarked` has the user's side in place of each conflict."""

    name: str
    action: Action
    text: str | None = None
    unmarked: str | None = None
    clashes: tuple[Clash, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"file": self.name, "action": self.action, "conflicts": [clash._asdict() for clash in self.clashes]}


def merge_files(base: Files, yours: Files, new: Files) -> list[FileChange]:
    """What must happen to the user's files to bring in the changes from `base` to `new`."""
    changes, base, yours, present = [], dict(base), dict(yours), set(yours)
    for old_name, new_name in _renames(base, yours, new):
        base[new_name], yours[new_name] = base.pop(old_name), yours.pop(old_name)
        changes.append(FileChange(old_name, Action.REMOVED))
    for name in {*base, *new}:
        was, mine, theirs = base.get(name), yours.get(name), new.get(name)
        if theirs in (was, mine):
            if mine is not None and name not in present:
                changes.append(FileChange(name, Action.MERGED, mine, mine))
        elif mine == was:
            action = Action.REMOVED if theirs is None else Action.ADDED if was is None else Action.REPLACED
            changes.append(FileChange(name, action, theirs, theirs))
        elif mine is None:
            changes.append(FileChange(name, Action.LEFT_OUT))
        elif (change := _merged_file(name, was or "", mine, theirs)).text != mine or name not in present:
            changes.append(change)
    return sorted(changes, key=lambda change: change.name)


def _renames(base: Files, yours: Files, new: Files) -> Iterator[tuple[str, str]]:
    """The edited files that the built-in grammar has moved, as shown by most of their lines being in a new file."""
    arrivals = {name: set(_lines(text)) for name, text in new.items() if name not in base and name not in yours}
    for name in [name for name in base if name not in new and yours.get(name, base[name]) != base[name]]:
        lines = set(_lines(base[name]))
        alike = [(len(lines & theirs), other) for other, theirs in arrivals.items() if _suffix(other) == _suffix(name)]
        shared, other = max(alike, default=(0, ""))
        if 2 * shared > len(lines):
            del arrivals[other]
            yield name, other


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix


def _lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n") if text else []


def _merged_file(name: str, was: str, mine: str, theirs: str | None) -> FileChange:
    base, yours = _lines(was), _lines(mine)
    # Of a file that is gone, what the user added stays, and that still needs its format line.
    new = _lines(theirs) if theirs is not None else [line for line in base if _FORMAT_LINE.fullmatch(line)]
    if not base and _suffix(name) not in (".tsv", ".suite", ".accepted"):
        base = [line for line in yours if _FORMAT_LINE.fullmatch(line) and line in new]
        merged = merge_statements(base, yours, new) if _BY_SUFFIX.get(_suffix(name)) is merge_statements else None
        merged = merged or [Conflict([], yours, new)]
    else:
        merged = _BY_SUFFIX.get(_suffix(name), merge_lines)(base, yours, new)
    clashes, line = [], 1
    for part in merged:
        if isinstance(part, Conflict):
            clashes.append(Clash(line, part.about or _statement_name(part)))
        line += written([part]).count("\n")
    action = Action.CONFLICT if clashes else Action.MERGED
    return FileChange(name, action, written(merged), written(merged, marked=False), tuple(clashes))


def _statement_name(conflict: Conflict) -> str:
    """The start of the first statement that the user changed, such as `rule agreeing-subject`."""
    name = ""
    for line in conflict.yours or conflict.base:
        name = match[0].strip() if (match := _STATEMENT_NAME.match(line)) else name
        if line not in conflict.base or not conflict.yours:
            return name or line.strip()[:60]
    return name

"""Three-way merges of text: by line, by statement, and by the lines of a JSON file."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core.merging import Edit, edits


class Conflict(NamedTuple):
    """Lines that the user and the built-in grammar changed in different ways. `about` names the entry, if any."""

    base: Sequence[str]
    yours: Sequence[str]
    new: Sequence[str]
    about: str = ""


Merged = list[str | Conflict]


def written(merged: Merged, *, marked: bool = True) -> str:
    """The text, with each conflict marked as git marks one; or if not `marked`, with the user's side of it."""
    lines: list[str] = []
    for part in merged:
        if isinstance(part, str):
            lines.append(part)
        elif marked:
            lines += [
                "<<<<<<< yours",
                *part.yours,
                "||||||| base",
                *part.base,
                "=======",
                *part.new,
                ">>>>>>> built-in",
            ]
        else:
            lines += part.yours
    return "".join(line + "\n" for line in lines)


def merge_lines(base: Sequence[str], yours: Sequence[str], new: Sequence[str], *, are_whole: bool = False) -> Merged:
    """If each of the lines is a whole statement, one that the user added survives any change around it."""
    own, built_in = list(edits(base, yours)), list(edits(base, new))
    if are_whole:
        own = [_moved_clear(piece, built_in) for edit in own for piece in _additions_apart(edit, base)]
    merged: Merged = []
    position = 0
    for start, end, of_yours, of_new in _overlapping(own, built_in):
        was, mine, theirs = (_edited(base, start, end, side) for side in ([], of_yours, of_new))
        merged += base[position:start]
        if mine == theirs or not of_yours or not of_new:
            merged += mine if of_yours else theirs
        elif not was:
            merged += [*theirs, *mine]
        else:
            merged.append(Conflict(was, mine, theirs))
        position = end
    return [*merged, *base[position:]]


def _additions_apart(edit: Edit, base: Sequence[str]) -> list[Edit]:
    """A rule that was added beside one that was changed is not part of that change."""
    replaced = edit.end - edit.start
    if not 0 < replaced < len(edit.lines) or edit.lines[replaced - 1][:12] != base[edit.end - 1][:12]:
        return [edit]
    return [edit._replace(lines=edit.lines[:replaced]), Edit(edit.end, edit.end, edit.lines[replaced:])]


def _moved_clear(edit: Edit, others: Sequence[Edit]) -> Edit:
    around = [other for other in others if other.start < edit.start == edit.end < other.end]
    return Edit(around[0].end, around[0].end, edit.lines) if around else edit


def _overlapping(own: Sequence[Edit], built_in: Sequence[Edit]) -> Iterator[tuple[int, int, list[Edit], list[Edit]]]:
    """Each stretch of the base that is edited, with each side's edits in it."""
    waiting = [(edit, side) for side, found in enumerate((own, built_in)) for edit in found]
    waiting.sort(key=lambda pair: (pair[0].start, pair[0].end))
    index = 0
    while index < len(waiting):
        start, end, _ = waiting[index][0]
        sides: tuple[list[Edit], list[Edit]] = ([], [])
        while index < len(waiting) and (waiting[index][0].start < end or waiting[index][0].end == start):
            edit, side = waiting[index]
            sides[side].append(edit)
            end, index = max(end, edit.end), index + 1
        yield start, end, *sides


def _edited(base: Sequence[str], start: int, end: int, changes: Sequence[Edit]) -> list[str]:
    lines: list[str] = []
    for edit in changes:
        lines += [*base[start : edit.start], *edit.lines]
        start = edit.end
    return [*lines, *base[start:end]]


def merge_statements(base: Sequence[str], yours: Sequence[str], new: Sequence[str]) -> Merged:
    """For the rule notations, where a statement begins in column 1 and goes on over indented lines."""
    merged: Merged = []
    for part in merge_lines(_statements(base), _statements(yours), _statements(new), are_whole=True):
        if isinstance(part, str):
            merged += part.split("\n")
        else:
            was, mine, theirs = ([line for text in side for line in text.split("\n")] for side in part[:3])
            # Within a statement that is gone, no line of the user's can be placed.
            by_line: Merged = merge_lines(was, mine, theirs) if mine and theirs else [part]
            merged += by_line if all(isinstance(line, str) for line in by_line) else [Conflict(was, mine, theirs)]
    return merged


def _statements(lines: Sequence[str]) -> list[str]:
    statements: list[str] = []
    for line in lines:
        if statements and line[:1].isspace() and line.strip():
            statements[-1] += "\n" + line
        else:
            statements.append(line)
    return statements


def merge_json(base: Sequence[str], yours: Sequence[str], new: Sequence[str]) -> Merged:
    """Adding a morph puts a comma on the line before it, so the commas are left out and put back afterwards."""
    was, mine, theirs = ([line.rstrip().removesuffix(",") for line in side] for side in (base, yours, new))
    merged = merge_lines(was, mine, theirs)
    lines = _with_commas([line for line in merged if isinstance(line, str)])
    if len(lines) == len(merged) and _is_json(lines):
        return [*lines]
    return merge_lines(base, yours, new)


def _with_commas(lines: Sequence[str]) -> list[str]:
    done, following = [], "}"
    for line in reversed(lines):
        needs_comma = line.strip() and not line.endswith(("{", "[", ":")) and not following.startswith(("}", "]"))
        done.append(line + "," if needs_comma else line)
        following = line.strip() or following
    return done[::-1]


def _is_json(lines: Sequence[str]) -> bool:
    try:
        json.loads("\n".join(lines))
    except (ValueError, RecursionError):
        return False
    return True

"""Comparing and merging texts by line, in time that grows little faster than their length."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

# A stretch of repeating lines that would need more comparisons than this counts as one edit.
_MOST_COMPARISONS = 250_000


class Edit(NamedTuple):
    """The lines from `start` up to `end` give way to `lines`."""

    start: int
    end: int
    lines: tuple[str, ...]


def merged(base: Sequence[str], ours: Sequence[str], theirs: Sequence[str]) -> list[str] | None:
    """`base` with the edits of both sides; None if two of them overlap."""
    lines: list[str] = []
    position = 0
    for edit in sorted({*edits(base, ours), *edits(base, theirs)}):
        if edit.start < position:
            return None
        lines += [*base[position : edit.start], *edit.lines]
        position = edit.end
    return [*lines, *base[position:]]


def edits(old: Sequence[str], new: Sequence[str]) -> Iterator[Edit]:
    """A patience diff: lines that each side has only once are matched first, and then the stretches between them."""
    old_at = new_at = 0
    for old_end, new_end in [*_anchors(old, new), (len(old), len(new))]:
        if old[old_at:old_end] != new[new_at:new_end]:
            yield from _edits_between(old[old_at:old_end], new[new_at:new_end], old_at)
        old_at, new_at = old_end + 1, new_end + 1


def _edits_between(old: Sequence[str], new: Sequence[str], offset: int) -> Iterator[Edit]:
    first = _common_start(old, new)
    last = _common_start(old[first:][::-1], new[first:][::-1])
    old, new, offset = old[first : len(old) - last], new[first : len(new) - last], offset + first
    if len(old) * len(new) > _MOST_COMPARISONS:
        yield Edit(offset, offset + len(old), tuple(new))
        return
    for kind, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind != "equal":
            yield Edit(offset + start, offset + end, tuple(new[new_start:new_end]))


def _common_start(old: Sequence[str], new: Sequence[str]) -> int:
    return next(
        (n for n, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]), min(len(old), len(new))
    )


def _anchors(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """The positions of the longest run of unique lines that stand in the same order on both sides."""
    old_counts, new_counts = Counter(old), Counter(new)
    in_new = {line: n for n, line in enumerate(new) if old_counts[line] == new_counts[line] == 1}
    in_old = {in_new[line]: n for n, line in enumerate(old) if line in in_new}
    run_ends: list[int] = []  # for each length, the earliest position in `new` at which such a run ends
    previous: dict[int, int] = {}
    for position in in_old:
        length = bisect_left(run_ends, position)
        previous[position] = run_ends[length - 1] if length else -1
        run_ends[length : length + 1] = [position]
    anchors, position = [], run_ends[-1] if run_ends else -1
    while position >= 0:
        anchors.append((in_old[position], position))
        position = previous[position]
    return anchors[::-1]

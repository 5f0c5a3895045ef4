"""Comments that keep git from mixing two items up, when two branches each add one at the same place.

Git's `union` merge keeps the lines of both branches. But it writes only once any lines that they share at their
end, or in a run of four or more, so one item would lose those lines to the other. A comment with the item's id,
after every third line of its fields and after the last, leaves no such run.
"""

import re
from collections.abc import Collection, Sequence

from ...core.errors import Problems
from .notation import read_blocks, read_items

_GUARD = re.compile(r"\s+# \[([^\s\[\]]+)\]")
_LONGEST_SAFE_RUN = 3


def with_guards(lines: Sequence[str], file: str, ids: Collection[str]) -> list[str]:
    """The suite with guards in these items and in those that had some, and none left of items that are gone."""
    guarded = {*ids, *(match[1] for line in lines if (match := _GUARD.fullmatch(line)))}
    if not guarded:
        return list(lines)
    plain, after = [line for line in lines if not _GUARD.fullmatch(line)], dict[int, tuple[str]]()
    for item, block in zip(read_items(plain, file), read_blocks(plain, file, Problems()), strict=True):
        if item.id in guarded and block.fields:
            places = (*range(block.line + _LONGEST_SAFE_RUN, block.last_line, _LONGEST_SAFE_RUN), block.last_line)
            after |= dict.fromkeys(places, (f"    # [{item.id}]",))
    return [kept for number, line in enumerate(plain, 1) for kept in (line, *after.get(number, ()))]

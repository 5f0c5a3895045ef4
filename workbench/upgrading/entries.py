"""Three-way merges of files that are lists of entries, where an entry is known by its name and not by its line."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple


class Entry(NamedTuple):
    """A table's row, a suite's item, or a line between them. Entries are equal if their `content` is."""

    name: Hashable
    content: frozenset[Hashable]
    lines: tuple[str, ...]


class Versions(NamedTuple):
    """One entry on the three sides. It is None on a side that lacks it."""

    base: Entry | None
    yours: Entry | None
    new: Entry | None

    @property
    def is_disputed(self) -> bool:
        base, yours, new = (entry and entry.content for entry in self)
        return base != yours != new != base

    @property
    def winner(self) -> Entry | None:
        """The side that changed it; the user's, if both did."""
        base, yours, _ = (entry and entry.content for entry in self)
        return self.new if base == yours else self.yours


def lined_up(
    base: Sequence[Entry],
    yours: Sequence[Entry],
    new: Sequence[Entry],
    are_one: Callable[[Entry, Entry], bool] = lambda _yours, _new: True,
) -> Iterator[Versions]:
    """Every entry once, in the merged order. `are_one` says whether two additions with one name are one entry."""
    own_ids, new_ids = _counterparts(yours, base), _counterparts(new, base)
    in_new = {index: new_ids.get(index, len(base) + index) for index in range(len(new))}
    own_added = [index for index in range(len(yours)) if index not in own_ids]
    new_added = [index for index in range(len(new)) if index not in new_ids]
    twins = _counterparts([yours[index] for index in own_added], [new[index] for index in new_added])
    for own, twin in ((own_added[a], new_added[b]) for a, b in twins.items()):
        if are_one(yours[own], new[twin]):
            own_ids[own] = in_new[twin]
    own_by_id = {own_ids.get(index, -1 - index): entry for index, entry in enumerate(yours)}
    new_by_id = {in_new[index]: entry for index, entry in enumerate(new)}
    kept = [number for number in own_by_id if 0 <= number < len(base)]
    leading, other = (new_by_id, own_by_id) if kept == sorted(kept) else (own_by_id, new_by_id)
    for number in _interleaved(list(leading), list(other), len(base)):
        yield Versions(base[number] if 0 <= number < len(base) else None, own_by_id.get(number), new_by_id.get(number))


def _counterparts(entries: Sequence[Entry], others: Sequence[Entry]) -> dict[int, int]:
    """For each entry, the index of the other one with its name; among several, of the one most like it."""
    by_name: dict[Hashable, tuple[list[int], list[int]]] = {}
    for side, listed in enumerate((entries, others)):
        for index, entry in enumerate(listed):
            by_name.setdefault(entry.name, ([], []))[side].append(index)
    found: dict[int, int] = {}
    for here, there in by_name.values():
        pairs = [(-len(entries[a].content & others[b].content), a, b) for a in here for b in there]
        taken = set[int]()
        for _, a, b in sorted(pairs):
            if a not in found and b not in taken:
                found[a] = b
                taken.add(b)
    return found


def _interleaved(leading: list[int], other: list[int], base_size: int) -> list[int]:
    """The leading order, with what only the other has put before the next old entry that follows it there.

    So what was added at the end of a file stays at the end, and the ranks of a lexicon's rows hardly move.
    """
    known, before, waiting = set(leading), dict[int, list[int]](), list[int]()
    for number in other:
        if number not in known:
            waiting.append(number)
        elif 0 <= number < base_size:
            before[number], waiting = waiting, []
    return [*(entry for number in leading for entry in (*before.get(number, ()), number)), *waiting]


def lines_between(lines: Sequence[str], previous: Entry | None) -> Iterator[Entry]:
    """Comments are named by their text, and an empty line by what it follows."""
    for line in lines:
        name = ("comment", line) if line.strip() else ("gap", previous and previous.name)
        yield (previous := Entry(name, frozenset([line.strip()]), (line,)))

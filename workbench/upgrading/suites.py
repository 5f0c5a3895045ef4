"""Merging suites item by item, and their accepted results record by record."""

from collections.abc import Iterator, Sequence

from ...core.errors import PattaraiError, Problems
from ...testsuites.format.accepted import read_records, record_lines
from ...testsuites.format.notation import read_blocks
from .entries import Entry, Versions, lined_up, lines_between
from .lines import Conflict, Merged, merge_lines

_SECTION_SETTINGS = ("tags", "also")
_Settings = dict[str, str]


def merge_suites(base: Sequence[str], yours: Sequence[str], new: Sequence[str]) -> Merged:
    """An item is known by its first line, whatever judgement mark it has."""
    sections: dict[int, _Settings] = {}
    try:
        was, mine, theirs = (list(_entries(side, sections)) for side in (base, yours, new))
    except PattaraiError:
        return merge_lines(base, yours, new)
    merged: Merged = []
    in_force: _Settings = {}
    for versions in lined_up(was, mine, theirs):
        parts = (
            _merged_item(versions) if versions.is_disputed else [*(versions.winner or Entry("", frozenset(), ())).lines]
        )
        if parts and (wanted := _section_of(versions, sections)) is not None:
            # An item must not fall under the settings of a section that the other side put before it.
            stale = [name for name in _SECTION_SETTINGS if wanted.get(name, "") != in_force.get(name, "")]
            merged += [f"{name}: {wanted.get(name, '')}".rstrip() for name in stale]
            in_force = dict(wanted)
        elif parts and isinstance(parts[0], str):
            name, _, value = parts[0].partition(":")
            if name.rstrip() in _SECTION_SETTINGS:
                in_force[name.rstrip()] = value.strip()
        merged += parts
    return merged


def _entries(lines: Sequence[str], sections: dict[int, _Settings]) -> Iterator[Entry]:
    """`sections` is filled with the settings that each item stands under, by the identity of its entry."""
    position, entry = 0, None
    for block in read_blocks(lines, "", Problems()):
        yield from lines_between(lines[position : block.line - 1], entry)
        own = tuple(lines[block.line - 1 : block.last_line])
        name = block.head.partition("]")[0] if block.head.startswith("[") else block.head.lstrip("*? ")
        entry = Entry(name, frozenset(enumerate(line.strip() for line in own)), own)
        sections[id(entry)], position = {field.name: field.value for field in block.shared}, block.last_line
        yield entry
    yield from lines_between(lines[position:], entry)


def _section_of(versions: Versions, sections: dict[int, _Settings]) -> _Settings | None:
    was, mine, theirs = (sections.get(id(entry)) for entry in versions)
    return theirs if mine is None or (mine == was and theirs is not None) else mine


def _merged_item(versions: Versions) -> Merged:
    base, yours, new = (entry.lines if entry else () for entry in versions)
    if not (base and yours and new):
        return [*yours]  # the user is the judge of which items a suite has, and of what their own ones assert
    merged = merge_lines(base, yours, new)
    return [part._replace(about=yours[0]) if isinstance(part, Conflict) else part for part in merged]


def merge_accepted(base: Sequence[str], yours: Sequence[str], new: Sequence[str]) -> Merged:
    """These never conflict: a result that the user accepted stands, and the next test shows if it has changed."""
    try:
        was, mine, theirs = (read_records(side, "") for side in (base, yours, new))
    except PattaraiError:
        return [*yours]
    sides = {name: theirs if mine.get(name) == was.get(name) else mine for name in {**theirs, **mine}}
    records = {name: side[name] for name, side in sides.items() if name in side}
    return [*record_lines(records, records)]

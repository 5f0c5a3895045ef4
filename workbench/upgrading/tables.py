"""Merging tables row by row and cell by cell, so that a new column on one side conflicts with nothing."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from .entries import Entry, Versions, lined_up, lines_between
from .lines import Conflict, Merged, merge_lines

_Cells = dict[str, str]


class _Table(NamedTuple):
    preamble: Sequence[str]
    columns: list[str]
    entries: list[Entry]


def merge_tables(base: Sequence[str], yours: Sequence[str], new: Sequence[str]) -> Merged:
    """A row is known by its cell in the built-in table's first column."""
    key = next((line.split("\t")[0] for line in (*new, *base) if _is_row(line)), "")
    was, mine, theirs = (_read(side, key) for side in (base, yours, new))
    if was is None or mine is None or theirs is None:
        return merge_lines(base, yours, new)
    added = [column for column in mine.columns if column not in theirs.columns]
    in_use = {column for entry in mine.entries for column in _cells(entry) if column not in was.columns}
    columns = theirs.columns + [column for column in added if column in in_use or column not in was.columns]
    rows: Merged = []
    for versions in lined_up(was.entries, mine.entries, theirs.entries, _have_one_class):
        if versions.is_disputed:
            rows += _merged_row(versions, columns, is_lexicon=key == "lemma")
        else:
            rows += _lines(
                versions.winner, columns, theirs.columns if versions.winner is versions.new else mine.columns
            )
    return [*merge_lines(was.preamble, mine.preamble, theirs.preamble), "\t".join(columns), *rows]


def _is_row(line: str) -> bool:
    return bool(line.strip()) and not line.startswith("#")


def _read(lines: Sequence[str], key: str) -> _Table | None:
    """None for a table that is not plainly tab-separated, where cutting a row into cells might lose something."""
    start = next((number for number, line in enumerate(lines) if _is_row(line)), None)
    if start is None:
        return _Table(lines, [], [])
    columns = [cell.strip().lower() for cell in lines[start].split("\t")]
    if key not in columns or len(set(columns)) < len(columns):
        return None
    entries: list[Entry] = []
    for line in lines[start + 1 :]:
        cells = [cell.strip() for cell in line.split("\t")]
        if not _is_row(line):
            entries += lines_between([line], entries[-1] if entries else None)
        elif any(cells[len(columns) :]):
            return None
        else:
            filled = {column: cell for column, cell in zip(columns, cells, strict=False) if cell}
            entries.append(Entry(filled.get(key, ""), frozenset(filled.items()), (line,)))
    return _Table(lines[:start], columns, entries)


def _cells(entry: Entry | None) -> _Cells:
    return dict(cast(frozenset[tuple[str, str]], entry.content)) if entry and isinstance(entry.name, str) else {}


def _have_one_class(yours: Entry, new: Entry) -> bool:
    """Two words with one lemma and different classes are homographs, and both stay."""
    return _cells(yours).get("class") == _cells(new).get("class") or _cells(yours).get("class") == yours.name


def _row(cells: _Cells, columns: Sequence[str]) -> str:
    return "\t".join(cells.get(column, "") for column in columns).rstrip("\t")


def _lines(entry: Entry | None, columns: Sequence[str], written_under: Sequence[str] = ()) -> list[str]:
    """An entry keeps its own line if its cells have not moved."""
    if entry is None:
        return []
    is_in_place = bool(written_under) and columns[: len(written_under)] == written_under
    return list(entry.lines) if is_in_place or not _cells(entry) else [_row(_cells(entry), columns)]


def _merged_row(versions: Versions, columns: Sequence[str], *, is_lexicon: bool) -> Merged:
    was, mine, theirs = map(_cells, versions)
    changed = {column for column in {*was, *mine} if mine.get(column) != was.get(column)}
    disputed = {column for column in changed if theirs.get(column) not in (was.get(column), mine.get(column))}
    if versions.yours is None and (is_lexicon or all(theirs.get(column) == cell for column, cell in was.items())):
        return []  # A word that the user took out stays out. So does any other row, if it has only gained a cell.
    # Where both sides added the same word, the user's description of it stands.
    if mine and theirs and changed <= {*columns} and (not disputed or (is_lexicon and not was)):
        return [_row({**theirs, **{column: mine.get(column, "") for column in changed}}, columns)]
    base, yours, new = (_lines(entry, columns) for entry in versions)
    return [Conflict(base, yours, new, str(next(entry.name for entry in versions if entry)))]

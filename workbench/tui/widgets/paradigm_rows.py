"""Inflection tables as rows, in as many columns as there is room for."""

from collections.abc import Iterator

from rich.cells import cell_len

from ....morphology.tools.paradigms import Paradigm, Table
from ..lettering import Lettering
from .rows import Row, heading
from .styled_text import Span, padded

_GAP = 2


def paradigm_rows(paradigm: Paradigm, lettering: Lettering, width: int) -> list[Row]:
    return [row for table in paradigm.tables for row in _table_rows(table, lettering, width)][1:]


def _table_rows(table: Table, lettering: Lettering, width: int) -> Iterator[Row]:
    """The columns that do not fit go on below, as a further block."""
    texts = [[[lettering.show(form.text) for form in cell] for cell in cells] for cells in table.cells]
    names = [lettering.show(name) for name in table.rows]
    margin = max(map(cell_len, names)) + _GAP
    blocks: list[dict[int, int]] = [{}]
    for number, name in enumerate(table.columns):
        size = max(cell_len(text) for text in [name, *(text for cells in texts for text in cells[number])]) + _GAP
        if blocks[-1] and margin + sum(blocks[-1].values()) + size - _GAP > width:
            blocks.append({})
        blocks[-1][number] = size
    yield from (Row(), heading(table.title))
    for sizes in blocks:
        if any(table.columns):
            line = "".join(padded(table.columns[number], size) for number, size in sizes.items())
            yield Row([Span(" " * margin + line.rstrip(), "phrase")])
        for name, cells in zip(names, texts, strict=True):
            for depth in range(max(len(cells[number]) for number in sizes)):
                line = "".join(padded("".join(cells[n][depth : depth + 1]), size) for n, size in sizes.items())
                yield Row([Span(padded("" if depth else name, margin), "muted"), Span(line.rstrip())])

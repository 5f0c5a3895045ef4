"""Plain text in columns, measured in terminal cells, since a letter may be several characters."""

from collections.abc import Collection, Sequence
from itertools import zip_longest


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = "") -> str:
    """One line for each row. The columns numbered in `right` are set flush right."""
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip_longest(*rows, fillvalue="")]

    def padded(number: int, cell: str) -> str:
        space = " " * (widths[number] - cell_len(cell))
        return space + cell if number in right else cell + space

    lines = ("  ".join(padded(n, cell) for n, cell in enumerate(row) if widths[n]) for row in rows)
    return "".join(f"{indent}{line}".rstrip() + "\n" for line in lines)

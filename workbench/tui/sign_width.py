"""Agreeing with the terminal on how wide a vowel sign is, so that the borders to the right of a word stay in line.

Rich, which measures text for Textual, gives a sign such as ா no cell of its own. tmux, screen and other terminals
that go by the C library's `wcwidth` give it one.
"""

import os
import unicodedata
from functools import cache

from rich import cells
from rich._unicode_data import load

VARIABLE = "PATTARAI_SIGN_WIDTH"


def terminal_gives_signs_a_cell() -> bool:
    if (chosen := os.environ.get(VARIABLE)) in ("0", "1"):
        return chosen == "1"
    return "TMUX" in os.environ or os.environ.get("TERM", "").startswith(("tmux", "screen"))


def give_signs_a_cell() -> None:
    """This changes Rich for the whole process, so it is only for the workbench's own, before anything is measured."""
    vars(cells)["load_cell_table"] = _table_with_spacing_signs
    cells.get_character_cell_size.cache_clear()
    cells.cached_cell_len.cache_clear()


@cache
def _table_with_spacing_signs(unicode_version: str = "auto") -> cells.CellTable:
    table, widths = load(unicode_version), list[tuple[int, int, int]]()
    for first, last, width in table.widths:
        if width:
            widths.append((first, last, width))
        else:
            widths += [(code, code, 0) for code in range(first, last + 1) if unicodedata.category(chr(code)) != "Mc"]
    return table._replace(widths=widths)

"""Readings and paradigms as a notebook shows them."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ...core.display import html_block, html_table, html_text
from ..reading import Reading
from .glosses import ud_features

if TYPE_CHECKING:
    from .paradigms import Paradigm


def readings_html(readings: Sequence[Reading]) -> str:
    if not readings:
        return html_block("No readings.")
    rows = (
        [
            r.lemma,
            r.gloss,
            r.upos,
            r.analysis + " (guess)" * r.guessed,
            ud_features(r).replace("|", " "),
            f"{r.weight:.2f}",
        ]
        for r in readings
    )
    return html_block(html_table(["lemma", "gloss", "part of speech", "analysis", "features", "weight"], rows))


def paradigms_html(paradigms: Iterable["Paradigm"]) -> str:
    return html_block("".join(map(_paradigm, paradigms)) or "No paradigm.")


def _paradigm(paradigm: "Paradigm") -> str:
    entry = paradigm.entry
    about = ", ".join(
        filter(None, [entry.gloss, paradigm.upos, f"class {entry.word_class}", "a guess" * paradigm.guessed])
    )
    parts = [f"<p><b>{html_text(entry.lemma)}</b> ({html_text(about)})</p>"]
    for table in paradigm.tables:
        rows = zip(table.rows, table.cells, strict=True)
        cells = ([heading, *(", ".join(form.text for form in cell) for cell in row)] for heading, row in rows)
        parts.append(html_table(["", *table.columns], cells, table.title))
    return "".join(parts)

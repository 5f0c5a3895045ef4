"""Showing text in a browser or a notebook: the fonts that its script needs, and plain HTML tables."""

import unicodedata
from collections.abc import Iterable
from html import escape

from .errors import printable

# A notebook's own style sheet sets cells flush right, which is hard to read in a table of words.
_CELL_STYLE = "text-align:left;vertical-align:baseline;padding:.15em .6em"


def script_of(character: str) -> str:
    """The name of an Indic script, each of which needs a font of its own; else nothing."""
    return unicodedata.name(character, "").partition(" ")[0].title() if "\u0900" <= character <= "\u0dff" else ""


def font_families(text: str) -> str:
    """A list of fonts for this text, as DOT and CSS write it.

    The script's fonts must be named. Left to themselves, Pango and browsers take some Tamil consonants from a Grantha
    font, which parts them from their vowel signs.
    """
    script = next(filter(None, map(script_of, text)), "")
    own = f"Noto Sans {script},Nirmala UI,{script} Sangam MN,Lohit {script}," if script else ""
    return f"{own}Noto Sans,Helvetica,Arial,sans-serif"


def html_text(text: object) -> str:
    """Text that stays text. A notebook would take what stands between two dollar signs for a formula."""
    return escape(printable(str(text))).replace("$", "<span>$</span>")


def html_table(headings: Iterable[str], rows: Iterable[Iterable[object]], caption: str = "") -> str:
    def row(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f'<{tag} style="{_CELL_STYLE}">{html_text(cell)}</{tag}>' for cell in cells) + "</tr>"

    title = f'<caption style="text-align:left;caption-side:top">{html_text(caption)}</caption>' if caption else ""
    body = "".join(row("td", cells) for cells in rows)
    return f'<table style="margin:.5em 0">{title}<thead>{row("th", headings)}</thead><tbody>{body}</tbody></table>'


def html_block(content: str) -> str:
    """One result in a notebook. It sets no colour, so it can be read in a dark theme too."""
    return f'<div style="font-family:{font_families(content)};overflow-x:auto">{content}</div>'

"""An item as named cells of text, which is how tables and profiles hold one."""

import re
from collections.abc import Mapping

from ...core.errors import Place, Problems, printable
from ...core.files import as_seen
from ..format.items import Item, Judgement
from ..format.notation import DESCRIPTIVE_FIELDS, FIELDS, PAIRING, TEXT_FIELDS, Field, read_pairing, with_fields

_SEPARATOR = " ;; "  # between several expectations of one kind
_JUDGEMENTS = {
    Judgement.GRAMMATICAL: ("grammatical", "1", "yes", "y", "true", "ok", "good"),
    Judgement.UNGRAMMATICAL: ("ungrammatical", "0", "no", "n", "false", "*", "bad"),
    Judgement.MARGINAL: ("marginal", "2", "?", "-1"),
}
_KNOWN = "yes"  # This stands for a known failure with no reason, since an empty cell means that the item is not one.


def as_name(text: str) -> str:
    """The text with hyphens in place of what an id or a tag may not hold."""
    return re.sub(r"-*[\s\[\],][-\s\[\],]*", "-", text).strip("-")


def cells_of(item: Item) -> dict[str, str]:
    cells = {
        "id": item.id,
        "kind": "word" if item.pairing else "sentence",
        "judgement": "" if item.pairing else item.judgement.value,
        "text": item.text,
        "tags": ", ".join(item.tags),
        **{name: getattr(item, name) for name in DESCRIPTIVE_FIELDS},
        "known": "" if item.known is None else item.known or _KNOWN,
    }
    return cells | {name: _SEPARATOR.join(item.expected(name)) for name in FIELDS if name not in cells}


def item_of(cells: Mapping[str, str], place: Place, problems: Problems) -> Item:
    cells = {name: " ".join(as_seen(printable(value)).split()) for name, value in cells.items()}
    text, written, name = cells["text"], cells.get("judgement", "").lower(), as_name(cells.get("id", ""))
    if cells.get("kind") != "sentence" and (pair := PAIRING.fullmatch(text)):
        pairing = read_pairing(*pair.groups(), place=place, problems=problems)
        item = Item(str(pairing), name, pairing=pairing, place=place)
    else:
        written = re.sub(r"(?<=\d)[.,]0+$", "", written)  # a column of numbers with an empty cell is saved as 1.0
        judgement = next((judgement for judgement, names in _JUDGEMENTS.items() if written in names), None)
        if written and not judgement:
            problems.error(place, f"'{written}' is not a judgement", "Write grammatical, ungrammatical or marginal.")
        marked = next((known for known in Judgement if known.mark and text.startswith(known.mark)), None)
        if cells.get("kind") != "sentence" and marked and judgement is not Judgement.GRAMMATICAL:
            judgement, text = judgement or marked, text[1:].lstrip()
        if not text:
            problems.error(place, "the item has no sentence")
        item = Item(text, name, judgement or Judgement.GRAMMATICAL, place=place)
    if cells.get("known", "").lower() in ("no", "false", "0"):
        cells["known"] = ""
    fields = [
        Field(field, value, place.line, place.line)
        for field in FIELDS
        if cells.get(field)
        for value in ([cells[field]] if field in TEXT_FIELDS else cells[field].split(_SEPARATOR))
    ]
    return with_fields(item, fields, problems)

"""A CoNLL-U treebank as a suite: each sentence must parse, and have the subjects that the treebank gives it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import conllu
from conllu.exceptions import ParseException

from ...core.errors import Place, Problems
from ...core.files import as_seen, read_lines
from ..assertions import word_name
from ..expectations import mistakes_in
from ..items import Expectation, Item
from .cells import as_name, item_of

_COLUMNS = 10


def read(path: Path, problems: Problems) -> Iterator[Item]:
    names: set[str] = set()
    lines = (as_seen(line).strip() for line in read_lines(path))
    for is_text, group in groupby(enumerate(lines, 1), key=lambda pair: bool(pair[1])):
        block = list(group)
        place = Place(str(path), block[0][0])
        rows = [(number, line) for number, line in block if not line.startswith("#")] if is_text else []
        if short := [number for number, line in rows if line.count("\t") != _COLUMNS - 1]:
            problems.error(place._replace(line=short[0]), f"expected {_COLUMNS} columns with tabs between")
        elif rows:
            try:
                (sentence,) = conllu.parse("\n".join(line for _, line in block))
            except (ParseException, ValueError) as error:
                problems.error(place, f"not valid CoNLL-U: {error}")
                continue
            item = _item(sentence, place, problems)
            yield replace(item, id="") if item.id in names else item  # files that were joined repeat their ids
            names.add(item.id)


def _item(sentence: conllu.TokenList, place: Place, problems: Problems) -> Item:
    forms: list[str] = []
    text = ""
    positions: dict[int, int] = {}  # of each syntactic word's token
    for token in sentence:
        number = token["id"]
        first, kind, last = number if isinstance(number, tuple) else (number, "-", number)
        if kind == "-" and first is not None and first not in positions:
            forms.append(token["form"])
            text += token["form"] + ("" if (token["misc"] or {}).get("SpaceAfter") == "No" else " ")
            positions |= dict.fromkeys(range(first, min(last, first + len(sentence)) + 1), len(forms))
    about = sentence.metadata
    cells = {
        "kind": "sentence",
        "id": as_name(about.get("sent_id") or ""),
        "text": about.get("text") or text,
        "gloss": about.get("gloss") or "",
        "translation": about.get("text_en") or about.get("translation") or "",
    }
    item = item_of(cells, place, problems)
    root = next((token["id"] for token in sentence if token["head"] == 0), None)
    subjects = [t["id"] for t in sentence if t["head"] == root and t["deprel"].partition(":")[0] == "nsubj"]
    # Only the main clause's: treebanks and grammars differ on which word is the predicate, but less on this.
    if len(subjects) != 1 or subjects[0] not in positions:
        return item
    position = positions[subjects[0]]
    form, name = forms[position - 1], word_name(position, forms)
    if forms.count(form) > 1:  # by its turn, as the treebank may count tokens otherwise
        name = f"{name.partition('=')[2]}#{forms[:position].count(form)}"
    subject = Expectation("subject", name)
    return item if any(mistakes_in(subject, item.text)) else replace(item, expectations=(subject,))

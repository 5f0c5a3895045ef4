"""A CoNLL-U treebank as a suite. Each item keeps all its lines, and asserts a parse with the treebank's subject."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...core.errors import Problems
from ...core.formats.treebank import GoldSentence, read_treebank
from ..format.annotations import CONLLU, conllu_values
from ..format.expectations import mistakes_in
from ..format.items import Expectation, Item
from ..running.assertions import word_name
from .cells import as_name, item_of


def read(path: Path, problems: Problems) -> Iterator[Item]:
    names: set[str] = set()
    for sentence in read_treebank(path, problems):
        item = _item(sentence, problems)
        item = replace(item, id="") if item.id in names else item  # files that were joined repeat their ids
        names.add(item.id)
        in_fields = {f"# {name} = {value}" for name, value in metadata_of(item).items()}
        lines = [Expectation(CONLLU, value) for value in conllu_values(sentence.source) if value not in in_fields]
        yield replace(item, expectations=(*item.expectations, *lines))


def metadata_of(item: Item) -> dict[str, str]:
    """The comments of CoNLL-U that an item's own fields stand for."""
    about = {"sent_id": item.id, "text": item.text, "gloss": item.gloss, "text_en": item.translation}
    return {name: value for name, value in about.items() if value}


def _item(sentence: GoldSentence, problems: Problems) -> Item:
    about, tokens = sentence.metadata, dict(enumerate(sentence.tokens, 1))
    cells = {
        "kind": "sentence",
        "id": as_name(about.get("sent_id") or ""),
        "text": sentence.text,
        "gloss": about.get("gloss") or "",
        "translation": about.get("text_en") or about.get("translation") or "",
    }
    item = item_of(cells, sentence.place, problems)
    root = next((position for position, token in tokens.items() if token.head == 0), None)
    subjects = [at for at, t in tokens.items() if t.head == root and t.relation.partition(":")[0] == "nsubj"]
    # Only the main clause's subject is asserted, since treebanks and grammars often differ about other predicates.
    if len(subjects) != 1:
        return item
    position, forms = subjects[0], [token.form for token in sentence.tokens]
    form, name = forms[position - 1], word_name(position, forms)
    if forms.count(form) > 1:  # It is named as WORD#2 and not by position, since the treebank may cut tokens otherwise.
        name = f"{name.partition('=')[2]}#{forms[:position].count(form)}"
    subject = Expectation("subject", name)
    return item if any(mistakes_in(subject, item.text)) else replace(item, expectations=(subject,))

"""A parse as CoNLL-U."""

import unicodedata
from itertools import pairwise
from typing import NamedTuple

from ..result import Result
from ..trees import Leaf, Parse
from .multiword import split_word

_TAGS_WITHOUT_FEATURES = frozenset(["PUNCT", "SYM"])


class _Row(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    relation: str


def to_conllu(result: Result, sentence_id: str, parse: Parse | None = None, split: bool = False) -> str:
    """One sentence with its closing blank line.

    `split` makes attached auxiliaries and clitics words of their own. It also leaves tokens as they were typed,
    curly quotes and all, since the official scorer compares them character by character.
    """
    parse = parse or result.best
    joined = [
        token.end == following.start or _is_unseen(result.text[token.end : following.start])
        for token, following in pairwise(result.tokens)
    ] + [False]
    forms = [result.text[token.start : token.end] if split else token.form for token in result.tokens]
    text = "".join(form + ("" if tight else " ") for form, tight in zip(forms, joined, strict=False))
    lines = [f"# sent_id = {sentence_id}", f"# text = {text.rstrip()}"]
    if not result.complete:
        lines.append("# complete = no")
    words = [_rows(leaf, forms[leaf.position - 1], result, split) for leaf in parse.leaves]
    ids = [0, 1]  # by position, the number of the token's first word
    for rows in words:
        ids.append(ids[-1] + len(rows))
    for leaf, rows, tight in zip(parse.leaves, words, joined, strict=False):
        first = ids[leaf.position]
        spacing = ["SpaceAfter=No"] if tight else []
        if len(rows) > 1:
            written = forms[leaf.position - 1]
            lines.append("\t".join([f"{first}-{first + len(rows) - 1}", written, *"_" * 7, "".join(spacing) or "_"]))
        for number, (form, lemma, upos, feats, relation) in enumerate(rows, first):
            notes = ["Guessed=Yes"] * (leaf.reading.guessed and number == first) + spacing * (len(rows) == 1)
            features = "|".join(
                f"{name}={value}" for name, value in feats.items() if upos not in _TAGS_WITHOUT_FEATURES
            )
            head = ids[leaf.head] if number == first else first
            cells = [number, form, lemma, upos, "_", features or "_", head, relation, "_", "|".join(notes) or "_"]
            lines.append("\t".join(map(str, cells)))
    return unicodedata.normalize("NFC", "\n".join(lines)) + "\n\n"


def _is_unseen(gap: str) -> bool:
    return not any(map(str.isspace, gap))


def _rows(leaf: Leaf, form: str, result: Result, split: bool) -> list[_Row]:
    reading = leaf.reading
    pieces = split_word(leaf.form, reading, result.morphology) if split else []
    if not pieces:
        return [_Row(form, reading.lemma, leaf.upos, reading.feats, leaf.relation)]
    host, *others = pieces
    rest = [_Row(piece.form, piece.lemma, piece.upos, piece.feats, piece.relation) for piece in others]
    return [
        _Row(host.form, host.lemma, leaf.upos if leaf.upos != reading.upos else host.upos, host.feats, leaf.relation),
        *rest,
    ]

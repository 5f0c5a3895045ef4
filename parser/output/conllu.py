"""A parse as CoNLL-U."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from ..result import Result
from ..trees import Parse
from .ud_tree import Word
from .ud_words import ud_words


def to_conllu(
    result: Result, sentence_id: str, parse: Parse | None = None, split: bool = False, comments: Sequence[str] = ()
) -> str:
    """One sentence with its closing blank line.

    `split` makes attached auxiliaries and clitics words of their own. It also leaves tokens as they were typed,
    curly quotes and all, since the official scorer compares them character by character.

    `comments` are whole lines to put before the words. A `sent_id` or `text` among them takes the place of ours.
    """
    forms = [result.text[token.start : token.end] if split else token.form for token in result.tokens]
    spaced = [
        any(map(str.isspace, result.text[token.end : following.start])) for token, following in pairwise(result.tokens)
    ] + [True]
    text = "".join(form + " " * space for form, space in zip(forms, spaced, strict=False)).rstrip()
    lines = _comments(comments, {"sent_id": sentence_id, "text": text}, result.complete)
    words = ud_words(parse or result.best, result.morphology, split)
    for position, pieces in groupby(words, key=lambda word: word.position):
        lines += _token_lines(forms[position - 1], list(pieces), {} if spaced[position - 1] else {"SpaceAfter": "No"})
    return unicodedata.normalize("NFC", "\n".join(lines)) + "\n\n"


def _comments(given: Sequence[str], own: dict[str, str], is_complete: bool) -> list[str]:
    keys = [line.lstrip("#").partition("=")[0].strip() for line in given]
    kept = [line for line, key in zip(given, keys, strict=True) if key != "complete"]  # It spoke of an earlier parse.
    added = [f"# {key} = {value}" for key, value in own.items() if key not in keys]
    return kept + added + ["# complete = no"] * (not is_complete)


def _token_lines(form: str, words: list[Word], misc: dict[str, str]) -> Iterator[str]:
    if len(words) == 1:
        yield _word_line(words[0], form, misc)
    else:
        yield "\t".join([f"{words[0].number}-{words[-1].number}", form, *"_" * 7, _pairs(misc)])
        yield from (_word_line(word, word.form, {}) for word in words)


def _word_line(word: Word, form: str, misc: dict[str, str]) -> str:
    enhanced = "|".join([f"{head}:{relation}" for head, relation in word.enhanced])
    misc = word.unlisted_feats | ({"Guessed": "Yes"} if word.guessed else {}) | misc
    tags = f"{word.lemma}\t{word.upos}\t_\t{_pairs(word.feats)}"
    return f"{word.number}\t{form}\t{tags}\t{word.head}\t{word.relation}\t{enhanced}\t{_pairs(misc)}"


def _pairs(values: Mapping[str, str]) -> str:
    return "|".join(map("=".join, values.items())) or "_"

"""Reading CoNLL-U, as written tokens."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import conllu
from conllu.exceptions import ParseException

from ..errors import Place, Problems, mistake
from ..files import as_seen, read_lines

_COLUMNS = 10
_HINT = "Tabs stand between the columns, and words count from 1."


class GoldToken(NamedTuple):
    """A multiword token has its first word's lemma and tags, and the head and relation of its highest word."""

    form: str
    lemma: str
    upos: str
    head: int | None  # a position among the tokens, 0 for the root; None where the file has none
    relation: str


class GoldSentence(NamedTuple):
    place: Place
    metadata: dict[str, str]
    text: str
    tokens: list[GoldToken]
    source: str  # its lines, as they stand in the file


def read_treebank(path: Path, problems: Problems | None = None) -> Iterator[GoldSentence]:
    """Given `problems`, it goes on past a faulty sentence."""
    for block in sentence_blocks(read_lines(path)):
        with problems.collecting() if problems else nullcontext():
            yield read_sentence(str(path), block)


def sentence_blocks(lines: Iterable[str]) -> Iterator[list[tuple[int, str]]]:
    """The numbered lines of each sentence. Comments that have no sentence are left out."""
    for filled, group in groupby(enumerate(lines, 1), key=lambda numbered: bool(_tidy(numbered[1]))):
        block = list(group)
        if filled and not all(_tidy(line).startswith("#") for _, line in block):
            yield block


def written_tokens(block: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """The lines of a sentence that hold its tokens as written: a multiword token, and not its words."""
    covered = 0
    for number, line in block:
        first, _, last = _tidy(line).partition("\t")[0].partition("-")
        if first.isdecimal() and int(first) > covered:
            covered = int(last) if last.isdecimal() else covered
            yield number, line


def _tidy(line: str) -> str:
    return as_seen(line).strip(" \t")


def read_sentence(file: str, block: list[tuple[int, str]]) -> GoldSentence:
    block = [(number, _tidy(line)) for number, line in block]
    place, source = Place(file, block[0][0]), "\n".join(line for _, line in block) + "\n\n"
    rows = []
    metadata: dict[str, str] = {}
    for number, line in block:
        if not line.startswith("#") and line.count("\t") != _COLUMNS - 1:
            raise mistake(Place(file, number), f"expected {_COLUMNS} columns: this is not a line of CoNLL-U", _HINT)
        try:
            parsed = conllu.parse_token_and_metadata(line)
        except ParseException as error:
            raise mistake(Place(file, number), f"not valid CoNLL-U: {error}", _HINT) from None
        rows += [(Place(file, number), row) for row in parsed]
        metadata |= parsed.metadata
    words = [row for _, row in rows if isinstance(row["id"], int)]
    groups: list[tuple[Any, range]] = []
    for where, row in rows:
        due = groups[-1][1].stop if groups else 1
        first, sign, last = row["id"] if isinstance(row["id"], tuple) else (row["id"], "", row["id"])
        if sign == ".":
            continue
        if first is None or first > due or last > len(words) or (not sign and words[first - 1] is not row):
            raise mistake(where, "this word's number is out of order", _HINT)
        if not 0 <= (row["head"] or 0) <= len(words):
            raise mistake(where, f"there is no word {row['head']} to be this word's head", _HINT)
        if first == due:
            groups.append((row, range(first, last + 1)))
    positions = {0: 0} | {word: position for position, (_, span) in enumerate(groups, 1) for word in span}
    tokens = []
    for row, span in groups:
        host = words[span[0] - 1]
        top = next((words[word - 1] for word in span if words[word - 1]["head"] not in span), host)
        tokens.append(GoldToken(row["form"], host["lemma"], host["upos"], positions.get(top["head"]), top["deprel"]))
    spaced = (row["form"] + " " * ((row["misc"] or {}).get("SpaceAfter") != "No") for row, _ in groups)
    text = metadata.get("text") or "".join(spaced).strip()
    return GoldSentence(place, metadata, text, tokens, source)

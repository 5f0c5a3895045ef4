"""A parse of a treebank's sentence as CoNLL-U with that treebank's own comments, word numbers and forms."""

from itertools import groupby

from ...core.formats.treebank import GoldSentence
from ...parser import Result, to_conllu
from ...parser.output.ud_tree import FUNCTION_RELATIONS
from ...parser.trees import Parse

_ID, _HEAD, _RELATION, _DEPS, _MISC = 0, 6, 7, 8, 9
_Row = list[str]


def with_given_words(result: Result, parse: Parse, gold: GoldSentence, name: str, rank: int | None, split: bool) -> str:
    """`name` is the id of a sentence that has none, and a `rank` is added to the id. `split` cuts the words anew."""
    lines = gold.source.strip("\n").split("\n")
    comments = [line for line in lines if line.startswith("#")]
    if rank:
        comments = [f"{line}-{rank}" if line.lstrip("# ").startswith("sent_id") else line for line in comments]
    whole = to_conllu(result, f"{name}-{rank}" if rank else name, parse, split, comments)
    if split:
        return whole
    given, uncut = _tokens(gold.source), _tokens(whole)
    cut = _tokens(to_conllu(result, name, parse, split=True)) if any(len(rows) > 1 for rows in given) else uncut
    numbers = [_words(rows)[0][_ID] for rows in given]
    renumbered = {"0": "0"} | {rows[0][_ID]: number for rows, number in zip(uncut, numbers, strict=True)}
    written = [line for line in whole.split("\n") if line.startswith("#")]
    for theirs, (ours,), pieces in zip(given, uncut, cut, strict=True):
        ours[_HEAD] = renumbered[ours[_HEAD]]
        if ours[_DEPS] != "_":
            edges = (edge.partition(":") for edge in ours[_DEPS].split("|"))
            ours[_DEPS] = "|".join(f"{renumbered[head]}:{relation}" for head, _, relation in edges)
        written += map("\t".join, _token_rows(theirs, ours, _words(pieces)))
    return "\n".join(written) + "\n\n"


def _tokens(sentence: str) -> list[list[_Row]]:
    """The rows of each written token, of which a multiword token's own comes first. Empty nodes are left out."""
    rows = [line.split("\t") for line in sentence.split("\n") if line and not line.startswith("#")]
    start = covered = 0

    def token_of(row: _Row) -> int:
        nonlocal start, covered
        first, _, last = row[_ID].partition("-")
        if int(first) > covered:
            start, covered = int(first), int(last or first)
        return start

    return [list(group) for _, group in groupby((row for row in rows if "." not in row[_ID]), token_of)]


def _words(rows: list[_Row]) -> list[_Row]:
    return rows[1:] or rows


def _token_rows(theirs: list[_Row], ours: _Row, pieces: list[_Row]) -> list[_Row]:
    """A token's first word takes its place in the tree. The others hang on that one, described if we cut as they do."""
    host, *others = _words(theirs)
    is_cut_alike = bool(others) and len(pieces) == len(others) + 1
    described = pieces[0] if is_cut_alike else ours
    rows = [[*host[:2], *described[2:_HEAD], *ours[_HEAD:_MISC], _misc(host[_MISC], described[_MISC])]]
    # A function word may have no dependents, so the rest of its token hangs on its head.
    head = ours[_HEAD] if ours[_RELATION].partition(":")[0] in FUNCTION_RELATIONS else host[_ID]
    for index, word in enumerate(others, 1):
        piece = pieces[index] if is_cut_alike else [*"___X___", "dep", *"__"]
        relation = piece[_RELATION] if piece[_HEAD] == pieces[0][_ID] else "dep"
        enhanced = "_" if ours[_DEPS] == "_" else f"{head}:{relation}"
        rows.append([*word[:2], *piece[2:_HEAD], head, relation, enhanced, _misc(word[_MISC], piece[_MISC])])
    return [theirs[0], *rows] if others else rows


def _misc(theirs: str, ours: str) -> str:
    """Their notes stay, and so does their spacing."""
    added = [note for note in ours.split("|") if note != "_" and not note.startswith("SpaceAfter=")]
    replaced = {"_", "Guessed", *(note.partition("=")[0] for note in added)}
    return "|".join([note for note in theirs.split("|") if note.partition("=")[0] not in replaced] + added) or "_"

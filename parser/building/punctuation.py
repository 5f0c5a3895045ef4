"""Putting punctuation back into a finished tree."""

import unicodedata
from bisect import bisect, insort
from collections.abc import Sequence

from ..trees import Leaf, Phrase, first_position

_RELATION = "punct"


def place_punctuation(tree: Phrase, words: Sequence[Leaf], marks: Sequence[Leaf]) -> None:
    """A mark goes into the lowest phrase with words on both sides of it, and depends on the phrase it sets off."""
    by_position = {word.position: word for word in words}
    positions = sorted(by_position)
    root = tree.head or (marks[0] if marks else None)
    above = _ancestors(tree) if marks else {}
    open_quotes: set[str] = set()
    for mark in marks:
        assert root
        mark.is_punctuation = True
        opens = unicodedata.category(mark.form[0]) == "Ps"
        if mark.form in "\"'":
            open_quotes ^= {mark.form}
            opens = mark.form in open_quotes
        index = bisect(positions, mark.position)
        holder, head = tree, root
        if 0 < index < len(positions):
            before, after = positions[index - 1], positions[index]
            holder = [mine for mine, other in zip(above[before], above[after], strict=False) if mine is other][-1]
            head = by_position[after if opens else before]
            while head.head and (head.head > mark.position) == opens and not _spans(head.head, mark.position, words):
                head = by_position[head.head]
        if mark is not root:
            mark.head, mark.relation = head.position, _RELATION
        insort(holder.children, mark, key=first_position)


def _spans(head: int, position: int, words: Sequence[Leaf]) -> bool:
    """Whether the word at `head` has a dependent on the other side of `position`."""
    return any(word.head == head and (word.position < position) != (head < position) for word in words)


def _ancestors(tree: Phrase) -> dict[int, list[Phrase]]:
    found = {}
    waiting = [[tree]]
    while waiting:
        path = waiting.pop()
        for child in path[-1].children:
            if isinstance(child, Leaf):
                found[child.position] = path
            else:
                waiting.append([*path, child])
    return found

"""The rules that every Universal Dependencies tree keeps, whatever its language, and how a tree is brought to them.

A grammar's heads and roles need not keep them: an auxiliary may have a clitic, and a clause two subjects.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

FUNCTION_RELATIONS = frozenset(["aux", "case", "cc", "cop", "det", "mark", "punct"])
_UNDER_FUNCTION_WORDS = frozenset(["conj", "fixed", "goeswith", "reparandum"])
_HEAD_FIRST = frozenset(["appos", "conj", "fixed", "flat", "goeswith"])
_LONGEST_UNCROSSED = 1000  # in words: the search takes quadratic time, and so long a sentence is only fragments
_SEPARATORS = frozenset(",;/-")
_NOMINALS = frozenset(["NOUN", "PRON", "PROPN"])
_NOMINAL_RELATIONS = frozenset(["dislocated", "expl", "iobj", "nmod", "nsubj", "obj", "obl", "vocative"])
# A word in one of these relations is a function word, and is retagged with the first UPOS unless it has one of them.
_FUNCTION_TAGS = {
    "aux": ("AUX",),
    "cop": ("AUX", "PRON", "DET", "SYM"),
    "case": ("ADP", "PART", "SCONJ", "ADV", "NOUN", "VERB"),
    "mark": ("SCONJ", "PART", "ADP", "ADV", "CCONJ"),
    "cc": ("CCONJ", "PART", "SCONJ", "ADP", "ADV", "SYM"),
}
# A modifier of any other UPOS than these keeps its tag, and takes the relation that is usual for that tag.
_MODIFIER_TAGS = {
    "advmod": ("ADV", "ADJ", "CCONJ", "DET", "PART", "SYM"),
    "det": ("DET", "PRON"),
    "nummod": ("NUM", "NOUN", "SYM"),
}
_OF_NOUN = {"ADJ": "amod", "ADV": "advmod", "DET": "det", "NUM": "nummod", "VERB": "acl"}
_OF_CLAUSE = {"AUX": "advcl", "INTJ": "discourse", "VERB": "advcl"}


class Edge(NamedTuple):
    head: int
    relation: str


@dataclass(eq=False, slots=True)
class Word:
    """A syntactic word. Numbers count from 1, and the root's head is 0."""

    number: int
    position: int  # of its token, which it may share with other words
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    head: int
    relation: str
    guessed: bool = False
    unlisted_feats: dict[str, str] = field(default_factory=dict)  # those that the language's treebanks do not use
    enhanced: list[Edge] = field(default_factory=list)

    @property
    def universal_relation(self) -> str:
        return self.relation.partition(":")[0]


def make_well_formed(words: Sequence[Word], subjects: set[int]) -> None:
    """`subjects` are the numbers of the words that should stay subjects if a predicate has several."""
    marks = [word for word in words if word.head and (word.relation == "punct" or word.upos == "PUNCT")]
    for mark in marks:
        mark.relation = "punct"
    for word in words:
        while word.head and words[word.head - 1].relation == "punct":
            word.head = words[word.head - 1].head
    for word in words:
        if word.universal_relation in _HEAD_FIRST and word.head > word.number:
            _swap_with_head(word, words)
    for word in words:
        _match_tag_and_relation(word)
    for word in words:
        while word.head and word.relation != "punct" and _cannot_govern(words[word.head - 1], word):
            word.head = words[word.head - 1].head
        if word.universal_relation in _HEAD_FIRST and word.head > word.number:  # Its new head stands after it.
            word.relation = "dep"
    _keep_one(words, ("nsubj", "csubj"), subjects, "dislocated")
    _keep_one(words, ("obj",), set(), "iobj")
    for word in words:
        if word.universal_relation == "obl" and _is_nominal(words[word.head - 1]):
            word.relation = "nmod"
    for mark in marks:
        mark.head = _conjunct_after(mark, words) or mark.head
    _uncross(marks, words)
    for mark in marks:
        if mark.upos != "PUNCT":  # An emoji or a list number is placed as punctuation is, but may not be called so.
            mark.relation = "discourse"


def _swap_with_head(word: Word, words: Sequence[Word]) -> None:
    while word.universal_relation in _HEAD_FIRST and word.head > word.number:
        head = words[word.head - 1]
        for sister in words[: head.number]:
            if sister is not word and (sister.head, sister.relation) == (word.head, word.relation):
                sister.head = word.number
        word.head, word.relation, head.head, head.relation = head.head, head.relation, word.number, word.relation


def _match_tag_and_relation(word: Word) -> None:
    relation = word.universal_relation
    if relation in _FUNCTION_TAGS and word.upos not in _FUNCTION_TAGS[relation]:
        word.upos = _FUNCTION_TAGS[relation][0]
    elif relation in _MODIFIER_TAGS and word.upos not in _MODIFIER_TAGS[relation]:
        word.relation = _OF_CLAUSE.get(word.upos, "obl") if relation == "advmod" else _OF_NOUN.get(word.upos, "nmod")


def _cannot_govern(head: Word, word: Word) -> bool:
    if head.universal_relation not in FUNCTION_RELATIONS:
        return False
    if head.universal_relation == "det" and word.universal_relation == "advmod":
        return False
    return word.universal_relation not in _UNDER_FUNCTION_WORDS


def _keep_one(words: Sequence[Word], relations: tuple[str, ...], preferred: set[int], otherwise: str) -> None:
    """Of a head's dependents in these relations, the preferred one stays so, or else the nearest."""
    rivals = [word for word in words if word.universal_relation in relations and not word.relation.endswith(":outer")]
    taken = set()
    for word in sorted(rivals, key=lambda word: (word.number not in preferred, abs(word.head - word.number))):
        if word.head in taken:
            word.relation = otherwise
        taken.add(word.head)


def _is_nominal(word: Word) -> bool:
    return word.upos in _NOMINALS and word.universal_relation in _NOMINAL_RELATIONS


def _conjunct_after(mark: Word, words: Sequence[Word]) -> int:
    """The conjunct that a comma or the like separates from the one before, or 0."""
    if mark.form in _SEPARATORS:
        number = mark.number + 1
        while number <= len(words) and words[number - 1].relation == "punct":
            number += 1
        while mark.number < number <= len(words):
            word = words[number - 1]
            if word.universal_relation == "conj" and word.head < mark.number:
                return number
            number = word.head
    return 0


def _uncross(marks: list[Word], words: Sequence[Word]) -> None:
    """No arc to a punctuation mark may cross another arc.

    Each mark is first hung on the word beside it, which is always safe, and then moved as near to its own head
    as it can go. A mark may have to step over those on its right, so they move first.
    """
    others = [word.number for word in words if word.relation != "punct"]
    wanted = {mark.number: mark.head for mark in marks}
    for mark in marks:
        mark.head = others[max(bisect(others, mark.number) - 1, 0)]
    if len(words) > _LONGEST_UNCROSSED:
        return
    leading = [mark for mark in marks if mark.number < others[0]]
    for mark in leading + marks[len(leading) :][::-1]:
        goal = wanted[mark.number]
        neighbour = min((n for n in others if n > mark.number), default=0) if goal > mark.number else mark.head
        for head in (goal, *reversed(list(_chain(neighbour, goal, words)))):
            if not _crosses(mark, head, words):
                mark.head = head
                break


def _chain(number: int, goal: int, words: Sequence[Word]) -> Iterator[int]:
    """A word and the heads above it, as far as `goal`."""
    while number and number != goal:
        yield number
        number = words[number - 1].head


def _crosses(mark: Word, head: int, words: Sequence[Word]) -> bool:
    low, high = sorted((mark.number, head))
    return any(
        (low < word.number < high) != (low < word.head < high) and word.number not in (low, high) and word.head != head
        for word in words
    )

"""Enhanced Universal Dependencies: the basic tree, and the arcs that a tree has no room for."""

from collections.abc import Sequence

from ..trees import Parse
from .text import distant_arguments
from .ud_tree import FUNCTION_RELATIONS, Edge, Word

_NOT_PASSED_TO_CONJUNCTS = frozenset(["conj", "dep", "parataxis", "root"])


def enhance(words: Sequence[Word], parse: Parse, firsts: Sequence[int]) -> None:
    """Give each word its basic arc, one from each further predicate that it serves, and those of its first conjunct.

    `firsts` gives, by a token's position, the number of its first word.
    """
    for word in words:
        word.enhanced = [Edge(word.head, word.relation)]
    for found in distant_arguments(parse):
        predicate = words[firsts[found.predicate] - 1]
        # The basic tree may have made the grammar's predicate a function word, and only its head takes arguments.
        head = predicate.head if predicate.universal_relation in FUNCTION_RELATIONS else predicate.number
        _add(words[firsts[found.argument] - 1], Edge(head, found.relation))
    for word in words:
        if word.universal_relation == "conj":
            for edge in words[word.head - 1].enhanced:
                if edge.relation.partition(":")[0] not in _NOT_PASSED_TO_CONJUNCTS:
                    _add(word, edge)
        word.enhanced.sort()


def _add(word: Word, edge: Edge) -> None:
    """Two words are joined at most once in each direction, and no word is joined to itself."""
    if edge.head != word.number and all(edge.head != own.head for own in word.enhanced):
        word.enhanced.append(edge)

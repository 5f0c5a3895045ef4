"""Enhanced Universal Dependencies: the basic tree, and the arcs that a tree has no room for."""

from collections.abc import Sequence

from ..trees import Parse
from .ud_tree import Edge, Word

_NOT_PASSED_TO_CONJUNCTS = frozenset(["conj", "dep", "parataxis", "root"])


def enhance(words: Sequence[Word], parse: Parse, firsts: Sequence[int]) -> None:
    """Fill in each word's `enhanced`. `firsts` gives, by a token's position, the number of its first word."""
    for word in words:
        word.enhanced = [Edge(word.head, word.relation)]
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

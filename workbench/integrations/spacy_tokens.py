"""Bringing a spaCy document's tokens into line with ours. spaCy's Tamil tokeniser cuts ஐ.நா.வின் and 2024-இல் apart."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from spacy.tokens import Doc


def retokenise(doc: Doc, spans: Sequence[tuple[int, int]]) -> None:
    """Make one token of each span of characters. The spans are in order, and do not overlap."""
    edges = sorted({edge for span in spans for edge in span})
    with doc.retokenize() as retokeniser:
        for token in doc:
            start, end = token.idx, token.idx + len(token)
            if inner := edges[bisect_right(edges, start) : bisect_left(edges, end)]:
                pieces = [token.text[low - start : high - start] for low, high in pairwise([start, *inner, end])]
                retokeniser.split(token, pieces, heads=[(token, 0)] * len(pieces))
    with doc.retokenize() as retokeniser:
        for start, end in spans:
            if (tokens := doc.char_span(start, end)) is not None and len(tokens) > 1:
                retokeniser.merge(tokens)

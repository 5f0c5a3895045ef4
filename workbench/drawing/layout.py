"""Where a tree's phrases go over words that stand in sentence order, so that no two branches lie on each other."""

from collections.abc import Mapping
from itertools import pairwise

from .tree import Tree


class Layout:
    """`along` gives each node's place along the sentence, and `level` its height, which is 0 for a word.

    `middle` gives the two children that each phrase stands between. Its phrases are in order from the bottom up.
    """

    def __init__(self, tree: Tree, words: Mapping[Tree, float]) -> None:
        self._words = words
        self.along = dict(words)
        self.level = dict.fromkeys(words, 0)
        self.middle: dict[Tree, tuple[Tree, Tree]] = {}
        self._bars: list[tuple[int, float, float]] = []
        for node in reversed(list(tree.walk())):
            if node.children:
                self._place(node)

    def children(self, node: Tree) -> list[Tree]:
        return sorted(node.children, key=self.along.__getitem__)

    def has_gap(self, node: Tree, start: float, end: float) -> bool:
        """Whether a word that is not the node's stands between two places."""
        own, (low, high) = set(node.walk()), sorted((start, end))
        return any(low < at < high and word not in own for word, at in self._words.items())

    def _place(self, node: Tree) -> None:
        """Put a phrase over the middle of its last unbroken run of children.

        Its bar, the level line that joins its children, goes above every other bar that it spans or would touch.
        """
        children = self.children(node)
        places = [self.along[child] for child in children]
        gaps = [number for number, pair in enumerate(pairwise(places), 1) if self.has_gap(node, *pair)]
        run = children[max(gaps, default=0) :]
        run = [child for child in run if not child.is_punctuation] or run
        before, after = self.middle[node] = run[(len(run) - 1) // 2], run[len(run) // 2]
        self.along[node] = (self.along[before] + self.along[after]) / 2
        first, last = places[0], places[-1]
        spanned = [level for level, low, high in self._bars if first < low and high < last]
        level = 1 + max(*spanned, *(self.level[child] for child in children), 0)
        while any(other == level and low <= last and first <= high for other, low, high in self._bars):
            level += 1
        self.level[node] = level
        self._bars.append((level, first, last))

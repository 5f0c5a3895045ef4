"""Which pairs of rules or readings multiply the trees of some sentences.

Each of a sentence's best trees is compared with the better tree that is most like it. What tells the two apart is one
choice that the grammar leaves open. The sentence's ambiguity, which is the logarithm of its number of trees, is
shared equally among its distinct choices.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ...morphology.model import Model
from ...parser import Leaf, Parse, Result, brackets
from ...parser.building.flat_tree import ParseBuilder
from ...parser.generating.tags import tag_of
from ...parser.trees import RuleUse

READINGS, CATEGORIES, RULES, ATTACHMENT, INVISIBLE = "readings", "categories", "rules", "attachment", "invisible"
TREES_COMPARED = 40
_NO_RULE = "(no rule)"


class Fork(NamedTuple):
    """One open choice in one sentence: the two alternatives, the words that it concerns, and a tree for each."""

    kind: str
    first: str
    second: str
    words: str
    first_tree: str
    second_tree: str


class Forks(NamedTuple):
    """What the census needs of one sentence. It is plain data, so that another process can send it as JSON."""

    text: str
    trees: int
    forks: list[Fork]


@dataclass
class Rivalry:
    """A pair over all sentences. `doublings` is how many times it doubles the number of trees, summed over them."""

    example: str
    fork: Fork  # as it stands in the example
    sentences: int = 0
    doublings: float = 0.0

    @property
    def factor(self) -> float:
        """What it multiplies the trees by, on average, in a sentence that has it."""
        return float(2 ** (self.doublings / self.sentences))

    def to_json(self) -> dict[str, Any]:
        fork = self.fork
        return {
            "kind": fork.kind,
            "pair": [fork.first, fork.second],
            "sentences": self.sentences,
            "factor": round(self.factor, 2),
            "doublings": round(self.doublings, 2),
            "example": self.example,
            "words": fork.words,
            "trees": [fork.first_tree, fork.second_tree],
        }


class Census:
    """Takes sentences one at a time, and keeps only the sums and the shortest example of each pair."""

    def __init__(self) -> None:
        self.sentences = self.parsed = self.ambiguous = 0
        self.doublings = 0.0
        self._rivalries: dict[tuple[str, ...], Rivalry] = {}

    def add(self, found: Forks) -> None:
        self.sentences += 1
        self.parsed += found.trees > 0
        self.ambiguous += found.trees > 1
        doublings, counted = math.log2(max(found.trees, 1)), set()
        self.doublings += doublings
        for fork in (Fork(*fork) for fork in found.forks):
            key = (fork.kind, *sorted([fork.first, fork.second]))
            rivalry = self._rivalries.setdefault(key, Rivalry(found.text, fork))
            rivalry.sentences += key not in counted
            rivalry.doublings += doublings / len(found.forks)
            counted.add(key)
            if len(found.text) < len(rivalry.example):
                rivalry.example, rivalry.fork = found.text, fork

    @property
    def summary(self) -> str:
        """It gives the geometric mean, since one long sentence would swamp an ordinary mean."""
        text = f"{self.parsed:,} of {self.sentences:,} sentences parse, and {self.ambiguous:,} have several trees."
        return text + (f" A typical one has {2 ** (self.doublings / self.parsed):.1f}." if self.parsed else "")

    def rivalries(self) -> list[Rivalry]:
        """Those that add most ambiguity first."""
        return sorted(self._rivalries.values(), key=lambda one: (-round(one.doublings, 9), one.fork))


class _Tree(NamedTuple):
    parse: Parse
    brackets: str
    facts: frozenset[tuple[object, ...]]  # its words' readings, heads and roles, and the rules that it uses


def forks_of(result: Result) -> Forks:
    """`Result.parses` leaves out trees that look alike, so the trees are built here from the derivations."""
    if result.count < 2:
        return Forks(result.text, result.count, [])
    trees: list[_Tree] = []
    forks: dict[tuple[str, ...], Fork] = {}
    for derivation in islice(result.forest.derivations(), TREES_COMPARED):
        tree = _tree_of(ParseBuilder(result.machine, result.morphology, result.lattice).whole(derivation))
        if trees:
            nearest = min(trees, key=lambda other: (_looks(other) != _looks(tree), len(other.facts ^ tree.facts)))
            fork = _fork(nearest, tree, result)
            forks.setdefault((fork.kind, fork.words, *sorted([fork.first, fork.second])), fork)
        trees.append(tree)
    return Forks(result.text, result.count, list(forks.values()))


def _tree_of(parse: Parse) -> _Tree:
    facts: set[tuple[object, ...]] = {(use.name, use.first, use.last) for use in parse.rules}
    for leaf in parse.leaves:
        facts |= {(leaf.position, leaf.reading.analysis, leaf.label), (leaf.position, leaf.head, leaf.relation)}
    return _Tree(parse, brackets(parse.tree), frozenset(facts))


def _looks(tree: _Tree) -> tuple[object, ...]:
    """All that a user can see of a tree."""
    words = [(leaf.reading.analysis, leaf.head, leaf.relation) for leaf in tree.parse.leaves]
    return tree.brackets, words, tree.parse.arguments


def _fork(one: _Tree, other: _Tree, result: Result) -> Fork:
    """A difference in a word's reading or category is named before the differences in rules that follow from it."""
    trees = one.brackets, other.brackets
    leaves = list(zip(one.parse.leaves, other.parse.leaves, strict=True))
    if unlike := [(a, b) for a, b in leaves if a.reading.analysis != b.reading.analysis]:
        first, second = _reading_names(*unlike[-1], result.morphology.model)
        return Fork(READINGS, first, second, unlike[-1][0].form, *trees)
    if unlike := [(a, b) for a, b in leaves if a.label != b.label]:
        return Fork(CATEGORIES, unlike[-1][0].label, unlike[-1][1].label, unlike[-1][0].form, *trees)
    own, others = _only_in(one.parse.rules, other.parse.rules), _only_in(other.parse.rules, one.parse.rules)
    first, second = _telling_rule(own, others), _telling_rule(others, own)
    kind = RULES
    if first == second == _NO_RULE:  # the same rules, applied in another order or to other words
        kind = ATTACHMENT
        first, second = (min(uses, key=_width).name if uses else _widest(one.parse.rules) for uses in (own, others))
    moved = [a.form for a, b in leaves if (a.head, a.relation) != (b.head, b.relation) and not a.is_punctuation]
    spans = own + others or one.parse.rules
    words = " ".join(moved) or result.words(min(use.first for use in spans), max(use.last for use in spans))
    return Fork(INVISIBLE if _looks(one) == _looks(other) else kind, first, second, words, *trees)


def _reading_names(one: Leaf, other: Leaf, model: Model) -> Iterator[str]:
    """Their tags; if those are the same, with the labels or else the lemmas or morphs that tell them apart."""
    for own, rival in ((one.reading, other.reading), (other.reading, one.reading)):
        tag = tag_of(own, model)
        if tag != tag_of(rival, model):
            yield tag
        elif own.lemma != rival.lemma:
            yield f"{own.lemma}+{tag}"
        elif own.labels != rival.labels:
            extra = (name for name in own.labels if name not in rival.labels and not model.label(name).hidden)
            yield "+".join([tag, *dict.fromkeys(extra)])
        else:
            yield tag + "".join(part for part in own.analysis.split("|") if part not in rival.analysis.split("|"))


def _only_in(uses: Iterable[RuleUse], others: Iterable[RuleUse]) -> list[RuleUse]:
    return list((Counter(uses) - Counter(others)).elements())


def _telling_rule(own: list[RuleUse], others: list[RuleUse]) -> str:
    """The widest of the rules that one tree uses more often than the other."""
    surplus = Counter(use.name for use in own) - Counter(use.name for use in others)
    return _widest([use for use in own if use.name in surplus])


def _widest(uses: list[RuleUse]) -> str:
    """Of rules over the same words, the lowest is the one that joined them."""
    return max(uses, key=_width).name if uses else _NO_RULE


def _width(use: RuleUse) -> int:
    return use.last - use.first

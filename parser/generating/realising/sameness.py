"""What it is for two parses to be the same sentence: the same words, with the same predicates and arguments."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ....morphology import Reading
from ...explaining.discriminants import Claim, narrow
from ...result import Result
from ...trees import Parse

_TREES_TRIED = 30
_SUBJECT, _OBJECT = "nsubj", "obj"
# The relations that a verb's arguments have in the active and in the passive.
_PASSIVES = {_SUBJECT: "obl:agent", _OBJECT: "nsubj:pass"}
_DISPLACED = "dislocated"  # Such a word hangs where it stands, and counts only as an argument of its own predicate.


class Tie(NamedTuple):
    """A word and its predicate or head. Words are numbered by their places in the first sentence; the root's is -1."""

    head: int
    relation: str
    word: int


def ties_of(parse: Parse, order: Sequence[int], loosely: bool = False) -> frozenset[Tie]:
    """`order` gives each word's number. `loosely`, all arguments but subjects are alike, whatever their case."""
    words = [leaf for leaf in parse.leaves if not leaf.is_punctuation]
    numbers = {0: -1} | {leaf.position: number for leaf, number in zip(words, order, strict=True)}
    links = [(leaf.head, leaf.relation, leaf.position) for leaf in words if leaf.relation != _DISPLACED]
    links += ((one.predicate, one.relation, one.argument) for one in parse.arguments)
    arguments = {(one.predicate, one.argument) for one in parse.arguments} if loosely else set()

    def name(head: int, relation: str, word: int) -> str:
        if relation in _PASSIVES.values():
            return relation
        base = relation.partition(":")[0]
        return _OBJECT if (head, word) in arguments and base != _SUBJECT else base

    return frozenset(Tie(numbers[head], name(head, relation, word), numbers[word]) for head, relation, word in links)


def with_voice(ties: frozenset[Tie], verb: int, is_passive: bool) -> frozenset[Tie]:
    """The ties once a verb is made passive, or active. Its arguments stay, and take each other's places."""
    names = _PASSIVES if is_passive else {passive: active for active, passive in _PASSIVES.items()}
    return frozenset(
        tie._replace(relation=names.get(tie.relation, tie.relation)) if tie.head == verb else tie for tie in ties
    )


def tree_like(
    result: Result, readings: Sequence[Reading], order: Sequence[int], ties: frozenset[Tie], loosely: bool
) -> Parse | None:
    """The best tree that has no error, and has these readings (in the result's own order) and these ties."""
    words = result.lattice.words
    if not result.complete or result.forest.with_errors or len(words) != len(readings):
        return None
    unwanted = {
        Claim(word.position, word.position, analysis=choice.reading.analysis): False
        for word, reading in zip(words, readings, strict=True)
        for choice in word.choices
        if not is_same_word(choice.reading, reading)
    }
    result = narrow(result, unwanted) if unwanted else result
    parses = islice(result.parses(), _TREES_TRIED if result.complete else 0)
    return next((one for one in parses if ties_of(one, order, loosely) == ties and not one.diagnostics), None)


def is_same_word(one: Reading, other: Reading) -> bool:
    """The morphs may differ, and so may a letter from the next word."""
    return one.lemma == other.lemma and one.upos == other.upos and one.feats == other.feats

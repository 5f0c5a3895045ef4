"""Replaying stored decisions on today's grammar, so that a linguist sees only what they no longer settle."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from ...grammar.model import Grammar
from ...parser import Parse, Parser, Result
from ...parser.explaining.discriminants import single_trees
from ...parser.ranking.gold import Gold, aligned, as_tokens, nearest
from ..format.annotations import CONLLU, DECISION, State, read_decision
from ..format.constituents import node_of, read_brackets, tree_difference
from ..format.items import Item
from .decisions import (
    Answers,
    accepted,
    answers_of,
    is_decided,
    narrowed,
    queued,
    remark_of,
    singling_out,
    state_of,
    tokens_of,
    trees_rejected,
)
from .gold import GoldItem, gold_words, stored_sentence

_NEAREST_TREES_TRIED = 50


class Verdict(StrEnum):
    UNCHANGED = "unchanged"
    SETTLED = "settled"  # it was queued, or its tree has changed, and the decisions choose one tree
    QUEUED = "queued"
    WAITING = "waiting"  # it was in the queue already
    STALE = "stale"  # it names a label or a role that the grammar does not have, and is left as it was


class Replayed(NamedTuple):
    old: Item
    new: Item
    verdict: Verdict
    reason: str = ""  # for a stale item, the names


def names_in(grammar: Grammar) -> set[str]:
    """Its labels and roles."""
    return {*grammar.categories, *(element.role for rule in grammar.rules for element in rule.elements)}


def whole_forest(parser: Parser, item: Item) -> Result:
    """The item's parse. If that has no tree that the decisions allow, the rare and the pruned trees are tried too."""

    def widening() -> Iterator[Result]:
        yield result
        yield result.with_rare()
        if result.chart.beam:
            yield parser.parse(item.text, prune=False).with_rare()

    result = parser.parse(item.text)
    if not item.expected(DECISION):
        return result
    return next((own for own in widening() if narrowed(own, answers_of(item, own)).complete), result)


def replay(parser: Parser, item: Item, *, keep_trees: bool = False, requeue_stale: bool = False) -> Replayed:
    """With `keep_trees`, a gold tree that the grammar still gives stays accepted, whatever new rivals it has.

    With `requeue_stale`, a label or a role that the grammar lacks is taken to be gone, and not renamed.
    """
    state = state_of(item)
    if (stale := sorted(set(_names_used(item)) - names_in(parser.grammar) - {""})) and not requeue_stale:
        return Replayed(item, item, Verdict.STALE, " ".join(stale))
    whole = whole_forest(parser, item)
    answers = answers_of(item, whole)
    left = narrowed(whole, answers)
    if state is State.REJECTED:
        if not left.complete or left.count == trees_rejected(item):
            return Replayed(item, item, Verdict.UNCHANGED)
        return _to_queue(item, whole, "it has other trees than those that were rejected")
    if not item.expected(CONLLU):
        if answers and is_decided(left):
            return Replayed(item, accepted(item, whole, answers, left), Verdict.SETTLED)
        return _to_queue(item, whole, remark_of(item))
    gold = gold_words(GoldItem(item, stored_sentence(item, parser)), whole)
    decided = is_decided(left)
    if decided and _agrees(item, gold, whole, left.best):
        return _settled(item, accepted(item, whole, answers, left))
    for forest in (whole, whole.with_rare()) if keep_trees else ():
        if (implied := _answers_for_gold(item, gold, forest)) is not None:
            return _settled(item, accepted(item, whole, implied, narrowed(forest, implied)))
    if decided:
        return _to_queue(item, whole, "the one tree that is left is not the gold tree")
    if left.complete:
        return _to_queue(item, whole, f"the decisions leave {left.count:,} trees")
    return _to_queue(item, whole, "no tree fits the decisions" if whole.complete else "it has no complete parse")


def _answers_for_gold(item: Item, gold: Gold, whole: Result) -> Answers | None:
    """Fresh answers that choose the gold tree, if the forest has it."""
    for tree in islice(single_trees(nearest(whole, gold)), _NEAREST_TREES_TRIED):
        if _has_constituents(item, whole, tree.best) and _agrees(item, gold, whole, tree.best):
            return singling_out(whole, tree)
    return None


def _settled(old: Item, new: Item) -> Replayed:
    if sorted(new.expectations) == sorted(old.expectations):
        return Replayed(old, new, Verdict.UNCHANGED)
    return Replayed(old, new, Verdict.SETTLED)


def _to_queue(item: Item, whole: Result, why: str) -> Replayed:
    verdict = Verdict.WAITING if state_of(item) is State.QUEUED else Verdict.QUEUED
    return Replayed(item, queued(item, whole, why), verdict, why)


def _agrees(item: Item, gold: Gold, whole: Result, parse: Parse) -> bool:
    """Whether a tree may take the gold tree's place unseen: it has the same heads, and the same phrases or relations.

    A sentence that had one tree has no decisions, and a fault in the grammar must not overwrite what was accepted.
    """
    found = aligned(as_tokens(parse, whole.morphology), whole)
    words = [(gold.get(leaf.position), found[leaf.position]) for leaf in parse.leaves if not leaf.is_punctuation]
    if bool(parse.diagnostics) != bool(item.expected("diagnostic")):
        return False
    if not all(right and (right.head, right.lemma) == (own.head, own.lemma) for right, own in words):
        return False
    same_relations = all(right and right.relation == own.relation for right, own in words)
    return same_relations or _has_constituents(item, whole, parse)


def _has_constituents(item: Item, whole: Result, parse: Parse) -> bool:
    try:
        trees = [tokens_of(whole).tree(value) for value in item.expected("tree")]
    except ValueError:  # it names a word that the tokeniser now cuts otherwise
        return False
    return not any(tree_difference(tree, node_of(parse.tree), partial=True).lines() for tree in trees)


def _names_used(item: Item) -> Iterator[str]:
    for decision in map(read_decision, item.expected(DECISION)):
        yield from (decision.label, decision.role)
    for node in (node for value in item.expected("tree") for node in read_brackets(value).walk()):
        yield from (node.label, node.role)

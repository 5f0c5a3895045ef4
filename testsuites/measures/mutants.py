"""Mutants: near misses of good sentences. One that still parses cleanly points at a rule that is too lax."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from ...parser import Leaf, Parse, Parser, Result
from ...parser.generating.inflecting import Inflector
from ...parser.generating.wording import Joiner, Slot, Wording
from ...parser.trees import RuleUse
from .mutation_kinds import DOUBLE, DROP, MOVE, MutationKind

# Such a word bears the endings of its head's clause, so the head's dependents count as its own.
_HELPER_RELATIONS = frozenset(["aux", "cop"])
# A mutant that needs another tree than its source, or in which the changed word is taken for another word,
# is more often a good sentence with a new meaning. Its suspicion is multiplied by these.
_ANOTHER_TREE, _ANOTHER_WORD = 0.7, 0.5


class Mutant(NamedTuple):
    """A near miss that parses cleanly. `rules` let it in, and the first of them is the likeliest culprit."""

    text: str
    source: str
    change: str
    detail: str
    rules: list[str]
    suspicion: float

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"suspicion": round(self.suspicion, 3)}


class Brood(NamedTuple):
    """What came of one sentence. It is plain data, so that another process can send it as JSON."""

    made: int
    survivors: list[Mutant]
    source_parses: bool = True


class _Edit(NamedTuple):
    slots: list[Slot]
    concerned: list[int]  # indexes in `slots`: the changed word, then the word that it must fit, if there is one
    detail: str
    lemma: str = ""  # of a word whose ending was swapped


class Mutator:
    """With `thorough` it makes every mutant, and otherwise a kind's `most`, which the seed and the sentence choose."""

    def __init__(self, parser: Parser, kinds: Sequence[MutationKind], seed: int = 0, thorough: bool = False) -> None:
        self._parser, self._kinds, self._seed, self._thorough = parser, kinds, seed, thorough
        self._inflector, self._joiner = Inflector(parser.morphology), Joiner(parser.morphology)

    def brood(self, source: Result) -> Brood:
        if not source.complete or source.diagnostics:
            return Brood(0, [], source_parses=False)
        wording = Wording(source, source.best, self._joiner)
        seen, survivors = {wording.text(wording.slots)}, []

        def is_new(edit: _Edit) -> bool:
            count = len(seen)
            seen.add(wording.text(edit.slots))
            return len(seen) > count

        for kind in self._kinds:
            edits = self._edits(kind, wording, random.Random(f"{self._seed} {kind.name} {source.text}"))
            for edit in islice(filter(is_new, edits), None if self._thorough else kind.most):
                result = self._parser.parse(wording.text(edit.slots))
                # The forest knows of an error rule without building a tree, which would also look for a correction.
                if result.complete and not result.forest.with_errors and not result.diagnostics:
                    survivors.append(_mutant(kind, edit, source, result))
        return Brood(len(seen) - 1, survivors)

    def _edits(self, kind: MutationKind, wording: Wording, chance: random.Random) -> Iterator[_Edit]:
        leaves = wording.leaves
        chosen = [(n, partner) for n in range(len(leaves)) if (partner := _partner(kind, n, leaves)) is not None]
        trials = [(*pair, new) for pair in chosen for new in kind.new or [[]]]
        chance.shuffle(trials)
        for index, partner, new in trials:
            slots, word = list(wording.slots), wording.slots[index].form
            if kind.action == DOUBLE:
                slots[index : index + 1] = slots[index]._replace(after=" "), slots[index]._replace(before="")
                yield _Edit(slots, [index, index + 1], f"{word} doubled")
            elif kind.action == DROP:
                del slots[index]
                if slots:
                    yield _Edit(slots, [max(index - 1, 0), min(index, len(slots) - 1)], f"{word} dropped")
            elif kind.action == MOVE:
                target = _head_index(index, leaves, otherwise=max(index - 1, 0))
                slots.insert(target, slots.pop(index))
                yield _Edit(slots, [target], f"{word} moved")
            elif swap := self._swap(kind, new, wording, index):
                slots[index] = slots[index]._replace(form=swap[0])
                yield _Edit(slots, [index, partner], f"{word}: {swap[1]}", leaves[index].reading.lemma)

    def _swap(self, kind: MutationKind, new: list[str], wording: Wording, index: int) -> tuple[str, str] | None:
        """The word's new form, and the change in words."""
        recipe = self._inflector.recipe(wording.leaves[index].reading, wording.carries(index))
        at = recipe.last_of(kind.old)
        if at is None or recipe.endings[at].label in new:
            return None
        form = self._inflector.changed_form(recipe, wording.slots[index].form, recipe.swapped(at, new, kind.cleared))
        return (form, f"+{recipe.endings[at].label} to {''.join(f'+{x}' for x in new) or 'nothing'}") if form else None


def _partner(kind: MutationKind, index: int, leaves: list[Leaf]) -> int | None:
    """If the kind is for this word, the index of the word that it must fit: one that `with` names, or itself."""
    leaf = leaves[index]
    labels = leaf.reading.labels
    if (kind.labels and kind.labels.isdisjoint(labels)) or not kind.without.isdisjoint(labels):
        return None
    if kind.relations and not _has_relation(leaf, kind.relations):
        return None
    if not kind.dependents:
        return index
    heads = {leaf.position, leaf.head} if _has_relation(leaf, _HELPER_RELATIONS) else {leaf.position}
    return next((n for n, x in enumerate(leaves) if x.head in heads and _has_relation(x, kind.dependents)), None)


def _has_relation(leaf: Leaf, relations: frozenset[str]) -> bool:
    """A relation without a subtype, such as nsubj, also stands for nsubj:pass."""
    return leaf.relation in relations or leaf.relation.partition(":")[0] in relations


def _head_index(index: int, leaves: list[Leaf], otherwise: int) -> int:
    return next((n for n, leaf in enumerate(leaves) if leaf.position == leaves[index].head), otherwise)


def _mutant(kind: MutationKind, edit: _Edit, source: Result, result: Result) -> Mutant:
    words = [leaf for leaf in result.best.leaves if not leaf.is_punctuation]
    concerned = [words[min(index, len(words) - 1)] for index in edit.concerned]
    suspicion = kind.suspicion
    if edit.lemma and concerned[0].reading.lemma != edit.lemma:
        suspicion *= _ANOTHER_WORD
    elif not edit.lemma or _links(source.best) != _links(result.best):
        suspicion *= _ANOTHER_TREE
    rules = _rules_to_blame(source.best, result.best, [leaf.position for leaf in concerned])
    return Mutant(result.text, source.text, kind.name, edit.detail, rules, suspicion)


def _links(parse: Parse) -> list[tuple[int, str]]:
    return [(leaf.head, leaf.relation) for leaf in parse.leaves]


def _rules_to_blame(source: Parse, mutant: Parse, positions: list[int]) -> list[str]:
    """The rules that the mutant needs and its source does not. With none, the rule that joins the words concerned."""

    def nearness(use: RuleUse) -> tuple[bool, bool, int]:
        return not any(use.first <= at <= use.last for at in positions), use.first == use.last, use.last - use.first

    surplus = Counter(use.name for use in mutant.rules) - Counter(use.name for use in source.rules)
    new = sorted((use for use in mutant.rules if use.name in surplus), key=nearness)
    around = [use for use in mutant.rules if use.first <= min(positions) and max(positions) <= use.last]
    names = [use.name for use in new or sorted(around, key=nearness)[:1]]
    return list(dict.fromkeys(names)) or [f"word {mutant.leaves[positions[0] - 1].label}"]

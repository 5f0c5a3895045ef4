"""How far each tree of a forest is from a gold tree, and which is the nearest."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...core.formats.treebank import GoldToken
from ...morphology import Morphology
from ..engine.chart import Node
from ..engine.lattice import Choice
from ..engine.states import Step
from ..output.ud_words import ud_words
from ..result import Result
from ..trees import Parse
from .arcs import NO_HEAD, Arc, HeadedEdge, HeadedForest

# What each kind of mistake costs. A wrong head also counts as a wrong relation.
_WRONG_HEAD, _WRONG_RELATION, _WRONG_DETAIL, _WRONG_SUBJECT = 0.3, 0.7, 0.1, 0.3
_SUBJECTS = ("nsubj", "nsubj:pass")
_OUTWEIGHS_ANY_TREE = 10**8


class GoldWord(NamedTuple):
    """What is right for one of the parser's tokens. Whatever is empty or None is not known."""

    head: int | None
    relation: str
    lemma: str
    upos: str
    role: str = ""
    analysis: str = ""


Gold = Mapping[int, GoldWord]  # by position


def as_tokens(parse: Parse, morphology: Morphology) -> list[GoldToken]:
    """A parse as its CoNLL-U would read, so that it can be compared with a treebank."""
    return [GoldToken(w.form, w.lemma, w.upos, w.head, w.relation) for w in ud_words(parse, morphology)]


def aligned(tokens: Sequence[GoldToken], result: Result) -> dict[int, GoldWord]:
    """A treebank's tokens at the parser's positions. They are matched by the characters that they cover."""
    normalise = result.morphology.model.script.normalise
    ours = {span: at for at, span in enumerate(_spans([token.form for token in result.tokens], normalise), 1)}
    positions = [0, *map(ours.get, _spans([token.form for token in tokens], normalise))]
    return {
        position: GoldWord(None if head is None else positions[head], relation, normalise(lemma), upos)
        for position, (_, lemma, upos, head, relation) in zip(positions[1:], tokens, strict=True)
        if position
    }


def _spans(forms: Sequence[str], normalise: Callable[[str], str]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate((len("".join(normalise(form).split())) for form in forms), initial=0)))


def universal(relation: str) -> str:
    """A relation without its subtype, as attachment scores compare them."""
    return relation.partition(":")[0]


class Mistakes:
    """Counts the mistakes that an edge commits a tree to. `per_arc` is added for each that lowers the LAS."""

    def __init__(self, result: Result, gold: Gold, per_arc: float = 0.0) -> None:
        self._wrong_arc = _WRONG_RELATION + per_arc
        self._machine, self._words, self._gold = result.machine, result.lattice.words, gold
        self._arcs: dict[Arc, float] = {}

    def in_edge(self, node: Node, headed: HeadedEdge) -> float:
        step = headed.edge[1]
        total = self._in_word(self._words[node.start].position, step) if isinstance(step, Choice) else 0.0
        for arc in headed.arcs:
            if arc not in self._arcs:
                self._arcs[arc] = self._in_arc(arc)
            total += self._arcs[arc]
        return total

    def _in_word(self, position: int, choice: Choice) -> float:
        if (wanted := self._gold.get(position)) is None:
            return 0.0
        found = choice.reading.lemma, choice.rule.upos or choice.reading.upos, choice.reading.analysis
        pairs = zip((wanted.lemma, wanted.upos, wanted.analysis), found, strict=True)
        return _WRONG_DETAIL * sum(right not in ("", "_", own) for right, own in pairs)

    def _in_arc(self, arc: Arc) -> float:
        wanted = self._gold.get(arc.dependent.position)
        if wanted is None or wanted.head is None:
            return 0.0
        if arc.governor is NO_HEAD:
            return (_WRONG_HEAD + self._wrong_arc) * bool(wanted.head)
        relation = self._machine.relation(arc.role, arc.dependent_state, arc.governor_state)
        subjects = (relation in _SUBJECTS) + (wanted.relation in _SUBJECTS)
        if wanted.head != arc.governor.position:
            return _WRONG_HEAD + self._wrong_arc + _WRONG_SUBJECT * subjects
        if universal(wanted.relation) not in ("_", universal(relation)):
            return self._wrong_arc + _WRONG_SUBJECT * subjects
        return _WRONG_DETAIL * (subjects == 1 or wanted.role not in ("", arc.role))


def nearest(result: Result, gold: Gold) -> Result:
    """The result with its trees in the order of their mistakes, so that `best` is the best that a ranking could do."""
    if not result.complete:
        return result
    mistakes = Mistakes(result, gold, per_arc=len(result.tokens))  # the LAS comes before all other measures

    def weigh(node: Node, headed: HeadedEdge) -> tuple[int, Step | Choice]:
        return headed.edge[0] + round(mistakes.in_edge(node, headed) * _OUTWEIGHS_ANY_TREE), headed.edge[1]

    return result.with_forest(HeadedForest(result.forest, result.lattice.words).reweighed(weigh))

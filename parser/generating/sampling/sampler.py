"""Sampling: random sentences from a grammar's rules and its language's common words. Each one is parsed back."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from ....core.errors import PattaraiError, did_you_mean
from ...engine.chart import Edge, Node
from ...engine.forest import Forest, best_edges
from ...engine.lattice import Choice
from ...engine.machine import Machine
from ...parser import Parser
from ...result import Result
from ..wording import Joiner
from .dead_ends import why_nothing
from .expansions import NEVER, Expansions, Goal
from .punctuating import Punctuator
from .top_down import Grower, Grown
from .word_stock import WordStock

MOST_WORDS = 7
_USUAL_FEWEST_WORDS = 2
_LENGTHS_DRAWN = 2  # The least of them is taken, since a fault is easier to see in a short sentence.
_PATIENCE = 600  # tries in a row that give no new sentence
_TRIES_PER_LENGTH = 40  # in a row, before the samples of a rule are allowed one word more
_CANDIDATES_PER_SAMPLE, _FEWEST_CANDIDATES = 3, 30
# How a sample of a rule stands to that rule, from the most telling to the least.
NEEDED, BEST, POSSIBLE = _USES = "needed", "best", "possible"
# When samples of a rule are chosen, each further word and each step down in `_USES` counts against a sentence as
# much as this many features that earlier samples have shown already.
_PER_WORD, _PER_USE = 1.0, 1.5


class Sample(NamedTuple):
    """`rules` are those that made it. With a rule to sample, `use` says whether every tree of the sentence needs that
    rule, or the best tree has it, or only some other tree."""

    text: str
    rules: list[str]
    use: str = ""

    def to_json(self) -> dict[str, Any]:
        return {"text": self.text, "rules": self.rules, **({"use": self.use} if self.use else {})}


class _Candidate(NamedTuple):
    sample: Sample
    length: int
    traits: frozenset[object]


class Sampler:
    """Making one takes a moment, so keep it for as long as the grammar stays the same."""

    def __init__(self, parser: Parser) -> None:
        self._parser, self._grammar, self._machine = parser, parser.grammar, Machine(parser.grammar)
        joiner = Joiner(parser.morphology)
        self._space, self._stock = self._machine.space, WordStock(parser.morphology, self._machine, joiner)
        self._punctuator = Punctuator(parser.morphology, self._machine, joiner, self._stock.contextual)

    def sentences(self, count: int, seed: int = 0, most_words: int = MOST_WORDS) -> Iterator[Sample]:
        """Distinct sentences that parse cleanly: `count` of them, or all that can be found if there are fewer.

        Raises `PattaraiError` with the reason if there is none.
        """
        goal, chance = Goal(self._grammar.start), random.Random(seed)
        grower, fewest = self._grower(goal, "", most_words, chance)
        seen, misses, made = set[str](), 0, 0
        while made < count and misses < _PATIENCE:
            misses += 1
            least = fewest if misses > _TRIES_PER_LENGTH else max(fewest, min(_USUAL_FEWEST_WORDS, most_words))
            grown = grower.grow(goal, min(chance.randint(least, most_words) for _ in range(_LENGTHS_DRAWN)), misses)
            if grown and len(grown.words) >= least and (result := self._parsed(grown, seen)) and _is_clean(result):
                made, misses = made + 1, 0
                yield Sample(result.text, list(dict.fromkeys(grown.rules)))
        if count and not made:
            raise PattaraiError(_no_luck("The grammar generates nothing", most_words))

    def of_rule(self, name: str, count: int, seed: int = 0, most_words: int = MOST_WORDS) -> list[Sample]:
        """The shortest and most varied sentences that use a rule, or a category of words.

        Those that would not parse without it are preferred. Raises `PattaraiError` with the reason if there is none.
        """
        names = [rule.name for rule in self._grammar.rules] + [rule.name for rule in self._grammar.words]
        if name not in names:
            raise PattaraiError(f"There is no rule '{name}'. {did_you_mean(name, names)}".strip())
        wanted = max(_CANDIDATES_PER_SAMPLE * count, _FEWEST_CANDIDATES)
        candidates = list(islice(self._candidates(name, wanted, random.Random(seed), most_words), wanted))
        if not candidates:
            raise PattaraiError(_no_luck(f"No sentence was found that uses '{name}'", most_words))
        return _most_varied(candidates, count)

    def _candidates(self, name: str, wanted: int, chance: random.Random, most_words: int) -> Iterator[_Candidate]:
        """Shortest first. Half of them may have the least length, since one word more often shows more of a rule."""
        goal = Goal(self._grammar.start, marked=True)
        grower, room = self._grower(goal, name, most_words, chance)
        is_error = any(rule.error for rule in self._grammar.rules if rule.name == name)
        seen, misses, made = set[str](), 0, 0
        while misses < _PATIENCE:
            misses += 1
            if room < most_words and (misses > _TRIES_PER_LENGTH or made > wanted // 2):
                room, misses, made = room + 1, 0, 0
            grown = grower.grow(goal, room, misses)
            result = self._parsed(grown, seen) if grown else None
            if grown and result and (is_error or _is_clean(result)) and (use := _use_of(name, result.forest)):
                made, misses = made + 1, 0
                sample = Sample(result.text, list(dict.fromkeys(grown.rules)), use)
                yield _Candidate(sample, len(grown.words), self._traits(name, result, grown))

    def _grower(self, goal: Goal, name: str, most_words: int, chance: random.Random) -> tuple[Grower, int]:
        """A grower for the goal, and the fewest words that a sentence can have."""
        expansions = Expansions(self._machine, self._stock, name)
        expansions.extend_to(most_words)
        if (fewest := expansions.shortest(goal, self._space.anything)) == NEVER:
            raise PattaraiError(why_nothing(self._parser, self._space, expansions, goal, name))
        return Grower(self._machine, self._stock, expansions, chance), fewest

    def _parsed(self, grown: Grown, seen: set[str]) -> Result | None:
        text = self._punctuator.text(grown.words)
        if text is None or text in seen:
            return None
        seen.add(text)
        result = self._parser.parse(text)
        return result if result.complete else None

    def _traits(self, name: str, result: Result, grown: Grown) -> frozenset[object]:
        """What a sample shows: the rules around the rule, the words, and the feature values of its daughters."""
        traits: set[object] = {frozenset(grown.rules), *(drawn.word.lemma for drawn in grown.words)}
        edges = (edge for node in result.forest.top_down() for edge in result.forest.edges(node))
        for _, step, *parts in (edge for edge in edges if edge[1].rule.name == name):
            states = [step.state] if isinstance(step, Choice) else [part.state for part in parts if part]
            for state in (state for state in states if state.category):
                traits.update((state.category, *pair) for pair in self._space.describe(state.features).items())
            break
        return frozenset(traits)


def _is_clean(result: Result) -> bool:
    """The forest knows of an error rule without building a tree, which would also look for a correction."""
    return not result.forest.with_errors and not result.diagnostics


def _use_of(name: str, forest: Forest) -> str:
    """One of `_USES`, or '' if no tree has the rule."""
    avoidable: dict[Node | None, bool] = {None: True}
    is_used = False

    def avoids(edge: Edge) -> bool:
        return edge[1].rule.name != name and avoidable[edge[2]] and avoidable[edge[3]]

    for node in reversed(forest.top_down()):
        edges = forest.edges(node)
        avoidable[node] = any(map(avoids, edges))
        is_used = is_used or any(edge[1].rule.name == name for edge in edges)
    if not any(avoidable[root] for root in forest.roots):
        return NEEDED
    if any(edge[1].rule.name == name for _, edge in best_edges(forest.roots[0])):
        return BEST
    return POSSIBLE if is_used else ""


def _most_varied(candidates: list[_Candidate], count: int) -> list[Sample]:
    """Each in turn is the one that repeats least of what has been shown. They are then put in order of length."""
    shown: Counter[object] = Counter()
    chosen: list[_Candidate] = []

    def cost(one: _Candidate) -> float:
        novelty = sum(1 / (1 + shown[trait]) ** 2 for trait in one.traits) / len(one.traits)
        return _PER_WORD * one.length + _PER_USE * _USES.index(one.sample.use) - 4 * novelty

    left = list(candidates)
    while left and len(chosen) < count:
        chosen.append(min(left, key=lambda one: round(cost(one), 6)))
        left.remove(chosen[-1])
        shown.update(chosen[-1].traits)
    return [one.sample for one in sorted(chosen, key=lambda one: one.length)]


def _no_luck(what: str, most_words: int) -> str:
    return (
        f"{what}: in {_PATIENCE} tries, no sentence of up to {most_words} words met all the rules' conditions and then "
        "parsed back. Check that the features which the rules ask for can go together, or raise --max-words."
    )

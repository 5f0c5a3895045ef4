"""Sampling: random sentences from a grammar's rules and its language's common words. Each one is parsed back."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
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
_PATIENCE = 300  # tries in a row that give no new sentence
_FIRST_TRIES = 64  # the same for a rule, before rarer words are brought in
_TRIES_FOR_LENGTH = 40  # in a row, before a sentence of one word will do
_CANDIDATES_PER_SAMPLE, _FEWEST_CANDIDATES = 3, 30
# How a sample of a rule stands to that rule, from the most telling to the least.
NEEDED, BEST, POSSIBLE = _USES = "needed", "best", "possible"
# When samples of a rule are chosen, each word and each step down in `_USES` counts against a sentence, and the share
# of its traits that no earlier sample has shown counts for it.
_PER_WORD, _PER_USE, _FOR_NOVELTY = 1.0, 1.5, 4.0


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
    """Making one takes a moment, so keep it for as long as the grammar stays the same.

    `examples` gives sentences, such as those of the suites. Their words are used for a rule that needs rare ones.
    """

    def __init__(self, parser: Parser, examples: Callable[[], Iterable[str]] = tuple) -> None:
        self._parser, self._grammar, self._machine = parser, parser.grammar, Machine(parser.grammar)
        joiner, self._examples = Joiner(parser.morphology), examples
        self._space, self._stock = self._machine.space, WordStock(parser.morphology, self._machine, joiner)
        self._punctuator = Punctuator(parser, self._space, joiner, self._stock.contextual)

    def sentences(self, count: int, seed: int = 0, most_words: int = MOST_WORDS) -> Iterator[Sample]:
        """Distinct sentences that parse cleanly: `count` of them, or all that can be found if there are fewer.

        Raises `PattaraiError` with the reason if there is none.
        """
        goal, chance = Goal(self._grammar.start), random.Random(seed)
        expansions = Expansions(self._machine, self._stock, most_words)
        grower, fewest = Grower(self._machine, self._stock, expansions, chance), self._fewest(goal, "", expansions)
        seen, misses, made = set[str](), 0, 0
        while made < count and misses < _PATIENCE:
            misses += 1
            least = fewest if misses > _TRIES_FOR_LENGTH else max(fewest, min(_USUAL_FEWEST_WORDS, most_words))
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
        chance, stock = random.Random(seed), self._stock
        expansions = Expansions(self._machine, stock, most_words, name)
        candidates = list(islice(self._candidates(name, wanted, stock, expansions, chance, _FIRST_TRIES), wanted))
        if len(candidates) < count:
            # The rule needs rare words, or gives far fewer kinds of phrase than the table of expansions expects.
            stock = self._wider_stock
            expansions = Expansions(self._machine, stock, most_words, name)
            if seen := Grower(self._machine, stock, expansions, chance).survey(name):
                expansions = Expansions(self._machine, stock, most_words, name, seen)
            self._fewest(Goal(self._grammar.start, marked=True), name, expansions)
            candidates += islice(self._candidates(name, wanted, stock, expansions, chance, _PATIENCE), wanted)
        if not candidates:
            raise PattaraiError(_no_luck(f"No sentence was found that uses '{name}'", most_words))
        return _most_varied(list({one.sample.text: one for one in candidates}.values()), count)

    @cached_property
    def _wider_stock(self) -> WordStock:
        tokens = (token for text in self._examples() for token in self._parser.morphology.tokeniser.tokens(text))
        return self._stock.with_words(dict.fromkeys(token.form for token in tokens))

    def _candidates(
        self, name: str, wanted: int, stock: WordStock, expansions: Expansions, chance: random.Random, patience: int
    ) -> Iterator[_Candidate]:
        """Shortest first. Half of them may have the least length, since one word more often shows more of a rule."""
        goal, grower = Goal(self._grammar.start, marked=True), Grower(self._machine, stock, expansions, chance)
        room = expansions.shortest(goal, self._space.anything)
        is_error = any(rule.error for rule in self._grammar.rules if rule.name == name)
        seen, misses, misses_before, made = set[str](), 0, 0, 0
        while room <= expansions.longest and misses_before + misses < patience:
            misses += 1
            if room < expansions.longest and (misses > patience // 8 or made > wanted // 2):
                room, misses, misses_before, made = room + 1, 0, misses_before + misses, 0
            grown = grower.grow(goal, room, misses)
            result = self._parsed(grown, seen) if grown else None
            if grown and result and (is_error or _is_clean(result)) and (use := _use_of(name, result.forest)):
                made, misses, misses_before = made + 1, 0, 0
                sample = Sample(result.text, list(dict.fromkeys(grown.rules)), use)
                yield _Candidate(sample, len(grown.words), self._traits(name, result, grown))

    def _fewest(self, goal: Goal, name: str, expansions: Expansions) -> int:
        """The fewest words that a sentence can have. Raises `PattaraiError` with the reason if there is none."""
        if (fewest := expansions.shortest(goal, self._space.anything)) == NEVER:
            raise PattaraiError(why_nothing(self._parser, self._space, expansions, goal, name))
        return fewest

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
        return _PER_WORD * one.length + _PER_USE * _USES.index(one.sample.use) - _FOR_NOVELTY * novelty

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

"""Growing one random phrase from the top down: a rule, then its head, then the daughters that must fit the head."""

import random
from collections.abc import Collection
from typing import NamedTuple

from ....grammar.features import FRAMES, NONE
from ....grammar.model import Element, Rule
from ...engine.host import deep_stack
from ...engine.machine import Machine
from .expansions import Expansion, Expansions, Goal
from .odds import Odds
from .word_stock import StockWord, WordStock

_TRIES_PER_GOAL, _FREE_MISSES = 3, 5
_STEPS_PER_WORD = 25  # A search that takes more has met a clash that the table of expansions cannot see.
_LONGER_DEPENDENT = 0.3  # The chance that a dependent gets one more of the spare words; the head gets the rest.
_PHRASES_SURVEYED = 150
_FILLING = 4.0  # How much likelier a rule is if it uses some of the spare words.


class DrawnWord(NamedTuple):
    """`mask` is what the rules above it ask of the word, which tells what punctuation it needs."""

    word: StockWord
    category: str
    mask: int


class Grown(NamedTuple):
    features: int
    words: list[DrawnWord]
    head: StockWord
    rules: list[str]


class _Wish(NamedTuple):
    """What a phrase must be. `lemma` is that of its head word, or '' for any.

    `setting` is the part of the mask that comes from the place of the phrase, and not from the words around it or from
    rules that add to it. There are few settings, so the odds of the rules can be worked out once for each.
    """

    goal: Goal
    mask: int
    setting: int
    room: int
    lemma: str = ""


class Grower:
    def __init__(self, machine: Machine, stock: WordStock, expansions: Expansions, chance: random.Random) -> None:
        self._space, self._frames, self._twins = machine.space, machine.frames, machine.grammar.twins
        self._slots = machine.grammar.frames
        self._stock, self._expansions, self._chance = stock, expansions, chance
        self._odds, self._steps_left = Odds(machine.grammar, machine.space, stock, expansions), 0
        self._evenness = 1.0

    def grow(self, goal: Goal, room: int, misses: int) -> Grown | None:
        """A phrase of at most `room` words, or None if this try comes to nothing.

        The more tries in a row have been `misses`, the less it favours likely rules over rare ones.
        """
        self._evenness = 1 / (1 + max(0, misses - _FREE_MISSES) / _FREE_MISSES)
        self._steps_left = _STEPS_PER_WORD * (room + 2)
        with deep_stack:
            return self._phrase(_Wish(goal, self._space.anything, self._space.anything, room))

    def survey(self, name: str) -> dict[int, int]:
        """The feature values of some phrases that one rule makes, by their lengths."""
        anything, found = self._space.anything, dict[int, int]()
        uses = [one for goal, own in self._expansions.of.items() for one in own if one.rule.name == name]
        uses = [one for one in uses if not any(goal.marked for goal in one.goals)]
        for number in range(_PHRASES_SURVEYED if uses else 0):
            use, room = (
                self._chance.choices(uses, [one.share for one in uses])[0],
                1 + number % self._expansions.longest,
            )
            self._steps_left = _STEPS_PER_WORD * (room + 2)
            with deep_stack:
                if grown := self._apply(use, _Wish(Goal(use.rule.mother), anything, anything, room)):
                    found[len(grown.words)] = found.get(len(grown.words), 0) | grown.features
        return found

    def _phrase(self, wish: _Wish) -> Grown | None:
        goal, mask, setting, room, lemma = wish
        self._steps_left -= 1
        options = self._expansions.options(goal, mask, room)
        is_word = goal in self._expansions.words and (not options or self._chance.random() < 1 / room)
        if is_word and (drawn := self._stock.draw(goal.category, mask, self._chance, lemma)):
            return Grown(drawn[0] & mask, [DrawnWord(drawn[1], goal.category, mask)], drawn[1], [])
        least = min((need for _, need in options), default=0)
        chances = [
            self._odds.of(expansion, setting) ** self._evenness * (_FILLING if need > least else 1.0)
            for expansion, need in options
        ]
        for _ in range(_TRIES_PER_GOAL if options else 0):
            if self._steps_left <= 0:
                break
            if grown := self._apply(self._chance.choices(options, chances)[0][0], wish):
                return grown
        return None

    def _apply(self, expansion: Expansion, wish: _Wish) -> Grown | None:
        _, mask, setting, room, lemma = wish
        rule, elements, masks = expansion.rule, expansion.elements, expansion.masks(mask)
        bindings = _Bindings(rule, mask, self._twins)
        for element, own in zip(elements, masks, strict=True):
            bindings.narrow(element, own)
        needs = [self._expansions.shortest(goal, own) for goal, own in zip(expansion.goals, masks, strict=True)]
        if (spare := room - sum(needs)) < 0:
            return None
        for index, element in enumerate(elements):
            while spare and not element.head and self._chance.random() < _LONGER_DEPENDENT:
                needs[index], spare = needs[index] + 1, spare - 1
        daughters: dict[int, Grown] = {}
        frames = 0  # the head's case frames that have a place for every dependent so far
        for index in sorted(range(len(elements)), key=lambda index: not elements[index].head):
            element, goal, allowed = elements[index], expansion.goals[index], needs[index] + spare
            own, twin = bindings.mask_for(element, masks[index]), bindings.twin_of(element)
            if element.head:
                is_added_to = goal.category == rule.mother
                part = _Wish(goal, own, setting if is_added_to else expansion.masks(setting)[index], allowed, lemma)
            else:
                part = _Wish(goal, own & self._place_in(frames, element), element.mask, allowed)
            grown = self._repeated(twin, part) if twin else self._phrase(part)
            if grown is None:
                return None
            daughters[index], spare = grown, allowed - len(grown.words)
            bindings.take(element, grown)
            if element.head:
                frames = grown.features & self._frames.field
            elif frames and self._frames.governs(element) and not element.refused:
                frames &= self._frames.allowing(rule, element, grown.features)
        ordered = [daughters[index] for index in range(len(elements))]
        narrowed = [bindings.mask_for(e, one.features) for e, one in zip(elements, ordered, strict=True)]
        features = self._expansions.mother(expansion, narrowed, bindings.values, frames) & mask
        if not self._space.unify(features, self._space.anything):
            return None
        words, rules = [word for one in ordered for word in one.words], [name for one in ordered for name in one.rules]
        return Grown(features, words, next(iter(daughters.values())).head, [rule.name, *rules])

    def _place_in(self, frames: int, element: Element) -> int:
        """The mask of a slot that one of these frames has for the element, chosen at random."""
        if not frames or element.refused or not self._frames.governs(element):
            return -1
        names = self._space[FRAMES].read(frames)
        masks = [slot.mask for name in names for slot in self._slots.get(name, ()) if slot.role == element.role]
        fitting = [mask for mask in masks if self._space.unify(mask, element.mask)]
        return self._chance.choice(fitting) if fitting and NONE not in names else -1

    def _repeated(self, twin: "_Twin", wish: _Wish) -> Grown | None:
        """A phrase whose head word has the lemma or the form of its twin's."""
        word = twin.phrase.head
        grown = self._phrase(wish._replace(lemma=word.lemma))
        if grown is None or not twin.by_form:
            return grown
        words = [drawn._replace(word=word) if drawn.word is grown.head else drawn for drawn in grown.words]
        return grown._replace(words=words, head=word)


class _Twin(NamedTuple):
    """A daughter whose lemma or form another daughter must repeat."""

    phrase: Grown
    by_form: bool


class _Bindings:
    """What the variables of one use of a rule stand for so far, as bits that are shifted down."""

    def __init__(self, rule: Rule, mothers_mask: int, twin_features: Collection[str]) -> None:
        self._names, self._twin_features = rule.variable_names, twin_features
        self.values = {one.number: mothers_mask >> one.shift & one.width for one in rule.output.variables}
        self._taken: dict[str, int] = {}  # The values that finished daughters have, by the variable's name.
        self._twins: dict[int, _Twin] = {}

    def narrow(self, element: Element, features: int) -> None:
        for one in element.variables:
            if not one.negated:
                self.values[one.number] = self.values.get(one.number, -1) & features >> one.shift & one.width

    def take(self, element: Element, daughter: Grown) -> None:
        self.narrow(element, daughter.features)
        for one in element.variables:
            if one.feature in self._twin_features:
                self._twins[one.number] = _Twin(daughter, one.feature == "form")
            else:
                self._taken[self._names[one.number]] = daughter.features >> one.shift & one.width

    def twin_of(self, element: Element) -> _Twin | None:
        return next(
            (self._twins[v.number] for v in element.variables if v.number in self._twins and not v.negated), None
        )

    def mask_for(self, element: Element, mask: int) -> int:
        """The mask, narrowed to fit the variables. The compiler names the variable of `feature!=?a` as `!?a`."""
        for one in element.variables:
            name = self._names[one.number]
            clashing = self._taken.get(name[1:] if one.negated else f"!{name}", 0)
            mask &= ~((one.width & ~self.values.get(one.number, -1) | clashing) << one.shift)
        return mask

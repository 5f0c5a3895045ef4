"""The consonant that a word carries over from the next one: where tools/sandhi.toml demands or forbids it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...morphology import Morphology
from ...reading import Reading
from .repetition import is_repeated, repeated_halves
from .sandhi_rules import SandhiRule, read_sandhi_rules

_STEM_START = 3  # This many sounds of a stem are enough to find it in a compound, and no ending changes them.


class SandhiError(NamedTuple):
    corrected: str  # The first word, as it should be written.
    message: str
    firm: bool = True


class Link(NamedTuple):
    """What the parse of a sentence says about a word and the one after it."""

    reading: Reading
    next_reading: Reading
    relation: str  # The dependency relation of the word to its head.
    head_is_next: bool


class _Pair(NamedTuple):
    """A word without any letter that it has carried over, and the next word."""

    word: str
    next: str
    next_reading: Reading | None  # None if the lexicon lacks the next word.
    link: Link | None


class Sandhi:
    """With `strict`, it also applies the rules that schools teach but that careful writers often pass over."""

    def __init__(self, morphology: Morphology, strict: bool = False) -> None:
        self._morphology, self._model, self._strict = morphology, morphology.model, strict
        self._file = read_sandhi_rules(morphology)

    def check(self, word: str, following: str, link: Link | None = None) -> SandhiError | None:
        """What is wrong with the end of `word`, given the word that follows it with no pause.

        Without a `link`, the rules that ask about the parse do not apply.
        """
        script = self._model.script
        if not (script.is_native(word) and script.is_native(following)):
            return None
        wanted, written = self._wanted(following), self._written(word)
        bare = word.removesuffix(written)
        is_stray = bool(written) and not self._is_carried(word)
        if is_stray and self.without_stray_letter(word, following) != bare:
            return None
        if not wanted:
            return SandhiError(bare, f"no {written} before {following}") if written else None
        pair = _Pair(bare, following, self._next_reading(following, link), link)
        rule, firm = self._deciding_rule(pair)
        if is_stray and self._likely(bare) and (not rule or rule.doubles is False):
            return SandhiError(bare, f"no {written} after {rule.name if rule else bare}", firm)
        if rule and rule.doubles is False and written and (firm or self._strict):
            return SandhiError(bare, f"no {written} after {rule.name}", firm)
        if written and written != wanted:
            return SandhiError(bare + wanted, f"{following} needs {wanted} before it, not {written}")
        if rule and rule.doubles and not written and (firm or self._strict) and self._can_demand(pair, wanted):
            return SandhiError(bare + wanted, f"{wanted} is missing after {rule.name}, before {following}", firm)
        return None

    def check_inside(self, word: str) -> SandhiError | None:
        """The same check at the joints of a compound that is written as one word. Its findings are never firm."""
        for first, second in self._joints(word) if self._strict else ():
            if error := self.check(first, second):
                return SandhiError(error.corrected + second, error.message, firm=False)
        return None

    def without_stray_letter(self, word: str, following: str) -> str:
        """The word without the next word's consonant, if the lexicon has no such form. Else the word itself."""
        written = self._written(word)
        if not written or written != self._wanted(following) or self._likely(word):
            return word
        bare = word.removesuffix(written)
        return bare if self._likely(bare) or is_repeated(bare, following) else word

    def without_letter(self, word: str, following: str) -> str:
        """The word without its last letter, if that is the next word's consonant. Else the word itself."""
        return word.removesuffix(self._wanted(following))

    def carried(self, word: str, reading: Reading) -> str:
        """The letter that the word, so read, has from the next one; '' if it has none."""
        return self._written(word) if self._file.carrier.picks(word, reading, self._model) else ""

    def can_carry(self, word: str) -> bool:
        """Whether the word's form alone lets it double a consonant, as that of an accusative does."""
        readings = self._likely(word)[:1]
        for rule in self._file.rules:
            is_by_form = rule.word.is_given and not (
                rule.also.is_given or rule.relations or rule.head or rule.repeated or rule.pairs
            )
            is_general = rule.firm or not rule.next.is_given
            if is_by_form and is_general and any(rule.word.holds(word, r, self._model) for r in readings):
                return rule.doubles is not False
        return False

    def _wanted(self, following: str) -> str:
        return next((letter for letter in self._file.letters if following[0] == letter[0]), "")

    def _written(self, word: str) -> str:
        return next((letter for letter in self._file.letters if word.endswith(letter)), "")

    def _likely(self, word: str) -> list[Reading]:
        readings = self._morphology.analyse(word, guess=False)
        return [r for r in readings if r.weight <= min(readings[0].weight + self._file.margin, self._file.ceiling)]

    def _is_carried(self, word: str) -> bool:
        """Whether the word's last letter belongs to the next word, however the word is read."""
        readings = self._likely(word) or self._morphology.analyse(word, guess=False)[:1]
        return bool(readings) and all(self._file.carrier.holds(word, reading, self._model) for reading in readings)

    def _next_reading(self, following: str, link: Link | None) -> Reading | None:
        readings = self._morphology.analyse(following, guess=False)
        if not readings or readings[0].weight > self._file.ceiling:
            return None
        # The parser may read a noun as a command to make a sentence of a phrase, so an unlikely choice is ignored.
        is_likely = link and link.next_reading.weight <= readings[0].weight + self._file.margin
        return link.next_reading if link and is_likely and not link.next_reading.guessed else readings[0]

    def _can_demand(self, pair: _Pair, letter: str) -> bool:
        if not pair.next_reading or self._file.exempt.picks(pair.next, pair.next_reading, self._model):
            return False
        return bool(self._morphology.analyse(pair.word + letter, guess=False))

    def _deciding_rule(self, pair: _Pair) -> tuple[SandhiRule | None, bool]:
        """The rule for the reading that the parse chose, and whether every likely reading has a firm rule like it."""
        likely = self._likely(pair.word)
        if not likely and is_repeated(pair.word, pair.next):
            likely = self._morphology.analyse(pair.word)[:1]
        if not likely:
            return None, False
        chosen = self._as_parsed(pair) or likely[0]
        rule, *others = (self._first_rule(pair, reading) for reading in (chosen, *likely))
        firm = all(rule and other and other.firm and other.doubles == rule.doubles for other in (rule, *others))
        return rule, firm

    def _as_parsed(self, pair: _Pair) -> Reading | None:
        """The parse read the word with its carried letter; this is the same reading of the word without it."""
        if not pair.link:
            return None
        parsed = pair.link.reading.analysis
        readings = self._morphology.analyse(pair.word, guess=False)
        return next((reading for reading in readings if f"{parsed}|".startswith(f"{reading.analysis}|")), None)

    def _first_rule(self, pair: _Pair, reading: Reading) -> SandhiRule | None:
        return next((rule for rule in self._file.rules if self._fits(rule, pair, reading)), None)

    def _fits(self, rule: SandhiRule, pair: _Pair, reading: Reading) -> bool:
        link, after = pair.link, pair.next_reading
        if not rule.word.holds(pair.word, reading, self._model):
            return False
        others = self._morphology.analyse(pair.word, guess=False) if rule.also.is_given else [reading]
        if not any(rule.also.holds(pair.word, other, self._model) for other in others):
            return False
        if rule.next.is_given and not (after and rule.next.holds(pair.next, after, self._model)):
            return False
        if rule.repeated and not self._repeats(pair):
            return False
        if rule.pairs and not (after and (pair.word, after.lemma) in rule.pairs):
            return False
        if rule.relations and not (
            link and not rule.relations.isdisjoint([link.relation, link.relation.split(":")[0]])
        ):
            return False
        return not rule.head or bool(link and link.head_is_next == (rule.head == "next"))

    def _repeats(self, pair: _Pair) -> bool:
        if pair.next_reading:
            return pair.word in (pair.next, pair.next_reading.lemma)
        return is_repeated(pair.word, pair.next)

    def _joints(self, word: str) -> Iterator[tuple[str, str]]:
        """The word cut in two before each later member that could double its first consonant."""
        readings = self._morphology.analyse(word, guess=False)
        if not self._likely(word) and (halves := repeated_halves(word, self._model.script)):
            yield halves
        if not readings or not self._file.compound.picks(word, readings[0], self._model):
            return
        script, at = self._model.script, 0
        sounds = script.to_sounds(word)
        for before, member in pairwise(readings[0].members):
            start, at = at, sounds.find(member.entry.stem[:_STEM_START], at + len(before.entry.stem) - 1)
            if at <= start:
                return
            first, second = script.from_sounds(sounds[:at]), script.from_sounds(sounds[at:])
            if not start and self._wanted(second) and self._likely(first):
                yield first, second

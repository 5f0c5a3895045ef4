"""Reading words as people type them in Latin letters, by searching the transducers with tools/typing.toml."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from heapq import nsmallest
from typing import TYPE_CHECKING, NamedTuple

from ..compiler.foma_symbols import code
from ..compiler.notation.sections import Section
from ..text.typed import Spelling
from ..transducers.automaton import Automaton, Network, Prefix
from ..transducers.layers import Stems

if TYPE_CHECKING:
    from ..morphology import Morphology

FILE, FORMAT = "typing.toml", 1
_WAY = re.compile(r"(\^?)([^\s^$=]+)(\$?)(?:=(\d+(?:\.\d*)?))?")
_LONGEST_WORD = 50  # in characters
_BEAM = 80  # the beginnings that are kept at each letter of the typed word
_MOST_ANALYSED = 40
_MOST_SPELLINGS = 5
_SPREAD = 2.5  # a spelling this much heavier than the best is not worth offering
_IGNORED_CAPITAL = 1.5
_JOIN = 1.0  # what the search adds for the start of a further member, so that whole words fill the beam first
_COMPOUND_WEIGHT = 2.5  # a compound is looked for only if no whole word is as light as this
_REMEMBERED_WORDS = 20_000


class _Way(NamedTuple):
    """One way to type some sounds."""

    sounds: str
    weight: float
    at_start: bool
    at_end: bool


class _Path(NamedTuple):
    weight: float
    sounds: str
    prefix: Prefix | None  # where the sounds have led in the lexicon; None in a search without one
    members: int


class Everyday:
    """Get one from `Morphology.everyday`."""

    title = "everyday spelling"

    def __init__(self, morphology: "Morphology") -> None:
        self._morphology, self._script = morphology, morphology.model.script
        top = Section.read(morphology.tool_file(FILE), FORMAT, "format limit foreign spellings")
        self.limit, self.foreign = top.get("limit", 7.5), frozenset(top.get("foreign", "").split())
        self._ways = _read_ways(top, morphology)
        top.problems.raise_errors()
        self._longest = max(map(len, self._ways), default=0)
        self._layers = sorted((s for s in morphology.layers if s.kind == "lexicon"), key=lambda stems: stems.weight)
        self._automaton = cache(self._read_automaton)
        self.spellings = lru_cache(_REMEMBERED_WORDS)(self._spellings)

    def _spellings(self, typed: str) -> list[Spelling]:
        """The words of the lexicon that may have been meant, likeliest first."""
        if len(typed) > _LONGEST_WORD:
            return []
        steps = self._steps(typed)
        found: dict[str, float] = {}
        searches = [(stems, 1, stems.weight) for stems in self._layers]
        searches += [(stems, 2, _COMPOUND_WEIGHT) for stems in self._layers if stems.weight == self._layers[0].weight]
        for stems, members, least in sorted(searches, key=lambda search: search[2]):
            if min(found.values(), default=self.limit) > least:
                for sounds, weight in self._search(steps, self._automaton(stems), members):
                    text = self._script.from_sounds(sounds)
                    if readings := self._morphology.analyser.analyse(text, False):
                        found[text] = min(weight + readings[0].weight, found.get(text, math.inf))
        most = min(min(found.values(), default=0.0) + _SPREAD, self.limit)
        ranked = sorted((round(weight, 3), text) for text, weight in found.items() if weight <= most)
        return [Spelling(text, weight) for weight, text in ranked[:_MOST_SPELLINGS]]

    def sounded_out(self, typed: str) -> list[str]:
        """The likeliest spellings by the letters alone, for a name or for a word that is not finished."""
        found = self._search(self._steps(typed), None, 1) if len(typed) <= _LONGEST_WORD else []
        return [self._script.from_sounds(sounds) for sounds, _ in found]

    def guessed(self, typed: str) -> str | None:
        """An unknown word that plainly has an ending of the language, as the letters spell it."""
        for text in self.sounded_out(typed)[:_MOST_SPELLINGS]:
            for reading in self._morphology.analyse(text)[:1]:
                if len(self._script.to_sounds(text)) - len(self._script.to_sounds(reading.lemma)) >= 3:
                    return text
        return None

    def after_number(self, number: str, typed: str) -> list[Spelling]:
        """The endings that may have been typed onto a number, as in 5kku."""
        found = self._search(self._steps(typed), None, 1) if len(typed) <= _LONGEST_WORD else []
        endings = (Spelling(self._script.from_sounds(sounds), weight) for sounds, weight in found)
        return [ending for ending in endings if self._morphology.analyse(number + ending.text, guess=False)][:1]

    def offers(self, typed: str) -> list[str]:
        """What to offer for the word that is being typed."""
        return [spelling.text for spelling in self.spellings(typed)] or self.sounded_out(typed)[:1]

    def _read_automaton(self, stems: Stems) -> Automaton:
        """Without compounds, since anything at all can follow a first member."""
        joins = [code(morph.name) for morph in self._morphology.model.morphs if morph.join]
        return Automaton(Network(stems.network_file(), joins), self._script)

    def _steps(self, typed: str) -> list[list[tuple[int, str, float]]]:
        """For each letter, what may be typed from there on: where it ends, its sounds and its weight."""
        typed = typed.lower() if typed.isupper() else typed[:1].lower() + typed[1:]
        steps = []
        for start in range(len(typed)):
            best: dict[tuple[int, str], float] = {}
            for end in range(start + 1, min(start + self._longest, len(typed)) + 1):
                piece = typed[start:end]
                for latin, extra in {piece.lower(): _IGNORED_CAPITAL, piece: 0.0}.items():
                    for way in self._ways.get(latin, ()):
                        if not ((way.at_start and start) or (way.at_end and end < len(typed))):
                            best[end, way.sounds] = min(way.weight + extra, best.get((end, way.sounds), math.inf))
            steps.append([(end, sounds, weight) for (end, sounds), weight in best.items()])
        return steps

    def _search(
        self, steps: list[list[tuple[int, str, float]]], automaton: Automaton | None, members: int
    ) -> list[tuple[str, float]]:
        """The lightest sequences of sounds that the steps allow and the automaton accepts, with their weights."""
        vowels = self._script.vowels if self._script.virama else ()
        reached: list[dict[tuple[str, Prefix | None], _Path]] = [{} for _ in range(len(steps) + 1)]
        reached[0]["", None] = _Path(0.0, "", automaton.start if automaton else None, 1)
        for start, onward in enumerate(steps):
            for path in nsmallest(_BEAM, reached[start].values(), key=lambda path: path[:2]):
                for end, sounds, weight in onward:
                    if sounds[0] in vowels and path.sounds[-1:] in vowels:
                        continue  # two vowels never meet inside a word
                    for new in _extended(path, sounds, weight, automaton, members):
                        old = reached[end].get((new.sounds, new.prefix))
                        if new.weight <= self.limit and (old is None or new.weight < old.weight):
                            reached[end][new.sounds, new.prefix] = new
        whole = (p for p in reached[-1].values() if p.members == members and (p.prefix is None or p.prefix.is_word))
        lightest = nsmallest(_MOST_ANALYSED, whole, key=lambda path: path[:2])
        return [(path.sounds, path.weight - _JOIN * (members - 1)) for path in lightest if path.sounds]


def _extended(path: _Path, sounds: str, weight: float, automaton: Automaton | None, members: int) -> Iterator[_Path]:
    weight, longer = path.weight + weight, path.sounds + sounds
    if automaton is None or path.prefix is None:
        yield _Path(weight, longer, None, 1)
        return
    if prefix := automaton.walk(path.prefix, sounds):
        yield _Path(weight, longer, prefix, path.members)
    if path.members < members and len(path.sounds) > 2 and _nearly_ends(path.prefix, automaton):
        # The next member begins here, or after one sound that links the two. The analyser has the last word.
        for own in (sounds, sounds[1:]):
            if prefix := automaton.walk(automaton.start, own):
                yield _Path(weight + _JOIN, longer, prefix, path.members + 1)


def _nearly_ends(prefix: Prefix, automaton: Automaton) -> bool:
    """Whether a word ends here or one sound later, since a join may drop a word's last sound."""
    return prefix.is_word or any(len(sounds) == 1 and end.is_word for sounds, end in automaton.letters(prefix))


def _read_ways(top: Section, morphology: "Morphology") -> dict[str, list[_Way]]:
    script = morphology.model.script
    ways: dict[str, list[_Way]] = {}
    for native, listed in top.mapping("spellings").items():
        if not script.is_native(native) or not script.alphabet.issuperset(sounds := script.to_sounds(native)):
            top.error(native, f"'{native}' is not letters of the script", "Write a consonant with its virama.")
            continue
        for written in listed.split():
            if found := _WAY.fullmatch(written):
                ways.setdefault(found[2], []).append(_Way(sounds, float(found[4] or 0), bool(found[1]), bool(found[3])))
            else:
                top.error(native, f"'{written}' is not a spelling", "Write it as th, ^k, a$ or t=0.5.")
    return ways

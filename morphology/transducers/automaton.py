"""The spellings that a built transducer accepts, letter by letter, so that a search can drop a dead end at once.

libfoma only looks up whole words. This reads the network's file, and makes it deterministic where it is walked.
"""

import gzip
import re
from collections.abc import Iterable

from ..text.script import Script

_EPSILON = 0
# A line with four or five numbers begins a state, and the shorter ones after it are its further arcs.
_STATE_LINE = re.compile(rb"\n(-?\d+) -?\d+ -?\d+ -?\d+(?: -?\d+)?(?=\n)")
_Arcs = dict[str, list[int]]  # targets by the sound on the lower side; '' for none


class Network:
    """A file in foma's format. `barred` are upper-side symbols whose arcs are left out."""

    def __init__(self, packed: bytes, barred: Iterable[str]) -> None:
        self._text = text = gzip.decompress(packed)
        self._first = text.index(b"##states##\n") + len(b"##states##")
        rows = text[text.index(b"##sigma##\n") : self._first].decode().split("\n")[1:-1]
        self._symbols = {int(number): symbol for number, _, symbol in (row.partition(" ") for row in rows)}
        self._symbols[_EPSILON] = ""
        names = set(barred)
        self._barred = {number for number, symbol in self._symbols.items() if symbol in names}
        self._states: dict[int, tuple[bool, _Arcs]] = {}

    def state(self, number: int) -> tuple[bool, _Arcs]:
        """Whether the state is final, and its arcs."""
        if number not in self._states:
            first, *others = ([int(field) for field in line.split()] for line in self._lines(number))
            arcs: _Arcs = {}
            for arc in [first[1:-1], *others]:
                if arc[0] >= 0 and arc[0] not in self._barred:
                    arcs.setdefault(self._symbols[arc[-2]], []).append(arc[-1])
            self._states[number] = (first[-1] == 1, arcs)
        return self._states[number]

    def _lines(self, number: int) -> list[bytes]:
        """States stand in the order of their numbers, so a binary search spares reading millions of lines."""
        low, high = self._first, len(self._text)
        while low < high:
            middle = (low + high) // 2
            found = _STATE_LINE.search(self._text, middle)
            if found and int(found[1]) == number:
                following = _STATE_LINE.search(self._text, found.end())
                assert following  # a line of -1s ends the states
                return self._text[found.start() + 1 : following.start()].split(b"\n")
            low, high = (found.end(), high) if found and 0 <= int(found[1]) < number else (low, middle)
        raise LookupError(f"the network has no state {number}")


class Prefix:
    """All that a beginning of a word can lead to."""

    __slots__ = ("after", "arcs", "is_word", "letters")

    def __init__(self, is_word: bool, arcs: list[_Arcs]) -> None:
        self.is_word, self.arcs = is_word, arcs
        self.after: dict[str, Prefix | None] = {}
        self.letters: list[tuple[str, Prefix]] | None = None


class Automaton:
    def __init__(self, network: Network, script: Script) -> None:
        self._network, self._script = network, script
        self._prefixes: dict[frozenset[int], Prefix] = {}
        self._sounds = frozenset([*script.consonants, *script.vowels, *script.others])
        self.start = self._closure([0])

    def _closure(self, states: list[int]) -> Prefix:
        key = frozenset(states)
        if key not in self._prefixes:
            seen, waiting, found = set(key), list(key), []
            while waiting:
                found.append(state := self._network.state(waiting.pop()))
                further = set(state[1].get("", ())) - seen
                seen |= further
                waiting += further
            self._prefixes[key] = Prefix(any(final for final, _ in found), [arcs for _, arcs in found])
        return self._prefixes[key]

    def walk(self, prefix: Prefix | None, sounds: str) -> Prefix | None:
        for sound in sounds:
            if prefix is None:
                break
            if sound not in prefix.after:
                targets = [target for arcs in prefix.arcs for target in arcs.get(sound, ())]
                prefix.after[sound] = self._closure(targets) if targets else None
            prefix = prefix.after[sound]
        return prefix

    def accepts(self, prefix: Prefix | None, sounds: str) -> bool:
        end = self.walk(prefix, sounds)
        return end is not None and end.is_word

    def letters(self, prefix: Prefix) -> list[tuple[str, Prefix]]:
        """The sounds of each letter that can come next, with where it leads."""
        if prefix.letters is None:
            singles = self.steps(prefix)
            prefix.letters = singles + [
                (consonant + vowel, end)
                for consonant, middle in singles
                if consonant in self._script.consonants
                for vowel, end in self.steps(middle)
                if vowel in self._script.vowels
            ]
        return prefix.letters

    def steps(self, prefix: Prefix) -> list[tuple[str, Prefix]]:
        sounds = sorted(self._sounds.intersection(sound for arcs in prefix.arcs for sound in arcs))
        return [(sound, end) for sound in sounds if (end := self.walk(prefix, sound))]

# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Looking a word up by walking a network's arcs, and leaving each path as soon as its morphs weigh too much.

Compiled, this is many times as fast as libfoma, which knows no weights. As plain Python it is slower, so it is then
not used.
"""

import gzip
from array import array
from collections.abc import Collection, Mapping

_IDENTITY = 2  # foma numbers its own symbols first: the empty one, and two wildcards
_STATES = b"##states##\n"
_SPACE, _NEWLINE, _MINUS, _ZERO = b" \n-0"
_LONGEST_PATH = 1000  # in arcs
_MOST_STEPS = 200_000


class Arcs:
    """A network in foma's format, with its arcs sorted by their lower side.

    Of the upper symbols on a path, all the `weights` count, and the largest of the `register_weights`. `joins` are the
    upper symbols after which another word follows.
    """

    def __init__(
        self, packed: bytes, weights: Mapping[str, float], register_weights: Mapping[str, float], joins: Collection[str]
    ) -> None:
        head, _, lines = gzip.decompress(packed).partition(_STATES)
        rows = [row.partition(" ") for row in head.partition(b"##sigma##\n")[2].decode().split("\n") if row]
        named = {int(number): symbol for number, _, symbol in rows if int(number) > _IDENTITY}
        symbols = [named.get(number, "") for number in range(max(named, default=_IDENTITY) + 1)]
        self._numbers = {ord(symbol): number for number, symbol in named.items() if len(symbol) == 1}
        self._texts = [symbol.encode() for symbol in symbols]
        self._longest_text = max(map(len, self._texts))
        self._is_join = array("i", [symbol in joins for symbol in symbols])
        self._symbols, self._is_sound = symbols, array("i", [len(symbol) == 1 for symbol in symbols])
        self._openings: list[set[int] | None] = [None] * len(symbols)
        self._idle_walks: list[_Walk] = []
        self._weights = array("d", [weights.get(symbol, 0.0) for symbol in symbols])
        self._register_weights = array("d", [register_weights.get(symbol, 0.0) for symbol in symbols])
        # Flags, wildcards and letters that foma would read as one symbol are left to libfoma.
        self.is_walkable = all(len(symbol) == 1 or symbol[0] == "<" for symbol in named.values())
        self._read(lines, lines.count(b"\n") + 1)

    def _read(self, lines: bytes, size: int) -> None:
        """A line is `[state] upper [lower] target [final]`. One that names a state begins that state's arcs."""
        self._first, self._end = array("i", bytes(4 * size)), array("i", bytes(4 * size))
        self._final = array("i", bytes(4 * size))
        self._upper, self._lower = array("i", bytes(4 * size)), array("i", bytes(4 * size))
        self._target, fields = array("i", bytes(4 * size)), array("i", bytes(4 * 5))
        space, newline, minus, zero, identity = _SPACE, _NEWLINE, _MINUS, _ZERO, _IDENTITY
        count = value = arcs = state = 0
        sign = 1
        for byte in lines:
            if byte == minus:
                sign = -1
            elif byte != space and byte != newline:
                value = value * 10 + byte - zero
            else:
                fields[count], count, value, sign = sign * value, count + 1, 0, 1
            if byte != newline:
                continue
            upper, last = 0, count - 1
            if count > 3:
                state = fields[0]
                if state < 0:
                    return
                self._first[state] = self._end[state] = arcs
                self._final[state] = fields[last] == 1
                upper, last = 1, last - 1
            if fields[upper] >= 0:
                self._upper[arcs], self._lower[arcs], self._target[arcs] = fields[upper], fields[last - 1], fields[last]
                if 0 < fields[upper] <= identity or 0 < fields[last - 1] <= identity:
                    self.is_walkable = False
                arcs = self._end[state] = arcs + 1
            count = 0

    def openings(self, stem: str) -> set[str]:
        """The first two sounds of every word with this stem, and perhaps of a few more."""
        found, seen, waiting = set(), set(), [(0, 0, "")]
        while waiting:
            state, matched, sounds = waiting.pop()
            if len(sounds) > 1:
                found.add(sounds)
            elif (state, matched, sounds) not in seen:
                seen.add((state, matched, sounds))
                for arc in range(self._first[state], self._end[state]):
                    upper = self._symbols[self._upper[arc]]
                    is_sound = len(upper) == 1 and matched < len(stem)
                    if not is_sound or upper == stem[matched]:
                        waiting.append(
                            (self._target[arc], matched + is_sound, sounds + self._symbols[self._lower[arc]])
                        )
        return found

    def narrow(self, join: str, openings: Collection[str]) -> None:
        """From now on, leave out the paths on which other sounds follow this join."""
        if join in self._symbols:
            pairs = [[self._numbers.get(ord(sound), 0) for sound in opening] for opening in openings]
            self._openings[self._symbols.index(join)] = {first * len(self._symbols) + second for first, second in pairs}

    def up(self, lower: str, most: float, joining: bool) -> list[str] | None:
        """The upper sides that weigh at most `most`, in libfoma's order. None if the search would go on too long."""
        if len(lower) >= _LONGEST_PATH:
            return None
        walk = self._idle_walks.pop() if self._idle_walks else _Walk(self._longest_text)
        walk.size, walk.most, walk.joining, walk.steps_left, walk.found = 0, most, joining, _MOST_STEPS, []
        for letter in lower:
            walk.lower[walk.size] = self._numbers.get(ord(letter), len(self._texts))
            walk.size += 1
        walk.lower[walk.size] = -1
        self._follow(walk, 0, 0, 0, 0.0, 0.0)
        found = walk.found if walk.steps_left > 0 else None
        self._idle_walks.append(walk)
        return found

    def _follow(self, walk: "_Walk", state: int, read: int, depth: int, weight: float, register: float) -> None:
        walk.steps_left = walk.steps_left - 1 if depth < len(walk.upper) else 0
        if read == walk.size and self._final[state]:
            self._keep(walk, depth)
        arc, end, symbol = self._first[state], self._end[state], walk.lower[read]
        while arc < end and walk.steps_left > 0:
            lower = self._lower[arc]
            if lower and lower != symbol:
                if lower > symbol:
                    return
                arc = self._first_with(symbol, arc, end)
                continue
            upper = walk.upper[depth] = self._upper[arc]
            new_weight, new_register = weight + self._weights[upper], max(register, self._register_weights[upper])
            if new_weight + new_register <= walk.most and (walk.joining or not self._is_join[upper]):
                self._follow(walk, self._target[arc], read + 1 if lower else read, depth + 1, new_weight, new_register)
            arc += 1

    def _first_with(self, symbol: int, low: int, high: int) -> int:
        while low < high:
            middle = (low + high) >> 1
            if self._lower[middle] < symbol:
                low = middle + 1
            else:
                high = middle
        return low

    def _may_go_on(self, walk: "_Walk", depth: int) -> bool:
        """Whether the first two sounds after the path's join are among those that it has been narrowed to."""
        first = second = 0
        for step in range(depth - 1, -1, -1):
            upper = walk.upper[step]
            if self._is_join[upper]:
                openings = self._openings[upper]
                return openings is None or first * len(self._symbols) + second in openings
            if self._is_sound[upper]:
                first, second = upper, first
        return True

    def _keep(self, walk: "_Walk", depth: int) -> None:
        written, output = 0, walk.output
        if walk.joining and not self._may_go_on(walk, depth):
            return
        for step in range(depth):
            text = self._texts[walk.upper[step]]
            for byte in text:
                output[written] = byte
                written += 1
        upper_side = output[:written].decode("utf-8")
        if upper_side not in walk.found:
            walk.found.append(upper_side)


class _Walk:
    """The state of one look-up. Threads share a network, so each takes one of these from its pool."""

    __slots__ = ("found", "joining", "lower", "most", "output", "size", "steps_left", "upper")

    def __init__(self, longest_text: int) -> None:
        self.lower, self.upper = array("i", bytes(4 * _LONGEST_PATH)), array("i", bytes(4 * _LONGEST_PATH))
        self.output = bytearray(longest_text * _LONGEST_PATH)
        self.size = self.steps_left = 0
        self.most, self.joining = 0.0, False
        self.found: list[str] = []

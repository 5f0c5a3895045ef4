"""The grammar's conditions on words as bits, so that all of a rule's are tested at once."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from ...grammar.features import NONE
from ...grammar.model import Condition, Grammar
from .masks import numbers_in

Facts = dict[str, Sequence[str]]
_Statement = TypeVar("_Statement")


class Test(NamedTuple):
    """The conditions of one statement. A word whose bits are `met` passes if `met & tested == wanted`."""

    tested: int
    wanted: int


def conditions_in(grammar: Grammar) -> list[Condition]:
    groups = [
        *(a.conditions for a in grammar.assignments),
        *(w.conditions for w in grammar.words),
        *grammar.punctuation,
        *grammar.rare_readings,
        *(line.conditions for line in grammar.word_errors),
    ]
    return [condition for group in groups for condition in group]


class Conditions:
    """Each condition has a bit, which says whether it is met when its negation is left aside."""

    def __init__(self, grammar: Grammar) -> None:
        self._bits: dict[tuple[str, bool, frozenset[str]], int] = {}
        self._about: dict[str, int] = {}  # The conditions on each fact.
        self._by_value: dict[tuple[str, str | None], int] = {}  # The value None stands for any value.
        self._without_facts = 0  # The conditions, such as `case=none`, that a word meets by lacking the fact.
        for name, values, negated, _ in conditions_in(grammar):
            bit = self._bits.setdefault((name, negated, frozenset(values)), 1 << len(self._bits))
            self._about[name] = self._about.get(name, 0) | bit
            for value in values or (None,):
                self._by_value[name, value] = self._by_value.get((name, value), 0) | bit
            if NONE in values:
                self._without_facts |= bit

    def test(self, conditions: Iterable[Condition]) -> Test:
        tested = wanted = 0
        for name, values, negated, _ in conditions:
            tested |= (bit := self._bits[name, negated, frozenset(values)])
            wanted |= 0 if negated else bit
        return Test(tested, wanted)

    def effect(self, facts: Mapping[str, Sequence[str]]) -> tuple[int, int]:
        """The conditions that are about these facts, and those of them that are met."""
        about = met = 0
        by_value = self._by_value
        for name, values in facts.items():
            if bits := self._about.get(name):
                about |= bits
                met |= by_value.get((name, None), 0)
                for value in values:
                    met |= by_value.get((name, value), 0)
        return about, met

    def met_by(self, facts: Facts) -> int:
        about, met = self.effect(facts)
        return self._without_facts & ~about | met

    def about(self, names: Iterable[str]) -> int:
        return self.effect(dict.fromkeys(names, ()))[0]


class Statements(Generic[_Statement]):
    """Statements with their tests. Each is filed under a condition that it needs, so a word skips most of them."""

    def __init__(self, tested: Sequence[tuple[Test, _Statement]], changing: int) -> None:
        """`changing` are the conditions that a word may come to meet later, and under which nothing is filed."""
        self._tested = tested
        self._filed: dict[int, list[int]] = {}
        self._unfiled: list[int] = []
        needs = [numbers_in(test.wanted & ~changing) for test, _ in tested]
        uses = Counter(bit for bits in needs for bit in bits)
        for number, bits in enumerate(needs):
            (self._filed.setdefault(min(bits, key=uses.__getitem__), []) if bits else self._unfiled).append(number)
        self._headings = sum(1 << bit for bit in self._filed)

    def open_to(self, met: int) -> list[tuple[Test, _Statement]]:
        """In their order, the statements that a word may pass."""
        numbers = self._unfiled[:]
        for bit in numbers_in(met & self._headings):
            numbers += self._filed[bit]
        return list(map(self._tested.__getitem__, sorted(numbers)))

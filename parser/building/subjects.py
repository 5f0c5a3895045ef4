"""Each clause's subject, with the reason for it. The rules choose it; this only collects, and shares it out."""

from collections.abc import Sequence

from ..engine.machine import Machine
from ..engine.states import State
from ..trees import Leaf, Subject
from .daughters import Daughter


class Subjects:
    def __init__(self, machine: Machine) -> None:
        self._machine, self._grammar = machine, machine.grammar
        self._clauses: dict[int, State] = {}  # by predicate, its smallest clause
        self._own: dict[int, tuple[int, State, str]] = {}
        self._conjuncts: dict[int, tuple[int, str]] = {}  # with the predicate that each hangs on, and its role

    def saw_phrase(self, state: State, head: Leaf) -> None:
        if state.category in self._grammar.clauses:
            self._clauses.setdefault(head.position, state)

    def saw_dependent(self, daughter: Daughter, governor: Daughter, because: str) -> None:
        role, position = daughter.element.role, daughter.head.position
        if role in self._grammar.subject_roles:
            reason = "; ".join(dict.fromkeys(filter(None, [because, *(mark.because for mark in daughter.marks)])))
            self._own[governor.head.position] = (position, daughter.state, reason or f"the rules make it the {role}")
        if role in self._grammar.shared:
            self._conjuncts[position] = (governor.head.position, role)

    def found(self, leaves: Sequence[Leaf]) -> list[Subject]:
        subjects = dict(self._own)
        latest: dict[int, int] = {}  # for each first conjunct, the last one seen after it
        for predicate, (first, role) in sorted(self._conjuncts.items()):
            previous, latest[first] = latest.get(first, first), predicate
            if predicate not in subjects and previous in subjects and predicate in self._clauses:
                position, state, _ = subjects[previous]
                common = state.features & self._clauses[predicate].features
                if all(common & self._machine.space[name].field for name in self._grammar.shared[role]):
                    subjects[predicate] = (position, state, f"it is shared with {leaves[previous - 1].form}")
        return [
            Subject(predicate, subjects[predicate][0], subjects[predicate][2])
            if predicate in subjects
            else Subject(predicate, None, "the clause has no subject of its own")
            for predicate in sorted(self._clauses.keys() | self._own.keys())
        ]

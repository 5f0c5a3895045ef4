"""Each clause's subject, with the reason for it. The rules choose it; this only collects, and shares it out."""

from collections.abc import Sequence
from typing import NamedTuple

from ..engine.machine import Machine
from ..engine.states import State
from ..trees import Leaf, Subject
from .daughters import Daughter


class _Found(NamedTuple):
    position: int
    state: State
    reason: str


class _Conjunct(NamedTuple):
    first: int  # The predicate that it depends on.
    role: str


class Subjects:
    """Is told of each phrase and dependent while a tree is built. Its tables go by the position of the predicate."""

    def __init__(self, machine: Machine) -> None:
        self._machine, self._grammar = machine, machine.grammar
        self._clauses: dict[int, State] = {}  # Each predicate's smallest clause.
        self._own: dict[int, _Found] = {}
        self._conjuncts: dict[int, _Conjunct] = {}

    def saw_phrase(self, state: State, head: Leaf) -> None:
        if state.category in self._grammar.clauses:
            self._clauses.setdefault(head.position, state)

    def saw_dependent(self, daughter: Daughter, governor: Daughter, because: str) -> None:
        role, position = daughter.element.role, daughter.head.position
        if role in self._grammar.subject_roles:
            reasons = dict.fromkeys(filter(None, [because, *(mark.because for mark in daughter.marks)]))
            reason = "; ".join(reasons) or f"the rules make it the {role}"
            self._own[governor.head.position] = _Found(position, daughter.state, reason)
        if role in self._grammar.shared:
            self._conjuncts[position] = _Conjunct(governor.head.position, role)

    def found(self, leaves: Sequence[Leaf]) -> list[Subject]:
        subjects = dict(self._own)
        latest: dict[int, int] = {}  # For each first conjunct, the last one that has been seen after it.
        for predicate, (first, role) in sorted(self._conjuncts.items()):
            previous, latest[first] = latest.get(first, first), predicate
            if predicate not in subjects and previous in subjects and predicate in self._clauses:
                shared = subjects[previous]
                common = shared.state.features & self._clauses[predicate].features
                if all(common & self._machine.space[name].field for name in self._grammar.shared[role]):
                    subjects[predicate] = shared._replace(reason=f"it is shared with {leaves[previous - 1].form}")
        return [
            Subject(predicate, subjects[predicate].position, subjects[predicate].reason)
            if predicate in subjects
            else Subject(predicate, None, "the clause has no subject of its own")
            for predicate in sorted(self._clauses.keys() | self._own.keys())
        ]

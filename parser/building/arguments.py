"""Each predicate's arguments: those that stand beside it, and those that the grammar's `link` statements find."""

from collections.abc import Sequence
from typing import NamedTuple

from ...grammar.model import HEAD, PREDICATE, Link
from ..engine.machine import Machine
from ..engine.states import State
from ..trees import Argument, Leaf, Subject
from .daughters import Daughter


class _Dependency(NamedTuple):
    """A daughter and the head beside it, each with the features of all its phrases so far."""

    role: str
    dependent: int
    features: int
    governor: int
    governor_features: int
    governor_category: str


class _Filler(NamedTuple):
    position: int
    relation: str


class Arguments:
    """Is told of each phrase and dependent while a tree is built, from the bottom up."""

    def __init__(self, machine: Machine) -> None:
        self._machine, self._grammar = machine, machine.grammar
        self._linked_roles = {role for link in self._grammar.links for role in link.target.names}
        self._features: dict[int, int] = {}  # For each head word, the latest value of every feature.
        self._clauses: dict[int, State] = {}  # For each predicate, its largest clause.
        self._roles: dict[int, dict[str, list[_Filler]]] = {}  # For each word, what fills each of its roles.
        self._own_roles: dict[int, str] = {}  # The roles that rules give their heads, as in a gapped clause.
        self._dependencies: list[_Dependency] = []

    def saw_phrase(self, state: State, head: Leaf) -> None:
        carried = self._grammar.categories[state.category].carried
        below = self._features.get(head.position, state.features)
        self._features[head.position] = below & ~carried | state.features & carried
        if state.category in self._grammar.clauses:
            self._clauses[head.position] = state

    def saw_dependent(self, daughter: Daughter, governor: Daughter) -> None:
        role, word, head = daughter.element.role, daughter.head.position, governor.head.position
        self._fill(head, role, _Filler(word, daughter.head.relation))
        if governor.element.role:
            self._own_roles.setdefault(head, governor.element.role)
        if role in self._linked_roles:
            category = governor.state.category
            self._dependencies.append(
                _Dependency(role, word, self._features[word], head, self._features[head], category)
            )

    def found(self, subjects: Sequence[Subject]) -> list[Argument]:
        for predicate, subject, _ in subjects:
            if subject and not any(self._fillers(predicate, role) for role in self._grammar.subject_roles):
                self._fill_from_afar(predicate, self._grammar.subject_roles[0], subject)
        self._follow_links()
        wanted = self._grammar.argument_roles
        arguments = [
            Argument(predicate, role, *filler)
            for predicate, roles in self._roles.items()
            for role, fillers in roles.items()
            if role in wanted
            for filler in fillers
        ]
        return sorted(arguments, key=lambda argument: (argument.predicate, argument.argument))

    def _follow_links(self) -> None:
        """Earlier links come first. One link can feed another, so the search starts again after each find."""
        pending = [
            (link, dependency)
            for link in self._grammar.links
            for dependency in reversed(self._dependencies)
            if _fits(link, dependency)
        ]
        while done := next((pair for pair in pending if self._follow(*pair)), None):
            pending.remove(done)

    def _follow(self, link: Link, dependency: _Dependency) -> bool:
        if link.gaps == [PREDICATE]:
            self._hand_over(dependency.dependent, dependency.governor)
            return True
        fillers = next(filter(None, (self._words_at(path, dependency) for path in link.fillers)), [])
        for predicate, role in (_resolve(path, dependency) for path in link.gaps):
            taken = {predicate, *self._arguments_of(predicate)}
            if fillers and taken.isdisjoint(fillers) and self._is_open(predicate, role):
                for position in fillers:
                    self._fill_from_afar(predicate, role, position)
                return True
        return False

    def _hand_over(self, remnant: int, predicate: int) -> None:
        """A clause with no verb gives its arguments, and its own head, to the verb that it leans on."""
        roles = self._roles.get(remnant, {})
        for role in [role for role in roles if role in self._grammar.argument_roles]:
            for filler in roles.pop(role):
                self._fill_from_afar(predicate, role, filler.position)
        if remnant in self._own_roles:
            self._fill_from_afar(predicate, self._own_roles[remnant], remnant)

    def _words_at(self, path: str, dependency: _Dependency) -> list[int]:
        if path == HEAD:
            return [dependency.governor]
        return [filler.position for filler in self._fillers(*_resolve(path, dependency))]

    def _fillers(self, predicate: int, role: str) -> list[_Filler]:
        return self._roles.get(predicate, {}).get(role, [])

    def _arguments_of(self, predicate: int) -> list[int]:
        return [filler.position for role in self._grammar.argument_roles for filler in self._fillers(predicate, role)]

    def _is_open(self, predicate: int, role: str) -> bool:
        """Whether the word is a predicate that lacks this role, and has a frame with a place for it."""
        frames = self._machine.frames
        if predicate not in self._clauses or self._fillers(predicate, role):
            return False
        return not frames.field or bool(self._features[predicate] & frames.with_role(role))

    def _fill_from_afar(self, predicate: int, role: str, position: int) -> None:
        # The word's case belongs to the place where it stands, so it must not decide the relation here.
        unmarked = State("", self._machine.space.anything, 0, None)
        relation = self._machine.relation(role, unmarked, self._clauses.get(predicate, unmarked))
        self._fill(predicate, role, _Filler(position, relation))

    def _fill(self, predicate: int, role: str, filler: _Filler) -> None:
        self._roles.setdefault(predicate, {}).setdefault(role, []).append(filler)


def _fits(link: Link, dependency: _Dependency) -> bool:
    roles, mask, governors, governor_mask = link.target
    if dependency.role not in roles or (governors and dependency.governor_category not in governors):
        return False
    return not dependency.features & ~mask and not dependency.governor_features & ~governor_mask


def _resolve(path: str, dependency: _Dependency) -> tuple[int, str]:
    """The word and the role that `ROLE` or `head.ROLE` names."""
    role = path.removeprefix(f"{HEAD}.")
    return dependency.dependent if role == path else dependency.governor, role

"""Case frames: the `frame` statements, and the further frames that `change` statements make of them."""

from typing import Any, NamedTuple

from ..core.errors import Problems, did_you_mean
from ..core.formats.notation import Statement
from .features import NONE, UNLISTED
from .source import Source, names_in

_MOST_FRAMES = 400


class WrittenSlot(NamedTuple):
    """A slot as it stands in the source. Its brackets are compiled later, once every feature's values are known."""

    role: str
    constraints: Any
    statement: Statement


class _Change(NamedTuple):
    name: str
    taken: set[str]
    added: list[WrittenSlot]
    statement: Statement


class Frames:
    """`slots` holds every frame by name, and `changes` says for each change what it makes of each frame."""

    def __init__(self, source: Source, problems: Problems) -> None:
        self.slots: dict[str, list[WrittenSlot]] = {}
        self._problems = problems
        for statement, (name, slots) in source.each("frame"):
            if name in (NONE, UNLISTED, *self.slots):
                problems.error(statement.place(name), f"there is already a frame '{name}'", "Give it another name.")
            self.slots[str(name)] = _read_slots(slots, statement)
        lines = [
            _Change(str(name), set(names_in(taken)), _read_slots(added, statement), statement)
            for statement, (name, taken, added) in source.each("change")
        ]
        self.changes: dict[str, dict[str, list[str]]] = {line.name: {} for line in lines}
        self._check(lines)
        self._derive(lines)

    def _check(self, lines: list[_Change]) -> None:
        roles = {slot.role for slots in [*self.slots.values(), *(line.added for line in lines)] for slot in slots}
        for line in lines:
            place = line.statement.place()
            if not self.slots:
                self._problems.error(place, "there are no frames to change", "Add one: frame transitive: object")
            elif line.name in (NONE, UNLISTED, *self.slots):
                self._problems.error(place, f"there is already a frame '{line.name}'", "Give the change another name.")
            for role in sorted(line.taken - roles):
                self._problems.warn(place, f"no frame has the role '{role}'", did_you_mean(role, roles))

    def _derive(self, lines: list[_Change]) -> None:
        """Apply every change to every frame, and again to the results. Results with the same slots are one frame."""
        derived: dict[frozenset[tuple[str, Any]], str] = {}
        names = list(self.slots)
        for name in names:
            for line in lines:
                if not line.taken <= {slot.role for slot in self.slots[name]}:
                    continue
                replaced = line.taken | {slot.role for slot in line.added}
                slots = [slot for slot in self.slots[name] if slot.role not in replaced] + line.added
                key = frozenset((slot.role, slot.constraints) for slot in slots)
                if key not in derived:
                    if len(names) >= _MOST_FRAMES:
                        message = f"the changes make more than {_MOST_FRAMES} frames"
                        self._problems.error(line.statement.place(), message, "Use fewer frames or changes.")
                        return
                    derived[key] = self._free_name(f"{name}.{line.name}")
                    self.slots[derived[key]] = slots
                    names.append(derived[key])
                self.changes[line.name].setdefault(name, []).append(derived[key])

    def _free_name(self, wanted: str) -> str:
        numbered = (f"{wanted}{number}" for number in range(2, len(self.slots) + 2))
        return next(name for name in (wanted, *numbered) if name not in self.slots)


def _read_slots(tree: Any, statement: Statement) -> list[WrittenSlot]:
    return [WrittenSlot(str(role), constraints, statement) for role, constraints in (s.children for s in tree.children)]

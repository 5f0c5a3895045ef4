"""The daughters of one use of a rule, and the rule's messages about them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...grammar.model import HEAD, PLACEHOLDER, Element, Mark
from ..engine.machine import Machine
from ..engine.states import State, Step
from ..trees import Leaf, Phrase


@dataclass(slots=True)
class Daughter:
    element: Element
    state: State
    nodes: list[Phrase | Leaf]
    head: Leaf
    marks: list[Mark]  # The weights of the step that added it to the rule.


def named(name: str, daughters: Sequence[Daughter]) -> Daughter | None:
    """The first daughter with this role, or the head."""
    return next((d for d in daughters if d.element.role == name or (name == HEAD and d.element.head)), None)


def bound_values(number: int, step: Step, machine: Machine) -> list[str]:
    """The values that a variable of the step's rule has ended up with."""
    variable = next(v for element in step.rule.elements for v in element.variables if v.number == number)
    return machine.space[variable.feature].names(step.bindings[number])


def fill_in(message: str, step: Step, daughters: Sequence[Daughter], machine: Machine) -> str:
    """Put words for {role} and {head}, and values for {?variable}."""

    def replacement(match: re.Match[str]) -> str:
        if match[1] in step.rule.variable_names:
            return " or ".join(bound_values(step.rule.variable_names.index(match[1]), step, machine))
        daughter = named(match[1], daughters)
        return daughter.head.form if daughter else ""

    return PLACEHOLDER.sub(replacement, message) if message else ""

"""A compiled grammar: what the compiler hands to the parser. Weights are whole thousandths, so that ties are exact."""

import re
from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from ..core.errors import Place
from .features import Feature

UNIT = 1000
HEAD = "head"  # The name of the head daughter in messages, fixes and links.
RARE = "rare"  # After `@`, it marks a rule or word that counts only where no ordinary tree exists.
PREDICATE = "predicate"  # On the left of a link, it is the verb that a gapped clause lacks.
BEHIND = "behind>="  # The condition on how much more a reading weighs than its word's best.
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class Mark(NamedTuple):
    """A weight, with the name of the preference that it comes from."""

    name: str
    weight: int
    by_distance: bool = False
    because: str = ""
    rare: bool = False


class Variable(NamedTuple):
    """One use of a `?variable`, with the place of its feature's field."""

    number: int  # The index of the binding. `feature!=?x` has a binding of its own.
    feature: str
    shift: int
    width: int
    negated: bool


class Element(NamedTuple):
    """One daughter in a rule."""

    categories: list[str]
    mask: int
    variables: list[Variable]
    head: bool
    role: str
    sink: str  # The label of the head's phrase that it is shown inside.
    refused: bool = False  # It was written `:!role`, and fits only where the head's frames have no place for it.


class Output(NamedTuple):
    """The features that a rule gives its mother outright."""

    fields: int
    bits: int
    variables: list[Variable]
    change: str = ""  # The name of the `change` that the mother's frames undergo.


class Fix(NamedTuple):
    """One way to correct a word of the daughter with this role."""

    role: str
    values: Output  # Each value is also a label, which replaces the word's label for the same feature.
    added: list[str]  # Labels, each perhaps with its morph: `loc=இடம்`.
    dropped: list[str]


class Error(NamedTuple):
    code: str
    message: str
    fixes: list[Fix]


class Rule(NamedTuple):
    """A phrase rule. Its daughters are an automaton that is read from right to left.

    `last` and `first` list the elements that can be the last and the first daughter, and `preceding` lists for each
    element those that can stand just before it.
    """

    name: str
    place: Place
    mother: str
    output: Output
    elements: list[Element]
    last: list[int]
    preceding: list[list[int]]
    first: list[int]
    variable_names: list[str]
    marks: list[Mark]
    because: str
    error: Error | None


class Condition(NamedTuple):
    """A test on a reading. The name of a label begins with '+', and its values are then morphs."""

    name: str
    values: list[str]
    negated: bool
    place: Place


class Assignment(NamedTuple):
    """A `set` statement. `values` replace a word's own, and `added` join them."""

    values: dict[str, list[str]]
    conditions: list[Condition]
    added: dict[str, list[str]]


class WordRule(NamedTuple):
    name: str  # The category that it gives.
    place: Place
    values: dict[str, list[str]]
    upos: str
    conditions: list[Condition]
    marks: list[Mark]


class WordError(NamedTuple):
    """An `error ... if` statement: a reading that is a mistake wherever it meets the conditions."""

    error: Error
    place: Place
    conditions: list[Condition]
    marks: list[Mark]


class Target(NamedTuple):
    """Dependents with one of these roles, or phrases of these categories, that are known to fit the masks."""

    names: list[str]
    mask: int
    governors: list[str]  # The categories of the head. If there are none, any will do.
    governor_mask: int


class Preference(NamedTuple):
    mark: Mark
    place: Place
    target: Target | None


class Relation(NamedTuple):
    name: str
    target: Target


class Slot(NamedTuple):
    """A place in a case frame, for a daughter that has this role and unifies with the mask."""

    role: str
    mask: int


class Link(NamedTuple):
    """A `link` statement. Each of its paths is `head`, `head.ROLE`, or a role of the dependent."""

    target: Target
    gaps: list[str]
    fillers: list[str]


class Category(NamedTuple):
    carried: int  # The fields of the features that it has.
    rank: int  # This is above the rank of every category that it can be made of alone, except those in its loop.
    loops: bool = False  # Rules of one daughter can lead from it back to it. All categories of a loop share a rank.


class Grammar(NamedTuple):
    key: str
    start: str
    features: list[Feature]
    categories: dict[str, Category]
    assignments: list[Assignment]
    words: list[WordRule]
    punctuation: list[list[Condition]]
    rules: list[Rule]
    preferences: list[Preference]
    relations: list[Relation]
    clauses: list[str]
    subject_roles: list[str]
    shared: dict[str, list[str]]  # Roles whose clauses take the subject before, with the features that must agree.
    fragments: dict[str, int]
    beam: int
    beam_beyond: int
    warnings: list[tuple[Place, str, str]]
    # These have defaults for programs that build a grammar of format 1 themselves. Nothing changes them.
    # ruff: noqa: RUF012
    rare_readings: list[list[Condition]] = []
    frames: dict[str, list[Slot]] = {}
    changes: dict[str, dict[str, list[str]]] = {}  # For each change, the frames that it makes of each frame.
    twins: dict[str, int] = {}  # For `lemma` and `form`, how many words apart a rule can compare them; 0 is any.
    argument_roles: list[str] = []
    links: list[Link] = []
    word_errors: list[WordError] = []
    findings: dict[str, str] = {}  # For each feature whose clash can explain fragments, the diagnostic's code.


def is_shown(category: str) -> bool:
    """A phrase whose name is in capitals is a node of the tree; any other hands its daughters up."""
    return category.isupper()


def grammar_from_json(stored: Any) -> Grammar:
    grammar: Grammar = _reviver(Grammar)(stored)
    return grammar


@cache
def _reviver(kind: Any) -> Callable[[Any], Any]:
    """A function that gives back the named tuples that JSON turned into lists."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        inner = _reviver(next(argument for argument in arguments if argument is not NoneType))
        return lambda value: None if value is None else inner(value)
    if origin is list:
        item = _reviver(arguments[0])
        return _as_it_is if item is _as_it_is else lambda values: list(map(item, values))
    if origin is dict:
        item = _reviver(arguments[1])
        return _as_it_is if item is _as_it_is else lambda values: {key: item(value) for key, value in values.items()}
    if origin is tuple or hasattr(kind, "_fields"):
        parts = enumerate(map(_reviver, arguments or get_type_hints(kind).values()))
        nested, made = [(index, part) for index, part in parts if part is not _as_it_is], tuple if origin else kind

        def revive(values: list[Any]) -> Any:
            for index, part in nested:
                values[index] = part(values[index])
            return tuple.__new__(made, values)

        return revive
    return _as_it_is


def _as_it_is(value: Any) -> Any:
    return value

"""A compiled grammar: what the compiler hands to the parser. Weights are whole thousandths, so that ties are exact."""

import re
from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from ..core.errors import Place
from .features import Feature

UNIT = 1000
HEAD = "head"  # in messages and fixes, the name of the head daughter
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class Mark(NamedTuple):
    """A weight, with the name of the preference that it comes from."""

    name: str
    weight: int
    by_distance: bool = False
    because: str = ""


class Variable(NamedTuple):
    number: int  # of the binding; `feature!=?x` has one of its own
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
    sink: str  # the label of the head's phrase that it is shown inside


class Output(NamedTuple):
    """The features that a rule gives its mother outright."""

    fields: int
    bits: int
    variables: list[Variable]


class Error(NamedTuple):
    code: str
    message: str
    fix_role: str  # the daughter with the word to correct
    fix: Output


class Rule(NamedTuple):
    """Its daughters are an automaton over `elements`, read from right to left."""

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
    values: dict[str, list[str]]
    conditions: list[Condition]


class WordRule(NamedTuple):
    name: str  # the category
    place: Place
    values: dict[str, list[str]]
    upos: str
    conditions: list[Condition]
    marks: list[Mark]


class Target(NamedTuple):
    """Dependents with one of these roles, or phrases of these categories, that are known to fit the masks."""

    names: list[str]
    mask: int
    governors: list[str]  # empty: any
    governor_mask: int


class Preference(NamedTuple):
    mark: Mark
    place: Place
    target: Target | None


class Relation(NamedTuple):
    name: str
    target: Target


class Category(NamedTuple):
    carried: int  # the fields of the features that it has
    rank: int  # above that of every category that it can be made of alone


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
    shared: dict[str, list[str]]  # roles whose clauses take the subject before, with the features that must agree
    fragments: dict[str, int]
    beam: int
    beam_beyond: int
    warnings: list[tuple[Place, str, str]]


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
        return lambda values: [item(value) for value in values]
    if origin is dict:
        item = _reviver(arguments[1])
        return lambda values: {key: item(value) for key, value in values.items()}
    if origin is tuple or hasattr(kind, "_fields"):
        parts = [_reviver(part) for part in arguments or get_type_hints(kind).values()]
        make = tuple if origin else kind._make
        return lambda values: make(part(value) for part, value in zip(parts, values, strict=True))
    return lambda value: value

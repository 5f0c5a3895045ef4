"""Phrase rules into automata over their daughters (Glushkov's construction, read from right to left)."""

from typing import Any, NamedTuple

from lark import Tree

from ..core.errors import did_you_mean, mistake
from .model import HEAD, PLACEHOLDER, Element, Error, Fix, Mark, Rule
from .patterns import Patterns
from .source import names_in, unquoted


class _Ends(NamedTuple):
    """The elements that a part of a rule can begin and end with, and whether it can be left out."""

    first: list[int]
    last: list[int]
    optional: bool


class _Daughters:
    def __init__(self, patterns: Patterns) -> None:
        self._patterns = patterns
        self.elements: list[Element] = []
        self.preceding: list[list[int]] = []

    def read(self, tree: Any, required: bool) -> _Ends:
        if tree.data == "element":
            return self._element(tree, required)
        if tree.data == "item":
            body, quantifier = tree.children
            sign = quantifier.children[0] if quantifier else ""
            ends = self.read(body, required and not sign and body.data == "element")
            if sign in ("*", "+"):
                self._link(ends.last, ends.first)
            return ends._replace(optional=ends.optional or sign in ("?", "*"))
        ends, *others = [self.read(child, required) for child in tree.children]
        for other in others:
            if tree.data == "choice":
                ends = _Ends(ends.first + other.first, ends.last + other.last, ends.optional or other.optional)
            else:
                self._link(ends.last, other.first)
                first = ends.first + other.first if ends.optional else ends.first
                last = other.last + ends.last if other.optional else other.last
                ends = _Ends(first, last, ends.optional and other.optional)
        return ends

    def _link(self, lefts: list[int], rights: list[int]) -> None:
        for right in rights:
            self.preceding[right] = sorted({*self.preceding[right], *lefts})

    def _element(self, tree: Any, required: bool) -> _Ends:
        head, names, constraints, written_role, sink = tree.children
        refused, role = written_role.children if written_role else (None, None)
        if head and refused:
            hint = "Put the '!' on the daughter that the head refuses."
            raise mistake(self._patterns.statement.place(refused), "a head cannot be refused by its own frames", hint)
        if head and not required:
            hint = "Take it out of the brackets, or write a rule for each alternative."
            raise mistake(self._patterns.statement.place(head), "the head cannot be optional or repeated", hint)
        mask, variables = self._patterns.input(constraints, names_in(names))
        self.elements.append(
            Element(names_in(names), mask, variables, bool(head), str(role or ""), str(sink or ""), bool(refused))
        )
        self.preceding.append([])
        return _Ends([len(self.elements) - 1], [len(self.elements) - 1], False)


def compile_rule(parts: list[Any], patterns: Patterns, preferences: dict[str, Mark]) -> Rule:
    name, mother, constraints, sequence, weights, because, error = parts
    place = patterns.statement.place()
    daughters = _Daughters(patterns)
    ends = daughters.read(sequence, True)
    elements = daughters.elements
    if len(elements) == 1 and not (ends.optional or daughters.preceding[0]):
        elements[0] = elements[0]._replace(head=True)
    if sum(element.head for element in elements) != 1:
        raise mistake(place, f"the rule '{name}' must have exactly one head", "Put ^ before the head daughter.")
    for variable in patterns.variable_names:
        if variable.removeprefix("!") not in patterns.variable_names:
            raise mistake(place, f"{variable[1:]} stands only after '!='", "Bind it with '=' in another daughter.")
    return Rule(
        name=str(name),
        place=place,
        mother=str(mother),
        output=patterns.output(constraints, [str(mother)]),
        elements=elements,
        last=ends.last,
        preceding=daughters.preceding,
        first=ends.first,
        variable_names=patterns.variable_names,
        marks=patterns.marks(weights, str(name), preferences),
        because=_message(because.children[0], elements, patterns) if because else "",
        error=compile_error(error.children, elements, patterns) if error else None,
    )


def compile_error(parts: list[Any], elements: list[Element], patterns: Patterns) -> Error:
    code, text, *fixes = parts
    return Error(str(code), _message(text, elements, patterns), [_fix(fix, elements, patterns) for fix in fixes])


def _fix(tree: Any, elements: list[Element], patterns: Patterns) -> Fix:
    role, *edits = tree.children
    if role not in _daughter_names(elements):
        hint = f"Name one of: {', '.join(_daughter_names(elements))}."
        raise mistake(patterns.statement.place(role), f"the rule has no daughter '{role}' to fix", hint)
    added = ["=".join(filter(None, edit.children)) for edit in edits if edit.data == "added_label"]
    dropped = [edit.children[0] for edit in edits if edit.data == "dropped_label"]
    for label in dropped:
        if not label.startswith("-"):
            hint = f"Write +{label} to add that label, -{label} to drop it, or FEATURE={label}."
            raise mistake(patterns.statement.place(label), f"the fix does not say what to do with '{label}'", hint)
    return Fix(str(role), patterns.output(Tree("edits", edits), []), added, [label[1:] for label in dropped])


def _message(token: Any, elements: list[Element], patterns: Patterns) -> str:
    known = [*_daughter_names(elements), *patterns.variable_names]
    for name in PLACEHOLDER.findall(token):
        if name not in known:
            hint = did_you_mean(name, known, f"Use one of: {', '.join(known)}.")
            raise mistake(patterns.statement.place(token), f"{{{name}}} names no role or variable of the rule", hint)
    return unquoted(token)


def _daughter_names(elements: list[Element]) -> list[str]:
    return list(dict.fromkeys([HEAD, *(element.role for element in elements if element.role)]))

"""Meta-morph rule files, read into expressions over slots."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Token, Tree

from ....core.errors import Place, Problems
from ....core.files import source_files
from ....core.formats.notation import Notation, Statement
from ...model import Rule
from .inventory import NAME, Classes


class Slot(NamedTuple):
    name: str
    place: Place
    continues: bool = False  # written after '>'


class Group(NamedTuple):
    kind: str  # "sequence", "choice", "optional" or "repeated"
    parts: "list[Slot | Group]"


Expression = Slot | Group


class Definition(NamedTuple):
    rule: Rule
    body: Expression  # in a rule for whole words, what follows the root
    classes: list[str] | None  # None for a tail: a rule with no root, which other rules use as a slot
    prefixes: tuple[Expression, ...] = ()  # what stands before the root


@dataclass
class RuleSet:
    definitions: list[Definition] = field(default_factory=list)
    class_mentions: list[tuple[str, Place]] = field(default_factory=list)
    broken: set[str] = field(default_factory=set)  # names whose statements could not be read
    lost: bool = False  # whether any rule was, so that a class may only seem to have none
    complete: bool = True  # False if a whole file could not be read


@cache
def _notation() -> Notation:
    names = {"NAME": "a name", "WEIGHT": "a weight", "_CLASSES": "'classes'", "_LABELS": "'commonLabels'"}
    names["_LINE_NUMBER"] = names["NAME"]
    return Notation(Path(__file__).with_name("rules.lark"), names, "A rule looks like this: name=root+tense+png")


def read_rules(folder: Path, classes: Classes, problems: Problems) -> RuleSet:
    rules = RuleSet()
    for path in source_files(folder, "rules/*.rules"):
        current: list[str] | None = None
        labels: list[str] = []
        before = len(problems.errors)
        statements = list(_notation().read(path, problems))
        if len(problems.errors) > before and not statements:
            rules.lost, rules.complete = True, False
        doubtful = False  # whether a statement that could not be read may have been meant to give the classes
        for statement in statements:
            tree: Any = statement.tree
            if tree is None:
                rules.broken.update(NAME.findall(statement.text.partition("=")[0]))
                rules.lost = doubtful = True
            elif tree.data == "classes":
                names = [item.children for item in tree.children]
                rules.class_mentions += [(str(name), statement.place(name)) for _, name in names]
                current = classes.expand(f"{minus or ''}{name}" for minus, name in names)
            elif tree.data == "labels":
                labels = [str(name) for name in tree.children]
            else:
                name, body, weight = tree.children
                rule = Rule(str(name), [], float(weight or 0), statement.place())
                expression = _expression(body, statement)
                root = _root_position(expression)
                if root is None or isinstance(expression, Slot):
                    rules.definitions.append(Definition(rule, expression, None))
                elif current is not None:
                    before_root, after_root = expression.parts[:root], Group("sequence", expression.parts[root + 1 :])
                    rules.definitions.append(
                        Definition(rule._replace(labels=labels), after_root, current, tuple(before_root))
                    )
                elif not doubtful:
                    problems.error(rule.place, f"the rule '{name}' is for no class", "Put a classes=... line above it.")
                    rules.lost = doubtful = True
    return rules


def _expression(tree: Tree[Token], statement: Statement) -> Expression:
    children: list[Any] = tree.children
    if tree.data in ("slot", "continuation"):
        return Slot(str(children[0]), statement.place(children[0]), tree.data == "continuation")
    parts = [
        Slot(str(child), statement.place(child), True) if isinstance(child, Token) else _expression(child, statement)
        for child in children
        if child is not None
    ]
    return Group(str(tree.data), parts)


def _root_position(expression: Expression) -> int | None:
    parts = expression.parts if isinstance(expression, Group) and expression.kind == "sequence" else []
    return next((number for number, part in enumerate(parts) if isinstance(part, Slot) and part.name == "root"), None)

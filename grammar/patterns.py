"""What stands in square brackets and after `if` and `@`, compiled."""

from typing import Any, NamedTuple

from lark import Token

from ..core.errors import Problems, did_you_mean, mistake
from ..core.formats.notation import Statement
from .features import FRAMES, FeatureSpace
from .model import BEHIND, RARE, Condition, Mark, Output, Target, Variable
from .source import is_number, names_in, unquoted, weight_of


class Declarations(NamedTuple):
    """What the grammar declares, and every statement may refer to."""

    space: FeatureSpace
    carried: dict[str, int]  # The fields of each declared category.
    changes: dict[str, dict[str, list[str]]]
    twins: list[str]


class Patterns:
    """Compiles the parts of one statement, which share their variables."""

    def __init__(self, statement: Statement, declarations: Declarations, problems: Problems) -> None:
        self.statement, self._problems = statement, problems
        self._space, self._carried, self._changes, self._twins = declarations
        self.variable_names: list[str] = []
        self._domains: dict[str, str] = {}  # For each variable, the feature that it was first used with.

    def input(self, constraints: Any, categories: list[str]) -> tuple[int, list[Variable]]:
        """The mask that a daughter must unify with, and the variables that it binds."""
        mask, variables = self._space.anything, []
        for name, negated, given in self._constraints(constraints, categories):
            feature = self._space[name]
            if isinstance(given, Token):
                variables.append(self._variable(given, name, negated))
            else:
                bits = feature.bits(self._tested_values(name, given))
                mask &= ~bits if negated else ~feature.field | bits
                if not mask & feature.field:
                    raise mistake(self.statement.place(name), f"no value of '{name}' can meet these conditions")
        return mask, variables

    def output(self, constraints: Any, categories: list[str]) -> Output:
        """Call it after `input`, since only a daughter can bind a variable."""
        fields, bits, variables, change = 0, 0, [], ""
        for name, negated, given in self._constraints(constraints, categories):
            feature = self._space[name]
            if negated or fields & feature.field:
                raise mistake(self.statement.place(name), f"'{name}' must be given once here, and with '='")
            fields |= feature.field
            if not isinstance(given, Token) and self._is_change(name, given):
                change = str(given.children[0])
            elif not isinstance(given, Token):
                bits |= feature.bits(names_in(given))
            elif given in self.variable_names:
                variables.append(self._variable(given, name, False))
            else:
                hint = f"Give a daughter {name}={given}."
                raise mistake(self.statement.place(given), f"no daughter binds the variable {given}", hint)
        return Output(fields, bits, variables, change)

    def values(self, constraints: Any) -> dict[str, list[str]]:
        """The features that a word is given."""
        values = {}
        for name, negated, given in self._constraints(constraints, []):
            if negated or isinstance(given, Token):
                raise mistake(self.statement.place(name), f"a word's '{name}' must be given as {name}=VALUE")
            self._is_change(name, given)
            values[str(name)] = names_in(given)
        return values

    def additions(self, settings: Any) -> dict[str, list[str]]:
        """The values after `+=` in a `set` statement."""
        added: dict[str, list[str]] = {}
        for name, given in (part.children for part in settings.children if part.data == "addition"):
            if self._is_change(name, given):
                raise mistake(self.statement.place(name), "a change cannot be added", f"Write {name}= in place of +=.")
            added.setdefault(str(name), []).extend(names_in(given))
        return added

    def target(self, tree: Any) -> Target:
        names, constraints, governor = tree.children
        parts = governor.children if governor else [None]
        governors = names_in(parts[0]) if len(parts) == 2 else []
        mask, variables = self.input(constraints, [])
        governor_mask, more = self.input(parts[-1], governors)
        if variables or more:
            raise mistake(self.statement.place(), "only a rule can have variables", "Name the values.")
        return Target(names_in(names), mask, governors, governor_mask)

    def conditions(self, tree: Any) -> list[Condition]:
        conditions = []
        for test in _items(tree):
            if test.data == "behind":
                conditions.append(self._behind(*test.children))
                continue
            parts = [part for part in test.children if part is not None]
            values = [unquoted(text) for text in parts[-1].children] if not isinstance(parts[-1], Token) else []
            name = next(part for part in parts if isinstance(part, Token) and part.type == "NAME")
            place = self.statement.place(name)
            if test.data == "label":
                conditions.append(Condition(f"+{name}", values, parts[0] == "!", place))
            else:
                conditions.append(Condition(str(name), values, parts[1].children[0] == "!=", place))
        return conditions

    def marks(self, tree: Any, own_name: str, preferences: dict[str, Mark]) -> list[Mark]:
        """A bare number goes by the name of its rule."""
        marks = []
        for token in tree.children if tree else ():
            if is_number(token):
                marks.append(Mark(own_name, weight_of(token, self.statement.place(token))))
            elif token in preferences:
                marks.append(preferences[token])
            elif token == RARE:
                marks.append(Mark(own_name, 0, rare=True))
            else:
                hint = did_you_mean(
                    token, preferences, f"Until you add `preference {token} WEIGHT`, it weighs nothing."
                )
                self._problems.warn(self.statement.place(token), f"there is no preference '{token}'", hint)
        return marks

    def _behind(self, name: Token, amount: Token) -> Condition:
        if name != "behind":
            raise mistake(self.statement.place(name), "only 'behind' can be tested with >=")
        return Condition(
            BEHIND, [str(weight_of(amount, self.statement.place(amount)))], False, self.statement.place(name)
        )

    def _is_change(self, name: Token, given: Any) -> bool:
        """Whether the value names a change of frames, which must then be the only value."""
        found = name == FRAMES and not self._changes.keys().isdisjoint(names_in(given))
        if found and len(given.children) > 1:
            hint = "For alternatives, write several `change` lines with one name."
            raise mistake(self.statement.place(name), f"a change must be the only value of '{name}'", hint)
        return found

    def _tested_values(self, name: str, given: Any) -> list[str]:
        """In a test, the name of a change stands for all the frames that it makes."""
        changes = self._changes if name == FRAMES else {}
        made = [frame for value in names_in(given) for frames in changes.get(value, {}).values() for frame in frames]
        return [value for value in names_in(given) if value not in changes] + made

    def _constraints(self, tree: Any, categories: list[str]) -> list[tuple[Token, bool, Any]]:
        """Each constraint's feature, whether it has `!=`, and its values or variable."""
        written = (item.children for item in _items(tree) if item.data == "constraint")
        found = [(name, sign.children[0] == "!=", given) for name, sign, given in written]
        for name in (name for name, _, _ in found if name not in self._twins):
            for category in categories:
                if not self._carried.get(category, -1) & self._space[name].field:
                    hint = f"Add it: category {category}: {name}"
                    self._problems.warn(self.statement.place(name), f"{category} does not carry '{name}'", hint)
        return found

    def _variable(self, token: Token, name: str, negated: bool) -> Variable:
        feature = self._space[name]
        other = self._domains.setdefault(str(token), name)
        if other != name and name in self._twins:
            raise mistake(self.statement.place(token), f"{token} joins '{other}' and '{name}'", "Use two variables.")
        if self._space[other].values != feature.values:
            hint = f"Declare them together: feature {other} {name}: VALUE..."
            raise mistake(
                self.statement.place(token), f"{token} joins '{other}' and '{name}', whose values differ", hint
            )
        key = f"!{token}" if negated else str(token)
        if key not in self.variable_names:
            self.variable_names.append(key)
        return Variable(self.variable_names.index(key), str(name), feature.shift, feature.width, negated)


def _items(tree: Any) -> list[Any]:
    return tree.children if tree else []

"""A folder of .grammar files into a `Grammar`, with every mistake reported at once."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import Place, Problems, mistake
from ..core.formats.notation import Statement
from .checks import check_frames, check_names, check_preferences, check_sinks
from .declarations import UPOS, read_carried, read_features
from .frames import Frames, WrittenSlot
from .loops import rank_categories
from .model import (
    HEAD,
    PREDICATE,
    UNIT,
    Assignment,
    Grammar,
    Link,
    Mark,
    Preference,
    Relation,
    Rule,
    Slot,
    WordError,
    WordRule,
)
from .patterns import Declarations, Patterns
from .rules import compile_error, compile_rule
from .source import FORMAT, Source, names_in, unquoted, weight_of
from .twins import carriers, reach, twin_features

_T = TypeVar("_T")


def compile_grammar(folder: Path, paths: list[Path], key: str) -> Grammar:
    """Places in the result are as the paths were given. Raises `SourceError`."""
    return _Compiler(folder, paths).compile(key)


class _Compiler:
    def __init__(self, folder: Path, paths: list[Path]) -> None:
        self._folder = folder
        self._problems = Problems()
        self._source = Source(paths, self._problems)
        self._check_format()
        self._frames = Frames(self._source, self._problems)
        self._twins = twin_features(self._source)
        self._space = read_features(self._source, self._frames, self._twins, self._problems)
        self._carried = read_carried(self._source, self._space, self._problems)
        self._declarations = Declarations(self._space, self._carried, self._frames.changes, self._twins)
        self._preferences = self._all("preference", self._preference)
        self._marks = {preference.mark.name: preference.mark for preference in self._preferences}

    def compile(self, key: str) -> Grammar:
        words = self._all("word", self._word)
        rules = self._all("rule", lambda parts, patterns: compile_rule(parts, patterns, self._marks))
        self._check_distinct(rules)
        used = [name for rule in rules for element in rule.elements for name in element.categories]
        names = list(dict.fromkeys([*(word.name for word in words), *used, *(rule.mother for rule in rules)]))
        subject_roles = list(self._names("subject")) or ["subject"]
        frames = self._compiled_frames()
        governed = [slot.role for slots in frames.values() for slot in slots]
        beam, beyond = self._single("beam", self._beam, (0, 0))
        grammar = Grammar(
            key=key,
            start=self._single("goal", lambda parts, _: str(parts[0]), "S"),
            features=list(self._space.values()),
            categories=rank_categories(self._fields(names, rules), rules, self._space, self._problems),
            assignments=self._all("assignment", self._assignment),
            words=words,
            punctuation=self._all("punctuation", lambda parts, patterns: patterns.conditions(parts[0])),
            rules=rules,
            preferences=self._preferences,
            relations=self._all("relation", self._relation),
            clauses=list(self._names("clause")),
            subject_roles=subject_roles,
            shared=dict(self._all("share", self._name_and_features)),
            fragments={name: weight for found in self._all("fragment", self._fragment) for name, weight in found},
            beam=beam,
            beam_beyond=beyond,
            warnings=[],
            rare_readings=self._all("rare", lambda parts, patterns: patterns.conditions(parts[0])),
            frames=frames,
            changes=self._frames.changes,
            twins={name: reach(name, rules) for name in self._twins},
            argument_roles=list(dict.fromkeys([*subject_roles, *(list(self._names("argument")) or governed)])),
            links=self._all("link", self._link),
            word_errors=self._all("word_error", self._word_error),
            findings={name: code for code, names in self._all("finding", self._name_and_features) for name in names},
        )
        self._problems.raise_errors()
        check_names(grammar, self._source, self._problems)
        check_preferences(grammar, self._problems)
        check_frames(grammar, self._problems)
        check_sinks(grammar, self._problems)
        return grammar._replace(warnings=[(w.place, w.message, w.hint) for w in self._problems.warnings])

    def _all(self, kind: str, read: Callable[[list[Any], Patterns], _T]) -> list[_T]:
        found = []
        for statement, parts in self._source.each(kind):
            with self._problems.collecting():
                found.append(read(parts, Patterns(statement, self._declarations, self._problems)))
        return found

    def _single(self, kind: str, read: Callable[[list[Any], Patterns], _T], default: _T) -> _T:
        statements: list[Statement] = [statement for statement, _ in self._source.each(kind)]
        for statement in statements[1:]:
            self._problems.error(statement.place(), f"this is already said at {statements[0].place()}", "Keep one.")
        return next(iter(self._all(kind, read)), default)

    def _names(self, kind: str) -> Iterator[str]:
        return (name for _, (names,) in self._source.each(kind) for name in names_in(names))

    def _check_format(self) -> None:
        versions = list(self._source.each("format"))
        for statement, (version,) in versions:
            if version not in map(str, range(1, FORMAT + 1)):
                message = f"this Pattarai reads formats up to {FORMAT}, not {version}"
                raise mistake(statement.place(version), message, "If the grammar is newer, upgrade Pattarai.")
        if not versions and self._source.whole:
            hint = f"One of its .grammar files must have the line: format {FORMAT}"
            self._problems.error(Place(str(self._folder)), "the grammar does not state its format", hint)

    def _check_distinct(self, rules: list[Rule]) -> None:
        places: dict[str, Place] = {}
        for rule in rules:
            if places.setdefault(rule.name, rule.place) != rule.place:
                message = f"there is already a rule '{rule.name}', at {places[rule.name]}"
                self._problems.error(rule.place, message, "Rename one of them.")

    def _fields(self, categories: list[str], rules: list[Rule]) -> dict[str, int]:
        """The features that each category carries. It has `lemma` and `form` only if some rule needs them there."""
        fields = {name: self._carried.get(name, self._space.anything) for name in categories}
        for feature in self._twins:
            field, needing = self._space[feature].field, carriers(feature, rules)
            fields = {name: own | field if name in needing else own & ~field for name, own in fields.items()}
        return fields

    def _compiled_frames(self) -> dict[str, list[Slot]]:
        compiled: dict[WrittenSlot, Slot] = {}
        for slot in dict.fromkeys(slot for slots in self._frames.slots.values() for slot in slots):
            with self._problems.collecting():
                patterns = Patterns(slot.statement, self._declarations, self._problems)
                mask, variables = patterns.input(slot.constraints, [])
                if variables:
                    raise mistake(slot.statement.place(), "only a rule can have variables", "Name the values.")
                compiled[slot] = Slot(slot.role, mask)
        return {name: [compiled[s] for s in slots if s in compiled] for name, slots in self._frames.slots.items()}

    @staticmethod
    def _assignment(parts: list[Any], patterns: Patterns) -> Assignment:
        settings, conditions = parts
        return Assignment(patterns.values(settings), patterns.conditions(conditions), patterns.additions(settings))

    @staticmethod
    def _link(parts: list[Any], patterns: Patterns) -> Link:
        target, gaps, fillers = patterns.target(parts[0]), names_in(parts[1]), names_in(parts[2])
        if HEAD in gaps:
            hint = f"Put the role that is to be filled on the left: subject = {HEAD}"
            raise mistake(patterns.statement.place(), f"'{HEAD}' is a word, and not a role that a link can fill", hint)
        if PREDICATE in gaps and (len(gaps) > 1 or fillers != [HEAD]):
            raise mistake(
                patterns.statement.place(), f"a missing predicate can only be linked as: {PREDICATE} = {HEAD}"
            )
        return Link(target, gaps, fillers)

    def _preference(self, parts: list[Any], patterns: Patterns) -> Preference:
        name, weight, rare, distance, target, because = parts
        reason = unquoted(because.children[0]) if because else ""
        thousandths = weight_of(weight, patterns.statement.place(weight))
        mark = Mark(str(name), thousandths, distance is not None, reason, rare is not None)
        return Preference(mark, patterns.statement.place(), patterns.target(target) if target else None)

    def _word(self, parts: list[Any], patterns: Patterns) -> WordRule:
        name, constraints, conditions, weights = parts
        values = patterns.values(constraints)
        upos = values.pop(UPOS, [""])[0]
        marks = patterns.marks(weights, f"word-{name}", self._marks)
        return WordRule(str(name), patterns.statement.place(), values, upos, patterns.conditions(conditions), marks)

    def _word_error(self, parts: list[Any], patterns: Patterns) -> WordError:
        written, conditions, weights = parts
        error = compile_error(written.children, [], patterns)
        marks = patterns.marks(weights, f"error-{error.code}", self._marks)
        return WordError(error, patterns.statement.place(), patterns.conditions(conditions), marks)

    @staticmethod
    def _relation(parts: list[Any], patterns: Patterns) -> Relation:
        name, subtype, target = parts
        return Relation(f"{name}:{subtype}" if subtype else str(name), patterns.target(target))

    def _name_and_features(self, parts: list[Any], patterns: Patterns) -> tuple[str, list[str]]:
        first, features = parts
        for name in features.children if features else ():
            if name not in self._space:
                self._problems.warn(patterns.statement.place(name), f"the feature '{name}' is not declared")
        return str(first), [name for name in names_in(features) if name in self._space]

    @staticmethod
    def _fragment(parts: list[Any], patterns: Patterns) -> list[tuple[str, int]]:
        return [(name, weight_of(parts[1], patterns.statement.place(parts[1]))) for name in names_in(parts[0])]

    @staticmethod
    def _beam(parts: list[Any], patterns: Patterns) -> tuple[int, int]:
        width, length = (weight_of(part, patterns.statement.place(part)) for part in parts)
        if width <= 0:
            raise mistake(patterns.statement.place(parts[0]), "the beam must be above 0", "For no pruning, remove it.")
        return width, length // UNIT

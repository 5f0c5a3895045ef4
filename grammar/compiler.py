"""A folder of .grammar files into a `Grammar`, with every mistake reported at once."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import Place, Problems, mistake
from ..core.formats.notation import Statement
from .checks import check_names, check_preferences, check_sinks, rank_categories
from .declarations import UPOS, read_carried, read_features
from .model import UNIT, Assignment, Category, Grammar, Mark, Preference, Relation, Rule, WordRule
from .patterns import Patterns
from .rules import compile_rule
from .source import FORMAT, Source, names_in, unquoted, weight_of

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
        self._space = read_features(self._source, self._problems)
        self._carried = read_carried(self._source, self._space, self._problems)
        self._preferences = self._all("preference", self._preference)
        self._marks = {preference.mark.name: preference.mark for preference in self._preferences}

    def compile(self, key: str) -> Grammar:
        words = self._all("word", self._word)
        rules = self._all("rule", lambda parts, patterns: compile_rule(parts, patterns, self._marks))
        self._check_distinct(rules)
        used = [name for rule in rules for element in rule.elements for name in element.categories]
        names = list(dict.fromkeys([*(word.name for word in words), *used, *(rule.mother for rule in rules)]))
        ranks = rank_categories(names, rules, self._problems)
        beam, beyond = self._single("beam", self._beam, (0, 0))
        grammar = Grammar(
            key=key,
            start=self._single("goal", lambda parts, _: str(parts[0]), "S"),
            features=list(self._space.values()),
            categories={name: Category(self._carried.get(name, self._space.anything), ranks[name]) for name in names},
            assignments=self._all(
                "assignment", lambda parts, p: Assignment(p.values(parts[0]), p.conditions(parts[1]))
            ),
            words=words,
            punctuation=self._all("punctuation", lambda parts, patterns: patterns.conditions(parts[0])),
            rules=rules,
            preferences=self._preferences,
            relations=self._all("relation", self._relation),
            clauses=list(self._names("clause")),
            subject_roles=list(self._names("subject")) or ["subject"],
            shared=dict(self._all("share", self._share)),
            fragments={name: weight for found in self._all("fragment", self._fragment) for name, weight in found},
            beam=beam,
            beam_beyond=beyond,
            warnings=[],
        )
        self._problems.raise_errors()
        check_names(grammar, self._source, self._problems)
        check_preferences(grammar, self._problems)
        check_sinks(grammar, self._problems)
        return grammar._replace(warnings=[(w.place, w.message, w.hint) for w in self._problems.warnings])

    def _all(self, kind: str, read: Callable[[list[Any], Patterns], _T]) -> list[_T]:
        found = []
        for statement, parts in self._source.each(kind):
            with self._problems.collecting():
                found.append(read(parts, Patterns(statement, self._space, self._carried, self._problems)))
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
            if version != str(FORMAT):
                message = f"this Pattarai reads format {FORMAT}, not {version}"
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

    def _preference(self, parts: list[Any], patterns: Patterns) -> Preference:
        name, weight, distance, target, because = parts
        reason = unquoted(because.children[0]) if because else ""
        mark = Mark(str(name), weight_of(weight, patterns.statement.place(weight)), distance is not None, reason)
        return Preference(mark, patterns.statement.place(), patterns.target(target) if target else None)

    def _word(self, parts: list[Any], patterns: Patterns) -> WordRule:
        name, constraints, conditions, weights = parts
        values = patterns.values(constraints)
        upos = values.pop(UPOS, [""])[0]
        marks = patterns.marks(weights, f"word-{name}", self._marks)
        return WordRule(str(name), patterns.statement.place(), values, upos, patterns.conditions(conditions), marks)

    @staticmethod
    def _relation(parts: list[Any], patterns: Patterns) -> Relation:
        name, subtype, target = parts
        return Relation(f"{name}:{subtype}" if subtype else str(name), patterns.target(target))

    def _share(self, parts: list[Any], patterns: Patterns) -> tuple[str, list[str]]:
        role, features = parts
        for name in features.children if features else ():
            if name not in self._space:
                self._problems.warn(patterns.statement.place(name), f"the feature '{name}' is not declared")
        return str(role), [name for name in names_in(features) if name in self._space]

    @staticmethod
    def _fragment(parts: list[Any], patterns: Patterns) -> list[tuple[str, int]]:
        return [(name, weight_of(parts[1], patterns.statement.place(parts[1]))) for name in names_in(parts[0])]

    @staticmethod
    def _beam(parts: list[Any], patterns: Patterns) -> tuple[int, int]:
        width, length = (weight_of(part, patterns.statement.place(part)) for part in parts)
        if width <= 0:
            raise mistake(patterns.statement.place(parts[0]), "the beam must be above 0", "For no pruning, remove it.")
        return width, length // UNIT

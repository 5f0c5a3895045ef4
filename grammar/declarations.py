"""Features and categories: declared, or taken from their use with a warning."""

from typing import Any

from lark import Token

from ..core.errors import Problems, did_you_mean
from .features import FRAMES, NONE, SOURCES, TWIN_VALUES, UNLISTED, FeatureSpace
from .frames import Frames
from .source import Source, names_in

UPOS = "upos"  # In a word rule's brackets this is no feature, but the tag that the word gets.
_WITH_BRACKETS = "assignment word word_error rule preference relation frame change link"


def read_features(source: Source, frames: Frames, twins: list[str], problems: Problems) -> FeatureSpace:
    values = {name: list(TWIN_VALUES) for name in twins} | ({FRAMES: list(frames.slots)} if frames.slots else {})
    sources: dict[str, str] = {}
    for statement, (names, origin, listed) in source.each("feature"):
        if origin and origin not in SOURCES:
            problems.error(statement.place(origin), f"a feature cannot come from '{origin}'", "Write first or last.")
        # Features that are declared together keep one list of values, so that variables can pass between them.
        shared = names_in(listed)
        for name in names.children:
            if name in values:
                problems.error(statement.place(name), f"the feature '{name}' is declared twice", "Keep one of them.")
            values[str(name)], sources[str(name)] = shared, str(origin or "head")
    declared = set(values)
    uses = [*source.within(_WITH_BRACKETS, "constraint"), *source.within("assignment", "addition")]
    for statement, (name, *_, given) in uses:
        if name == UPOS and statement.text.startswith("word"):
            continue
        if name not in values:
            values[str(name)] = []
            hint = did_you_mean(name, declared, f"Declare it: feature {name}: VALUE...")
            problems.warn(statement.place(name), f"the feature '{name}' is not declared", hint)
        tokens: list[Any] = [] if isinstance(given, Token) else given.children
        for value in tokens:
            if value not in (NONE, UNLISTED, *values[name], *(frames.changes if name == FRAMES else ())):
                if name in declared:
                    hint = did_you_mean(value, values[name], f"Its values are: {' '.join(values[name])}")
                    problems.warn(statement.place(value), f"'{value}' is not a declared value of '{name}'", hint)
                values[name].append(str(value))
    return FeatureSpace.lay_out((name, listed, sources.get(name, "head")) for name, listed in values.items())


def read_carried(source: Source, space: FeatureSpace, problems: Problems) -> dict[str, int]:
    """The fields that each declared category carries. A category that is not declared carries them all."""
    carried: dict[str, int] = {}
    for statement, (names, features) in source.each("category"):
        fields = 0
        for name in features.children if features else ():
            if name in space:
                fields |= space[name].field
            else:
                problems.warn(statement.place(name), f"the feature '{name}' is not declared", did_you_mean(name, space))
        for name in names_in(names):
            carried[name] = carried.get(name, 0) | fields
    return carried

"""The nested JSON files of morphs."""

import json
import re
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

from ....core.errors import Place, Problems, SourceError, did_you_mean, mistake
from ....core.files import read_source, source_files
from ...model import SUFFIX_BOUNDARY, WORD_BOUNDARY, Join, Morph
from ...text.script import Script
from .inventory import NAME, SPECIAL_SYMBOL, TRIGGER, Classes, checked_sounds, read_marker
from .shapes import compile_shape

_FIELDS = {
    "label": str,
    "marker": str,
    "prefix": str,
    "classes": list,
    "weight": float,
    "note": str,
    "root": str,
    "continues": str,
    "join": dict,
    "repeat": dict,
}
_REPEAT_FIELDS: dict[str, type] = {"labels": list, "without": list, "replace": str, "with": str}
_JOIN_FIELDS: dict[str, type] = {"labels": list, "without": list, "lemmas": list, "lemma": str}
_TYPE_NAMES = {
    str: "text in quotes",
    list: "a list of texts in quotes",
    float: "a number of 0 or more",
    dict: "an object",
}
_LABEL = re.compile(rf"((?:\+{NAME.pattern})*)(?:=([^|+]*))?", re.ASCII)
_STRING_OR_COLON = re.compile(r'("(?:[^"\\\n]|\\.)*")(\s*:)?')
_ESCAPED_CONTROL = re.compile(r"\\u00[0189][0-9a-f]", re.IGNORECASE)
_DEEPEST = 50
_FAULTY = "faulty"


@dataclass
class Morphs:
    all: list[Morph] = field(default_factory=list)
    slots: dict[str, list[int]] = field(default_factory=dict)  # a name at any level, with the morphs below it
    complete: bool = True  # False if a file could not be read, so that its names may only seem undefined
    triggers: set[str] = field(default_factory=set)  # those of morphs with mistakes too
    second_halves: dict[int, int] = field(default_factory=dict)  # by the number of a circumfix's first half


def read_morphs(folder: Path, script: Script, classes: Classes, problems: Problems) -> Morphs:
    morphs = Morphs()
    for path in source_files(folder, "morphs/*.json"):
        tree = None
        with problems.collecting():
            tree = _read_json(path)
        if tree is None:
            morphs.complete = False
        else:
            _Reader(path, script, classes, morphs, problems).group(tree, [], {})
    return morphs


def _read_json(path: Path) -> dict[str, Any]:
    """The file's object, with each key rewritten to 'key@line:column', since `json` keeps no positions."""
    text = read_source(path)
    if not text.lstrip().startswith("{"):
        text = "{" + text + "}"  # the papers leave out the outer braces

    if escape := _ESCAPED_CONTROL.search(text):
        raise mistake(
            Place(str(path), text.count("\n", 0, escape.start()) + 1), f"{escape[0]} is not a character of text"
        )

    def located(match: re.Match[str]) -> str:
        line, column = text.count("\n", 0, match.start()) + 1, match.start() - text.rfind("\n", 0, match.start())
        return f'{match[1][:-1]}@{line}:{column}"{match[2]}' if match[2] else match[0]

    try:
        json.loads(text)
        tree: dict[str, Any] = json.loads(_STRING_OR_COLON.sub(located, text))
    except json.JSONDecodeError as error:
        place = Place(str(path), min(error.lineno, text.count("\n")), error.colno)
        raise mistake(
            place, f"not valid JSON: {error.msg}", "Look for a missing or extra comma, quote or brace."
        ) from None
    except (RecursionError, ValueError):
        raise mistake(Place(str(path), 1), "the JSON is nested too deeply, or holds a huge number") from None
    return tree


@dataclass
class _Reader:
    path: Path
    script: Script
    classes: Classes
    morphs: Morphs
    problems: Problems

    def _key(self, key: str) -> tuple[str, Place]:
        name, _, position = key.rpartition("@")
        return name, Place(str(self.path), *map(int, position.split(":")))

    def _fields(self, node: dict[str, Any], types: dict[str, type]) -> tuple[dict[str, Any], dict[str, Any]]:
        """A node's own fields, and its children."""
        fields, children = {}, {}
        for key, value in node.items():
            name, place = self._key(key)
            value = float(value) if type(value) is int and abs(value) < 1e6 else value
            if name not in types and isinstance(value, dict) and types is _FIELDS and not self._is_join(value):
                children[key] = value
            elif name not in types:
                self.problems.error(
                    place, f"unknown field '{name}'", did_you_mean(name, types, f"Known: {', '.join(types)}.")
                )
            elif not _is_a(value, types[name]):
                self.problems.error(place, f"'{name}' must be {_TYPE_NAMES[types[name]]}")
            else:
                fields[name] = value
        return fields, children

    def _is_join(self, node: dict[str, Any]) -> bool:
        """Whether an object has the fields of a join or a repeat, so that its name is one of those, misspelt."""
        names = {self._key(key)[0] for key, value in node.items() if not isinstance(value, dict)}
        return bool(names) and names <= _JOIN_FIELDS.keys() | _REPEAT_FIELDS.keys() and names != {"labels"}

    def group(
        self, node: dict[str, Any], path: list[str], inherited: dict[str, Any], place: Place | None = None
    ) -> None:
        before = len(self.problems.errors)
        fields, children = self._fields(node, _FIELDS)
        self.morphs.triggers.update(SPECIAL_SYMBOL.findall(" ".join(v for v in node.values() if isinstance(v, str))))
        if len(self.problems.errors) > before:
            fields[_FAULTY] = True  # the field that seems to be missing may be the one just reported
        for name in path:
            self.morphs.slots.setdefault(name, [])
        if place and not children and _FAULTY not in inherited | fields:
            with self.problems.collecting():
                self._add(path, inherited | fields, place)
        seen = set()
        for key, child in children.items():
            name, child_place = self._key(key)
            if not NAME.fullmatch(name) or name == "root" or len(path) > _DEEPEST:
                self.morphs.complete = False
                self.problems.error(
                    child_place, f"'{name}' cannot name a morph", "Use Latin letters, digits and hyphens."
                )
            elif name in seen:
                self.problems.error(child_place, f"'{name}' stands twice in the same group", "Rename one of them.")
            else:
                seen.add(name)
                self.group(child, [*path, name], inherited | fields, child_place)

    def _add(self, path: list[str], fields: dict[str, Any], place: Place) -> None:
        morph = self._morph(path[-1], fields, place)
        if morph.name in map(attrgetter("name"), self.morphs.all):
            morph = morph._replace(name=f"{morph.name}.{len(self.morphs.all)}")
        for name in dict.fromkeys(path):
            self.morphs.slots[name].append(len(self.morphs.all))
        self.morphs.all.append(morph)
        if morph.is_prefix and (ending := read_marker(fields.get("marker", ""), self.script, place)):
            self.morphs.second_halves[len(self.morphs.all) - 1] = len(self.morphs.all)
            shown, underlying = self._shown(fields["marker"]), SUFFIX_BOUNDARY + ending
            half = Morph(f"{morph.name}.end", [], shown, underlying, None, 0.0, place, closes=morph.labels)
            self.morphs.all.append(half)

    def _shown(self, marker: str) -> str:
        return self.script.normalise("".join(TRIGGER.sub("", marker).split()))

    def _morph(self, name: str, fields: dict[str, Any], place: Place) -> Morph:
        if "label" not in fields or not fields.keys() & {"marker", "prefix", "root", "join", "repeat"}:
            example = 'For example: {"label": "+past", "marker": "..."}. A morph with no sound has the marker "".'
            raise mistake(place, f"the morph '{name}' needs a label and a marker", example)
        label = _LABEL.fullmatch(fields["label"].replace(" ", ""))
        if not label:
            raise mistake(place, f"'{fields['label']}' is not a label", "Write +name, or +name=morph.")
        if ("root" in fields) != ("continues" in fields):
            raise mistake(place, f"'{name}' needs both a root and the class that it continues in")
        if len(kinds := [kind for kind in ("prefix", "root", "join", "repeat") if kind in fields]) > 1:
            raise mistake(place, f"'{name}' cannot have both a {kinds[0]} and a {kinds[1]}", "Make two morphs of it.")
        text = fields.get("prefix", fields.get("marker", fields.get("root", "")))
        underlying = read_marker(text, self.script, place)
        shown = label[2] or fields.get("root") or self._shown(text)
        labels = label[1].split("+")[1:]
        join = self._join(fields["join"], labels, place) if "join" in fields else None
        if "repeat" in fields:
            join = self._repeat(fields["repeat"], labels, place)
        continues, is_prefix = fields.get("continues", ""), "prefix" in fields
        if is_prefix:
            underlying += SUFFIX_BOUNDARY * bool(underlying)
            ending = self._shown(fields.get("marker", ""))
            shown = label[2] or (f"{shown}-…-{ending}" if ending else shown and f"{shown}-")
        elif join:
            underlying, shown = underlying + WORD_BOUNDARY, ""
        elif continues:
            next_class = self.classes.declared.get(continues)
            underlying = WORD_BOUNDARY + underlying + (next_class.marker if next_class else "")
        elif underlying:
            underlying = SUFFIX_BOUNDARY + underlying
        classes = self.classes.expand(fields["classes"]) if "classes" in fields else None
        shown, weight = self.script.normalise(shown), fields.get("weight", 0.0)
        return Morph(name, labels, shown, underlying, classes, weight, place, continues, join, is_prefix)

    def _join(self, node: dict[str, Any], labels: list[str], place: Place) -> Join:
        before = len(self.problems.errors)
        fields, _ = self._fields(node, _JOIN_FIELDS)
        if len(self.problems.errors) > before:
            raise SourceError([])
        if fields.get("lemma") not in ("first", "last", "joined") or not labels:
            raise mistake(place, 'a join needs a label, and a "lemma" of "first", "last" or "joined"')
        lemmas = [self.script.normalise(lemma) for lemma in fields.get("lemmas", [])]
        return Join(fields.get("labels", []), fields.get("without", []), lemmas, fields["lemma"])

    def _repeat(self, node: dict[str, Any], labels: list[str], place: Place) -> Join:
        before = len(self.problems.errors)
        fields, _ = self._fields(node, _REPEAT_FIELDS)
        if len(self.problems.errors) > before:
            raise SourceError([])
        if not labels:
            raise mistake(place, "a repeat needs a label", 'For example: {"label": "+pl", "marker": "-", "repeat": {}}')
        # A shape is matched against the end of a stem, but this one is for its beginning.
        replaced = compile_shape(fields.get("replace", ""), self.script, place)[0].removesuffix("$")
        echo = checked_sounds(fields.get("with", ""), self.script, place, "echo")
        return Join(fields.get("labels", []), fields.get("without", []), [], "first", True, replaced, echo)


def _is_a(value: Any, kind: type) -> bool:
    if kind is list:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    return isinstance(value, kind) and (not isinstance(value, float) or 0 <= value < 1e6)

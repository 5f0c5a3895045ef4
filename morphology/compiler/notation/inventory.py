"""The tables that declare labels and inflection classes, and the text of markers."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ....core.errors import Place, Problems, did_you_mean, mistake
from ....core.formats.tables import Row, read_table
from ...model import Label, WordClass
from ...text.script import Script

TRIGGER = re.compile(r"<[a-z][a-z-]*>")
ARCHIPHONEME = re.compile(r"<[A-Z][A-Za-z]*>")  # a sound that is left open until a spelling rule settles it
SPECIAL_SYMBOL = re.compile(f"{TRIGGER.pattern}|{ARCHIPHONEME.pattern}")
NAME = re.compile(r"[A-Za-z0-9][\w-]*", re.ASCII)
_FLAGS = ("hidden", "implied", "first-only", "on-request")
_LONGEST_STRING = 200  # a lexc entry of over 1,000 symbols crashes foma


def checked_sounds(text: str, script: Script, place: Place, what: str) -> str:
    """A stem or marker as sounds, if the transducers can hold it."""
    sounds = script.to_sounds(script.normalise(text))
    if len(sounds) > _LONGEST_STRING:
        raise mistake(place, f"the {what} is {len(sounds)} sounds long; the most is {_LONGEST_STRING}")
    if not script.alphabet.issuperset(sounds):
        stray = next(symbol for symbol in sounds if symbol not in script.alphabet)
        if not stray.isprintable():
            hint = "Write consonants with their virama, and vowels after a boundary as full letters."
            raise mistake(place, f"the {what} '{text}' has a vowel sign or virama with no consonant before it", hint)
        hint = "Remove it, or add it to a set in script.toml." if stray != " " else "Write one word, with no spaces."
        raise mistake(place, f"the {what} '{text}' has the character {stray!r}, which is not in the script", hint)
    return sounds


def read_marker(marker: str, script: Script, place: Place) -> str:
    """A marker's sounds, with its <triggers> and archiphonemes left as they are."""
    pieces = re.split(f"({SPECIAL_SYMBOL.pattern})", "".join(marker.split()))
    return "".join(text if i % 2 else checked_sounds(text, script, place, "marker") for i, text in enumerate(pieces))


def _declarations(path: Path, columns: str, problems: Problems) -> tuple[list[Row], bool]:
    """An optional table's rows, and whether every one of them could be read. The first column is the key."""
    before = len(problems.errors)
    rows = list(read_table(path, columns.split()[0], problems, columns.split())) if path.exists() else []
    return rows, len(problems.errors) == before


@dataclass
class Labels:
    declared: dict[str, Label] = field(default_factory=dict)
    complete: bool = True  # False if a row was lost, so that its name may only seem undeclared


def read_labels(folder: Path, problems: Problems) -> Labels:
    rows, complete = _declarations(
        folder / "labels.tsv", "label description gloss unimorph features weight flags split note", problems
    )
    labels = Labels(complete=complete)
    for row in rows:
        with problems.collecting():
            name = _new_name(row, row.get("label").lstrip("+"), labels.declared)
            labels.declared[name] = Label(name, {})  # a mistake in its row must not make each use a further one
            labels.declared[name] = _label(name, row, problems)
    return labels


def _label(name: str, row: Row, problems: Problems) -> Label:
    flags, pairs, split = row.get("flags").split(), row.get("features").split(), row.get("split")
    for flag in set(flags).difference(_FLAGS):
        problems.error(row.place, f"unknown flag '{flag}'", f"The flags are {', '.join(_FLAGS)}.")
    if len(split.split()) not in (0, 2):
        problems.error(row.place, "split must be a UPOS and a relation", "For example: AUX aux")
    if not all(re.fullmatch(r"\w+(\[\w+\])?=[\w,:.-]*", pair) for pair in pairs):
        hint = "For example: Case=Gen Person[psor]=1"
        raise mistake(row.place, "features must be Name=Value pairs with spaces between", hint)
    hidden, implied, first_only, on_request = (flag in flags for flag in _FLAGS)
    return Label(
        name=name,
        features=dict(pair.split("=") for pair in pairs),
        unimorph=row.get("unimorph"),
        gloss=row.get("gloss"),
        weight=row.number("weight"),
        hidden=hidden,
        implied=implied,
        first_only=first_only,
        on_request=on_request,
        split=split,
        description=row.get("description"),
    )


def _new_name(row: Row, name: str, taken: Iterable[str]) -> str:
    if not NAME.fullmatch(name):
        raise mistake(row.place, f"'{name}' is not a name", "Use Latin letters, digits and hyphens.")
    if name in taken:
        raise mistake(row.place, f"'{name}' is declared twice", "Keep one of the rows.")
    return name


@dataclass
class Classes:
    declared: dict[str, WordClass] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    complete: bool = True

    def expand(self, names: Iterable[str]) -> list[str]:
        """Class names for a list of classes and groups; a name after '-' is taken out again."""
        chosen: dict[str, None] = {}
        for name in names:
            members = dict.fromkeys(self.groups.get(name.lstrip("-"), [name.lstrip("-")]))
            chosen = {key: None for key in chosen if key not in members} if name.startswith("-") else chosen | members
        return list(chosen)

    def hint(self, name: str) -> str:
        return did_you_mean(name, [*self.declared, *self.groups], "The classes are listed in classes.tsv.")


def read_classes(folder: Path, script: Script, problems: Problems) -> Classes:
    rows, complete = _declarations(
        folder / "classes.tsv", "class groups labels marker example description note", problems
    )
    classes = Classes(complete=complete)
    for row in rows:
        with problems.collecting():
            name = _new_name(row, row.get("class"), classes.declared)
            labels = row.get("labels").replace("+", " ").split()
            marker = "".join(SPECIAL_SYMBOL.findall(row.get("marker")))
            with problems.collecting():
                marker = read_marker(row.get("marker"), script, row.place)
            classes.declared[name] = WordClass(name, labels, marker, row.get("example"))
            classes.places[name] = row.place
            for group in row.get("groups").split():
                classes.groups.setdefault(group, []).append(name)
    for name in classes.declared.keys() & classes.groups.keys():
        problems.error(classes.places[name], f"'{name}' names both a class and a group", "Rename one of them.")
    return classes


def check_labels(names: Iterable[str], declared: Collection[str], place: Place, problems: Problems) -> None:
    for name in names:
        if name not in declared:
            hint = did_you_mean(name, declared, "Add it to labels.tsv to give it features and a gloss.")
            problems.warn(place, f"the label +{name} is not declared", hint)

"""Lexicon tables, and the word lists of installed packages, read into entries."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from ....core.containment import is_within
from ....core.errors import Place, Problems, did_you_mean, mistake, without_repeats
from ....core.files import is_aside, read_bytes, source_files
from ....core.formats.tables import Row, find_header, list_rows, read_table, table_lines
from ....core.formats.workbooks import WORKBOOK_SUFFIX
from ...model import Entry, Shape
from ...text.script import Script
from ...transducers.layers import class_by_shape
from .inventory import Classes, Labels, checked_sounds
from .settings import FileDefaults, LayerSettings, Settings, WordList
from .shapes import compile_shape

NOTE_COLUMNS = ("note", "notes", "remark", "remarks", "comment", "comments")
_NUMBERING_COLUMNS = ("#", "no", "no.", "s.no", "s.no.")
# Every other column holds labels.
PLAIN_COLUMNS = frozenset(["lemma", "class", "stem", "weight", "gloss", *NOTE_COLUMNS, *_NUMBERING_COLUMNS])
_LABEL_SEPARATOR = re.compile(r"[\s,+]+")


def lexicon_files(folder: Path, settings: Settings) -> dict[str, list[Path]]:
    """Each layer's tables. A file belongs to the first layer that names it."""
    owners: dict[Path, str] = {}
    for layer in settings.layers:
        for path in (path for pattern in layer.files for path in tables_matching(folder, pattern)):
            owners.setdefault(path, layer.name)
    return {layer.name: [path for path, owner in owners.items() if owner == layer.name] for layer in settings.layers}


def tables_matching(folder: Path, pattern: str) -> list[Path]:
    """A pattern such as *.csv takes workbooks too."""
    paths = source_files(folder, pattern)
    if pattern.lower().endswith("*.csv"):
        paths += source_files(folder, pattern[: -len(".csv")] + WORKBOOK_SUFFIX)
    return [path for path in paths if not (is_aside(path) and path.suffix.lower() == ".txt" and "*" in pattern)]


def _lexicon_rows(path: Path, problems: Problems) -> list[Row]:
    """A .txt file with no header is a plain list of lemmas."""
    if path.suffix.lower() == ".txt":
        with problems.collecting():
            if not find_header(lines := table_lines(path, problems), "lemma"):
                return list(list_rows(str(path), lines, "lemma", problems))
    return list(read_table(path, "lemma", problems))


def word_list_path(words: WordList) -> Path:
    """The list's file, found without importing its package."""
    package = find_spec(words.package) if words.package.isidentifier() else None
    if not (package and package.submodule_search_locations):
        hint = "Install it, or set enabled = false for this layer."
        raise mistake(words.place, f"the package '{words.package}' is not installed", hint)
    home = Path(next(iter(package.submodule_search_locations)))
    if Path(words.file).is_absolute() or ".." in Path(words.file).parts or not is_within(home / words.file, home):
        hint = "Copy a list of your own into lexicon/, and name it among a layer's files."
        raise mistake(words.place, f"'{words.file}' is not a file inside the package '{words.package}'", hint)
    return home / words.file


@lru_cache(1000)
def _label_hint(name: str, labels: tuple[str, ...]) -> str:
    return did_you_mean(name, labels, "Declare it in labels.tsv; free text belongs in gloss or note.")


@dataclass
class LexiconReader:
    folder: Path
    settings: Settings
    script: Script
    labels: Labels
    classes: Classes
    ruled_classes: set[str]
    default_classes: dict[str, list[Shape]]
    classes_in_doubt: bool  # a rule or a shape was lost, which must not make each of its words a further mistake

    def layer_entries(self, layer: LayerSettings, problems: Problems) -> list[Entry]:
        entries = [
            e for path in lexicon_files(self.folder, self.settings)[layer.name] for e in self._table(path, problems)
        ]
        for words in layer.lists:
            with problems.collecting():
                entries += self._word_list(words)
        return entries

    def _table(self, path: Path, problems: Problems) -> Iterator[Entry]:
        defaults = next((row for row in self.settings.defaults if path.match(row.files)), FileDefaults())
        rows = _lexicon_rows(path, problems)
        file = path.relative_to(self.folder).as_posix()
        found = Problems()
        self._check_header(path, rows, found)
        for rank, row in enumerate([] if found.errors else rows):
            with found.collecting():
                entry = self.entry(row, defaults)
                # The commonest lemmas come first, so a row's place is a rough measure of how rare it is.
                rarity = self.settings.rank_spread * math.log1p(rank) / math.log1p(10_000)
                yield entry._replace(weight=entry.weight + rarity, place=Place(file, row.place.line))
        problems.errors += without_repeats(found.errors)

    def _check_header(self, path: Path, rows: list[Row], problems: Problems) -> None:
        """A misspelt `class` or `gloss` would be taken for a column of labels, and fault every row."""
        for column in rows[0].cells.keys() - PLAIN_COLUMNS if rows and self.labels.complete else ():
            names = (name.lower() for row in rows for name in _LABEL_SEPARATOR.split(row.get(column)) if name)
            is_label = list(map(self.labels.declared.__contains__, names))
            if sum(is_label) < len(is_label) / 2 and (hint := did_you_mean(column, PLAIN_COLUMNS)):
                header = find_header(table_lines(path, problems), "lemma")
                place = Place(str(path), header.line if header else 1)
                problems.error(place, f"the column '{column}' is unknown, and most of its cells are not labels", hint)

    def entry(self, row: Row, defaults: FileDefaults) -> Entry:
        lemma = self.script.normalise(row.get("lemma"))
        stem = checked_sounds(lemma, self.script, row.place, "lemma")
        if row.get("stem"):
            stem = checked_sounds(row.get("stem"), self.script, row.place, "stem")
        if not stem:
            raise mistake(row.place, "the row has no lemma")
        labels = list(defaults.labels)
        for column, cell in row.cells.items():
            if cell and column not in PLAIN_COLUMNS:
                labels += [self._label(name, column, row.place) for name in _LABEL_SEPARATOR.split(cell) if name]
        name = row.get("class") or defaults.word_class
        if name not in self.ruled_classes and name not in self.default_classes:
            name = name.lower() if name.lower() in (*self.ruled_classes, *self.default_classes) else name
        word_class = self._class_of(stem, name, row.place)
        if word_class is None and not self.classes_in_doubt:
            raise mistake(row.place, f"no {name} class fits the shape of '{lemma}'", "Name one in the class column.")
        weight = defaults.weight + row.number("weight")
        return Entry(lemma, stem, word_class or name, tuple(dict.fromkeys(labels)), weight, row.get("gloss"))

    def _label(self, name: str, column: str, place: Place) -> str:
        known = next((spelling for spelling in (name, name.lower()) if spelling in self.labels.declared), None)
        if known is None and self.labels.complete:
            hint = _label_hint(name, tuple(self.labels.declared))
            raise mistake(place, f"'{name}' in the column '{column}' is not a label", hint)
        return known or name

    def _class_of(self, stem: str, name: str, place: Place) -> str | None:
        if name in self.default_classes:
            return class_by_shape(self.default_classes[name], stem)
        if not name:
            raise mistake(
                place, "the word has no class", f"Give a class, or one of: {', '.join(self.default_classes)}."
            )
        if name not in self.ruled_classes and not self.classes_in_doubt:
            raise mistake(place, f"there is no rule for the class '{name}'", self.classes.hint(name))
        return name

    def _word_list(self, words: WordList) -> list[Entry]:
        """The list's well-formed words; the rest is noise, and is passed over in silence."""
        script = self.script
        wanted = re.compile(compile_shape(words.shape, script, words.place)[0])
        unwanted = re.compile(compile_shape(words.unless, script, words.place)[0] or "(?!)")
        endings = [(script.to_sounds(old), script.to_sounds(new)) for old, new in words.endings.items()] or [("", "")]
        stems: dict[str, None] = {}
        heading = ""
        for line in read_bytes(word_list_path(words)).decode(errors="replace").splitlines():
            word = script.normalise(line.strip())
            if word.startswith(">>"):
                heading = word
            elif words.heading in heading and script.is_native(word):
                sounds = script.to_sounds(word)
                cut = next((sounds.removesuffix(old) + new for old, new in endings if sounds.endswith(old)), "")
                if cut and script.alphabet.issuperset(cut) and wanted.search(cut) and not unwanted.search(cut):
                    stems[cut] = None
        classed = ((stem, self._class_of(stem, words.word_class, words.place)) for stem in stems)
        return [
            Entry(script.from_sounds(stem), stem, name, words.labels, words.weight) for stem, name in classed if name
        ]

"""Finding suites by name or path, and reading them."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ..core.errors import Place, Problem, Problems, SourceError, did_you_mean, mistake
from ..core.files import read_lines, unread_files, visible_files
from ..core.formats.tables import table_lines
from .exchange import foreign_format, import_items
from .exchange.spreadsheets import suite_header
from .format.accepted import SUITE_SUFFIX, accepted_path, read_records
from .format.items import Item, Suite
from .format.notation import read_items
from .reuse.read_suites import read_once

MUTATIONS_FILE, DISMISSALS_FILE = "mutations.toml", "mutants.dismissed"  # `mutate` reads these, beside the suites.
_FOUND_SUFFIXES = (SUITE_SUFFIX, ".txt", ".yaml", ".yml")
_STRUCTURED = re.compile(r"""\s*(\{\s*("|$)|\[\s*([{\["]|$)|<[?!]|<(html|tei|text|body)\b)""", re.IGNORECASE)
_KINDS = "A suite is a .suite, .txt, .csv, .tsv, .xlsx, .yaml or .conllu file, or a tsdb profile."


class Library:
    """The suites under one folder. Any other file can be named by its path."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def load(self, names: Iterable[str | Path] = ()) -> list[Suite]:
        """The named suites, or all of them. Raises `SourceError` with every mistake in them."""
        problems, suites = Problems(), []
        paths = [path for name in names for path in self._paths(name)] or list(_suites_under(self.folder))
        for path in {path.resolve(): path for path in paths}.values():
            with problems.collecting():
                suites.append(self.read(path))
        problems.raise_errors()
        return suites

    def read(self, path: Path) -> Suite:
        name = self.name_of(path)
        return read_once(path, name, lambda: self._read(path, name))

    def _read(self, path: Path, name: str) -> Suite:
        sidecar = accepted_path(path)
        warnings: list[Problem] = []
        items = [replace(item, suite=name) for item in items_in(path, warnings.append)]
        records = read_records(list(read_lines(sidecar)), str(sidecar)) if sidecar.is_file() else {}
        # A result that was accepted for another text says nothing about this one.
        accepted = {item.id: records[item.id][1] for item in items if records.get(item.id, [""])[0] == item.text}
        return Suite(name, path, items, accepted, warnings)

    def unread(self) -> list[Problem]:
        """A warning for each file in the folder that is neither a suite nor part of one."""
        suites = list(_suites_under(self.folder))
        read = {*suites, *map(accepted_path, suites), *(path for suite in suites for path in suite.glob("*"))}
        read |= {self.folder / MUTATIONS_FILE, self.folder / DISMISSALS_FILE}
        return unread_files(self.folder, read, f"{_KINDS} A table needs a column 'text'.")

    def name_of(self, path: Path) -> str:
        if not self.holds(path):
            return path.resolve().as_posix()
        inside = path.absolute() if path.is_relative_to(self.folder) else path.resolve()
        base = self.folder if path.is_relative_to(self.folder) else self.folder.resolve()
        return Path(os.path.relpath(inside, base)).as_posix().removesuffix(SUITE_SUFFIX)

    def holds(self, path: Path) -> bool:
        named_inside = path.is_relative_to(self.folder) and ".." not in path.relative_to(self.folder).parts
        return named_inside or path.resolve().is_relative_to(self.folder.resolve())

    def path_of(self, name: str | Path) -> Path:
        """Where a suite is, or where a new one of this name goes."""
        inside = self.folder / name
        for path in (Path(f"{inside}{SUITE_SUFFIX}"), inside, Path(f"{inside}.txt"), Path(name)):
            if path.exists():
                return path
        if isinstance(name, Path):
            return name
        return inside if inside.suffix in _FOUND_SUFFIXES else Path(f"{inside}{SUITE_SUFFIX}")

    def _paths(self, name: str | Path) -> list[Path]:
        path = Path(name) if Path(name).is_file() else self.path_of(name)
        if not path.exists():
            hint = did_you_mean(str(name), map(self.name_of, _suites_under(self.folder)))
            raise mistake(Place(str(name)), "there is no such suite or file", hint)
        if path.is_dir() and not foreign_format(path):
            if found := list(_suites_under(path)):
                return found
            raise mistake(Place(str(path)), "the folder has no suite", _KINDS)
        return [path]


def items_in(path: Path, warn: Callable[[Problem], None] | None = None) -> list[Item]:
    if foreign_format(path):
        return import_items(path, warn=warn)
    lines = list(read_lines(path))
    first = next((line for line in lines if line.strip()), "")
    is_data = path.suffix.lower() in (".json", ".jsonl", ".xml", ".html", ".htm", ".toml")
    if is_data or (_STRUCTURED.match(first) and path.suffix.lower() not in _FOUND_SUFFIXES):
        raise mistake(Place(str(path), 1), "this is JSON, markup or settings, and not a suite", _KINDS)
    return read_items(lines, str(path))


def _suites_under(folder: Path) -> Iterator[Path]:
    for path in visible_files(folder):
        if path.name == "relations":
            yield path.parent
        elif path.suffix.lower() in _FOUND_SUFFIXES or (foreign_format(path) and not _is_other_table(path)):
            yield path


def _is_other_table(path: Path) -> bool:
    """Whether this is a table of something else, such as notes, that happens to be kept beside the suites."""
    try:
        return foreign_format(path) == "csv" and not suite_header(table_lines(path, Problems()))
    except SourceError:
        return True

"""Other tools' suites: DELPH-IN profiles, spreadsheets, GiellaLT's YAML tests and CoNLL-U."""

from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from ...core.errors import Place, Problem, Problems
from ..format.items import Item
from ..format.notation import completed

# Each is a module with `read(path, problems)`, imported on first use.
_MODULES = {"tsdb": "profiles", "csv": "spreadsheets", "yaml": "giellalt", "conllu": "treebanks"}
_SUFFIXES = {".csv": "csv", ".tsv": "csv", ".xlsx": "csv", ".yaml": "yaml", ".yml": "yaml", ".conllu": "conllu"}
FORMATS: Sequence[str] = tuple(_MODULES)


def foreign_format(path: Path) -> str | None:
    return "tsdb" if (path / "relations").is_file() else _SUFFIXES.get(path.suffix.lower())


def import_items(
    path: Path, source_format: str | None = None, *, warn: Callable[[Problem], None] | None = None
) -> list[Item]:
    """The items of a tsdb profile, a table, or a YAML or CoNLL-U file. Raises `SourceError` with every mistake.

    `warn` hears of whatever is left out, such as a column that is not known.
    """
    problems, source_format = Problems(), source_format or foreign_format(path)
    if source_format not in _MODULES:
        problems.error(Place(str(path)), "the format is not known", f"Name it: one of {', '.join(FORMATS)}.")
        problems.raise_errors()
    reader = import_module(f"{__name__}.{_MODULES[str(source_format)]}")
    items = completed(list(reader.read(path, problems)), problems)
    if warn:
        for warning in problems.warnings:
            warn(warning)
    problems.raise_errors()
    return items

"""Files in a morphology folder that nothing reads, most often because of a slip in their names."""

from pathlib import Path

from ...core.errors import Problem
from ...core.files import read_toml, source_files, unread_files, visible_files
from ..compiler.notation.lexicon import tables_matching
from ..compiler.notation.settings import FORMAT
from ..morphology import BUILTIN_FOLDER

_PATTERNS = ("rules/*.rules", "morphs/*.json", "spelling/*.foma")


def unread_in_morphology(folder: Path) -> list[Problem]:
    """For a folder whose settings are sound. A layer that is switched off still accounts for its files."""
    layers = read_toml(folder / "morphology.toml", FORMAT).get("layer", [])
    tables = [name for layer in layers for name in (*layer.get("files", ()), layer.get("shapes")) if name]
    read = {path for pattern in _PATTERNS for path in source_files(folder, pattern)}
    read |= {path for pattern in tables if not Path(pattern).is_absolute() for path in tables_matching(folder, pattern)}
    # The settings, the tables and the tools' files have fixed names, all of which the built-in grammar uses.
    fixed = (path.relative_to(BUILTIN_FOLDER) for path in visible_files(BUILTIN_FOLDER))
    read |= {folder / name for name in fixed if name.parts[0] == "tools" or len(name.parts) == 1}
    return unread_files(folder, read, f"The files that are read are {', '.join([*_PATTERNS, *tables])}.")

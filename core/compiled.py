"""Running the busiest modules as machine code, where the package's build could compile them.

Each has one source, in plain Python. The .pxd file beside it gives Cython the types. setup.py reads this file too,
so it imports nothing from the package.
"""

import os
import zlib
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

ROOT = Path(__file__).parents[1]
SWITCH = "PATTARAI_COMPILED"
MODULES = (
    "parser/engine/machine",
    "parser/engine/chart",
    "parser/engine/forest",
    "parser/engine/masks",
    "parser/engine/rarity",
    "parser/engine/states",
    "morphology/analyser",
    "morphology/transducers/arcs",
)


@cache
def build_folder() -> Path:
    """It is named for a checksum of the sources, so that after an edit the old machine code is never used."""
    checksum = 0
    for path in (ROOT / f"{module}{suffix}" for module in MODULES for suffix in (".py", ".pxd")):
        checksum = zlib.crc32(path.read_bytes(), checksum)
    return ROOT / "core" / "_compiled" / f"v{checksum:08x}"


def is_built() -> bool:
    """The modules know each other's layout in memory, so they are used all together or not at all."""
    return all((build_folder() / f"{module}{EXTENSION_SUFFIXES[0]}").is_file() for module in MODULES)


@cache
def is_running_compiled() -> bool:
    return os.environ.get(SWITCH) != "0" and is_built()


def prefer_compiled(package: str, search_path: list[str]) -> None:
    """A package calls this with its `__name__` and `__path__`, before it imports any of its modules."""
    if is_running_compiled():
        search_path.insert(0, str(build_folder().joinpath(*package.split(".")[1:])))

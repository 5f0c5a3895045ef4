"""Keeping a workspace, which may have come from someone else, from reaching files outside itself."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import Place, Problems

TRUST_VARIABLE = "PATTARAI_TRUST"


def is_within(path: Path, folder: Path) -> bool:
    """Whether the path stays in the folder once every link and `..` has been followed."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def is_trusted(root: Path) -> bool:
    """Trust is given in the user's environment, since a workspace could write anything into its own settings."""
    return any(is_within(root, Path(name)) for name in os.environ.get(TRUST_VARIABLE, "").split(os.pathsep) if name)


def check_links(root: Path, names: Iterable[str]) -> None:
    """Raises `SourceError` for each symbolic link, at or under these names in `root`, that leads out of it."""
    problems, waiting, seen = Problems(), [root / name for name in names], set[Path]()
    while waiting and not is_trusted(root):
        for link in _links(waiting.pop()):
            if not is_within(link, root):
                hint = f"Put a copy in its place. If you made the link yourself, set {TRUST_VARIABLE}={root.resolve()}"
                problems.error(Place(str(link)), f"this link leads out of the workspace, to {link.readlink()}", hint)
            elif link.is_dir() and (target := link.resolve()) not in seen:
                seen.add(target)
                waiting.append(target)
    problems.raise_errors()


def _links(path: Path) -> Iterator[Path]:
    if path.is_symlink():
        yield path
    elif path.is_dir() and os.access(path, os.R_OK):
        with os.scandir(path) as entries:
            below = [Path(entry) for entry in entries if entry.is_symlink() or entry.is_dir()]
        for entry in below:
            yield from _links(entry)

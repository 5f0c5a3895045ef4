"""What the user has changed from the base, as a patch that applies to Pattarai's own source."""

from collections.abc import Callable, Iterator
from difflib import unified_diff
from pathlib import Path
from typing import NamedTuple

from ...core.errors import Place, Problem, SourceError
from ...core.files import visible_files
from .base import PARTS
from .upgrade import read_files, require_base


class FilePatch(NamedTuple):
    file: str
    patch: str


def own_changes(root: Path, warn: Callable[[Problem], None]) -> Iterator[FilePatch]:
    """Accepted results are left out, since a run gives them again."""
    base = require_base(root)
    present = {path.relative_to(root).as_posix() for part in PARTS for path in visible_files(root / part)}
    for name in sorted(name for name in {*base.files, *present} if not name.endswith(".accepted")):
        try:
            was, mine = base.files.get(name), read_files(root, [name]).get(name)
        except SourceError as error:
            warn(Problem(Place(str(root / name)), f"left out of the patch: {error.problems[0].message}", "", "warning"))
            continue
        part, _, inside = name.partition("/")
        source = f"{part}/{base.language}/{inside}"
        labels = ("/dev/null" if was is None else f"a/{source}", "/dev/null" if mine is None else f"b/{source}")
        if patch := "".join(unified_diff(_lines(was), _lines(mine), *labels)):
            yield FilePatch(name, patch)


def _lines(text: str | None) -> list[str]:
    return [line + "\n" for line in text.removesuffix("\n").split("\n")] if text else []

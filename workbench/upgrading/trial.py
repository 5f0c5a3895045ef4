"""Trying an upgrade on a copy of the workspace, to see what it does to the user's own suite items."""

import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...core.errors import PattaraiError, Problem, SourceError
from ...testsuites import Comparison, Item, compare_runs
from ...testsuites.format.notation import read_items
from ..learned import MODELS
from ..workspace import MARKER, Workspace
from .base import PARTS, Base
from .upgrade import Upgrade


@dataclass(frozen=True)
class Trial:
    """`errors` are those of the merged files. Without a `comparison`, `why_not` says why there is none."""

    errors: list[Problem] = field(default_factory=list)
    comparison: Comparison | None = None
    why_not: str = ""


def try_upgrade(upgrade: Upgrade, report: Callable[[str], None] | None = None) -> Trial:
    """Where there is a conflict, the user's side of it is tried."""
    with tempfile.TemporaryDirectory(prefix="pattarai-") as scratch:
        merged = _merged_copy(upgrade, Path(scratch))
        try:
            parser = merged.parser(report)
            merged.bench().load()
        except SourceError as error:
            errors = [_in_workspace(problem, scratch, upgrade.root) for problem in error.problems]
            return Trial(errors, why_not="the merged files have mistakes")
        workspace = Workspace(upgrade.root)
        try:
            suites = (bench := workspace.bench()).load()
            if not (items := _own_items([item for suite in suites for item in suite.items], upgrade.base)):
                return Trial(why_not="you have written no suite items of your own")
            before = bench.run(workspace.parser(report), suites, items, keep=False)
        except PattaraiError:
            return Trial(why_not="the workspace had mistakes before the upgrade")
        return Trial(comparison=compare_runs(before, bench.run(parser, suites, items, keep=False)))


def _merged_copy(upgrade: Upgrade, folder: Path) -> Workspace:
    shutil.copyfile(upgrade.root / MARKER, folder / MARKER)
    for name in (name for name in (*PARTS, MODELS) if (upgrade.root / name).is_dir()):
        for source in (path for path in (upgrade.root / name).rglob("*") if path.is_file()):
            (target := folder / source.relative_to(upgrade.root)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    for change in upgrade.changes:
        if change.unmarked is None:
            (folder / change.name).unlink(missing_ok=True)
        else:
            (folder / change.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / change.name).write_bytes(change.unmarked.encode())
    return Workspace(folder)


def _in_workspace(problem: Problem, scratch: str, root: Path) -> Problem:
    file = Path(problem.place.file)
    moved = root / file.relative_to(scratch) if file.is_relative_to(scratch) else file
    return replace(problem, place=problem.place._replace(file=str(moved)))


def _own_items(items: list[Item], base: Base) -> list[Item]:
    """The items that the user wrote or changed, in whichever suite they stand."""
    suites = [text for name, text in base.files.items() if name.endswith(".suite")]
    built_in = {(item.marked_text, item.expectations) for text in suites for item in read_items(text.split("\n"), "")}
    return [item for item in items if (item.marked_text, item.expectations) not in built_in]

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ....core.errors import Place, printable
from ....core.overwriting import note_output
from ....testsuites import Kind
from ...reports.text import shift_lines
from ...upgrading.base import SKELETON
from ...upgrading.merging import Action
from ...upgrading.patch import own_changes
from ...upgrading.trial import Trial, try_upgrade
from ...upgrading.upgrade import Upgrade, plan_upgrade, undo_upgrade
from ..loading import find_workspace, note
from ..options import format_option, json_line, output, output_option, warn, workspace_option

_NEWS = (Kind.BROKE, Kind.FIXED)
_ALWAYS_LISTED = (Action.MERGED, Action.LEFT_OUT)


@click.command("upgrade")
@click.option("--dry-run", is_flag=True, help="Show all that an upgrade would do, and change nothing.")
@click.option("--undo", is_flag=True, help="Take back the last upgrade, and keep the edits made since.")
@click.option("--diff", is_flag=True, help="Print your own changes to the built-in grammar, as a patch.")
@click.option("-v", "--verbose", is_flag=True, help="List every file, not only those that you had changed.")
@format_option("text", "json")
@output_option
@workspace_option
def command(
    dry_run: bool,
    undo: bool,
    diff: bool,
    verbose: bool,
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Bring today's built-in grammar into a workspace, and keep your own edits.

    It ends by saying what the upgrade fixed and broke among the suite items that you wrote.
    Exits with 1 if it leaves a conflict or a mistake for you to settle.
    """
    if dry_run + undo + diff > 1:
        raise click.UsageError("Give only one of --dry-run, --undo and --diff.")
    root, as_json = find_workspace(folder).require_writable(), output_format == "json"
    if undo:
        undo_upgrade(root)
        note("the last upgrade is undone")
    elif diff:
        patches = list(own_changes(root, warn))
        with output(output_file) as stream:
            stream.writelines(json_line(found._asdict()) if as_json else found.patch for found in patches)
        if not patches:
            note("you have changed nothing in the grammar that this workspace began from")
    else:
        upgrade = plan_upgrade(root)
        trial = try_upgrade(upgrade, note) if upgrade.changes else Trial()
        if output_file:
            note_output(output_file)  # Refuse to overwrite an input now, while nothing has changed.
        with output(output_file) as stream:
            if not dry_run:
                upgrade.apply()
            if as_json:
                stream.writelines(map(json_line, _records(upgrade, trial)))
            else:
                click.echo("\n".join(_lines(upgrade, trial, dry_run, verbose)), stream)
        click.get_current_context().exit(bool(upgrade.conflicts or trial.errors))


def _records(upgrade: Upgrade, trial: Trial) -> Iterator[dict[str, Any]]:
    yield from ({"record": "file", **change.to_json()} for change in upgrade.changes)
    for error in trial.errors:
        yield {"record": "mistake", "file": error.place.file, "line": error.place.line, "message": error.message}
    yield from (
        {"record": "item", **shift.to_json()} for shift in (trial.comparison.shifts if trial.comparison else ())
    )


def _lines(upgrade: Upgrade, trial: Trial, dry_run: bool, verbose: bool) -> Iterator[str]:
    if not upgrade.changes:
        is_own = upgrade.base.language == SKELETON
        yield (
            "This language is your own, so there is nothing to bring in." if is_own else "The workspace is up to date."
        )
        return
    for change in upgrade.changes:
        if not change.clashes and (verbose or change.action in _ALWAYS_LISTED):
            reason = " (you had deleted it)" if change.action is Action.LEFT_OUT else ""
            yield printable(f"{change.action.replace('-', ' '):8} {upgrade.root / change.name}{reason}")
    for change in upgrade.conflicts:
        for line, about in change.clashes:
            place = Place(str(upgrade.root / change.name), line)
            yield click.style("CONFLICT ", "red", bold=True) + printable(f"{place}: {about}".removesuffix(": "))
    yield from (printable(str(error)) for error in trial.errors)
    counts = Counter(change.action for change in upgrade.changes)
    names = {Action.CONFLICT: "with a conflict", Action.LEFT_OUT: "left out"}
    yield "files: " + ", ".join(f"{counts[kind]:,} {names.get(kind, kind)}" for kind in Action if counts[kind])
    if upgrade.conflicts:
        yield "At each conflict, keep the lines that you want and take out the marks. Your side is tried below."
    if dry_run:
        yield "This was a dry run: nothing has been changed."
    else:
        yield "`pattarai test` runs every suite, and `pattarai upgrade --undo` takes the upgrade back."
    yield from _verdict(trial)


def _verdict(trial: Trial) -> Iterator[str]:
    if (comparison := trial.comparison) is None:
        yield f"Your own suites were not compared, since {trial.why_not}."
        return
    for shift in comparison.shifts:
        if any(kind in shift.kinds for kind in _NEWS):
            # The first sentences of a run fill the parser's tables, so their times say nothing.
            yield from shift_lines(shift._replace(kinds=[kind for kind in shift.kinds if kind is not Kind.SLOWER]))
    broke, fixed = (len(comparison.of_kind(kind)) for kind in _NEWS)
    others = sum(shift.kinds != [Kind.SLOWER] for shift in comparison.shifts) - broke - fixed
    yield f"your own {comparison.shared:,} items: {fixed:,} fixed, {broke:,} broke, {others:,} changed in other ways"

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import click

from ....testsuites import Status
from ...reports.text import NEWS, outcome_lines
from ..loading import find_workspace, note
from ..options import input_lines, workspace_option
from ..suites import (
    jobs_option,
    load_with_parser,
    run_items,
    selection_options,
    status_option,
    timeout_option,
    with_status,
)

_ACCEPTED = {
    Status.CHANGED: "changed",
    Status.FIXED: "fixed and no longer marked as known",
    Status.FAILED: "failed and now known to fail",
}


@click.command("accept")
@selection_options
@status_option
@click.option("--reason", default="", help="Why the items that fail are known failures.")
@click.option("--reject", is_flag=True, help="Instead, make each changed item assert the result that it had before.")
@click.option("--undo", is_flag=True, help="Take back the last change that Pattarai made to a suite.")
@click.option("-n", "--dry-run", is_flag=True, help="List the items and change nothing.")
@timeout_option
@jobs_option
@workspace_option
def command(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    statuses: Sequence[Status],
    reason: str,
    reject: bool,
    undo: bool,
    dry_run: bool,
    seconds: float,
    jobs: int | None,
    folder: Path | None,
) -> None:
    """Record the present results, so that `test` reports any later change.

    An item that fails is marked as a known failure, and one that is fixed loses the mark. Assertions stay as they are.
    """
    workspace = find_workspace(folder)
    if undo:
        if tags or ids or statuses or reject or dry_run:
            raise click.UsageError("--undo takes back the whole of the last change, and takes no other option.")
        click.echo(f"undone: {workspace.bench().undo(names)}")
        return
    if not names:
        workspace.require_writable()
    selection, parser = load_with_parser(workspace, names, tags, ids)
    whole, statuses = run_items(selection, parser, seconds, jobs, reuse=True), statuses or [Status.CHANGED] * reject
    run = with_status(whole, statuses)
    if not run.outcomes:
        wanted = " or ".join(statuses)
        note(f"no item has the status {wanted} ({whole.summary.describe()}), so the suites stay as they are")
        return
    if reject and not dry_run:
        selection.bench.reject(run.outcomes)
    elif not dry_run:
        selection.bench.accept(run.outcomes, next(input_lines([reason], None)))
    for line in outcome_lines(run.outcomes, NEWS):
        click.echo(line)
    counts = Counter(outcome.status for outcome in run.outcomes)
    kinds = [f"{counts[status]:,} {name}" for status, name in _ACCEPTED.items() if counts[status] and not reject]
    verb = "reject" if reject else "accept"
    total = f"{len(run.outcomes):,} item{'s' * (len(run.outcomes) != 1)}"
    click.echo(f"{f'would {verb}' if dry_run else f'{verb}ed'} {total}{': ' * bool(kinds)}{', '.join(kinds)}")
    if not dry_run:
        note("`pattarai accept --undo` takes back the last change")

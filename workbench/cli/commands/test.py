import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError, printable
from ....core.overwriting import note_output
from ....testsuites import Outcome, Run, Status, compare_runs, summarise
from ....testsuites.history.comparing import against
from ...reports.figures import phenomenon_rows
from ...reports.text import NEWS, closing_line, outcome_lines
from ...workspace import PARTS, Workspace
from ..columns import aligned
from ..loading import find_workspace, note
from ..options import (
    ScriptChoice,
    encoding_of,
    format_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)
from ..suites import (
    Selection,
    jobs_option,
    load_with_parser,
    run_items,
    selection_options,
    status_option,
    timeout_option,
    with_status,
)


@dataclass
class _Request:
    names: Sequence[str]
    tags: Sequence[str]
    ids: Sequence[str]
    statuses: Sequence[Status]
    last_failed: bool
    revision: str | None
    strict: bool
    fresh: bool
    verbose: bool
    quiet: bool
    name: str
    seconds: float
    jobs: int | None
    output_format: str
    output_file: Path | None
    script_name: str | None


@click.command("test")
@selection_options
@status_option
@click.option("--last-failed", is_flag=True, help="Only items that failed or changed when they were last run.")
@click.option("--against", "revision", metavar="REV", help="Measure changes from the grammar at this git revision.")
@click.option("--watch", is_flag=True, help="Run again whenever a rule, a word list or a suite is saved.")
@click.option("--fresh", is_flag=True, help="Run every item, even those that no edit can have touched.")
@click.option("--strict", is_flag=True, help="Exit with 1 also for a fixed item that is still marked as known.")
@click.option("-v", "--verbose", is_flag=True, help="List every item, not only the failed, changed and fixed.")
@click.option("-q", "--quiet", is_flag=True, help="Leave out the table by phenomenon.")
@click.option("--name", default="", help="A name for the run, by which `diff` can find it.")
@timeout_option
@jobs_option
@format_option("text", "json", "junit", "html")
@output_option
@script_option
@encoding_of("names")
@workspace_option
def command(watch: bool, folder: Path | None, **options: Any) -> None:
    """Run regression suites, and say what failed, what changed and what was fixed.

    A SUITE is a name under testsuites/, a folder or any file, even one with just a sentence a line. The default is all.
    Exits with 1 on a failure or a change that nobody accepted, and with 2 on an empty or broken suite.
    """
    workspace, request, context = find_workspace(folder), _Request(**options), click.get_current_context()
    if watch:
        _watch(workspace, request)
    run = _test(workspace, request)
    context.exit(not run.ok or (request.strict and run.summary.statuses[Status.FIXED] > 0))


def _test(workspace: Workspace, request: _Request, is_watching: bool = False) -> Run:
    """Run the items once and report on them."""
    selection, parser = load_with_parser(workspace, request.names, request.tags, request.ids)
    script, bench = ScriptChoice(request.script_name, parser.morphology), selection.bench
    if request.output_file:
        note_output(request.output_file)  # Refuse to overwrite an input now, and not after a long run.
    if request.last_failed:
        selection = _last_failed(selection)
    earlier, told = None, set[str]()

    def tell_early(sentences: list[Outcome]) -> None:
        told.update(outcome.item.key for outcome in sentences)
        for line in outcome_lines(sentences, list(Status) if request.verbose else NEWS):
            click.echo(script.show(line), sys.stdout)
        note(f"sentences: {summarise(sentences).describe()}; the word items are running")

    is_plain = request.output_format == "text" and not (request.output_file or request.revision or request.statuses)
    early = tell_early if is_watching and request.quiet and is_plain else None
    if request.revision is not None:
        from ...revisions import parser_at

        earlier = run_items(selection, parser_at(workspace, request.revision, note), request.seconds, request.jobs)
    run = run_items(
        selection,
        parser,
        request.seconds,
        request.jobs,
        name=request.name,
        reuse=not request.fresh,
        after_sentences=early,
    )
    try:
        run = bench.history.add(run)
    except PattaraiError as error:
        note(f"this run is not kept in the history: {error}")
    run = with_status(against(earlier, run) if earlier else run, request.statuses)
    closing = [closing_line(run) if run.outcomes else f"no item has the status {' or '.join(request.statuses)}"]
    if earlier:
        closing.insert(0, f"since {request.revision}: {compare_runs(earlier, run).describe()}")
    if request.output_format == "html":
        from ...drawing import Style
        from ...reports.html import html_report

        with output(request.output_file) as stream:
            stream.write(html_report(run, bench.history.runs(), Style(script.scheme)))
    else:
        with output(request.output_file) as stream:
            for piece in _pieces(run, request, closing, script, told):
                click.echo(script.show(piece), stream, nl=False)
    if request.output_file or request.output_format != "text":
        for line in closing:
            note(line)
    if not earlier and not request.quiet and any(outcome.status in NEWS[1:] for outcome in run.outcomes):
        where = (
            ["-w", str(workspace.root)]
            if workspace.root and not Path.cwd().is_relative_to(workspace.root.resolve())
            else []
        )
        chosen = [
            word
            for flag, values in (("--tag", request.tags), ("--id", request.ids))
            for value in values
            for word in (flag, value)
        ]
        words = ["pattarai", "accept", *request.names, *chosen, "--status", "changed,fixed", *where]
        note(f"if these results are right, record them: {shlex.join(words)}")
    return run


def _last_failed(selection: Selection) -> Selection:
    latest = selection.bench.history.latest(selection.items)
    items = [item for item in selection.items if item.key in latest and latest[item.key].status.is_alarm]
    if not items:
        note("nothing failed or changed last time, so all items are run")
    return selection._replace(items=items or selection.items)


def _pieces(run: Run, request: _Request, closing: list[str], script: ScriptChoice, told: set[str]) -> Iterator[str]:
    if request.output_format == "json":
        yield from (json_line(outcome.to_json()) for outcome in run.outcomes)
    elif request.output_format == "junit":
        from ...reports.junit import junit_report

        yield junit_report(run)
    else:
        if run.outcomes and not request.quiet:
            rows = script.show_rows(
                [printable(cell, one_line=True) for cell in row]
                for row in phenomenon_rows(run, brief=not request.verbose)
            )
            yield aligned(rows, right=range(1, len(rows[0]))) + "\n"
        untold = (outcome for outcome in run.outcomes if outcome.item.key not in told)
        lines = list(outcome_lines(untold, list(Status) if request.verbose or request.statuses else NEWS))
        yield from (line + "\n" for line in [*lines, *[""] * bool(lines), *closing])


def _watch(workspace: Workspace, request: _Request) -> None:
    """Run the items again after each save, until Ctrl-C."""
    from watchfiles import watch

    folders = [workspace.folder(part).resolve() for part in PARTS if workspace.folder(part).is_dir()]
    named = [Path(name).resolve() for name in request.names if Path(name).exists()]
    # An editor saves by putting a new file in the old one's place, so it is the folder that must be watched.
    watched = {*folders, *(path if path.is_dir() else path.parent for path in named)}
    is_source = _source_test([*folders, *named], request.output_file)
    previous, is_first = None, True
    # The first run waits for the watcher to start, so that no save is missed.
    for saved in watch(
        *watched, watch_filter=lambda _, path: is_source(Path(path)), rust_timeout=200, yield_on_timeout=True
    ):
        if saved or is_first:
            is_first = False
            try:
                run = _test(workspace, request, is_watching=True)
            except PattaraiError as error:
                click.echo(error, err=True)
            else:
                if previous:
                    note(f"since the last run: {compare_runs(previous, run).describe()}")
                previous, request.quiet = run, True
            note("watching for changes; Ctrl-C stops\n")


def _source_test(roots: Sequence[Path], report: Path | None) -> Callable[[Path], bool]:
    def is_source(path: Path) -> bool:
        is_scratch = path.name[0] in ".~#" or path.name.endswith(("~", ".swp", ".tmp")) or path.is_dir()
        return not is_scratch and any(map(path.is_relative_to, roots)) and not (report and path == report.resolve())

    return is_source

"""What the commands on suites share: choosing items, loading them with the grammar, and running them."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

import click

from ...core.errors import Place, Problems
from ...parser import Parser
from ...parser.parser import SECONDS_PER_SENTENCE
from ...testsuites import Bench, Item, Outcome, Run, Status, Suite, select
from ..workspace import Workspace
from .loading import note
from .options import warn

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _comma_list(_context: click.Context, _option: click.Parameter, values: Sequence[str]) -> list[str]:
    return [part.strip() for value in values for part in value.split(",") if part.strip()]


def _statuses(context: click.Context, option: click.Parameter, values: Sequence[str]) -> list[Status]:
    choice = click.Choice([status.value for status in Status])
    names = (name.lower().removesuffix("-failure") for name in _comma_list(context, option, values))
    return [Status(choice.convert(name, option, context)) for name in names]


def selection_options(command: _Command) -> _Command:
    """The argument `names`, and the options `tags` and `ids`."""
    options = [
        click.argument("names", metavar="[SUITE]...", nargs=-1),
        click.option("-t", "--tag", "tags", multiple=True, callback=_comma_list, help="Only items with this tag."),
        click.option("--id", "ids", multiple=True, help="Only this item: ID or SUITE:ID. Tags and ids may have a *."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


status_option = click.option(
    "--status",
    "statuses",
    multiple=True,
    callback=_statuses,
    help=f"Only items that now have this status: {', '.join(Status)}.",
)
timeout_option = click.option(
    "--timeout",
    "seconds",
    type=click.FloatRange(0, 86_400, min_open=True),
    default=SECONDS_PER_SENTENCE,
    metavar="SECONDS",
    help=f"The time limit for one item. Default: {SECONDS_PER_SENTENCE:g}.",
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(1, 256), metavar="N", help="Use N processes. Default: up to one a core."
)


class Selection(NamedTuple):
    bench: Bench
    suites: list[Suite]
    items: list[Item]


def load_items(workspace: Workspace, names: Sequence[str], tags: Sequence[str], ids: Sequence[str]) -> Selection:
    """The chosen items. An empty suite is an error, so that a test can never pass by running nothing."""
    bench, problems = workspace.bench(), Problems()
    suites = bench.load(names)
    for warning in [*([] if names else bench.unread_files()), *(w for suite in suites for w in suite.warnings)]:
        warn(warning)
    if not suites:
        problems.error(Place(str(bench.folder)), "there is no suite here", "Make a .txt file with one sentence a line.")
    for suite in suites:
        if not suite.items:
            problems.error(Place(str(suite.path)), "the suite has no items", "Add a sentence, or delete the file.")
    problems.raise_errors()
    return Selection(bench, suites, select(suites, tags, ids))


def load_with_parser(
    workspace: Workspace, names: Sequence[str], tags: Sequence[str], ids: Sequence[str]
) -> tuple[Selection, Parser]:
    """Load the items and the grammar.

    Reports the mistakes in both at once. The last good build will not do, as it is not what is being tested.
    """
    problems = Problems()
    with problems.collecting():
        selection = load_items(workspace, names, tags, ids)
    with problems.collecting():
        parser = workspace.parser(note)
    problems.raise_errors()
    return selection, parser


def run_items(selection: Selection, parser: Parser, seconds: float, jobs: int | None, **options: Any) -> Run:
    """Run the items with a progress bar, and keep the run out of the history. `options` are those of `Bench.run`."""
    bench, suites, items = selection
    with _progress_bar(len(items)) as progress:
        return bench.run(parser, suites, items, progress=progress, seconds=seconds, jobs=jobs, keep=False, **options)


def with_status(run: Run, statuses: Sequence[Status]) -> Run:
    return run.with_outcomes([o for o in run.outcomes if o.status in statuses]) if statuses else run


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[Outcome], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), TextColumn("{task.description}", "red"))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task, alarms = bar.add_task("", total=total), 0

        def advance(outcome: Outcome) -> None:
            nonlocal alarms
            alarms += outcome.status.is_alarm
            bar.update(task, advance=1, description=f"{alarms:,} failed or changed" if alarms else "")

        yield advance

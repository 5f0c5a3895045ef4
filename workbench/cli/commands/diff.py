from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from ....testsuites import Kind, compare_runs
from ...reports.text import comparison_lines
from ..loading import find_workspace, load_morphology
from ..options import ScriptChoice, format_option, json_line, output, output_option, script_option, workspace_option


@click.command("diff")
@click.argument("first", metavar="[RUN]", default="previous")
@click.argument("second", metavar="[RUN]", default="last")
@click.option("--only", multiple=True, type=click.Choice([kind.value for kind in Kind]), help="Only this kind.")
@click.option("--exit-code", is_flag=True, help="Exit with 1 if the runs differ in more than time.")
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def command(
    first: str,
    second: str,
    only: Sequence[str],
    exit_code: bool,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Compare two runs: parses gained and lost, best trees, ambiguity and time.

    A RUN is a number from `pattarai history`, a name, a grammar's hash, last, previous or last~N.
    The default is the last two.
    """
    history = find_workspace(folder).bench().history
    comparison = compare_runs(history.load(first), history.load(second))
    if only:
        comparison = replace(comparison, shifts=[s for s in comparison.shifts if set(only).intersection(s.kinds)])
    with output(output_file, ScriptChoice(script_name, load_morphology(folder)) if script_name else None) as stream:
        if output_format == "json":
            stream.writelines(json_line(shift.to_json()) for shift in comparison.shifts)
        else:
            click.echo("\n".join(comparison_lines(comparison)), stream)
    click.get_current_context().exit(exit_code and any(shift.kinds != [Kind.SLOWER] for shift in comparison.shifts))

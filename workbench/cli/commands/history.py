from pathlib import Path

import click

from ....core.errors import printable
from ...reports.figures import history_rows
from ..columns import aligned
from ..loading import find_workspace, note
from ..options import format_option, json_line, output, output_option, workspace_option


@click.command("history")
@click.option("-n", "most", type=click.IntRange(1), default=20, metavar="N", show_default=True, help="The last N runs.")
@format_option("text", "json")
@output_option
@workspace_option
def command(most: int, output_format: str, output_file: Path | None, folder: Path | None) -> None:
    """List the runs of the suites, with their coverage and ambiguity."""
    runs = find_workspace(folder).bench().history.runs()[-most:]
    if not runs:
        note("there are no runs yet; each `pattarai test` makes one")
    with output(output_file) as stream:
        if output_format == "json":
            stream.writelines(json_line(info.to_json()) for info in runs)
        elif runs:
            rows = [[printable(cell, one_line=True) for cell in row] for row in history_rows(runs)]
            stream.write(aligned(rows, right=[0, *range(rows[0].index("items"), len(rows[0]))]))

import sys
from pathlib import Path

import click

from ....core.errors import PattaraiError
from ...workspace import DEFAULT_LANGUAGE
from ..loading import find_workspace
from ..options import script_option, workspace_option


@click.command("tui")
@click.option(
    "--theme", type=click.Choice(["dark", "light"]), default="dark", envvar="PATTARAI_THEME", show_default=True
)
@script_option
@workspace_option
def command(theme: str, script_name: str | None, folder: Path | None) -> None:
    """Open the workbench, as `pattarai` alone does."""
    workspace = find_workspace(folder)
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout)):
        raise PattaraiError("pattarai: the workbench needs a terminal. `pattarai --help` lists the other commands.")
    from ...tui.app import Workbench
    from ...tui.sign_width import give_signs_a_cell, terminal_gives_signs_a_cell

    if terminal_gives_signs_a_cell():
        give_signs_a_cell()
    app = Workbench(
        workspace, None if script_name in ("native", DEFAULT_LANGUAGE) else script_name, light=theme == "light"
    )
    app.run()
    click.get_current_context().exit(app.return_code or 0)

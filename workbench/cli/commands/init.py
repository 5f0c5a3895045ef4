from pathlib import Path

import click

from ...workspace import Workspace
from ..loading import note


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path, readable=False))
def command(folder: Path) -> None:
    """Make a workspace: an editable copy of the built-in grammar."""
    Workspace.create(folder)
    note(f"made a workspace in {folder}. Run commands inside it, or with -w {folder}.")

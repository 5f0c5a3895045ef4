from pathlib import Path

import click

from ..loading import find_workspace, note
from ..options import workspace_option


@click.command("build")
@workspace_option
def command(folder: Path | None) -> None:
    """Compile and check the workspace."""
    morphology = find_workspace(folder).morphology(note)
    for warning in morphology.warnings:
        click.echo(warning, err=True)

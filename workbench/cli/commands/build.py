from pathlib import Path

import click

from ....morphology.tools.tool_checks import check_tools
from ....parser.output.conventions import read_conventions
from ..loading import find_workspace, note
from ..options import workspace_option


@click.command("build")
@workspace_option
def command(folder: Path | None) -> None:
    """Compile and check the workspace."""
    workspace = find_workspace(folder)
    parser = workspace.parser(note)
    warnings = [*parser.warnings, *workspace.unread_files()]
    for warning in warnings:
        click.echo(warning, err=True)
    check_tools(parser.morphology)
    read_conventions(parser.morphology)
    model = parser.morphology.model
    lemmas = sum(size for layer in model.layers for size in layer.sizes.values())
    rules = f"{len(model.rules)} meta-morph rules, {len(parser.grammar.rules)} syntax rules"
    click.echo(f"{lemmas:,} lemmas, {rules}; warnings: {len(warnings)}")

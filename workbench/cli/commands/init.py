from pathlib import Path

import click

from ...upgrading.base import SKELETON
from ...workspace import DEFAULT_LANGUAGE, Workspace
from ..loading import note

_FOLDER = click.Path(path_type=Path, readable=False)


@click.command("init")
@click.argument("folder", metavar="DIR", type=_FOLDER, required=False)
@click.option("--language", metavar="NAME", help="The built-in grammar to copy: tamil (the default) or malayalam.")
@click.option("--empty", is_flag=True, help="Start a new language from a commented skeleton with no words.")
@click.option("-w", "--workspace", "named", type=_FOLDER, metavar="DIR", help="Another way to give DIR.")
def command(folder: Path | None, language: str | None, empty: bool, named: Path | None) -> None:
    """Make a workspace: an editable copy of a built-in grammar, or a skeleton for a new one."""
    if (folder and named and folder != named) or not (folder := folder or named):
        raise click.UsageError("Name one folder for the new workspace: pattarai init my-grammar")
    if empty and language is not None:
        raise click.UsageError("Give either --language or --empty, not both.")
    name = SKELETON if empty else DEFAULT_LANGUAGE if language is None else language.lower()
    Workspace.create(folder, name)
    note(f"made a workspace in {folder}. Run commands inside it, or with -w {folder}.")
    if name == SKELETON:
        note(f"begin with the letters in {folder / 'morphology' / 'script.toml'}; each file says what belongs in it.")

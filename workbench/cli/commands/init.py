from pathlib import Path

import click

from ...workspace import DEFAULT_LANGUAGE, Workspace
from ..loading import note

SKELETON = "empty"


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path, readable=False))
@click.option("--language", metavar="NAME", help="The built-in grammar to copy: tamil (the default) or malayalam.")
@click.option("--empty", is_flag=True, help="Start a new language from a commented skeleton with no words.")
def command(folder: Path, language: str | None, empty: bool) -> None:
    """Make a workspace: an editable copy of a built-in grammar, or a skeleton for a new one."""
    if empty and language is not None:
        raise click.UsageError("Give either --language or --empty, not both.")
    name = SKELETON if empty else DEFAULT_LANGUAGE if language is None else language.lower()
    Workspace.create(folder, name)
    note(f"made a workspace in {folder}. Run commands inside it, or with -w {folder}.")
    if name == SKELETON:
        note(f"begin with the letters in {folder / 'morphology' / 'script.toml'}; each file says what belongs in it.")

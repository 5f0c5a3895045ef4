"""Loading the workspace for a command, with progress on standard error."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from ...core.errors import PattaraiError, SourceError, printable
from ...morphology import Morphology
from ..workspace import Workspace

if TYPE_CHECKING:
    from ...parser import Parser

_Loaded = TypeVar("_Loaded")
_LOADED = "pattarai.loaded"  # a key in the context's `meta`


def note(message: str) -> None:
    click.echo(printable(f"pattarai: {message}"), err=True)


def find_workspace(folder: Path | None) -> Workspace:
    return Workspace.open(folder) if folder else Workspace.nearest()


def load_morphology(folder: Path | None) -> Morphology:
    workspace = find_workspace(folder)

    def last_good() -> Morphology | None:
        found = Morphology.last_good(workspace.folder("morphology"))
        return found and workspace.learned().guide_guesser(found, note)

    return _remembered(_or_last_good(workspace.morphology, last_good))


def load_parser(folder: Path | None) -> "Parser":
    from ...parser import Parser

    workspace = find_workspace(folder)

    def last_good() -> Parser | None:
        found = Parser.last_good(workspace.folder("morphology"), workspace.folder("grammar"))
        return found and workspace.learned().guide_parser(found, note)

    return _remembered(_or_last_good(workspace.parser, last_good))


def _remembered(loaded: _Loaded) -> _Loaded:
    if context := click.get_current_context(silent=True):
        context.meta[_LOADED] = loaded
    return loaded


def loaded_language() -> "Morphology | Parser | None":
    """What the command has loaded, for the code that reads its input."""
    context = click.get_current_context(silent=True)
    return context.meta.get(_LOADED) if context else None


def loaded_morphology() -> Morphology | None:
    loaded = loaded_language()
    return loaded if loaded is None or isinstance(loaded, Morphology) else loaded.morphology


def _or_last_good(load: Callable[[Callable[[str], None]], _Loaded], last_good: Callable[[], _Loaded | None]) -> _Loaded:
    """With mistakes in the files, the command goes on with the last good build, and then exits with 2."""
    try:
        return load(note)
    except SourceError as error:
        loaded = last_good()
        if loaded is None:
            raise
        click.echo(error, err=True)

        def fail() -> None:
            raise PattaraiError("pattarai: these results come from the last good build; mend the mistakes above.")

        click.get_current_context().call_on_close(fail)
        return loaded

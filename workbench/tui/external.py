"""Handing a file to the user's own editor."""

import os
import shlex
import subprocess
from pathlib import Path

from textual.app import App, SuspendNotSupported

from ...core.errors import PattaraiError, Place

_TAKE_PLUS_LINE = frozenset(
    ["vi", "vim", "nvim", "gvim", "nano", "pico", "emacs", "emacsclient", "micro", "kak", "joe"]
)
_TAKE_COLON_LINE = {"code": ["--goto"], "codium": ["--goto"], "subl": [], "hx": [], "zed": []}


def editor_command(place: Place) -> list[str]:
    try:
        command = shlex.split(os.environ.get("VISUAL") or os.environ.get("EDITOR") or "", posix=os.name == "posix")
    except ValueError as error:
        raise PattaraiError(f"$EDITOR cannot be read: {str(error).lower()}.") from None
    if not command:
        raise PattaraiError("No editor is set. Start Pattarai with one, such as: EDITOR=nano pattarai")
    program, line = Path(command[0]).stem, max(place.line, 1)
    if program in _TAKE_COLON_LINE:
        return [*command, *_TAKE_COLON_LINE[program], f"{place.file}:{line}"]
    return [*command, *([f"+{line}"] if program in _TAKE_PLUS_LINE else []), place.file]


def edit_outside(app: App[object], place: Place) -> None:
    """Open the place in the user's own editor, which has the terminal until it ends."""
    command, failure = editor_command(place), None
    try:
        with app.suspend():
            try:
                subprocess.run(command, check=False)
            # The error is raised after this block, since raising it inside would leave the app suspended.
            except OSError as error:
                failure = error
    except SuspendNotSupported:
        raise PattaraiError("This terminal cannot be handed to another program.") from None
    if failure:
        raise PattaraiError(f"The editor '{command[0]}' cannot be started: {failure.strerror}. Check $EDITOR.")

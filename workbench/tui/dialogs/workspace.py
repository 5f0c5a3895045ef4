"""The offer to make a workspace, which comes with the first change to the built-in grammar."""

from os.path import expanduser
from pathlib import Path

from ....core.errors import PattaraiError
from ...workspace import Workspace
from .dialog import Prompt

_TEXT = """The built-in grammar is read-only. A workspace is your own copy of it, with its lexicon and suites. \
Make one in this folder, and carry on there?"""


def workspace_prompt() -> Prompt[Workspace]:
    names = (f"my-grammar{f'-{number}' * (number > 1)}" for number in range(1, 1_000_000))
    return Prompt("Make a workspace", _TEXT, next(name for name in names if not Path(name).exists()), "Make it", _make)


def _make(folder: str) -> Workspace:
    if not folder:
        raise PattaraiError("Name a new or empty folder.")
    return Workspace.create(Path(expanduser(folder)).resolve())  # noqa: PTH111 (Path's own raises for an unknown user)

"""Building a workspace for the UI.

A morphology is compiled in a child process, which can be stopped at once and does not slow the screen.
"""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path
from threading import Event, Thread

from ....core.errors import PattaraiError, Place, Problem, SourceError
from ....core.files import source_files
from ....morphology import Morphology
from ....morphology.compiler.fingerprint import source_key
from ....parser import Parser
from ...learned import MODELS
from ...workspace import MARKER, Workspace
from .watching import stamps


class CancelledError(Exception):
    pass


def build(workspace: Workspace, present: Parser | None, report: Callable[[str], None], cancel: Event) -> Parser:
    """The parser as the files are now. `present` is the one in use."""
    folder = workspace.folder("morphology")
    built = present.morphology if present else Morphology.last_good(folder)
    if not (built and built.model.key == source_key(folder)):
        _compile_apart(workspace, report, cancel)
    return workspace.parser(report)


def keys_of(parser: Parser, workspace: Workspace) -> tuple[str, ...]:
    """All that a result rests on: the morphology, the syntax, and the settings with the models that they use."""
    return parser.morphology.model.key, parser.syntax_key, repr(stamps(settings_files(workspace)).values())


def settings_files(workspace: Workspace) -> list[Path]:
    return [workspace.root / MARKER, *source_files(workspace.root / MODELS, "*")] if workspace.root else []


def _compile_apart(workspace: Workspace, report: Callable[[str], None], cancel: Event) -> None:
    problems: list[Problem] = []
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(workspace.root or "")],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=True,
    ) as child:
        Thread(target=_stop_when_cancelled, args=(child, cancel), daemon=True).start()
        for said in map(json.loads, child.stdout or ()):
            if isinstance(said, str):
                report(said)
            else:
                problems.append(Problem(Place(*said[0]), *said[1:]))
    if cancel.is_set():
        raise CancelledError
    if problems:
        raise SourceError(problems)


def _stop_when_cancelled(child: "subprocess.Popen[bytes]", cancel: Event) -> None:
    while child.poll() is None:
        if cancel.wait(0.05):
            with suppress(OSError):
                if sys.platform == "win32":
                    child.kill()
                else:
                    os.killpg(child.pid, signal.SIGINT)  # foma's processes too; each clears its scratch files
            return


def _main(root: str) -> None:
    def say(what: object) -> None:
        print(json.dumps(what), flush=True)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        Workspace(Path(root) if root else None).parser(say)
    except SourceError as error:
        for problem in error.problems:
            say(astuple(problem))
    except PattaraiError:
        pass  # The parent process loads the workspace next, meets the same error, and shows it.


if __name__ == "__main__":
    _main(sys.argv[1])

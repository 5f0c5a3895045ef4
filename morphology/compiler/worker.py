"""The child process that `jobs.run` starts: reads a job on standard input and compiles it with libfoma."""

import json
import os
import re
import signal
import sys
import time
from pathlib import Path
from threading import Thread

from ..foma import library

_SORT_DIRECTIONS = {"upper": 1, "lower": 2}
_NAME = re.compile(r'"[^"]*"|%.|\.[oOPpx]\.|\.[ulir]\b|(\w+)')


class _Compiler:
    def __init__(self) -> None:
        self.foma = library()
        self._networks = self.foma.defined_networks_init()
        self._functions = self.foma.defined_functions_init()
        self.defined: dict[str, int] = {}

    def _regex(self, text: str) -> int:
        network: int = self.foma.fsm_parse_regex(text.encode(), self._networks, self._functions)
        return network

    def step(self, kind: str, name: str, text: str, place: object) -> str:
        # foma takes an undefined name for a symbol, so what rests on a failed step must not be tried.
        used = [word for word in _NAME.findall(text) if word[:1].isalpha()] if kind in ("regex", "erasure") else []
        ready = all(word in self.defined for word in used)
        self.defined.pop(name, None)
        if not ready or kind == "skip":
            return "skipped"
        if kind == "erasure":
            return "done" if self.foma.fsm_isempty(self._regex(text)) else "erases"
        if kind == "regex":
            network = self._regex(text)
        elif kind == "lexc":
            network = self.foma.fsm_lexc_parse_string(text.encode(), 0)
        else:
            network = self.foma.fsm_read_binary_file(os.fsencode(text))
        if not network:
            return "syntax"
        # A user's statement must match something; a network of our own, such as that of joins, may be empty.
        if place and kind == "regex" and self.foma.fsm_isempty(self.foma.fsm_copy(network)) and "~[?*]" not in text:
            return "empty"
        self.foma.add_defined(self._networks, network, name.encode())
        self.defined[name] = network
        return "done"


def _end_with(parent: int) -> None:
    """A parent that is killed outright cannot stop us, and foma may go on for minutes."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def main() -> None:
    job = json.loads(sys.stdin.buffer.read())
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for foma to return
    if os.name == "posix":
        Thread(target=_end_with, args=[job["parent"]], daemon=True).start()
    compiler = _Compiler()
    outcomes = []
    folder = Path(job["folder"])
    with (folder / "log").open("w", buffering=1) as log:
        for number, step in enumerate(job["steps"]):
            print(number, "started", file=log)
            outcomes.append(compiler.step(*step))
            print(number, outcomes[-1], file=log)
            if outcomes[-1] == "syntax":
                break
    if set(outcomes) <= {"done"}:
        for name in job["results"]:
            compiler.foma.fsm_sort_arcs(compiler.defined[name], _SORT_DIRECTIONS[job["sort"]])
            compiler.foma.fsm_write_binary_file(compiler.defined[name], os.fsencode(folder / f"{name}.fst"))
        (folder / "finished").touch()


if __name__ == "__main__":
    main()

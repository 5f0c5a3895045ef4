"""The child process that `jobs.run` starts: reads a job on standard input and compiles it with libfoma."""

import gzip
import hashlib
import json
import os
import re
import signal
import sys
import time
from pathlib import Path
from threading import Thread

from ...transducers.file_names import readable_by_foma
from ...transducers.libfoma import library

_SORT_DIRECTIONS = {"upper": 1, "lower": 2}
_NAME = re.compile(r'"[^"]*"|%.|\.[oOPpx]\.|\.[ulir]\b|(\w+)')
_LONGEST_NAME = 30  # foma refuses to define one of over 40 characters, and then reads it as a symbol


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"Long{hashlib.sha256(name.encode()).hexdigest()[:24]}"


class _Compiler:
    def __init__(self) -> None:
        self.foma = library()
        self._networks = self.foma.defined_networks_init()
        self._functions = self.foma.defined_functions_init()
        self.defined: dict[str, int] = {}

    def _regex(self, text: str) -> int:
        text = _NAME.sub(lambda match: _short(match[1]) if match[1] in self.defined else match[0], text)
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
            if not (network := self._regex(text)):
                return "syntax"
            return "done" if self.foma.fsm_isempty(network) else "erases"
        if kind == "regex":
            network = self._regex(text)
        elif kind == "lexc":
            network = self.foma.fsm_lexc_parse_string(text.encode(), 0)
        else:
            with readable_by_foma(Path(text)) as path:
                network = self.foma.fsm_read_binary_file(path)
        if not network:
            return "syntax"
        # A user's statement must match something; a network of our own, such as that of joins, may be empty.
        if place and kind == "regex" and self.foma.fsm_isempty(self.foma.fsm_copy(network)) and "~[?*]" not in text:
            return "empty"
        if self.foma.add_defined(self._networks, network, _short(name).encode()) < 0:
            return "syntax"
        self.defined[name] = network
        return "done"


def _end_with(parent: int) -> None:
    """A parent that is killed outright cannot stop us, and foma may go on for minutes."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _check_written(path: Path) -> None:
    """foma does not report a write that failed, as on a full disk."""
    try:
        is_whole = gzip.decompress(path.read_bytes()).endswith(b"##end##\n")
    except (OSError, EOFError):
        is_whole = False
    if not is_whole:
        sys.exit(f"it could not write {path.absolute()}; the disk may be full")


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
        os.chdir(folder)  # so that foma is given only ASCII names
        for name in job["results"]:
            compiler.foma.fsm_sort_arcs(compiler.defined[name], _SORT_DIRECTIONS[job["sort"]])
            compiler.foma.fsm_write_binary_file(compiler.defined[name], f"{name}.fst".encode())
            _check_written(Path(f"{name}.fst"))
        Path("finished").touch()


if __name__ == "__main__":
    main()

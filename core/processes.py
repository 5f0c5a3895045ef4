"""Worker processes.

They are plain child processes. Those of multiprocessing either fork, which is unsafe in a program with threads, or
import the caller's script again; and its pools cannot lose one worker and go on.
"""

import atexit
import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from subprocess import Popen

STACK_DEPTH = 12_000  # The passes over a forest go a few calls deeper for each word of the longest sentence.


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_seldom() -> None:
    """Only for a process of our own. The analyser's and parser's tables only grow, so searching them is a waste."""
    gc.set_threshold(1_000_000, 20, 50)
    atexit.register(gc.freeze)  # Without this, Python takes the tables apart piece by piece as it exits.


def allow_deep_trees() -> None:
    """For a process of our own: the tree of a very long sentence is printed, drawn and encoded by recursion."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), STACK_DEPTH))


def start_child(module: str) -> "Popen[bytes]":
    """A process that calls the module's `serve(requests, replies)` on its pipes, and ends when they close."""
    import subprocess

    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as child; child.run_child({module!r})"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=True,  # Ctrl-C is for the parent, which then stops its children
    )


def run_child(module: str) -> None:
    collect_garbage_seldom()
    allow_deep_trees()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # foma may print, and that must not get in among the replies.
    with suppress(EOFError):
        import_module(module).serve(sys.stdin.buffer, replies)

"""Keeping a command from writing its results over a file that it reads, by whatever path or link."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from .errors import Place, mistake

_Identity = tuple[int, int]  # a device and an inode


class _Touched(NamedTuple):
    inputs: set[_Identity]
    outputs: dict[_Identity, Path]


_TOUCHED: ContextVar[_Touched | None] = ContextVar("files that the command has touched", default=None)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within the block it is an error for one file to be noted as both an input and an output."""
    token = _TOUCHED.set(_Touched(set(), {}))
    try:
        yield
    finally:
        _TOUCHED.reset(token)


def note_input(file: Path | int) -> None:
    """`file` is a path, or the descriptor of an open file."""
    if (touched := _TOUCHED.get()) and (identity := _identity(file)):
        touched.inputs.add(identity)
        _check(touched, identity)


def note_output(path: Path) -> None:
    if (touched := _TOUCHED.get()) and (identity := _identity(path)):
        touched.outputs[identity] = path
        _check(touched, identity)


def _identity(file: Path | int) -> _Identity | None:
    with suppress(OSError, ValueError):
        status = os.stat(file)  # noqa: PTH116 - it may be a descriptor
        return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
    return None


def _check(touched: _Touched, identity: _Identity) -> None:
    if identity in touched.inputs and identity in touched.outputs:
        message = "the command reads this file, so its results would destroy it"
        raise mistake(Place(str(touched.outputs[identity])), message, "Write them to another file.")

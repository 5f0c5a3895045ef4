"""Paths as libfoma can open them. On Windows its `fopen` reads a path in the code page, which has no Tamil."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...core.errors import PattaraiError

_OPENS_ANY_PATH = sys.platform != "win32"
_SHARED_FOLDERS = ("TEMP", "PUBLIC", "PROGRAMDATA")  # environment variables; the last two never hold a user's name


@contextmanager
def readable_by_foma(path: Path) -> Iterator[bytes]:
    """The path itself, or else that of a copy whose path is all ASCII."""
    if _OPENS_ANY_PATH or str(path).isascii():
        yield os.fsencode(path)
        return
    with _ascii_folder(path) as folder:
        yield os.fsencode(shutil.copyfile(path, Path(folder, "network.fst")))


def _ascii_folder(path: Path) -> "tempfile.TemporaryDirectory[str]":
    for parent in (tempfile.gettempdir(), *(os.environ.get(name, "") for name in _SHARED_FOLDERS)):
        if parent and parent.isascii():
            with suppress(OSError):
                return tempfile.TemporaryDirectory(prefix="pattarai-", dir=parent)
    raise PattaraiError(f"foma cannot open {path}. Set PATTARAI_CACHE to a folder whose path has only Latin letters.")

"""Built things, stored under the hash of what they were built from."""

import atexit
import hashlib
import json
import os
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from .files import read_bytes, replacing
from .overwriting import note_input

_BUDGET_BYTES = 400_000_000
_KEEP_SECONDS = 24 * 3600  # a running program may still need a recent file


def digest(*parts: str | bytes) -> str:
    hashed = hashlib.sha256()
    for part in parts:
        data = part.encode() if isinstance(part, str) else part
        hashed.update(b"%d:" % len(data))
        hashed.update(data)
    return hashed.hexdigest()[:24]


def digest_files(paths: Iterable[Path], folder: Path) -> str:
    """A hash of the files' contents and of their names within `folder`, the same wherever the folder is."""
    parts: list[str | bytes] = []
    for path in paths:
        # A build that comes from the cache opens its sources only here, so they are noted as inputs here.
        note_input(path)
        parts += [path.relative_to(folder).as_posix(), read_bytes(path)]
    return digest(*parts)


def code_files(*parts: str) -> list[Path]:
    """The code of `core` and of the named modules and sub-packages, such as `morphology/compiler`."""
    root, found = Path(__file__).parents[1], []
    for path in (root / part for part in ("core", *parts)):
        if path.is_file():
            found.append(path)
        for folder, subfolders, names in os.walk(path):
            is_package = "__init__.py" in names
            subfolders[:] = sorted(name for name in subfolders if is_package and name != "__pycache__")
            if is_package or Path(folder).name == "assets":  # any other folder holds a language's data
                found += [Path(folder, name) for name in sorted(names) if name.endswith((".py", ".lark", ".toml"))]
    return found


@cache
def code_key(*parts: str) -> str:
    """A hash of `code_files`, so that one version of the code is never served what another one built."""
    return digest(*(path.read_bytes() for path in code_files(*parts)))


@cache
def _scratch_folder() -> Path:
    import shutil
    import tempfile

    folder = Path(tempfile.mkdtemp(prefix="pattarai-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


class Cache:
    """Files with checksums: one that is damaged counts as missing, and is built again.

    The folder is $PATTARAI_CACHE, else the user's cache folder. If it cannot be written, it is
    still read, and new files last only as long as the process.
    """

    def __init__(self) -> None:
        self.folder = Path(os.environ.get("PATTARAI_CACHE") or user_cache_path("pattarai")).absolute()
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
        self.writable = self.folder.is_dir() and os.access(self.folder, os.W_OK)

    @property
    def target(self) -> Path:
        """The folder that new files go to."""
        return self.folder if self.writable else _scratch_folder()

    def find(self, name: str) -> Path | None:
        found = self._checked(name)
        return found[0] if found else None

    def read(self, name: str) -> bytes | None:
        found = self._checked(name)
        return found[1] if found else None

    def _checked(self, name: str) -> tuple[Path, bytes] | None:
        for folder in dict.fromkeys([self.folder, self.target]):
            with suppress(OSError):
                path = folder / name
                # The checksum is the name of an empty file, the seal, so two builds at once cannot spoil each other's.
                seal = _seal(path, data := path.read_bytes())
                if seal.exists():
                    with suppress(OSError):
                        os.utime(path)
                        os.utime(seal)
                    return path, data
        return None

    def store(self, name: str, data: bytes) -> Path:
        path = self.target / name
        with replacing(path) as scratch:
            scratch.write_bytes(data)
            _seal(path, data).touch()
        return path

    def read_json(self, name: str) -> Any:
        """The stored value, or None."""
        data = self.read(name)
        return None if data is None else json.loads(data)

    def last_good(self, compiler: str, source: Path) -> str | None:
        """The key of the last build that this compiler made of a folder."""
        key: str | None = self.read_json(_pointer(compiler, source))
        return key

    def mark_good(self, compiler: str, source: Path, key: str) -> None:
        if self.last_good(compiler, source) != key:
            self.store_json(_pointer(compiler, source), key)

    def store_json(self, name: str, value: Any) -> None:
        self.store(name, json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode())

    def prune(self) -> None:
        """Drop the files unused for longest, down to the budget. Only files with a seal are ours to drop."""
        with suppress(OSError):
            if sum(entry.stat().st_size for entry in os.scandir(self.target)) <= _BUDGET_BYTES:
                return
            stored = [(seal, seal.with_name(seal.name.rsplit(".", 2)[0])) for seal in self.target.glob("*.*.seal")]
            used = 0
            for seal, path in sorted(stored, key=lambda pair: -pair[0].stat().st_mtime):
                status = path.stat() if path.exists() else seal.stat()
                used += status.st_size
                if used > _BUDGET_BYTES and status.st_mtime < time.time() - _KEEP_SECONDS:
                    path.unlink(missing_ok=True)
                    seal.unlink()


def _pointer(compiler: str, source: Path) -> str:
    return f"{digest(compiler, str(source.resolve()))}.last"


def _seal(path: Path, data: bytes) -> Path:
    return path.with_name(f"{path.name}.{zlib.crc32(data):08x}.seal")

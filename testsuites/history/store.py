"""A folder of numbered files, each a header and a body in compressed JSON. The history and the undo log are two."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...core.errors import Place, SourceError, mistake
from ...core.files import locked, replacing

FORMAT = 1
_NAME = re.compile(r"([0-9]+)\.jsonl\.gz")


class DamagedError(SourceError):
    """A stored file that cannot be read."""


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Whatever goes wrong in making sense of a stored file is reported as damage to it."""
    try:
        yield
    except (OSError, EOFError, zlib.error, ValueError, TypeError, LookupError, AttributeError):
        raise DamagedError(mistake(Place(str(path)), "the file is damaged or gone", "Delete it.").problems) from None


def read_stored(path: Path, *, with_body: bool = True) -> tuple[dict[str, Any], Any]:
    with reading(path), gzip.open(path) as stream:
        header = json.loads(stream.readline())
        if (version := header.pop("format")) > FORMAT:
            message = f"format {version} is newer than this Pattarai, which reads up to {FORMAT}"
            raise mistake(Place(str(path)), message, "Upgrade Pattarai.")
        return header, json.loads(stream.read()) if with_body else None


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def path(self, number: int) -> Path:
        return self.folder / f"{number:05}.jsonl.gz"

    def numbers(self) -> list[int]:
        return sorted(int(match[1]) for path in self.folder.glob("*") if (match := _NAME.fullmatch(path.name)))

    @contextmanager
    def lock(self) -> Iterator[None]:
        """Hold this to write. Readers need not, since a file appears whole or not at all."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise mistake(Place(str(self.folder)), f"cannot make the folder: {error.strerror}") from None
        with locked(self.folder):
            if not (ignore := self.folder.parent / ".gitignore").exists() or not ignore.stat().st_size:
                ignore.write_bytes(b"*\n")
            for left_by_a_kill in self.folder.glob(".*.tmp"):
                left_by_a_kill.unlink()
            yield

    def write(self, number: int, header: dict[str, Any], body: Any) -> None:
        lines = [json.dumps(part, ensure_ascii=False) + "\n" for part in ({"format": FORMAT, **header}, body)]
        with replacing(self.path(number)) as scratch:
            scratch.write_bytes(gzip.compress("".join(lines).encode(errors="backslashreplace"), compresslevel=3))

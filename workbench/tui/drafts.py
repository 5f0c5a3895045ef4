"""Unsaved text, kept on disk so that it outlives a closed terminal or a crash."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...core.cache import digest
from ...core.errors import PattaraiError, Place, mistake
from ...core.files import read_bytes, source_files, write_text

FORMAT = 1


class Draft(NamedTuple):
    name: str  # the file's path from the workspace's root
    text: str
    base: str  # the file's text when the editing began


class Drafts:
    def __init__(self, root: Path) -> None:
        self._folder = root / ".pattarai" / "drafts"

    def _path(self, name: str) -> Path:
        return self._folder / f"{digest(name)[:16]}.json"

    def keep(self, draft: Draft) -> None:
        with suppress(OSError, PattaraiError):  # a full disk is reported when the user saves
            self._folder.mkdir(parents=True, exist_ok=True)
            write_text(self._path(draft.name), json.dumps({"format": FORMAT, **draft._asdict()}))

    def drop(self, name: str) -> None:
        with suppress(OSError):
            self._path(name).unlink()

    def paths(self) -> list[Path]:
        return source_files(self._folder, "*.json")


def read_draft(path: Path) -> Draft:
    try:
        stored = json.loads(read_bytes(path))
        if stored["format"] > FORMAT:
            raise mistake(Place(str(path)), "this unsaved text is from a newer Pattarai", "Upgrade Pattarai.")
        return Draft(*(str(stored[name]) for name in Draft._fields))
    except (ValueError, KeyError, TypeError):
        raise mistake(Place(str(path)), "this unsaved text is damaged", "Copy out what you need; delete it.") from None

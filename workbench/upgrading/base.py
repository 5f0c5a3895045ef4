"""The base: the built-in grammar as it was when a workspace copied it or last upgraded.

It is kept in the workspace, in one compressed file, so that any clone can be upgraded offline.
"""

import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath

from ...core.cache import digest
from ...core.errors import Place, mistake
from ...core.overwriting import note_input

FORMAT = 1
BASE_FILE = "base.json.gz"
PENDING_FOLDER = ".pattarai/upgrading"  # holds the log of an upgrade until all its files are in place
DEFAULT_LANGUAGE = "tamil"
SKELETON = "empty"  # a workspace that began from it is a language of its own, with nothing to bring in
PARTS = ("morphology", "grammar", "testsuites")
# The first release recorded no base in its workspaces, so its grammars are kept here.
_FIRST_RELEASE = Path(__file__).parent / "assets"
_LARGEST = 200_000_000  # bytes, once decompressed

# The text of each file, with Unix line ends, by its path from the workspace's root.
Files = dict[str, str]


def builtin_folder(part: str, language: str = DEFAULT_LANGUAGE) -> Path:
    return Path(__file__).parents[2] / part / language


def is_built_in(language: str) -> bool:
    return language.isalpha() and (builtin_folder(PARTS[0], language) / "morphology.toml").is_file()


def is_grammar_path(name: str) -> bool:
    """Whether a stored path stays among a workspace's three folders. A stored file may come from anyone."""
    parts = PurePosixPath(name).parts
    return len(parts) > 1 and parts[0] in PARTS and not any(p.startswith(".") or "\\" in p or ":" in p for p in parts)


@dataclass(frozen=True)
class Base:
    """`earlier` are the fingerprints of the bases that the workspace had before this one."""

    language: str
    files: Files
    earlier: tuple[str, ...] = ()

    @classmethod
    def built_in(cls, language: str) -> "Base":
        files = {}
        for part in PARTS:
            folder = builtin_folder(part, language)
            for path in sorted(folder.rglob("*")):
                if is_grammar_path(name := f"{part}/{path.relative_to(folder).as_posix()}") and path.is_file():
                    files[name] = path.read_text("utf-8")
        return cls(language, files)

    @classmethod
    def read(cls, path: Path) -> "Base":
        import gzip  # every command imports this module, and few read a base
        import lzma

        try:
            with (lzma.open if path.suffix == ".xz" else gzip.open)(path) as stream:
                note_input(path)
                stored = json.loads(stream.read(_LARGEST))
            if stored["format"] > FORMAT:
                message = f"format {stored['format']} is newer than this Pattarai, which reads up to {FORMAT}"
                raise mistake(Place(str(path)), message, "Upgrade Pattarai.")
            base = cls(stored["language"], stored["files"], tuple(stored["earlier"]))
            are_files = all(is_grammar_path(name) and isinstance(text, str) for name, text in base.files.items())
            if not (are_files and base.language.isalpha()):
                raise ValueError
        except (OSError, EOFError, zlib.error, ValueError, TypeError, LookupError, AttributeError, RecursionError):
            hint = "Restore it from git or from a copy of the workspace."
            raise mistake(Place(str(path)), "the record of the workspace's base is damaged", hint) from None
        return base

    @cached_property
    def fingerprint(self) -> str:
        return digest(*(part for name in sorted(self.files) for part in (name, self.files[name])))[:12]

    def to_bytes(self) -> bytes:
        """The same base always gives the same bytes, so two branches that make the same upgrade agree."""
        import gzip

        stored = {"format": FORMAT, "language": self.language, "earlier": self.earlier, "files": self.files}
        return gzip.compress(json.dumps(stored, ensure_ascii=False, sort_keys=True).encode(), 3, mtime=0)


def first_release_bases() -> Iterator[Base]:
    return map(Base.read, sorted(_FIRST_RELEASE.glob("*.json.xz")))

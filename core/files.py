"""The one way in and out for users' files."""

import os
import re
import stat
import tomllib
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import MappingProxyType
from typing import Any

from .encodings.decoding import LONGEST_LINE, decoded_lines, marked_encoding
from .errors import Place, Problem, SourceError, mistake
from .overwriting import note_input, note_output

_LOCK_SECONDS = 30
_DECLARED: ContextVar[Mapping[Path, str]] = ContextVar("declared encodings", default=MappingProxyType({}))
# What editors and word processors slip into a file unseen. Joiners are left, since some scripts spell with them.
_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_CONFLICT_MARK = re.compile(r"^(?:(?:<{7}|>{7})(?: .*)?|={7})$", re.MULTILINE)
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")


def as_seen(text: str) -> str:
    """The text cleaned so that what looks the same is the same."""
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _UNSEEN.sub("", text)))


@contextmanager
def declared_encoding(encoding: str, paths: Iterable[Path]) -> Iterator[None]:
    """Within the block these files, and no others, are read in this encoding by whichever reader opens them."""
    token = _DECLARED.set({**_DECLARED.get(), **dict.fromkeys(paths, encoding)})
    try:
        yield
    finally:
        _DECLARED.reset(token)


def _unusable(path: Path, action: str, error: OSError) -> SourceError:
    cause = (error.strerror or str(error)).lower()
    return mistake(Place(str(path)), f"cannot {action} the file: {cause}", "Check the path and its permissions.")


def read_lines(
    path: Path,
    encoding: str | None = None,
    *,
    warn: Callable[[Problem], None] | None = None,
    longest: int = LONGEST_LINE,
) -> Iterator[str]:
    """See `decoded_lines`."""
    try:
        with path.open("rb") as stream:
            note_input(stream.fileno())
            encoding = _DECLARED.get().get(path, encoding)
            yield from decoded_lines(stream, str(path), encoding, warn=warn, longest=longest)
    except OSError as error:
        raise _unusable(path, "read", error) from None


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unusable(path, "read", error) from None


def read_text(path: Path, longest: int = LONGEST_LINE) -> str:
    return "".join(line + "\n" for line in read_lines(path, "utf-8", longest=longest))


def read_source(path: Path) -> str:
    """A rule, lexicon or settings file as it is seen, with plain quotes in place of a word processor's."""
    return plain_quotes(as_seen(read_settled(path)))


def read_settled(path: Path, longest: int = LONGEST_LINE) -> str:
    """The text of a file that is part of a workspace, where a merge may have left a conflict."""
    refuse_conflict_marks(text := read_text(path, longest), str(path))
    return text


def refuse_conflict_marks(text: str, file: str) -> None:
    if mark := ("<<<<<<<" in text or ">>>>>>>" in text or "=======" in text) and _CONFLICT_MARK.search(text):
        place = Place(file, text.count("\n", 0, mark.start()) + 1)
        hint = "Keep the lines that you want, and take out the lines of <<<<<<<, |||||||, ======= and >>>>>>>."
        raise mistake(place, "here is a merge conflict", hint)


def is_under_git(path: Path) -> bool:
    return any((folder / ".git").exists() for folder in path.absolute().parents)


def plain_quotes(text: str) -> str:
    return text.replace("“", '"').replace("”", '"')


def source_files(folder: Path, pattern: str) -> list[Path]:
    """Matching files in name order, without editors' hidden and lock files. A suffix may be in capitals."""
    pattern = re.sub(r"(?<=\.)\w+$", lambda suffix: "".join(f"[{c.lower()}{c.upper()}]" for c in suffix[0]), pattern)
    return sorted(path for path in folder.glob(pattern) if path.name[0] not in ".~#" and path.is_file())


def is_aside(path: Path) -> bool:
    """Whether a file is a note for people or an editor's copy, which nobody expects to be read."""
    is_note = path.stem.upper() in ("README", "LICENSE", "LICENCE", "NOTES", "TODO") or path.suffix.lower() == ".md"
    return is_note or path.name.lower().endswith(("~", ".bak", ".orig", ".swp", "thumbs.db", "desktop.ini"))


def visible_files(folder: Path) -> list[Path]:
    """All files under a folder, but for those in hidden folders and those that are `is_aside`."""
    paths = (path for path in source_files(folder, "**/*") if not is_aside(path))
    return [path for path in paths if not any(part.startswith(".") for part in path.relative_to(folder).parts)]


def unread_files(folder: Path, read: Collection[Path], hint: str) -> list[Problem]:
    """A warning for each file under a folder that is not among those that are read."""
    unread = (path for path in visible_files(folder) if path not in read)
    return [Problem(Place(str(path)), "nothing reads this file", hint, "warning") for path in unread]


def read_toml(path: Path, newest_format: int) -> dict[str, Any]:
    """A settings file, which must say that its `format` is one that this release reads."""
    try:
        settings = tomllib.loads(read_source(path))
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).partition(" (at ")
        numbers = [int(word) for word in where.replace(",", " ").replace(")", "").split() if word.isdigit()]
        raise mistake(Place(str(path), *numbers), f"not valid TOML: {cause}") from None
    except (RecursionError, ValueError):
        raise mistake(Place(str(path), 1), "the TOML is nested too deeply, or holds a huge number") from None
    version = settings.get("format")
    if type(version) is not int or version < 1:
        raise mistake(Place(str(path), 1), "the format version is missing", f"Begin with: format = {newest_format}")
    if version > newest_format:
        message = f"format {version} is newer than this Pattarai, which reads up to {newest_format}"
        raise mistake(place_of(path, "format"), message, "Upgrade Pattarai.")
    return settings


def place_of(path: Path, text: str) -> Place:
    """The first line of a file that holds `text` outside a comment, for readers that keep no positions."""
    lines = enumerate(read_source(path).split("\n"), 1)
    return Place(str(path), next((n for n, line in lines if text in line and not line.startswith("#")), 0))


def refuse_if_protected(path: Path) -> None:
    """Putting a new file in an old one's place needs no leave to write to the old one, so it must be asked for."""
    if path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise mistake(Place(str(path)), "the file is write-protected", "Make it writable if it should change.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a device or a pipe, such as /dev/stdout, cannot be replaced
        return
    refuse_if_protected(path)
    target = path.resolve()
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        scratch.touch()
        yield scratch
        with scratch.open("ab") as written:
            os.fsync(written.fileno())
        if target.exists():
            scratch.chmod(stat.S_IMODE(target.stat().st_mode))
        scratch.replace(target)
    except OSError as error:
        raise _unusable(path, "write", error) from None
    finally:
        if scratch.exists():
            scratch.unlink()


@contextmanager
def output_path(path: Path) -> Iterator[Path]:
    """`replacing`, for a command's results. Under `guarding_inputs` they cannot take the place of an input."""
    note_output(path)
    with replacing(path) as scratch:
        yield scratch


def read_as_written(path: Path) -> tuple[str, str]:
    """A file's text with its own line ends, and the encoding that will write it back the same."""
    read_text(path)  # for its errors
    data = read_bytes(path)
    encoding = marked_encoding(data) or "utf-8"
    return data.decode(encoding), encoding


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other Pattarai processes from changing `path` between a read and the write that rests on it."""
    from filelock import FileLock, Timeout

    target = path.resolve()
    lock = FileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        raise mistake(Place(str(path)), "another program is changing the file", "Try again when it is done.") from None
    except OSError as error:
        raise _unusable(path, "write", error) from None
    try:
        yield
    finally:
        lock.release()


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode(encoding))

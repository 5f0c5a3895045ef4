"""The one way in and out for users' files."""

import codecs
import io
import os
import stat
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .errors import Place, SourceError, mistake

_LOCK_SECONDS = 30
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# What editors and word processors slip into a source file unseen, or put in place of plain quotes.
_SOURCE_CLEANUP = str.maketrans(
    dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff")
    | dict.fromkeys("\u00a0\u202f", " ")
    | dict.fromkeys("“”", '"')
)


def _encoding_of(start: bytes) -> str:
    return next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), "utf-8")


def stream_lines(stream: IO[bytes], name: str) -> Iterator[str]:
    """Decode a stream line by line, without the line ends."""
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    text = io.TextIOWrapper(buffered, _encoding_of(buffered.peek(4)), errors="surrogateescape")
    number = 0
    try:
        for number, line in enumerate(text, 1):
            if "\0" in line:
                raise mistake(Place(name, number), "this is not a text file", "Save it as plain text in UTF-8.")
            line.encode()  # fails on the stand-ins for undecodable bytes, which gives the error its line
            yield line.rstrip("\n")
    except UnicodeError:
        raise mistake(Place(name, number), "this is not UTF-8 or UTF-16 text", "Save the file as UTF-8.") from None
    finally:
        if not buffered.closed:
            text.detach()


def _unusable(path: Path, action: str, error: OSError) -> SourceError:
    cause = (error.strerror or str(error)).lower()
    return mistake(Place(str(path)), f"cannot {action} the file: {cause}", "Check the path and its permissions.")


def read_lines(path: Path) -> Iterator[str]:
    try:
        with path.open("rb") as stream:
            yield from stream_lines(stream, str(path))
    except OSError as error:
        raise _unusable(path, "read", error) from None


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise _unusable(path, "read", error) from None


def read_text(path: Path) -> str:
    return "".join(line + "\n" for line in read_lines(path))


def read_source(path: Path) -> str:
    """A rule, lexicon or settings file, cleaned so that what looks the same is the same."""
    return unicodedata.normalize("NFC", read_text(path).translate(_SOURCE_CLEANUP))


def source_files(folder: Path, pattern: str) -> list[Path]:
    """Matching files in name order, without editors' hidden and lock files."""
    return sorted(path for path in folder.glob(pattern) if path.name[0] not in ".~#" and path.is_file())


def read_toml(path: Path, newest_format: int) -> dict[str, Any]:
    """A settings file, which must say that its `format` is one that this release reads."""
    try:
        settings = tomllib.loads(read_source(path))
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).partition(" (at ")
        numbers = [int(word) for word in where.replace(",", " ").replace(")", "").split() if word.isdigit()]
        raise mistake(Place(str(path), *numbers), f"not valid TOML: {cause}") from None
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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a device or a pipe, such as /dev/stdout, cannot be replaced
        return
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


def read_as_written(path: Path) -> tuple[str, str]:
    """A file's text with its own line ends, and the encoding that will write it back the same."""
    read_text(path)  # for its errors
    data = read_bytes(path)
    encoding = _encoding_of(data)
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

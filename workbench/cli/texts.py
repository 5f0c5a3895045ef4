"""The named texts of a command that points into them."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Protocol, TextIO, TypeVar

import click

from ...core.errors import printable
from ..documents.reading import Pages
from .options import ScriptChoice, file_lines, input_files, input_lines, json_line
from .options.inputs import without_folders

lines_option = click.option("--lines", "by_line", is_flag=True, help="Let no sentence go on into the next line.")


class _FileName(str):
    """The name of a text, with its pages if it has any."""

    pages: Pages


class _Record(Protocol):
    def to_json(self) -> dict[str, Any]: ...


_Found = TypeVar("_Found", bound=_Record)


def write_found(
    stream: TextIO, name: str, found: Iterable[_Found], output_format: str, as_text: Callable[[str, _Found], str]
) -> int:
    """Write what was found in one text, each as soon as it comes, and say how many there were."""
    count = 0
    for record in found:
        if output_format == "json":
            stream.write(json_line(record.to_json() | {"file": name} | _on_page(name, record)))
        elif paged := _on_page(name, record):
            place = f"{name}, page {paged['page']}:{paged['line']}:"
            stream.write(as_text(name, record).replace(f"{name}:{record.to_json()['line']}:", place, 1))
        else:
            stream.write(as_text(name, record))
        stream.flush()
        count += 1
    return count


def _on_page(name: str, record: _Record) -> dict[str, int]:
    """The page of a PDF file on which something was found, and its line on that page."""
    place = isinstance(name, _FileName) and name.pages.first_lines and name.pages.of(record.to_json()["line"])
    return {"page": place[0], "line": place[1]} if place else {}


def named_texts(
    arguments: Sequence[str], input_file: Path | None, script: ScriptChoice
) -> Iterator[tuple[str, Iterator[str]]]:
    """Each text's name and lines. The arguments are files if the first is one, or looks like a file's name.

    Only typed text may be romanised, since places must point into a file as it is.
    """
    if arguments and not input_file and _names_file(arguments[0]):
        return file_texts(list(map(Path, arguments)), None)
    if arguments:
        return iter([("<arguments>", iter(script.read(" ".join(input_lines(arguments, input_file))).split("\n")))])
    return file_texts([], input_file)


def file_texts(files: Sequence[Path], input_file: Path | None) -> Iterator[tuple[str, Iterator[str]]]:
    """Each FILE and -i FILE, else standard input. Arguments that are plainly no files' names are the text itself."""
    first = str(files[0]) if files else ""
    if not (
        first.isascii() or input_file or "/" in first or _names_file(first) or _names_file(first.rpartition(" ")[2])
    ):
        yield "<arguments>", input_lines([" ".join(map(str, files))], None)
        return
    paths: list[Path | None] = [*without_folders([*files, *input_files(input_file)])]
    for path in paths or [None]:
        name = _FileName(_name(path))
        name.pages = Pages()
        yield name, file_lines(path, name.pages)


def _name(path: Path | None) -> str:
    return printable(str(path)) if path and str(path) != "-" else "<stdin>"


def _names_file(argument: str) -> bool:
    suffix = argument.rpartition(".")[2]
    looks_so = " " not in argument and "." in argument and suffix.isascii() and suffix.isalpha()
    return argument == "-" or looks_so or os.path.exists(argument)  # noqa: PTH110 - Path raises on a long text

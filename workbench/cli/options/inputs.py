"""-i, --encoding and --input-format, and the lines of the files and folders that they name."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import wraps
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar, cast

import click

from ....core.encodings.decoding import FirstLine, checked_encoding
from ....core.encodings.fonts import font, font_names
from ....core.errors import PattaraiError, Place, mistake, printable
from ....core.files import declared_encoding
from ....core.overwriting import note_input
from ....morphology.text.passages import ExtractedLine
from ...documents.reading import FORMAT_OF_SUFFIX, FORMATS, InputSettings, Pages, document_lines, documents_in
from ..loading import note
from .notices import noting_damage, noting_long_words, warn_of_gap

_Command = TypeVar("_Command", bound=Callable[..., Any])
# These are keys in the context's `meta`.
_ENCODING, _INPUTS, _FORMAT, _FIELD = "pattarai.encoding", "pattarai.inputs", "pattarai.format", "pattarai.field"
_SUFFIXES = "|".join([*(suffix[1:] for suffix in FORMAT_OF_SUFFIX), "csv", "tsv", "doc", "xlsx", "suite", "gz"])
_FILE_NAME = re.compile(rf"[^\s:@]+\.({_SUFFIXES})", re.IGNORECASE)
ANY_PATH = click.Path(path_type=Path, readable=False)


class NamedFirstLine(FirstLine):
    """The line that begins one of several files, with that file's name."""

    __slots__ = ("file",)
    file: str


def _note_encoding(ctx: click.Context, _: click.Parameter, name: str | None) -> None:
    ctx.meta[_ENCODING] = None if name is None else checked_encoding(name)


# No command takes the value: `input_lines` and `encoding_of` find it in the context.
_encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    expose_value=False,
    callback=_note_encoding,
    help="The input's encoding: tscii, tab, tam, bamini or one of Python's. Default: UTF-8 or UTF-16.",
)


def _note_format(ctx: click.Context, option: click.Parameter, value: str | None) -> None:
    ctx.meta[_FIELD if option.name == "field" else _FORMAT] = value


_input_format_option = click.option(
    "--input-format",
    type=click.Choice(FORMATS),
    metavar="KIND",
    expose_value=False,
    callback=_note_format,
    help=f"Read the input as {', '.join(FORMATS[:-1])} or {FORMATS[-1]}. Default: by its name and beginning.",
)
_field_option = click.option(
    "--field", metavar="KEY", expose_value=False, callback=_note_format, help="The key of the text in JSON input."
)


def input_option(command: _Command) -> _Command:
    """-i FILE, with the options on how to read it. Arguments that all name files, such as story.txt, stand for -i.

    The command is given the first file, for which `input_lines` and `input_files` then give them all.
    """

    @wraps(command)
    def reading(**values: Any) -> Any:
        context, files = click.get_current_context(), list(values["input_file"])
        for name in (param.name for param in context.command.params if param.nargs == -1 and param.name):
            if not files and (files := _files_among(values[name])):
                values[name] = ()
        context.meta[_INPUTS] = files
        return command(**values | {"input_file": files[0] if files else None})

    about = "Read this file or folder, not standard input. May be repeated."
    option = click.option("-i", "--input", "input_file", type=ANY_PATH, multiple=True, metavar="FILE", help=about)
    return option(_encoding_option(_input_format_option(_field_option(cast(_Command, reading)))))


def _files_among(arguments: Sequence[object]) -> list[Path]:
    """All of the arguments, or none. A file's name must not be taken for text without a word."""
    if all(map(_is_file_name, arguments)):
        return [Path(str(argument)) for argument in arguments]
    for name in (argument for argument in arguments if isinstance(argument, str) and _FILE_NAME.fullmatch(argument)):
        if not _is_file_name(name):
            hint = "Check the path. To have the name itself read as text, give it on standard input."
            raise mistake(Place(name), "cannot read the file: no such file or directory", hint)
    if name := next((str(argument) for argument in arguments if _is_file_name(argument)), ""):
        raise mistake(Place(name), "this file is named among arguments that are not files", "Give files or text.")
    return []


def input_files(input_file: Path | None) -> list[Path]:
    """The file that a command was given, and those of any further -i."""
    context = click.get_current_context(silent=True)
    return (context.meta.get(_INPUTS) if context else None) or [input_file] if input_file else []


def _is_file_name(argument: object) -> bool:
    """A bare word stays a word, even if some file or folder is called so."""
    if not isinstance(argument, str):
        return False
    # These functions are used because those of Path raise an error on a long text.
    is_folder = bool(re.search(r"\w/|/\w", argument)) and os.path.isdir(argument)  # noqa: PTH112
    return is_folder or (bool(re.search(r"[./]\w", argument)) and os.path.isfile(argument))  # noqa: PTH113


def without_folders(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by the texts under it."""
    files = []
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112 - Path raises an error on a long name
            files.append(path)
            continue
        texts, others = documents_in(path)
        if not texts:
            hint = f"The files that are read end in {', '.join(FORMAT_OF_SUFFIX)}, with or without .gz."
            raise mistake(Place(str(path)), "this folder holds no text", hint)
        if others:
            rest = f" and {len(others) - 1:,} more" if len(others) > 1 else ""
            note(f"not read, for want of the suffix of a text: {others[0]}{rest}")
        files += texts
    return files


def encoding_of(*parameters: str) -> Callable[[_Command], _Command]:
    """--encoding, for a command whose `parameters` name files that the library opens."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def declaring(**values: Any) -> Any:
            given = (values[name] if isinstance(values[name], tuple) else [values[name]] for name in parameters)
            paths, encoding = [Path(path) for group in given for path in group], _chosen(_ENCODING)
            with declared_encoding(encoding, paths) if encoding else nullcontext():
                return command(**values)

        return _encoding_option(cast(_Command, declaring))

    return decorate


def input_lines(arguments: Sequence[str], input_file: Path | None, *, keep_markup: bool = False) -> Iterator[str]:
    """The arguments, else the lines of -i FILE, else those of standard input.

    Of a document they are the text alone, unless it is a text file and the command is to `keep_markup`.
    """
    if arguments and input_file:
        raise click.UsageError("Give the input as arguments or with -i, not both.")
    if arguments:
        encoding = _chosen(_ENCODING)
        return noting_long_words((_checked(argument, encoding) for argument in arguments), "<arguments>")
    named = input_files(input_file)
    if len(files := without_folders(named)) > 1 or files != named:
        return _joined([(file, file_lines(file, keep_markup=keep_markup)) for file in files])
    return file_lines(input_file, keep_markup=keep_markup)


def file_lines(
    file: Path | None, pages: Pages | None = None, *, keep_markup: bool = False, is_being_mended: bool = False
) -> Iterator[str]:
    """The lines of one file, or else of standard input."""
    how = InputSettings(warn_of_gap, _chosen(_ENCODING), _chosen(_FORMAT), _chosen(_FIELD), keep_markup)
    if file and str(file) != "-":
        note_input(file)  # now, so that a wrong -o is refused before any work
        name = str(file)
    else:
        if sys.stdin.isatty():
            click.echo("pattarai: reading from the keyboard; end with Ctrl-D.", err=True)
        with suppress(OSError):
            note_input(sys.stdin.fileno())
        file, name = None, "standard input"
    return noting_damage(noting_long_words(_read(file, name, how, pages), name), name, is_being_mended)


def _read(file: Path | None, name: str, how: InputSettings, pages: Pages | None) -> Iterator[str]:
    try:
        with file.open("rb") if file else nullcontext(sys.stdin.buffer) as stream:
            yield from document_lines(stream, name, how, pages)
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise mistake(Place(name), f"cannot read the file: {cause}", "Check the path and its permissions.") from None


def _joined(files: Iterable[tuple[Path, Iterator[str]]]) -> Iterator[str]:
    for file, lines in files:
        for line in islice(lines, 1):
            is_extracted = isinstance(line, ExtractedLine)  # then it has places of its own to keep
            first = NamedFirstLine("" if is_extracted else line)
            first.file = printable(str(file))
            yield from [first, line] if is_extracted else [first]
        yield from lines


def _chosen(key: str) -> str | None:
    context = click.get_current_context(silent=True)
    return context.meta.get(key) if context else None


def _checked(argument: str, encoding: str | None) -> str:
    """An argument is Unicode already, but may be text in a font encoding that was pasted."""
    try:
        argument.encode()
    except UnicodeError:
        raise PattaraiError("An argument is not valid UTF-8. Set the terminal to UTF-8, or use -i FILE.") from None
    return printable(font(encoding).convert(argument) if encoding and encoding in font_names() else argument)

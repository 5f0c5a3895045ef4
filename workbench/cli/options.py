"""The options that commands share, and the input and output that they name."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO, TypeVar

import click

from ...core.errors import PattaraiError
from ...core.files import read_lines, replacing, stream_lines

_Command = TypeVar("_Command", bound=Callable[..., Any])
_ANY_PATH = click.Path(path_type=Path, readable=False)

workspace_option = click.option(
    "-w",
    "--workspace",
    "folder",
    type=_ANY_PATH,
    metavar="DIR",
    help="The workspace. Default: the nearest pattarai.toml upwards, else the built-in grammar.",
)
input_option = click.option(
    "-i", "--input", "input_file", type=_ANY_PATH, metavar="FILE", help="Read this file, not standard input."
)
output_option = click.option(
    "-o", "--output", "output_file", type=_ANY_PATH, metavar="FILE", help="Write this file, not standard output."
)


def format_option(*formats: str) -> Callable[[_Command], _Command]:
    """--format, with the first choice as its default."""
    return click.option("--format", "output_format", type=click.Choice(formats), default=formats[0], show_default=True)


def input_lines(arguments: Sequence[str], input_file: Path | None) -> Iterator[str]:
    """The arguments, else the lines of -i FILE, else those of standard input."""
    if arguments and input_file:
        raise click.UsageError("Give the input as arguments or with -i, not both.")
    if arguments:
        return map(_checked, arguments)
    if input_file and str(input_file) != "-":
        return read_lines(input_file)
    if sys.stdin.isatty():
        click.echo("pattarai: reading from the keyboard; end with Ctrl-D.", err=True)
    return stream_lines(sys.stdin.buffer, "standard input")


def _checked(argument: str) -> str:
    try:
        argument.encode()
    except UnicodeError:
        raise PattaraiError("An argument is not valid UTF-8. Set the terminal to UTF-8, or use -i FILE.") from None
    return argument


@contextmanager
def output(output_file: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that replaces -o FILE only once it is whole."""
    if output_file is None or str(output_file) == "-":
        yield sys.stdout
    else:
        with replacing(output_file) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as stream:
            yield stream


def json_line(record: object) -> str:
    # Python's splitlines() and some other readers end a line at these, so they go escaped.
    text = json.dumps(record, ensure_ascii=False)
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085") + "\n"

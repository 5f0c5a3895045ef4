"""-o and --format, and writing a command's results."""

import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any, TextIO, TypeVar, cast

import click

from ....core.errors import Place, Problem
from ....core.files import output_path
from .inputs import ANY_PATH
from .notices import warn
from .scripts import ScriptChoice

_Command = TypeVar("_Command", bound=Callable[..., Any])
_SUFFIXES_OF_FORMATS = ("json", "conllu", "html", "junit", "latex", "dot", "svg", "png", "pdf", "xlsx", "docx")
_JSON = json.JSONEncoder(ensure_ascii=False, check_circular=False)
_FORMAT_OF_SUFFIX = {"jsonl": "json", "htm": "html", "xml": "junit", "tex": "latex", "gv": "dot"}

output_option = click.option(
    "-o", "--output", "output_file", type=ANY_PATH, metavar="FILE", help="Write this file, not standard output."
)


class _RomanisedStream(io.TextIOBase):
    def __init__(self, stream: TextIO, script: ScriptChoice) -> None:
        self._stream, self._script = stream, script

    def write(self, text: str) -> int:
        self._stream.write(self._script.show(text))
        return len(text)

    def flush(self) -> None:
        if not self._stream.closed:
            self._stream.flush()


def format_option(*formats: str) -> Callable[[_Command], _Command]:
    """--format. Without it, the suffix of -o FILE chooses, or else the first of `formats` does."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def choosing(**values: Any) -> Any:
            if not values["output_format"]:
                suffix = (values.get("output_file") or Path()).suffix.lower()[1:]
                implied = _FORMAT_OF_SUFFIX.get(suffix, suffix)
                values["output_format"] = implied if implied in formats else formats[0]
                if implied in _SUFFIXES_OF_FORMATS and implied not in formats:
                    message = f"this command cannot write .{suffix}, so the file is in the format '{formats[0]}'"
                    warn(
                        Problem(Place(str(values["output_file"])), message, f"It has: {', '.join(formats)}.", "warning")
                    )
            return command(**values)

        about = f"Default: {formats[0]}, unless the suffix of -o FILE names another."
        return click.option("--format", "output_format", type=click.Choice(formats), help=about)(
            cast(_Command, choosing)
        )

    return decorate


@contextmanager
def output(output_file: Path | None, script: ScriptChoice | None = None) -> Iterator[TextIO]:
    """Standard output, or a file that replaces -o FILE only once it is whole. `script` applies to all of it."""
    if script and script.scheme:
        with output(output_file) as plain, _RomanisedStream(plain, script) as romanised:
            yield cast(TextIO, romanised)
    elif output_file is None or str(output_file) == "-":
        yield sys.stdout
    else:
        with output_path(output_file) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as stream:
            yield stream


def json_line(record: object) -> str:
    # Python's splitlines() and some other readers end a line at these, so they go escaped.
    text = _JSON.encode(record)
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085") + "\n"

"""The options that commands share, and the input and output that they name."""

import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property, wraps
from itertools import islice
from pathlib import Path
from typing import Any, TextIO, TypeVar, cast

import click

from ...core.encodings.decoding import FirstLine, checked_encoding, decoded_lines
from ...core.encodings.fonts import font, font_names
from ...core.errors import PattaraiError, Place, Problem, mistake, printable
from ...core.files import declared_encoding, output_path, read_lines
from ...core.overwriting import note_input
from ...morphology import Morphology, Transliteration
from ...morphology.analyser import LONGEST_WORD
from ...morphology.text.transliteration import may_be_romanised
from ..workspace import DEFAULT_LANGUAGE

_Command = TypeVar("_Command", bound=Callable[..., Any])
_ENCODING, _INPUTS, _GAPS = "pattarai.encoding", "pattarai.inputs", "pattarai.gaps"  # keys in the context's `meta`
_FILE_NAME = re.compile(
    r"[^\s:@]+\.(txt|text|conllu|csv|tsv|md|html?|srt|jsonl?|docx?|pdf|xlsx|suite|gz)", re.IGNORECASE
)
_SUFFIXES_OF_FORMATS = ("json", "conllu", "html", "junit", "latex", "dot", "svg", "png", "pdf", "xlsx", "docx")
_LONG_WORD = re.compile(rf"(?<![^\x00-\xa0])[^\x00-\xa0]{{{LONGEST_WORD + 1}}}")
_JSON = json.JSONEncoder(ensure_ascii=False, check_circular=False)
_FORMAT_OF_SUFFIX = {"jsonl": "json", "htm": "html", "xml": "junit", "tex": "latex", "gv": "dot"}
_ANY_PATH = click.Path(path_type=Path, readable=False)

workspace_option = click.option(
    "-w",
    "--workspace",
    "folder",
    type=_ANY_PATH,
    metavar="DIR",
    help="The workspace. Default: the nearest pattarai.toml upwards, else the built-in grammar.",
)
output_option = click.option(
    "-o", "--output", "output_file", type=_ANY_PATH, metavar="FILE", help="Write this file, not standard output."
)
script_option = click.option(
    "--script",
    "script_name",
    metavar="NAME",
    envvar="PATTARAI_SCRIPT",
    help="Write and read words in Latin letters: iso (ISO 15919) or ascii. With native, Latin words are foreign.",
)


def _note_encoding(ctx: click.Context, _: click.Parameter, name: str | None) -> None:
    ctx.meta[_ENCODING] = None if name is None else checked_encoding(name)


# No command takes the value: `input_lines` and `encoding_of` find it in the context.
_encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    expose_value=False,
    callback=_note_encoding,
    help="The input's encoding: tscii, tab, bamini or one of Python's. Default: UTF-8 or UTF-16.",
)


def input_option(command: _Command) -> _Command:
    """-i FILE, and --encoding. Arguments that all name files, such as story.txt, stand for -i.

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

    about = "Read this file, not standard input. May be repeated."
    option = click.option("-i", "--input", "input_file", type=_ANY_PATH, multiple=True, metavar="FILE", help=about)
    return option(_encoding_option(cast(_Command, reading)))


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
    """A bare word stays a word, even if some file is called so."""
    return isinstance(argument, str) and bool(re.search(r"[./]\w", argument)) and os.path.isfile(argument)  # noqa: PTH113 - Path raises on a long text


def encoding_of(*parameters: str) -> Callable[[_Command], _Command]:
    """--encoding, for a command whose `parameters` name files that the library opens."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def declaring(**values: Any) -> Any:
            given = (values[name] if isinstance(values[name], tuple) else [values[name]] for name in parameters)
            paths, encoding = [Path(path) for group in given for path in group], _chosen_encoding()
            with declared_encoding(encoding, paths) if encoding else nullcontext():
                return command(**values)

        return _encoding_option(cast(_Command, declaring))

    return decorate


class ScriptChoice:
    """What --script means for a command. Input that is `typed`, as arguments, may be in any scheme."""

    def __init__(self, name: str | None, morphology: Morphology, typed: bool = False) -> None:
        self._morphology = morphology
        is_native = name in ("native", DEFAULT_LANGUAGE)
        self._detects = typed and not is_native
        self.scheme = self._transliteration.scheme(name) if name and not is_native else None

    @cached_property
    def _transliteration(self) -> Transliteration:
        return Transliteration(self._morphology)

    def read(self, line: str) -> str:
        if not ((self.scheme or self._detects) and may_be_romanised(line, self._morphology.model.script)):
            return line
        scheme = self._transliteration.detect(line, self.scheme) if self._detects else self.scheme
        if scheme and scheme is not self.scheme:
            click.echo(f"pattarai: read as romanised ({scheme.title}); --script native keeps Latin words", err=True)
        return self._transliteration.read(line, scheme)

    def show(self, text: str) -> str:
        return self.scheme.romanise(text) if self.scheme else text

    def with_offsets(self, record: dict[str, Any]) -> dict[str, Any]:
        """A JSON record whose `offsets` will still point into its `text` once that is romanised."""
        if self.scheme is None:
            return record
        text = record["text"]
        return record | {"offsets": [[len(self.show(text[:at])) for at in span] for span in record["offsets"]]}

    def show_rows(self, rows: Iterable[Iterable[str]]) -> list[list[str]]:
        """A table's cells, which must be in their final letters before they are aligned."""
        return [[self.show(cell) for cell in row] for row in rows]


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


def input_lines(arguments: Sequence[str], input_file: Path | None) -> Iterator[str]:
    """The arguments, else the lines of -i FILE, else those of standard input."""
    if arguments and input_file:
        raise click.UsageError("Give the input as arguments or with -i, not both.")
    if arguments:
        encoding = _chosen_encoding()
        return _noting_long_words((_checked(argument, encoding) for argument in arguments), "<arguments>")
    files = input_files(input_file)
    return _joined([file_lines(file) for file in files]) if len(files) > 1 else file_lines(input_file)


def file_lines(file: Path | None) -> Iterator[str]:
    """The lines of one file, or else of standard input."""
    encoding = _chosen_encoding()
    if file and str(file) != "-":
        note_input(file)  # now, so that a wrong -o is refused before any work
        return _noting_long_words(read_lines(file, encoding, warn=warn_of_gap), str(file))
    if sys.stdin.isatty():
        click.echo("pattarai: reading from the keyboard; end with Ctrl-D.", err=True)
    with suppress(OSError):
        note_input(sys.stdin.fileno())
    lines = decoded_lines(sys.stdin.buffer, "standard input", encoding, warn=warn_of_gap)
    return _noting_long_words(lines, "standard input")


def _joined(files: Iterable[Iterator[str]]) -> Iterator[str]:
    for lines in files:
        yield from map(FirstLine, islice(lines, 1))
        yield from lines


def _chosen_encoding() -> str | None:
    context = click.get_current_context(silent=True)
    return context.meta.get(_ENCODING) if context else None


def warn(problem: Problem) -> None:
    click.echo(problem, err=True)


def warn_of_gap(problem: Problem) -> None:
    """Tell of input that is passed over, and count it for `gaps`."""
    warn(problem)
    if context := click.get_current_context(silent=True):
        context.meta[_GAPS] = gaps() + 1


def gaps() -> int:
    return int(click.get_current_context().meta.get(_GAPS, 0))


def _noting_long_words(lines: Iterator[str], name: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_WORD and (word := _LONG_WORD.search(line)):
            message = f"a word of over {LONGEST_WORD} characters is not analysed"
            warn(Problem(Place(name, number, word.start() + 1), message, severity="warning"))
        yield line


def _checked(argument: str, encoding: str | None) -> str:
    """An argument is Unicode already, but may be text in a font encoding that was pasted."""
    try:
        argument.encode()
    except UnicodeError:
        raise PattaraiError("An argument is not valid UTF-8. Set the terminal to UTF-8, or use -i FILE.") from None
    return printable(font(encoding).convert(argument) if encoding and encoding in font_names() else argument)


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

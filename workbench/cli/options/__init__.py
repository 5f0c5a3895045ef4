"""The options that commands share, and the input and output that they name."""

import click

from .inputs import ANY_PATH, encoding_of, file_lines, input_files, input_lines, input_option
from .notices import gaps, warn, warn_of_gap, was_diagnosed
from .outputs import format_option, json_line, output, output_option
from .scripts import ScriptChoice, script_option

__all__ = [
    "ScriptChoice",
    "encoding_of",
    "file_lines",
    "format_option",
    "gaps",
    "input_files",
    "input_lines",
    "input_option",
    "json_line",
    "output",
    "output_option",
    "script_option",
    "warn",
    "warn_of_gap",
    "was_diagnosed",
    "workspace_option",
]

workspace_option = click.option(
    "-w",
    "--workspace",
    "folder",
    type=ANY_PATH,
    metavar="DIR",
    help="The workspace. Default: the nearest pattarai.toml upwards, else the built-in grammar.",
)

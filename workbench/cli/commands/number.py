from pathlib import Path

import click

from ....core.errors import PattaraiError
from ..app import BAD_INPUT
from ..loading import load_morphology, note
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)


@click.command("number", context_settings={"ignore_unknown_options": True})  # -5 is a number
@click.argument("texts", metavar="[NUMBER]...", nargs=-1)
@click.option("--to", "target", type=click.Choice(["words", "digits"]), help="Default: the other of the two.")
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    texts: tuple[str, ...],
    target: str | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Turn digits into words and words into digits, one result a line.

    Quote a number of several words. Endings carry over, and can be given as labels: 232+dat, 5+ord.
    A line that is no number gets an empty line and a message, and the exit status is 2.
    """
    lines = input_lines(texts, input_file)
    morphology = load_morphology(folder)
    numbers, script = morphology.numbers, ScriptChoice(script_name, morphology, typed=bool(texts))
    failed = False
    with output(output_file, script) as stream:
        for line_number, line in enumerate(map(script.read, lines), 1):
            try:
                number = numbers.convert(line) if texts or line.strip() else None
            except PattaraiError as error:
                note(script.show(str(error) if texts else f"line {line_number}: {error}"))
                stream.write(json_line({"input": line, "error": str(error)}) if output_format == "json" else "\n")
                failed = True
                continue
            if output_format == "json":
                stream.write(json_line({"input": line, **number.to_json()}) if number else "")
            elif number:
                in_words = target == "words" if target else numbers.is_digits(line)
                stream.write(f"{number.words if in_words else number.digits}\n")
            else:
                stream.write("\n")
            if not (texts or input_file):
                stream.flush()
    if failed:
        click.get_current_context().exit(BAD_INPUT)

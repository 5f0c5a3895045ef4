from pathlib import Path

import click

from ....core.errors import PattaraiError
from ....morphology import Morphology
from ....morphology.tools.numbers.running_text import converted_line, numbers_in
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
@click.option("--text", "running", is_flag=True, help="Convert every number in running text; by default to words.")
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    texts: tuple[str, ...],
    target: str | None,
    running: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Turn digits into words and words into digits, one result a line.

    Quote a number of several words. Endings carry over, and can be given as labels: 232+dat, 5+ord.
    Sums of money, percentages and times are numbers too.
    A line that is no number gets an empty line and a message, and the exit status is 2.
    """
    lines = input_lines(texts, input_file, keep_markup=running)
    morphology = load_morphology(folder)
    numbers, script = morphology.numbers, ScriptChoice(script_name, morphology, typed=bool(texts))
    failed = False
    with output(output_file, script) as stream:
        for line_number, line in enumerate(map(script.read, lines), 1):
            if running:
                stream.write(_of_running_text(line, line_number, morphology, target != "digits", output_format))
                stream.flush()
                continue
            try:
                number = numbers.convert(line) if texts or line.strip() else None
            except PattaraiError as error:
                hint = " For the numbers in running text, add --text." if " " in line.strip() else ""
                note(script.show(f"{error}{hint}" if texts else f"line {line_number}: {error}{hint}"))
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


def _of_running_text(line: str, line_number: int, morphology: Morphology, to_words: bool, output_format: str) -> str:
    found = list(numbers_in(line, morphology, to_words))
    if output_format == "json":
        return "".join(json_line(number.to_json() | {"line": line_number}) for number in found)
    return converted_line(line, found) + "\n"

from pathlib import Path

import click

from ....morphology import Reading
from ..loading import load_morphology
from ..options import format_option, input_lines, input_option, json_line, output, output_option, workspace_option


@click.command("analyse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--no-guess", is_flag=True, help="Give only the lexicon's readings.")
@format_option("text", "json")
@input_option
@output_option
@workspace_option
def command(
    words: tuple[str, ...],
    no_guess: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Give every reading of each word, best first."""
    lines = input_lines(words, input_file)
    morphology = load_morphology(folder)
    write = _as_json if output_format == "json" else _as_text
    with output(output_file) as stream:
        for line in lines:
            for token in morphology.tokeniser.tokens(line):
                stream.write(write(token.form, morphology.analyse(token.form, guess=not no_guess)))


def _as_json(word: str, readings: list[Reading]) -> str:
    return json_line({"word": word, "analyses": [reading.to_json() for reading in readings]})


def _as_text(word: str, readings: list[Reading]) -> str:
    lines = [f"  {reading.analysis}{'  (guess)' if reading.guessed else ''}" for reading in readings]
    return "\n".join([word, *(lines or ["  (unknown)"]), ""])

from pathlib import Path

import click

from ....core.errors import PattaraiError, Place
from ....parser import explain
from ....parser.explaining.explanation import chart_pieces
from ....parser.explaining.explanation_text import describe
from ..corpus import note_unquoted
from ..loading import load_parser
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

_BUILT_IN = Path(__file__).parents[3]


@click.command("explain")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option(
    "--against", type=click.IntRange(2, 10**5), default=2, metavar="K", help="Compare the best tree with the Kth."
)
@click.option("--chart", is_flag=True, help="Also list every piece in the chart, with its features.")
@click.option("--no-prune", is_flag=True, help="Keep every tree of a long sentence, at some cost in time.")
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    sentences: tuple[str, ...],
    against: int,
    chart: bool,
    no_prune: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Say why a sentence has no parse, or why its best tree won. Each argument or line is one sentence."""
    if any(not sentence.strip() for sentence in sentences):
        raise PattaraiError('The sentence is empty. Give one in quotes: pattarai explain "SENTENCE"')
    texts = input_lines(sentences, input_file)
    note_unquoted(sentences)
    parser = load_parser(folder)
    script = ScriptChoice(script_name, parser.morphology, typed=bool(sentences))
    with output(output_file, script) as stream:
        for number, text in enumerate(text for text in texts if text.strip()):
            result = parser.parse(script.read(text), prune=not no_prune)
            explanation = explain(parser, result, against)
            if output_format == "json":
                stream.write(json_line(explanation.to_json()))
                continue
            stream.write("\n" * bool(number) + f"{result.text}\n")
            stream.writelines(f"{line.text}{_where(line.place)}\n" for line in describe(explanation))
            if chart:
                stream.write("The chart:\n")
                for label, first, last, features, weight, _, _ in chart_pieces(parser, result):
                    values = ", ".join(f"{name}={value}" for name, value in features.items())
                    stream.write(f"  {first}-{last} {label}[{values}] @ {weight:g}\n")


def _where(place: Place | None) -> str:
    if place is None:
        return ""
    path = Path(place.file)
    return f"  ({path.relative_to(_BUILT_IN) if path.is_relative_to(_BUILT_IN) else path}:{place.line})"

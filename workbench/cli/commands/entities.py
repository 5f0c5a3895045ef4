from pathlib import Path

import click

from ....morphology.tools.names.entities import Entity, EntityFinder
from ..loading import load_morphology
from ..options import ScriptChoice, format_option, input_option, output, output_option, script_option, workspace_option
from ..texts import lines_option, named_texts, write_found


@click.command("entities")
@click.argument("texts", metavar="[FILE... | TEXT...]", nargs=-1)
@lines_option
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    texts: tuple[str, ...],
    by_line: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Find the names of people, places and organisations, with lemma, type and offsets."""
    morphology = load_morphology(folder)
    finder, script = EntityFinder(morphology), ScriptChoice(script_name, morphology, typed=True)
    with output(output_file, script) as stream:
        for name, lines in named_texts(texts, input_file, script):
            write_found(stream, name, finder.find(lines, by_line=by_line), output_format, _as_text)


def _as_text(name: str, entity: Entity) -> str:
    return f"{name}:{entity.line}:{entity.column}\t{entity.type}\t{entity.lemma}\t{' '.join(entity.text.split())}\n"

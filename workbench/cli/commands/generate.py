from pathlib import Path

import click

from ..loading import load_morphology, note
from ..options import format_option, input_lines, input_option, json_line, output, output_option, workspace_option


@click.command("generate")
@click.argument("analyses", metavar="[ANALYSIS]...", nargs=-1)
@click.option("--no-guess", is_flag=True, help="Inflect only lemmas that are in the lexicon.")
@format_option("text", "json")
@input_option
@output_option
@workspace_option
def command(
    analyses: tuple[str, ...],
    no_guess: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Give the forms of an analysis, or of LEMMA+label+label, standard ones first."""
    lines = input_lines(analyses, input_file)
    morphology = load_morphology(folder)
    with output(output_file) as stream:
        for analysis in filter(None, map(str.strip, lines)):
            forms = [form.text for form in morphology.generate(analysis, guess=not no_guess)]
            if output_format == "json":
                stream.write(json_line({"analysis": analysis, "forms": forms}))
            elif forms:
                stream.writelines(form + "\n" for form in forms)
            else:
                note(f"{analysis} has no form")

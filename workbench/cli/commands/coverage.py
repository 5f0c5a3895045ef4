from pathlib import Path

import click

from ....morphology.lexicon.coverage import Coverage, Tally, measure_coverage
from ..columns import aligned
from ..corpus import corpus_lines
from ..loading import load_morphology
from ..options import (
    ScriptChoice,
    format_option,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)


@click.command("coverage")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path, readable=False))
@click.option("--top", type=click.IntRange(0), help="List this many unknown words. Default: 30; in JSON, all.")
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    files: tuple[Path, ...],
    top: int | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Count the words of a text that the lexicon knows, and list the others by frequency."""
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology)
    coverage = measure_coverage(morphology, map(script.read, corpus_lines(files, input_file)))
    with output(output_file, script) as stream:
        if output_format == "json":
            stream.write(json_line(coverage._replace(unknown=coverage.unknown[:top]).to_json()))
        else:
            stream.write(_as_text(coverage, 30 if top is None else top, script))


def _as_text(coverage: Coverage, top: int, script: ScriptChoice) -> str:
    def row(name: str, tally: Tally) -> list[str]:
        shares = (f"{part / whole:.1%}" if whole else "" for part, whole in zip(tally, coverage.words, strict=True))
        return [name, f"{tally.tokens:,}", next(shares), f"{tally.types:,}", next(shares)]

    rows = [
        ["", "tokens", "", "types", ""],
        row("words", coverage.words),
        row("in the lexicon", coverage.lexicon),
        *(row(f"  {name}", tally) for name, tally in coverage.layers.items()),
        row("guessed", coverage.guessed),
        row("no reading", coverage.unanalysed),
    ]
    text = aligned(rows, right=range(1, 5))
    if coverage.other.tokens:
        text += f"Not counted: {coverage.other.tokens:,} tokens of punctuation, digits and other scripts.\n"
    if shown := coverage.unknown[:top]:
        text += f"\nUnknown words, with the best guess ({len(shown):,} of {len(coverage.unknown):,}):\n"
        listed = [[f"{frequency:,}", word, guess.analysis if guess else ""] for word, frequency, guess in shown]
        text += aligned(script.show_rows(listed), right=[0], indent="  ")
    return text

from functools import partial
from pathlib import Path

import click

from ....morphology import Morphology
from ....morphology.tools.concordance import Use, find_uses, read_query
from ..loading import load_morphology, note
from ..options import ScriptChoice, format_option, input_option, output, output_option, script_option, workspace_option
from ..texts import file_texts, lines_option, write_found


@click.command("search")
@click.argument("query", metavar="LEMMA")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=Path)
@click.option("--best", is_flag=True, help="Only words whose likeliest reading has the lemma.")
@click.option("--parts", is_flag=True, help="Also the lemma as an auxiliary or a member of a compound.")
@click.option("-C", "--context", type=click.IntRange(0), default=5, metavar="N", help="Words on each side. Default: 5.")
@lines_option
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    query: str,
    files: tuple[Path, ...],
    best: bool,
    parts: bool,
    context: int,
    by_line: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """List every inflected use of a word in context. Labels narrow the search: LEMMA+past+3sgm."""
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=True)
    query = script.read(query)
    _note_inflected(morphology, read_query(morphology, query)[0], script)
    with output(output_file, script) as stream:
        for name, lines in file_texts(files, input_file):
            uses = find_uses(morphology, query, lines, best_only=best, parts=parts, by_line=by_line)
            write_found(stream, name, uses, output_format, partial(_as_text, context=context))


def _note_inflected(morphology: Morphology, lemma: str, script: ScriptChoice) -> None:
    lemmas = dict.fromkeys(reading.lemma for reading in morphology.analyse(lemma, guess=False))
    if lemmas and lemma not in lemmas:
        note(script.show(f"{lemma} is an inflected form; to find all its forms, search for {' or '.join(lemmas)}"))


def _as_text(name: str, use: Use, context: int) -> str:
    # The mark goes in before the text is cut at spaces, so that punctuation stays against the word.
    left, right = f"{use.left}[".split(), f"]{use.right}".split()
    shown = " ".join(left[-context - 1 :]) + use.word + " ".join(right[: context + 1])
    return f"{name}:{use.line}:{use.column}: {shown}\n"

"""The subcommands that only read."""

from pathlib import Path

import click

from .....core.formats.tables import format_rows
from .....morphology.lexicon.added_words import row_of
from .....morphology.lexicon.search import find_entries
from .....morphology.lexicon.suggestions import suggest_entries
from ...columns import aligned
from ...corpus import corpus_lines
from ...loading import load_morphology, note
from ...options import (
    ScriptChoice,
    format_option,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)


@click.command("find")
@click.argument("query", default="*")
@click.option("--pos", "kinds", multiple=True, metavar="KIND", help="Only this part of speech, class or label.")
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def find(
    query: str,
    kinds: tuple[str, ...],
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Show the entries for a lemma, a pattern with * and ?, an inflected form, or an English gloss."""
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=True)
    found = find_entries(morphology, query, kinds)
    if not found and (native := script.read(query)) != query:  # a gloss comes before a romanised word
        found = find_entries(morphology, native, kinds)
    if not found:
        note(f"no entry matches {query}")
    with output(output_file, script) as stream:
        if output_format == "json":
            stream.writelines(json_line(hit.to_json()) for hit in found)
        else:
            rows = [
                [e.lemma, upos, e.word_class, " ".join(e.labels), e.gloss, str(e.place or layer)]
                for layer, upos, e in found
            ]
            stream.write(aligned(script.show_rows(rows)))


@click.command("suggest")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path, readable=False))
@click.option("--min-forms", type=click.IntRange(1), default=1, help="Only lemmas with this many distinct forms.")
@click.option("--top", type=click.IntRange(0), help="Only this many lemmas.")
@format_option("tsv", "json")
@input_option
@output_option
@workspace_option
def suggest(
    files: tuple[Path, ...],
    min_forms: int,
    top: int | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Propose lemmas and classes for a text's unknown words, with the forms that support each.

    Check the table, delete the wrong rows, and give it to `lexicon import`.
    """
    morphology = load_morphology(folder)
    suggestions = suggest_entries(morphology, corpus_lines(files, input_file))
    suggestions = [suggestion for suggestion in suggestions if len(suggestion.forms) >= min_forms][:top]
    with output(output_file) as stream:
        if output_format == "tsv":
            stream.write(format_rows([["lemma", "class", "labels", "gloss", "count", "forms"]]))
        for suggestion in suggestions:
            entry, forms = suggestion
            row = row_of(morphology, entry)
            if output_format == "tsv":
                stream.write(format_rows([[*row.values(), str(suggestion.frequency), " ".join(forms)]]))
            else:
                record = {"lemma": entry.lemma, "upos": morphology.upos_of(entry), "class": entry.word_class}
                stream.write(
                    json_line(record | {"labels": entry.labels, "count": suggestion.frequency, "forms": forms})
                )

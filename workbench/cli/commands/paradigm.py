from collections.abc import Iterator
from pathlib import Path

import click

from ....core.errors import PattaraiError
from ....core.formats.tables import format_rows
from ....morphology import Morphology
from ....morphology.model import STANDARD
from ....morphology.tools.paradigms import Paradigm, Table, lemma_paradigms
from ..columns import aligned
from ..loading import load_morphology, note
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)

_TSV_COLUMNS = ["lemma", "upos", "class", "table", "row", "column", "form", "analysis"]


@click.command("paradigm")
@click.argument("lemma")
@click.option("--pos", default="", metavar="KIND", help="Only the word with this part of speech, class or label.")
@click.option("--variants", is_flag=True, help="Give the rare forms too.")
@click.option("--register", default=STANDARD, metavar="NAME", help="Give this register's forms, where it has its own.")
@click.option("--no-guess", is_flag=True, help="Inflect only a lemma that is in the lexicon.")
@format_option("text", "json", "tsv", "list")
@output_option
@script_option
@workspace_option
def command(
    lemma: str,
    pos: str,
    variants: bool,
    register: str,
    no_guess: bool,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Print the inflection tables of a lemma. The tsv and list formats have one form a line."""
    (lemma,) = input_lines([lemma], None)
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=True)
    lemma = script.read(lemma)
    if "+" in lemma:
        raise PattaraiError(
            script.show(f"'{lemma}' is not a lemma. For the forms of an analysis, use `pattarai generate`.")
        )
    found = lemma_paradigms(morphology, lemma, pos=pos, guess=not no_guess, variants=variants, register=register)
    readings = morphology.analyse(lemma, guess=False) if found and found[0].guessed and not pos else []
    if readings and len(readings[0].members) == 1:
        base, word_class = readings[0].lemma, readings[0].members[0].entry.word_class
        own = lemma_paradigms(morphology, base, pos=word_class, guess=False, variants=variants, register=register)
        if own:
            note(script.show(f"{lemma} is a form of {readings[0].lemma}; to take it as a new lemma, give --pos"))
            found = own
    if not found or found[0].guessed:
        what = f"'{lemma}' is not in the lexicon{f' as {pos}' if pos else ''}"
        if not found:
            raise PattaraiError(script.show(f"{what}.{_other_lemma(morphology, lemma)}"))
        note(script.show(f"{what}, so its class is guessed.{_other_lemma(morphology, lemma)}"))
    with output(output_file, script) as stream:
        if output_format == "json":
            stream.writelines(json_line(paradigm.to_json()) for paradigm in found)
        elif output_format == "tsv":
            stream.write(format_rows([_TSV_COLUMNS, *(row for paradigm in found for row in _tsv_rows(paradigm))]))
        elif output_format == "list":
            stream.writelines(dict.fromkeys(form.text + "\n" for paradigm in found for form in paradigm.forms))
        else:
            stream.write("\n".join(_as_text(paradigm, script) for paradigm in found))


def _other_lemma(morphology: Morphology, word: str) -> str:
    lemmas = dict.fromkeys(reading.lemma for reading in morphology.analyse(word, guess=False) if reading.lemma != word)
    return f" It is a form of {' or '.join(lemmas)}." if lemmas else ""


def _tsv_rows(paradigm: Paradigm) -> Iterator[list[str]]:
    word = [paradigm.entry.lemma, paradigm.upos, paradigm.entry.word_class]
    for table in paradigm.tables:
        for row, column, forms in table.filled_cells():
            yield from ([*word, table.title, row, column, form.text, form.analysis] for form in forms)


def _as_text(paradigm: Paradigm, script: ScriptChoice) -> str:
    entry = paradigm.entry
    facts = [paradigm.upos, f"class {entry.word_class}{' (guess)' if paradigm.guessed else ''}"]
    facts += [f"'{entry.gloss}'"] * bool(entry.gloss)
    count = len(paradigm.forms)
    heading = f"{entry.lemma}: {', '.join(facts)}, {count} form{'s' * (count != 1)}\n"
    return "\n".join([heading, *(_table_text(table, script) for table in paradigm.tables)])


def _table_text(table: Table, script: ScriptChoice) -> str:
    """A cell's further forms go on the lines below, which keeps the table narrow."""
    lines = [["", *table.columns]] if any(table.columns) else []
    for heading, cells in zip(table.rows, table.cells, strict=True):
        for depth in range(max(map(len, cells))):
            lines.append(["" if depth else heading, *(cell[depth].text if depth < len(cell) else "" for cell in cells)])
    return f"{table.title}\n{aligned(script.show_rows(lines), indent='  ')}"

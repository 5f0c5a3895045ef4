from pathlib import Path

import click

from ....core.errors import PattaraiError, Problems, SourceError
from ....core.tables import format_rows
from ....morphology import Morphology
from ....morphology.additions import add_entries, remove_lemma, row_of
from ....morphology.finding import find_entries
from ....morphology.importing import ImportDefaults, read_entries
from ....morphology.model import Entry
from ....morphology.new_entries import Likeness, Precedent, make_entry
from ....morphology.suggestions import suggest_entries
from ..columns import aligned
from ..corpus import corpus_lines
from ..loading import find_workspace, load_morphology, note
from ..options import format_option, input_lines, input_option, json_line, output, output_option, workspace_option

_FILE = click.Path(path_type=Path, readable=False)
_like = click.option("--like", default="", metavar="KNOWN", help="Copy the class and labels of this lemma.")
_pos = click.option("--pos", default="", metavar="KIND", help="Which word is meant: a part of speech, class or label.")
_class = click.option("--class", "word_class", default="", help="A class, or a kind of word such as noun or verb.")
_labels = click.option("--labels", default="", help="Further labels, such as 'fem rat anim'.")
_dry_run = click.option("--dry-run", is_flag=True, help="Say what would be added, and write nothing.")


@click.group("lexicon")
def command() -> None:
    """Add, find, import and suggest words."""


@command.command("add")
@click.argument("lemmas", metavar="LEMMA...", nargs=-1, required=True)
@_like
@_pos
@_class
@_labels
@click.option("--gloss", default="", help="Its meaning, for interlinear glosses.")
@_dry_run
@workspace_option
def add(
    lemmas: tuple[str, ...],
    like: str,
    pos: str,
    word_class: str,
    labels: str,
    gloss: str,
    dry_run: bool,
    folder: Path | None,
) -> None:
    """Add a word that inflects and agrees like a known one.

    \b
    pattarai lexicon add டுவீட்டு --like ஓடு --gloss tweet
    """
    if not (like or word_class):
        raise click.UsageError("Say how the word inflects, with --like KNOWN or --class CLASS.")
    morphology = _writable(folder)
    (gloss,) = input_lines([gloss], None)
    precedent = Precedent(morphology, like, pos) if like else None
    entries = []
    for lemma in input_lines(lemmas, None):
        own_class, own_labels = word_class, _names(labels)
        if precedent:
            likeness = precedent.apply(lemma)
            own_class, own_labels = word_class or likeness.entry.word_class, (*likeness.entry.labels, *own_labels)
            if not word_class:
                _explain(morphology, likeness)
        entries.append(make_entry(morphology, lemma, own_class, own_labels, gloss))
    added, existing = add_entries(morphology, entries, dry_run=dry_run)
    for entry in existing:
        note(f"{_described(morphology, entry)} is in the lexicon already, at {entry.place}; it was not added again")
    for entry in added:
        described = _described(morphology, entry)
        click.echo(f"would add {described}" if dry_run else f"added {described} at {entry.place}")


def _explain(morphology: Morphology, likeness: Likeness) -> None:
    entry, known, passed_over = likeness
    if passed_over:
        others = " or ".join(f"--pos {other.word_class} ({morphology.upos_of(other)})" for other in passed_over)
        note(f"took {known.lemma} as {morphology.upos_of(known)} {known.word_class}; for another, use {others}")
    if entry.word_class != known.word_class:
        note(
            f"{entry.lemma} does not end like {known.lemma}, so its shape gives it the class {entry.word_class}; "
            f"--class {known.word_class} overrides that"
        )


@command.command("remove")
@click.argument("lemma")
@_pos
@workspace_option
def remove(lemma: str, pos: str, folder: Path | None) -> None:
    """Take out a word that `add` or `import` put in."""
    morphology = _writable(folder)
    removed = remove_lemma(morphology, lemma, pos)
    if not removed:
        raise PattaraiError(f"{lemma} is not among the added words. `pattarai lexicon find` shows a word's file.")
    for entry in removed:
        click.echo(f"removed {_described(morphology, entry)} from {entry.place}")


@command.command("find")
@click.argument("query", default="*")
@click.option("--pos", "kinds", multiple=True, metavar="KIND", help="Only this part of speech, class or label.")
@format_option("text", "json")
@output_option
@workspace_option
def find(query: str, kinds: tuple[str, ...], output_format: str, output_file: Path | None, folder: Path | None) -> None:
    """Show the entries for a lemma, a pattern with * and ?, an inflected form, or an English gloss."""
    found = find_entries(load_morphology(folder), query, kinds)
    if not found:
        note(f"no entry matches {query}")
    with output(output_file) as stream:
        if output_format == "json":
            stream.writelines(json_line(hit.to_json()) for hit in found)
        else:
            rows = [
                [e.lemma, upos, e.word_class, " ".join(e.labels), e.gloss, str(e.place or layer)]
                for layer, upos, e in found
            ]
            stream.write(aligned(rows))


@command.command("import")
@click.argument("file", type=_FILE)
@_like
@_pos
@_class
@_labels
@click.option("--map", "renamed", multiple=True, metavar="THEIRS=OURS", help="Our class for one that the file names.")
@click.option("--skip-bad", is_flag=True, help="Import the sound rows even if others have mistakes.")
@_dry_run
@workspace_option
def import_(
    file: Path,
    like: str,
    pos: str,
    word_class: str,
    labels: str,
    renamed: tuple[str, ...],
    skip_bad: bool,
    dry_run: bool,
    folder: Path | None,
) -> None:
    """Add the words of a word list, a spreadsheet's CSV or TSV, or a lexc stem list.

    --like, --class and --labels apply where the file does not say. If any row has a mistake, nothing is added.
    """
    if not all("=" in pair for pair in renamed):
        raise click.UsageError("Write --map THEIRS=OURS, such as --map C5=v5.")
    morphology, problems = _writable(folder), Problems()
    classes = {theirs: ours for theirs, _, ours in (pair.partition("=") for pair in renamed)}
    entries = read_entries(morphology, file, ImportDefaults(word_class, like, pos, _names(labels), classes), problems)
    for warning in problems.warnings:
        click.echo(warning, err=True)
    if problems.errors:
        click.echo(SourceError(problems.errors), err=True)
        if not skip_bad:
            raise PattaraiError("pattarai: nothing was imported. Mend these rows, or pass them over with --skip-bad.")
    added, existing = add_entries(morphology, entries, dry_run=dry_run)
    if dry_run:
        click.echo("".join(f"would add {_described(morphology, entry)}\n" for entry in added), nl=False)
    where = f" to {added[0].place.file}" if added and added[0].place else ""
    verb = "would add" if dry_run else "added"
    click.echo(f"{verb} {len(added)} word{'s' * (len(added) != 1)}{where}; {len(existing)} in the lexicon already")


@command.command("suggest")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=_FILE)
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


def _writable(folder: Path | None) -> Morphology:
    find_workspace(folder).require_writable()
    return load_morphology(folder)


def _names(labels: str) -> tuple[str, ...]:
    return tuple(labels.replace(",", " ").replace("+", " ").split())


def _described(morphology: Morphology, entry: Entry) -> str:
    return f"{entry.lemma} ({' '.join([morphology.upos_of(entry), entry.word_class, *entry.labels])})"

"""The subcommands that put words in and take them out."""

from pathlib import Path

import click

from .....core.errors import PattaraiError, SourceError
from .....morphology import Morphology
from .....morphology.lexicon.added_words import add_entries, remove_lemma
from .....morphology.lexicon.importing import ImportDefaults, read_entries
from .....morphology.lexicon.making_entries import Likeness, Precedent, make_entry
from .....morphology.lexicon.suggestions import propose_entries
from .....morphology.model import Entry
from .....morphology.text.transliteration import may_be_romanised
from ...loading import find_workspace, load_morphology, note
from ...options import (
    ScriptChoice,
    encoding_of,
    format_option,
    input_lines,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)

_FILE = click.Path(path_type=Path, readable=False)
_like = click.option("--like", default="", metavar="KNOWN", help="Copy the class and labels of this lemma.")
_pos = click.option("--pos", default="", metavar="KIND", help="Which word is meant: a part of speech, class or label.")
_class = click.option("--class", "word_class", default="", help="A class, or a kind of word such as noun or verb.")
_labels = click.option("--labels", default="", help="Further labels, such as 'fem rat anim'.")
_gloss = click.option("--gloss", default="", help="Its meaning, for interlinear glosses.")
_dry_run = click.option("-n", "--dry-run", is_flag=True, help="Say what would be added, and write nothing.")


@click.command("add")
@click.argument("lemmas", metavar="LEMMA...", nargs=-1, required=True)
@_like
@_pos
@_class
@_labels
@_gloss
@_dry_run
@script_option
@workspace_option
def add(
    lemmas: tuple[str, ...],
    like: str,
    pos: str,
    word_class: str,
    labels: str,
    gloss: str,
    dry_run: bool,
    script_name: str | None,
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
    script = ScriptChoice(script_name, morphology)
    precedent = Precedent(morphology, script.read(like), pos) if like else None
    entries = []
    for lemma in map(script.read, input_lines(lemmas, None)):
        if not script_name and may_be_romanised(lemma, morphology.model.script):
            note(f"{lemma} is kept in Latin letters; if it is romanised, name the scheme with --script")
        own_class, own_labels = word_class, _names(labels)
        if precedent:
            likeness = precedent.apply(lemma)
            own_class, own_labels = word_class or likeness.entry.word_class, (*likeness.entry.labels, *own_labels)
            if not word_class:
                _explain(morphology, likeness)
        entries.append(make_entry(morphology, lemma, own_class, own_labels, gloss))
    _add(morphology, entries, dry_run)


def _add(morphology: Morphology, entries: list[Entry], dry_run: bool) -> None:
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
            f"{entry.lemma} differs from {known.lemma} in shape, which gives it the class {entry.word_class}; "
            f"--class {known.word_class} overrides that"
        )


@click.command("guess")
@click.argument("word")
@click.option("--add", "chosen", type=click.IntRange(1), metavar="N", help="Add the guess with this number.")
@_labels
@_gloss
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def guess(
    word: str,
    chosen: int | None,
    labels: str,
    gloss: str,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Show the lemmas that a word may be a form of, each with its chief forms, and add the right one."""
    word, gloss = input_lines([word, gloss], None)
    morphology = _writable(folder) if chosen else load_morphology(folder)
    script = ScriptChoice(script_name, morphology)
    word = script.read(word)
    proposals = propose_entries(morphology, word)
    if not proposals:
        raise PattaraiError(f"The guesser makes nothing of '{word}'. Add its lemma with `pattarai lexicon add`.")
    if chosen and chosen > len(proposals):
        raise PattaraiError(f"There is no guess {chosen} for '{word}': the last is {len(proposals)}.")
    if chosen:
        entry = proposals[chosen - 1].entry
        own_labels = (*entry.labels, *_names(labels))
        _add(morphology, [make_entry(morphology, entry.lemma, entry.word_class, own_labels, gloss)], dry_run=False)
    elif output_format == "json":
        with output(output_file, script) as stream:
            stream.writelines(json_line(proposal.to_json()) for proposal in proposals)
    else:
        if known := morphology.analyse(word, guess=False):
            note(script.show(f"the lexicon already reads {word} as {known[0].analysis}"))
        with output(output_file, script) as stream:
            for number, proposal in enumerate(proposals, 1):
                stream.write(f"{number}. {_described(morphology, proposal.entry)}: {proposal.reading.analysis}\n")
                stream.write(f"   {' '.join(proposal.chief_forms)}\n")


@click.command("remove")
@click.argument("lemma")
@_pos
@script_option
@workspace_option
def remove(lemma: str, pos: str, script_name: str | None, folder: Path | None) -> None:
    """Take out a word that `add` or `import` put in."""
    morphology = _writable(folder)
    removed = remove_lemma(morphology, ScriptChoice(script_name, morphology).read(lemma), pos)
    if not removed:
        raise PattaraiError(f"{lemma} is not among the added words. `pattarai lexicon find` shows a word's file.")
    for entry in removed:
        click.echo(f"removed {_described(morphology, entry)} from {entry.place}")


@click.command("import")
@click.argument("file", type=_FILE)
@_like
@_pos
@_class
@_labels
@click.option("--map", "renamed", multiple=True, metavar="THEIRS=OURS", help="Our class for one that the file names.")
@click.option("--skip-bad", is_flag=True, help="Import the sound rows even if others have mistakes.")
@_dry_run
@encoding_of("file")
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
    """Add the words of a word list, a spreadsheet (CSV, TSV or .xlsx), or a lexc stem list.

    --like, --class and --labels apply where the file does not say. If any row has a mistake, nothing is added.
    """
    if not all("=" in pair for pair in renamed):
        raise click.UsageError("Write --map THEIRS=OURS, such as --map C5=v5.")
    morphology = _writable(folder)
    classes = {theirs: ours for theirs, _, ours in (pair.partition("=") for pair in renamed)}
    defaults = ImportDefaults(word_class, like, pos, _names(labels), classes)
    entries, errors, warnings = read_entries(morphology, file, defaults)
    for warning in warnings:
        click.echo(warning, err=True)
    if errors:
        click.echo(SourceError(errors), err=True)
        if not skip_bad:
            raise PattaraiError("pattarai: nothing was imported. Mend these rows, or pass them over with --skip-bad.")
    added, existing = add_entries(morphology, entries, dry_run=dry_run)
    offered = {(entry.lemma, entry.word_class): entry.gloss for entry in entries}
    if unglossed := [e for e in existing if offered.get((e.lemma, e.word_class), "") not in e.gloss]:
        first = f"{unglossed[0].lemma}, at {unglossed[0].place}"
        note(f"{len(unglossed):,} known words keep their own glosses and not the file's; the first is {first}")
    if dry_run:
        click.echo("".join(f"would add {_described(morphology, entry)}\n" for entry in added), nl=False)
    where = f" to {added[0].place.file}" if added and added[0].place else ""
    verb = "would add" if dry_run else "added"
    click.echo(f"{verb} {len(added)} word{'s' * (len(added) != 1)}{where}; {len(existing)} in the lexicon already")


def _writable(folder: Path | None) -> Morphology:
    find_workspace(folder).require_writable()
    return load_morphology(folder)


def _names(labels: str) -> tuple[str, ...]:
    return tuple(labels.replace(",", " ").replace("+", " ").split())


def _described(morphology: Morphology, entry: Entry) -> str:
    return f"{entry.lemma} ({' '.join([morphology.upos_of(entry), entry.word_class, *entry.labels])})"

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from .....core.errors import PattaraiError, Place, mistake
from .....core.files import output_path
from .....core.formats.tables import format_rows
from .....core.formats.workbooks import workbook_bytes
from .....parser import Parser
from .....parser.parser import SECONDS_PER_SENTENCE
from .....testsuites import Item, Judgement, import_items, item_from_parse, parse_item
from .....testsuites.exchange import FORMATS
from .....testsuites.exchange.cells import as_name
from ...loading import find_workspace, note
from ...options import encoding_of, input_lines, output, warn, workspace_option
from ...suites import load_items, run_items, selection_options

_PATH = click.Path(path_type=Path, readable=False)
_TABLES = ("csv", "tsv", "xlsx")
_TREEBANKS = ("conllu", "brackets")


@click.command("add")
@click.argument("suite")
@click.argument("texts", metavar="ITEM...", nargs=-1, required=True)
@click.option("-t", "--tag", "tags", multiple=True, help="Give the items this tag.")
@click.option("--tree", is_flag=True, help="Assert the present best tree and subjects, or the diagnostics. Check them.")
@workspace_option
def add(suite: str, texts: Sequence[str], tags: Sequence[str], tree: bool, folder: Path | None) -> None:
    """Add items to a suite, which is made if need be. An ITEM is written as in a suite: [id] *sentence."""
    workspace = find_workspace(folder)
    items = [parse_item(text.strip()) for text in input_lines(texts, None)]
    if tree:
        parser = workspace.parser(note)
        for number, item in enumerate(items):
            if not item.pairing:
                result = parser.parse(item.text)
                parsed = item_from_parse(item.text, result.best)
                if not result.complete or item.judgement not in (parsed.judgement, Judgement.MARGINAL):
                    raise PattaraiError(f"The grammar does not agree with {item.marked_text} Add it without --tree.")
                items[number] = replace(item, expectations=item.expectations + parsed.expectations)
    for item in workspace.bench().add(suite, [replace(i, tags=(*i.tags, *map(as_name, tags))) for i in items]):
        click.echo(f"{item.place} [{item.id}] {item.marked_text}")


@click.command("import")
@click.argument("source", type=_PATH)
@click.argument("suite", required=False)
@click.option("--from", "source_format", type=click.Choice(FORMATS), help="Default: told from the SOURCE's name.")
@click.option("--append", is_flag=True, help="Add to the suite if it exists.")
@encoding_of("source")
@workspace_option
def import_(source: Path, suite: str | None, source_format: str | None, append: bool, folder: Path | None) -> None:
    """Make a suite from a tsdb profile, a spreadsheet, GiellaLT's YAML tests or a CoNLL-U treebank.

    The SUITE is by default named after the SOURCE.
    """
    workspace = find_workspace(folder)
    workspace.require_writable()
    bench, items = workspace.bench(), import_items(source, source_format, warn=warn)
    if not items:
        raise mistake(Place(str(source)), "there are no items here")
    path = bench.folder / f"{(suite or source.resolve().stem).removesuffix('.suite')}.suite"
    if path.exists() and not append:
        raise mistake(Place(str(path)), "the suite already exists", "Name another, or add to it with --append.")
    bench.add(path, items)
    note(f"imported {len(items):,} item{'s' * (len(items) != 1)} into {path}")


@click.command("export")
@selection_options
@click.option(
    "--format", "output_format", type=click.Choice([*_TABLES, "tsdb", *_TREEBANKS]), help="Default: by -o's suffix."
)
@click.option("-o", "--output", "target", type=_PATH, metavar="PATH", help="A file, or for tsdb a new folder.")
@click.option("--results", is_flag=True, help="In a tsdb profile, also the present readings, times and trees.")
@workspace_option
def export(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    output_format: str | None,
    target: Path | None,
    results: bool,
    folder: Path | None,
) -> None:
    """Write suites as a table for a spreadsheet or as a tsdb profile, or their gold trees as a treebank."""
    from .....testsuites.exchange.profiles import write_profile

    workspace = find_workspace(folder)
    selection = load_items(workspace, names, tags, ids)
    output_format = output_format or _format_of(target)
    if target and any(target.resolve() == suite.path.resolve() for suite in selection.suites):
        raise PattaraiError(f"{target} is one of the suites. Export to another file.")
    if output_format != "tsdb":
        if results:
            raise click.UsageError("--results is for tsdb profiles. `pattarai test --format json` gives them as data.")
        if output_format in _TREEBANKS:
            _write_treebank(_distinct(selection.items), workspace.parser(note), output_format, target)
        else:
            _write_table(_distinct(selection.items), output_format, target)
        return
    if target is None:
        raise click.UsageError("A tsdb profile is a folder. Name it with -o.")
    sentences = [item for item in selection.items if not item.pairing]
    if not sentences:
        raise PattaraiError("A tsdb profile holds sentences, and these are all word items. Export them as CSV.")
    selection = selection._replace(items=sentences)
    run = run_items(selection, workspace.parser(note), SECONDS_PER_SENTENCE, None) if results else None
    write_profile(target, _distinct(sentences), run)
    note(f"wrote {len(sentences):,} sentence{'s' * (len(sentences) != 1)} to {target}")


def _format_of(target: Path | None) -> str:
    if target is None or str(target) == "-":
        return "csv"
    if (suffix := target.suffix.lower()[1:]) and suffix not in (*_TABLES, *_TREEBANKS):
        hint = f"End the name in .{', .'.join((*_TABLES, *_TREEBANKS))}, or give --format."
        raise mistake(Place(str(target)), f"suites cannot be exported as .{suffix}", hint)
    return suffix or "tsdb"


def _write_treebank(items: Sequence[Item], parser: Parser, output_format: str, target: Path | None) -> None:
    from .....testsuites.treebanking.gold import NO_GOLD_HINT, gold_brackets, gold_items

    if output_format == "conllu":
        trees = [gold.sentence.source for gold in gold_items(parser, items, note)]
    else:
        sentences = [item for item in items if not item.pairing]
        trees = [f"{gold_brackets(item, parser)}\n" for item in sentences if item.expected("tree")]
        if trees and (without := len(sentences) - len(trees)):
            note(f"left out {without:,} sentence{'s' * (without != 1)} with no 'tree:'")
    if not trees:
        raise PattaraiError(f"None of these items has a gold tree to write as {output_format}. {NO_GOLD_HINT}")
    with output(target) as stream:
        stream.writelines(trees)


def _write_table(items: Sequence[Item], output_format: str, target: Path | None) -> None:
    from .....testsuites.exchange.spreadsheets import item_rows

    file = None if str(target) == "-" else target
    if output_format != "xlsx":
        with output(file) as stream:
            # Without the byte-order mark, Excel does not take a file for UTF-8.
            mark = "\ufeff" * (file is not None and output_format == "csv")
            stream.write(mark + format_rows(item_rows(items), "\t" if output_format == "tsv" else ","))
    elif file is None:
        raise click.UsageError("A workbook is not text. Name its file with -o.")
    else:
        with output_path(file) as scratch:
            scratch.write_bytes(workbook_bytes(item_rows(items)))


def _distinct(items: list[Item]) -> list[Item]:
    """Ids are unique only within a suite, so an id that several have is given its suite's name."""
    counts = Counter(item.id for item in items)
    return [replace(item, id=as_name(item.key)) if counts[item.id] > 1 else item for item in items]

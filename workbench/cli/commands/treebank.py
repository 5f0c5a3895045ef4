from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError, did_you_mean
from ....core.files import read_as_written, write_text
from ....parser import Parser
from ....testsuites import Item
from ....testsuites.treebanking.decisions import state_of
from ....testsuites.treebanking.queue import Progress, candidates, progress_of
from ....testsuites.treebanking.renaming import Renaming
from ....testsuites.treebanking.replaying import Replayed, Verdict, names_in, replay
from ...workspace import Workspace
from ..columns import aligned
from ..corpus import note_unquoted, sentences_in
from ..groups import Group
from ..loading import find_workspace, note
from ..options import format_option, input_lines, input_option, json_line, output, output_option, workspace_option
from ..suites import load_items, load_with_parser, selection_options

_NOTHING_YET = "No sentence has been queued yet. Begin with: pattarai treebank add -i FILE"


def _sentences(count: int) -> str:
    return f"{count:,} sentence{'s' * (count != 1)}"


def _about(item: Item) -> dict[str, Any]:
    return {"suite": item.suite, "id": item.id, "text": item.text}


@click.command("add")
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option("-s", "--suite", default="treebank", show_default=True, help="The suite, which is made if need be.")
@click.option("-n", "--limit", type=click.IntRange(1), metavar="N", help="Queue only the N least sure sentences.")
@click.option("--lines", "by_line", is_flag=True, help="Each line is one sentence.")
@format_option("text", "json")
@input_option
@output_option
@workspace_option
def add(
    texts: Sequence[str],
    suite: str,
    limit: int | None,
    by_line: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Queue a text's sentences for Choose, with those that the ranking is least sure of first."""
    workspace = find_workspace(folder)
    workspace.require_writable()
    lines, bench = input_lines(texts, input_file), workspace.bench()
    note_unquoted(texts)
    parser, target = workspace.parser(note), suite.removesuffix(".suite")
    present = [item for own in bench.load() for item in own.items if own.name == target or state_of(item)]
    found = candidates(parser, sentences_in(lines, parser.morphology.tokeniser, by_line, bool(texts)), present)
    if not (found.items or found.repeated):
        raise PattaraiError("The text has no sentences.")
    chosen = found.items[:limit]
    with output(output_file) as stream:
        added = bench.add(suite, [item for item, _ in chosen]) if chosen else []
        if output_format == "json":
            for item, (_, doubt) in zip(added, chosen, strict=True):
                margin = None if doubt.is_unambiguous else doubt.margin
                stream.write(json_line(_about(item) | {"complete": not doubt.is_unparsed, "margin": margin}))
            return
        stream.write(
            f"Queued {_sentences(len(added))} in {target}. To choose their trees, run pattarai and press F3.\n"
        )
        if unparsed := sum(doubt.is_unparsed for _, doubt in chosen):
            stream.write(f"Last in the queue: {_sentences(unparsed)} with no complete parse.\n")
        if found.repeated:
            stream.write(f"Left out {_sentences(found.repeated)} that the treebank already has.\n")


@click.command("update")
@selection_options
@click.option("--rename", "renames", multiple=True, metavar="OLD=NEW", help="First rename this role, label or +label.")
@click.option("--keep-trees", is_flag=True, help="Keep a gold tree that the grammar still gives, despite new rivals.")
@click.option("--no-renames", is_flag=True, help="Take a role or label that the grammar lacks to be gone for good.")
@click.option("--dry-run", is_flag=True, help="Say what would happen, and change nothing.")
@format_option("text", "json")
@output_option
@workspace_option
def update(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    renames: Sequence[str],
    keep_trees: bool,
    no_renames: bool,
    dry_run: bool,
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Replay the decisions on today's grammar, and queue only the sentences that they no longer settle.

    The exit status is 1 if items name a role or a label that the grammar no longer has.
    """
    workspace = find_workspace(folder)
    if not dry_run:
        workspace.require_writable()
    selection, parser = load_with_parser(workspace, names, tags, ids)
    renaming = Renaming.read(renames, parser)
    if renames and parser.rerank:
        _rename_in_ranking(parser, renaming)
    renamed = [(item, renaming.of_item(item) if renames else item) for item in selection.items]
    replays = {
        old.key: replay(parser, item, keep_trees=keep_trees, requeue_stale=no_renames)
        for old, item in renamed
        if state_of(item)
    }
    if not (replays or renames):
        raise PattaraiError(_NOTHING_YET)
    with output(output_file) as stream:
        if not dry_run:
            edits = [(old, replays[old.key].new if old.key in replays else item) for old, item in renamed]
            selection.bench.edit_all(edits, "treebank update", renaming.of_result if renames else None)
            if renames:
                _rename_in_weights(workspace, renaming)
        if output_format == "json":
            records = (_about(own.new) | {"verdict": own.verdict, "reason": own.reason} for own in replays.values())
            stream.writelines(map(json_line, records))
        else:
            if renames:
                count = sum(old != item for old, item in renamed)
                stream.write(f"Renamed in {count:,} item{'s' * (count != 1)}.\n")
            stream.writelines(_update_report(list(replays.values()), parser))
    if any(own.verdict is Verdict.STALE for own in replays.values()):
        click.get_current_context().exit(1)


def _rename_in_ranking(parser: Parser, renaming: Renaming) -> None:
    """The replay must already see the trees in the order that they will have afterwards."""
    from ....parser.ranking.reranking import Ranking
    from ....parser.ranking.weights import Weights

    if isinstance(old := parser.rerank, Ranking):
        values = {renaming.of_weights(name): weight for name, weight in old.weights.values.items()}
        parser.rerank = Ranking(Weights(values), old.encoder)


def _rename_in_weights(workspace: Workspace, renaming: Renaming) -> None:
    if (path := workspace.learned().path("ranking")) and path.exists():
        text, encoding = read_as_written(path)
        write_text(path, renaming.of_weights(text), encoding)


def _update_report(replays: Sequence[Replayed], parser: Parser) -> Iterator[str]:
    for own in replays:
        if own.verdict in (Verdict.SETTLED, Verdict.QUEUED):
            yield f"{own.verdict:8} {own.old.key} {own.old.text}\n" + f"{'':9}{own.reason}\n" * bool(own.reason)
    stale = Counter(name for own in replays if own.verdict is Verdict.STALE for name in own.reason.split())
    for name, count in stale.items():
        yield f"The grammar no longer has '{name}', so {_sentences(count)} could not be replayed.\n"
        advice = f"If it has a new name, add --rename {name}=NEW. If it is gone, add --no-renames."
        yield f"  {did_you_mean(name, names_in(parser.grammar), advice)}\n"
    counts = Counter(own.verdict for own in replays)
    if replays:
        parts = [f"{counts[verdict]:,} {verdict}" for verdict in Verdict if counts[verdict]]
        yield f"{_sentences(len(replays))}: {', '.join(parts)}\n"


@click.command("status")
@selection_options
@format_option("text", "json")
@output_option
@workspace_option
def status(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Count the sentences that are queued, accepted and rejected in each suite."""
    selection = load_items(find_workspace(folder), names, tags, ids)
    counts = {own.name: progress_of(i for i in selection.items if i.suite == own.name) for own in selection.suites}
    counts = {name: progress for name, progress in counts.items() if any(progress) or names}
    with output(output_file) as stream:
        if output_format == "json":
            stream.writelines(json_line({"suite": name, **progress._asdict()}) for name, progress in counts.items())
        elif not counts:
            stream.write(f"{_NOTHING_YET}\n")
        else:
            whole = progress_of(selection.items)
            listed = [*counts.items(), *[("all", whole)] * (len(counts) > 1)]
            rows = [["suite", *Progress._fields], *([name, *(f"{n:,}" for n in own)] for name, own in listed)]
            stream.write(aligned(rows, range(1, len(rows[0]))))
            stream.write(f"{whole.done:,} of {whole.total:,} done\n" * bool(whole.total))


command = Group(
    "treebank",
    commands=[add, update, status],
    help="Queue sentences for choosing their trees, replay the decisions, and count what is done.",
)

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click

from ....core.files import output_path, refuse_if_protected, write_text
from ....parser import Parser
from ....parser.ranking.weights import Weights
from ....testsuites.treebanking.gold import read_gold
from ....testsuites.treebanking.learning import Training, train_on
from ...learned import switch_ranking
from ...workspace import MARKER, Workspace
from ..columns import aligned
from ..loading import find_workspace, note
from ..models import FILE
from ..options import encoding_of, format_option, json_line, output, output_option, workspace_option

_SHOWN_SCORES = ("uas", "las", "subject", "object", "exact")
_MOST_CHANGES_SHOWN = 40


@click.command("train")
@click.argument("gold", metavar="GOLD...", nargs=-1, type=FILE)
@click.option(
    "--encoder", default="", metavar="NAME", help="Also use this pretrained model; needs the extra [encoder]."
)
@click.option("--dry-run", is_flag=True, help="Report the scores and the changes, and keep nothing.")
@click.option("--on/--off", "switch", default=None, help="Only turn the trained ranking on or off.")
@format_option("text", "json")
@output_option
@encoding_of("gold")
@workspace_option
def command(
    gold: tuple[Path, ...],
    encoder: str,
    dry_run: bool,
    switch: bool | None,
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Fit the ranking of trees to suites or CoNLL-U files, and turn it on in the workspace.

    The weights go to models/ranking.weights. An encoder is a model's name at Hugging Face, such as
    FacebookAI/xlm-roberta-base, or a folder that holds one.
    """
    if switch is not None and (gold or encoder or dry_run):
        raise click.UsageError("--on and --off train nothing. Give them alone.")
    if switch is None and not gold:
        raise click.UsageError("Name the suites or CoNLL-U files to learn from.")
    workspace = find_workspace(folder)
    if not dry_run:
        workspace.require_writable()
    with output(output_file) as stream:
        if switch is not None:
            _switch(workspace, switch)
            said = f"The trained ranking is {'on' if switch else 'off'}.\n"
            stream.write(json_line({"on": switch}) if output_format == "json" else said)
            return
        learned, bench = workspace.learned(), workspace.bench()
        target = learned.path("ranking")
        old = Weights.read(target) if target and target.exists() else Weights()
        if target and not dry_run:
            refuse_if_protected(target)
        parser = Parser.load(workspace.folder("morphology"), workspace.folder("grammar"), note)
        replace(learned, ranks=False).guide_parser(parser, note)
        suites, trees = bench.load(), read_gold(gold, bench, parser, note, partial=True)
        name = str(Path(encoder).resolve()) if encoder and Path(encoder).is_dir() else encoder
        training = train_on(parser, trees, suites, {own: old.values[own] for own in old.kept}, name, note)
        if not dry_run:
            _save(training, workspace, gold, name)
        saved = None if dry_run else str(target)
        is_json = output_format == "json"
        stream.writelines([json_line(training.to_json() | {"file": saved})] if is_json else _as_text(training, saved))


def _switch(workspace: Workspace, on: bool) -> None:
    learned = workspace.learned()
    if on:
        learned.ranking()  # so that a missing or damaged file is found before it is put to use
    if on != learned.ranks:
        switch_ranking(workspace.require_writable() / MARKER, on)


def _save(training: Training, workspace: Workspace, gold: Sequence[Path], encoder: str) -> None:
    learned = workspace.learned()
    weights_file, scorer_file = learned.path("ranking"), learned.path("encoder")
    assert weights_file and scorer_file
    weights_file.parent.mkdir(exist_ok=True)
    if training.scorer:
        with output_path(scorer_file) as scratch:
            scratch.write_bytes(training.scorer.to_bytes())
    about = f"Trained on {training.sentences:,} sentences of {', '.join(path.name for path in gold)}"
    write_text(weights_file, training.weights.text(about + f", with the encoder {encoder}" * bool(encoder) + "."))
    if not learned.ranks:
        switch_ranking(workspace.require_writable() / MARKER, True)


def _as_text(training: Training, saved: str | None) -> Iterator[str]:
    yield f"Gold trees: {training.sentences:,}. Sentences with several trees to choose among: {training.ambiguous:,}.\n"
    if training.after.sentences:
        yield f"\nOn {training.after.sentences:,} sentences that a first fit held out:\n"
        pairs = ("before", training.before.scores), ("after", training.after.scores)
        names = [name for name in _SHOWN_SCORES if all(name in scores for _, scores in pairs)]
        rows = [["", *names], *([label, *(f"{scores[name]:.1f}" for name in names)] for label, scores in pairs)]
        yield aligned(rows, range(1, len(names) + 1))
    else:
        yield "There are too few sentences to hold some out, so there is no score.\n"
    changes = training.changes
    yield f"\nSuite items whose best tree is not the one that the grammar alone gives: {len(changes):,}\n"
    for change in changes[:_MOST_CHANGES_SHOWN]:
        yield f"  {change.effect:8} {change.item.key} {change.item.marked_text}\n"
    if len(changes) > _MOST_CHANGES_SHOWN:
        yield f"  and {len(changes) - _MOST_CHANGES_SHOWN:,} more, which --format json lists\n"
    if any(change.effect == "broken" for change in changes):
        yield "To hold the ranking to the broken items, train on their suites too.\n"
    if saved:
        yield f"\nWrote {len(training.weights.values):,} weights to {saved}. `pattarai train --off` turns them off.\n"

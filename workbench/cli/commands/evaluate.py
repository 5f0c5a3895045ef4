from collections.abc import Iterator
from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from ....testsuites.measures.evaluation import Evaluation, evaluate
from ....testsuites.treebanking.gold import read_gold
from ..columns import aligned
from ..loading import find_workspace, load_parser, note
from ..options import encoding_of, format_option, json_line, output, output_option, workspace_option

_LEVELS = {
    "sentence": "Sentences with fragments or a diagnostic",
    "head": "Wrong head, by the gold relation",
    "relation": "Right head, wrong relation",
    "lemma": "Wrong lemma",
    "upos": "Wrong part of speech",
    "token": "Tokens cut differently",
}


@click.command("evaluate")
@click.argument("gold", metavar="GOLD...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--kinds", type=click.IntRange(0), default=5, show_default=True, help="Kinds of error at each level.")
@click.option("--examples", type=click.IntRange(0), default=2, show_default=True, help="Examples of each kind.")
@click.option("--conll18", is_flag=True, help="Add all the official CoNLL 2018 scores; needs udtools.")
@click.option("--no-prune", is_flag=True, help="Keep every tree of a long sentence, at some cost in time.")
@format_option("text", "json")
@output_option
@encoding_of("gold")
@workspace_option
def command(
    gold: tuple[Path, ...],
    kinds: int,
    examples: int,
    conll18: bool,
    no_prune: bool,
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Score the parser on CoNLL-U files or treebanked suites, and group its errors by kind."""
    parser, console = load_parser(folder), Console(stderr=True)
    treebank = [found.sentence for found in read_gold(gold, find_workspace(folder).bench(), parser, note)]
    shown = track(treebank, "Parsing", console=console, transient=True, disable=not console.is_terminal)
    evaluation = evaluate(parser, shown, prune=not no_prune, official=conll18)
    with output(output_file) as stream:
        is_json = output_format == "json"
        stream.writelines(
            [json_line(evaluation.to_json(examples))] if is_json else _as_text(evaluation, kinds, examples)
        )


def _figures(scores: dict[str, float]) -> list[str]:
    return [f"{score:.1f}" for score in scores.values()]


def _as_text(evaluation: Evaluation, kinds: int, examples: int) -> Iterator[str]:
    yield f"{evaluation.sentences:,} sentences, {evaluation.words:,} words\n"
    scores, best = evaluation.scores, evaluation.oracle.scores if evaluation.oracle else {}
    rows = [["", *scores], ["first tree", *_figures(scores)], ["best in forest", *_figures(best)]]
    yield aligned(rows, range(1, len(scores) + 1))
    if official := evaluation.official:
        yield "\nCoNLL 2018\n" + aligned([list(official), _figures(official)], range(len(official)))
    for level, title in _LEVELS.items():
        errors = [(kind, found) for own, kind, found in evaluation.largest_errors() if own == level]
        if errors and kinds:
            yield f"\n{title}: {sum(len(found) for _, found in errors):,}\n"
        for kind, found in errors[:kinds]:
            yield f"{len(found):7,}  {kind}\n"
            for place, sentence, word, wanted, got in found[:examples]:
                detail = f"{word}: gold {wanted}; parsed {got}" if word else f"{got}: {sentence}"
                yield f"{'':9}line {place.line}  {detail}\n"

from collections.abc import Iterator
from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from ....core.errors import Place, mistake
from ....core.formats.treebank import read_treebank
from ....testsuites.measures.evaluation import Evaluation, evaluate
from ..columns import aligned
from ..loading import load_parser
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
@click.argument("gold", metavar="GOLD.conllu", type=click.Path(path_type=Path, readable=False))
@click.option("--kinds", type=click.IntRange(0), default=5, show_default=True, help="Kinds of error at each level.")
@click.option("--examples", type=click.IntRange(0), default=2, show_default=True, help="Examples of each kind.")
@click.option("--conll18", is_flag=True, help="Add the official CoNLL 2018 scores, over split words; needs udtools.")
@click.option("--no-prune", is_flag=True, help="Keep every tree of a long sentence, at some cost in time.")
@format_option("text", "json")
@output_option
@encoding_of("gold")
@workspace_option
def command(
    gold: Path,
    kinds: int,
    examples: int,
    conll18: bool,
    no_prune: bool,
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Score the parser on a treebank, and group its errors by kind."""
    treebank = list(read_treebank(gold))
    if not treebank:
        raise mistake(Place(str(gold)), "it has no sentences", "Give a treebank in CoNLL-U.")
    parser, console = load_parser(folder), Console(stderr=True)
    shown = track(treebank, "Parsing", console=console, transient=True, disable=not console.is_terminal)
    evaluation = evaluate(parser, shown, prune=not no_prune, official=conll18)
    with output(output_file) as stream:
        is_json = output_format == "json"
        stream.writelines(
            [json_line(evaluation.to_json(examples))] if is_json else _as_text(evaluation, kinds, examples)
        )


def _as_text(evaluation: Evaluation, kinds: int, examples: int) -> Iterator[str]:
    yield f"{evaluation.sentences:,} sentences, {evaluation.words:,} words\n"
    for title, scores in (("", evaluation.scores), ("\nCoNLL 2018, over split words\n", evaluation.official)):
        if scores:
            yield title + aligned([list(scores), [f"{score:.1f}" for score in scores.values()]], range(len(scores)))
    for level, title in _LEVELS.items():
        errors = [(kind, found) for own, kind, found in evaluation.largest_errors() if own == level]
        if errors and kinds:
            yield f"\n{title}: {sum(len(found) for _, found in errors):,}\n"
        for kind, found in errors[:kinds]:
            yield f"{len(found):7,}  {kind}\n"
            for place, sentence, word, wanted, got in found[:examples]:
                detail = f"{word}: gold {wanted}; parsed {got}" if word else f"{got}: {sentence}"
                yield f"{'':9}line {place.line}  {detail}\n"

from collections.abc import Iterator
from pathlib import Path

import click

from ....morphology import Morphology
from ....morphology.learned.segmenter import Segmentation
from ....morphology.learned.segmenter.evaluation import border_scores
from ....morphology.learned.segmenter.examples import read_examples
from ....morphology.learned.segmenter.features import GROUPS, ORDERS, Design
from ....morphology.learned.segmenter.random_words import drawn_examples
from ....morphology.learned.segmenter.reference import reference_of, references
from ....morphology.learned.segmenter.segmenter import ITERATIONS, L2, TRAINING_WORDS
from ..corpus import corpus_lines
from ..loading import load_morphology, note
from ..models import FILE, WithActions, load_segmenter, model_option, model_target, target_option
from ..options import (
    ScriptChoice,
    encoding_of,
    format_option,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)

_ORDERS = {f"{segments},{labels}": (segments, labels) for segments, labels in ORDERS}
_text_option = click.option(
    "--text",
    "texts",
    type=FILE,
    metavar="FILE",
    multiple=True,
    help="Take the transducer's cuts of the words in this text or treebank.",
)


@click.command("segment", cls=WithActions)
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--lexicon", is_flag=True, help="Cut a word that the lexicon knows as its best reading does.")
@model_option
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    words: tuple[str, ...],
    lexicon: bool,
    model_file: Path | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Cut words into prefixes, stems and suffixes.

    With no model of the workspace's own, one is trained at first use from the transducer's analyses.
    """
    lines = input_lines(words, input_file)
    morphology = load_morphology(folder)
    script, letters = ScriptChoice(script_name, morphology, typed=bool(words)), morphology.model.script
    segmenter = load_segmenter(model_file, folder, morphology)
    with output(output_file) as stream:
        for line in map(script.read, lines):
            for word in (token.form for token in morphology.tokeniser.tokens(line)):
                found = (reference_of(morphology, word) if lexicon else None) or segmenter.segment(word)
                morphs = list(map(script.show, found.morphs(letters, word)))
                if output_format == "text":
                    stream.write(f"{script.show(word)}\t{'+'.join(morphs)}\t{' '.join(found.labels)}\n")
                elif script.scheme:  # Latin letters hold every sound apart, so the morphs are the segments
                    parts = [{"form": form, "label": label} for form, label in zip(morphs, found.labels, strict=True)]
                    record = {"word": "".join(morphs), "segments": morphs, "labels": found.labels, "morphs": parts}
                    stream.write(json_line(record))
                else:
                    stream.write(json_line(found.to_json(letters, word)))
            if not (words or input_file):
                stream.flush()


@command.action("train")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=FILE)
@_text_option
@click.option(
    "--generate",
    "count",
    type=click.IntRange(0, 100_000),
    metavar="N",
    help=f"Add N words that the transducer generates. Default: {TRAINING_WORDS} with no FILE or --text, else none.",
)
@click.option(
    "--order",
    type=click.Choice(list(_ORDERS)),
    default="{},{}".format(*Design().order),
    show_default=True,
    help="How many earlier segments, and earlier labels, are scored with a segment.",
)
@click.option("--without", type=click.Choice(GROUPS), multiple=True, help="Leave out a group of features.")
@click.option("--l2", type=click.FloatRange(0, 1e6), default=L2, show_default=True, help="The penalty on weights.")
@click.option("--iterations", type=click.IntRange(1), default=ITERATIONS, show_default=True, help="Of L-BFGS, at most.")
@target_option
@encoding_of("files", "texts")
@workspace_option
def train(
    files: tuple[Path, ...],
    texts: tuple[Path, ...],
    count: int | None,
    order: str,
    without: tuple[str, ...],
    l2: float,
    iterations: int,
    target: Path | None,
    folder: Path | None,
) -> None:
    """Train a segmenter on segmented words, or on the transducer's analyses.

    Each line of FILE is as `segment` prints it: the word, its segments with + between, and their labels.
    The word may be left out; so may the labels, for a stem and suffixes.
    """
    from ....morphology.learned.segmenter.training import train_segmenter

    if l2 != l2:
        raise click.BadParameter("it is not a number.", param_hint="--l2")
    target = model_target("segmenter", target, folder, files + texts)
    morphology = load_morphology(folder)
    examples = list(_examples(morphology, files, texts))
    if count := (0 if files or texts else TRAINING_WORDS) if count is None else count:
        note(f"generating {count:,} words")
        examples += drawn_examples(morphology, count)
    design = Design(_ORDERS[order], tuple(group for group in GROUPS if group not in without))
    note(f"training the segmenter on {len(examples):,} words")
    train_segmenter(morphology, examples, design, l2, iterations).save(target)
    note(f"wrote {target}")


@command.action("evaluate")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=FILE)
@_text_option
@model_option
@format_option("text", "json")
@encoding_of("files", "texts")
@workspace_option
def evaluate(
    files: tuple[Path, ...], texts: tuple[Path, ...], model_file: Path | None, output_format: str, folder: Path | None
) -> None:
    """Score the segmenter's borders against segmented words, or the transducer's."""
    if not (files or texts):
        raise click.UsageError("Give a FILE of segmented words, or --text FILE.")
    morphology = load_morphology(folder)
    examples = list(_examples(morphology, files, texts))
    if not examples:
        raise click.UsageError("The lexicon knows no word of the text, so there is nothing to compare with.")
    segmenter = load_segmenter(model_file, folder, morphology)
    scores = border_scores((example, segmenter.best(example.sounds)) for example in examples)
    if output_format == "json":
        click.echo(json_line({name: round(value, 1) for name, value in scores._asdict().items()}), nl=False)
    else:
        click.echo("{:,} words; borders: precision {:.1f}, recall {:.1f}, F1 {:.1f}; exact {:.1f}".format(*scores))


def _examples(morphology: Morphology, files: tuple[Path, ...], texts: tuple[Path, ...]) -> Iterator[Segmentation]:
    for path in files:
        yield from read_examples(path, morphology.model.script)
    if texts:
        tokens = (token.form for line in corpus_lines(texts, None) for token in morphology.tokeniser.tokens(line))
        yield from references(morphology, tokens)

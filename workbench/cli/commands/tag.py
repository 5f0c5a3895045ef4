from pathlib import Path

import click

from ....morphology import Morphology, Sentence
from ....morphology.learned.tagger import Tag, Tagger
from ..columns import aligned
from ..corpus import sentences_in
from ..loading import find_workspace, load_morphology, note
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

_CONFUSIONS_SHOWN = 10
_treebanks_argument = click.argument("files", metavar="FILE.conllu...", nargs=-1, required=True, type=FILE)


@click.command("tag", cls=WithActions)
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--lines", "by_line", is_flag=True, help="Each line that is not empty is exactly one sentence.")
@model_option
@format_option("text", "json", "conllu")
@input_option
@output_option
@script_option
@workspace_option
def command(
    sentences: tuple[str, ...],
    by_line: bool,
    model_file: Path | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give each token a part of speech, with a tagger that `tag train` made."""
    morphology = load_morphology(folder)
    tagger = _load_tagger(model_file, folder, morphology)
    script, tokeniser = ScriptChoice(script_name, morphology, typed=bool(sentences)), morphology.tokeniser
    found = sentences_in(map(script.read, input_lines(sentences, input_file)), tokeniser, by_line, bool(sentences))
    with output(output_file, script) as stream:
        for number, sentence in enumerate(found, 1):
            tags = tagger.tag([token.form for token in sentence.tokens])
            stream.write(_WRITERS[output_format](number, sentence, tags))
            if not (sentences or input_file):
                stream.flush()


@command.action("train")
@_treebanks_argument
@click.option(
    "--without", type=click.Choice(["segments", "transducer"]), multiple=True, help="Leave these features out."
)
@target_option
@encoding_of("files")
@workspace_option
def train(files: tuple[Path, ...], without: tuple[str, ...], target: Path | None, folder: Path | None) -> None:
    """Train a tagger on the UPOS column of treebanks."""
    from ....morphology.learned.tagger.features import TokenFeatures
    from ....morphology.learned.tagger.training import train_tagger
    from ....morphology.learned.tagger.treebanks import read_tagged

    sentences = [sentence for path in files for sentence in read_tagged(path)]
    target = model_target("tagger", target, folder, files)
    morphology = load_morphology(folder)
    segmenter = None if "segments" in without else load_segmenter(None, folder, morphology)
    note(f"training the tagger on {sum(len(words) for words, _ in sentences):,} tokens")
    train_tagger(TokenFeatures(morphology, segmenter, "transducer" not in without), sentences).save(target)
    note(f"wrote {target}")


@command.action("evaluate")
@_treebanks_argument
@model_option
@format_option("text", "json")
@encoding_of("files")
@workspace_option
def evaluate(files: tuple[Path, ...], model_file: Path | None, output_format: str, folder: Path | None) -> None:
    """Score the tagger on the tokens of treebanks."""
    from ....morphology.learned.tagger.treebanks import read_tagged, tag_scores

    sentences = [sentence for path in files for sentence in read_tagged(path)]
    tokens, upos, words, confusions = tag_scores(_load_tagger(model_file, folder, load_morphology(folder)), sentences)
    if output_format == "json":
        scores = {"tokens": tokens, "upos": round(upos, 1), "upos_without_punctuation": round(words, 1)}
        errors = [{"gold": gold, "found": found, "count": count} for gold, found, count in confusions]
        click.echo(json_line(scores | {"errors": errors}), nl=False)
    else:
        click.echo(f"{tokens:,} tokens; UPOS {upos:.1f}, without punctuation {words:.1f}")
        rows = [[str(count), f"{gold} tagged as {found}"] for gold, found, count in confusions[:_CONFUSIONS_SHOWN]]
        click.echo(aligned(rows, right=[0], indent="  "), nl=False)


def _load_tagger(model_file: Path | None, folder: Path | None, morphology: Morphology) -> Tagger:
    return Tagger.load(model_file, morphology) if model_file else find_workspace(folder).learned().tagger(morphology)


def _as_text(_: int, sentence: Sentence, tags: list[Tag]) -> str:
    return " ".join(f"{token.form}/{tag.upos}" for token, tag in zip(sentence.tokens, tags, strict=True)) + "\n"


def _as_json(_: int, sentence: Sentence, tags: list[Tag]) -> str:
    record = {"text": sentence.text, "tokens": [token.form for token in sentence.tokens]}
    return json_line(
        record | {"upos": [t.upos for t in tags], "probabilities": [round(t.probability, 3) for t in tags]}
    )


def _as_conllu(number: int, sentence: Sentence, tags: list[Tag]) -> str:
    lines = [f"# sent_id = {number}", f"# text = {' '.join(sentence.text.split())}"]
    starts = {token.start for token in sentence.tokens}
    for position, (token, tag) in enumerate(zip(sentence.tokens, tags, strict=True), 1):
        form, misc = sentence.text[token.start : token.end], "SpaceAfter=No" if token.end in starts else "_"
        lines.append("\t".join([str(position), form, "_", tag.upos, *"_____", misc]))
    return "\n".join(lines) + "\n\n"


_WRITERS = {"text": _as_text, "json": _as_json, "conllu": _as_conllu}

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import click

from ....morphology import Sentence
from ....parser import Parser, Result, brackets, draw_tree, to_conllu
from ....parser.treetext import describe_subjects
from ..corpus import sentences_in
from ..loading import load_parser, note
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)
from ..pictures import PARSE_FORMATS, PictureOptions, chosen_format, layout_option, write_parses


@click.command("parse")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--lines", is_flag=True, help="Take each non-empty line as exactly one sentence.")
@click.option("-n", "most", type=click.IntRange(1, 10**9), default=1, metavar="K", help="Give the best K trees.")
@click.option("--analyses", is_flag=True, help="In trees, show each word's analysis, not its lemma or gloss.")
@click.option("--split", is_flag=True, help="In CoNLL-U, make attached auxiliaries and clitics words of their own.")
@click.option("--no-prune", is_flag=True, help="Keep every tree of a long sentence, at some cost in time.")
@click.option("--view", type=click.Choice(["tree", "dependencies"]), default="tree", help="What a picture shows.")
@layout_option
@format_option("text", "brackets", "json", "conllu", *PARSE_FORMATS)
@input_option
@output_option
@script_option
@workspace_option
def command(
    sentences: tuple[str, ...],
    lines: bool,
    most: int,
    analyses: bool,
    split: bool,
    no_prune: bool,
    view: str,
    layout: str,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give the best trees of each sentence, with its subjects and any grammatical errors.

    Pictures share one sheet, or have a file each if -o has {n} in its name, as in -o 'tree-{n}.png'.
    """
    texts = input_lines(sentences, input_file)
    parser = load_parser(folder)
    script = ScriptChoice(script_name, parser.morphology, typed=bool(sentences))
    found = sentences_in(map(script.read, texts), parser.morphology.tokeniser, lines, bool(sentences))
    results = _results(parser, found, prune=not no_prune)
    output_format = chosen_format(output_format, output_file, PARSE_FORMATS)
    if output_format in PARSE_FORMATS:
        options = PictureOptions(output_format, view, layout, analyses, most, script.scheme)
        write_parses(results, options, output_file)
        return
    with output(output_file, script) as stream:
        for number, result in enumerate(results, 1):
            if output_format == "json":
                stream.write(json_line(script.with_offsets(result.to_json(most))))
            elif output_format == "text":
                stream.writelines(line + "\n" for line in _as_text(result, most, analyses, number))
            else:
                for rank, parse in enumerate(islice(result.parses(), most), 1):
                    name = f"{number}-{rank}" if most > 1 else str(number)
                    is_conllu = output_format == "conllu"
                    stream.write(to_conllu(result, name, parse, split) if is_conllu else brackets(parse.tree) + "\n")


def _results(parser: Parser, sentences: Iterator[Sentence], prune: bool) -> Iterator[Result]:
    for number, sentence in enumerate(sentences, 1):
        result = parser.parse(sentence, prune=prune)
        if result.limit:
            note(f"sentence {number}: {result.limit}")
        yield result


def _as_text(result: Result, most: int, analyses: bool, number: int) -> Iterator[str]:
    for rank, parse in enumerate(islice(result.parses(), most), 1):
        if number > 1 or rank > 1:
            yield ""
        if rank == 1:
            yield result.text
        if not result.complete:
            yield "no complete parse, so these are fragments; `pattarai explain` says why"
        elif result.count > 1:
            yield f"parse {rank} of {result.count:,}, weight {parse.score:g}"
        yield draw_tree(parse, analyses)
        yield from describe_subjects(parse)
        yield from (f"{diagnostic.code} error: {diagnostic.message}" for diagnostic in parse.diagnostics)

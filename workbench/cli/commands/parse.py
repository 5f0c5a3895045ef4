from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import click

from ....parser import Parser, Result, brackets, draw_tree, to_conllu
from ....parser.output.text import describe_arguments, describe_subjects
from ...batches.job import Engine
from ..batches import Workers, jobs_option, scheduler_option
from ..corpus import Sourced, note_unquoted, sourced_sentences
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
from ..pictures import PARSE_FORMATS, Look, PictureOptions, look_options, write_parses

_Item = tuple[int, Sourced]  # numbered from 1


@click.command("parse")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option("--lines", is_flag=True, help="Take each non-empty line as exactly one sentence.")
@click.option("-n", "most", type=click.IntRange(1, 10**9), default=1, metavar="K", help="Give the best K trees.")
@click.option("--analyses", is_flag=True, help="In trees, show each word's analysis, not its lemma or gloss.")
@click.option("--split", is_flag=True, help="In CoNLL-U, make attached auxiliaries and clitics words of their own.")
@click.option("--no-prune", is_flag=True, help="Keep every tree of a long sentence, at some cost in time.")
@look_options()
@format_option("text", "brackets", "json", "conllu", *PARSE_FORMATS)
@jobs_option
@scheduler_option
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
    look: Look,
    output_format: str,
    jobs: int | None,
    scheduler: str | None,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give the best trees of each sentence, with its subjects and any grammatical errors.

    A CoNLL-U file keeps its sentences, tokens, ids and comments.
    Pictures share one sheet, or have a file each if -o has {n} in its name, as in -o 'tree-{n}.png'.
    """
    workers = Workers(jobs, scheduler, folder)
    if output_format in PARSE_FORMATS and workers.elsewhere:
        raise click.UsageError("Pictures are drawn by one process; leave out --jobs and --scheduler.")
    texts = input_lines(sentences, input_file)
    note_unquoted(sentences)
    parser, typed = load_parser(folder), bool(sentences)
    script = ScriptChoice(script_name, parser.morphology, typed)
    job = _Parsing(output_format, most, analyses, split, not no_prune, script_name)

    def numbered(texts: Iterator[str]) -> Iterator[_Item]:
        return enumerate(sourced_sentences(map(script.read, texts), parser.morphology.tokeniser, lines, typed), 1)

    if output_format in PARSE_FORMATS:
        options = PictureOptions(output_format, look, look.style(script.scheme, parser.morphology), analyses, most)
        write_parses((job.parse(parser, item, note) for item in numbered(texts)), options, output_file)
        return
    with output(output_file, script) as stream, workers.reading(texts, typed, input_file, stream) as read:
        workers.write(job, Engine(parser.morphology, parser), numbered(read), stream)


@dataclass(frozen=True)
class _Parsing:
    output_format: str
    most: int
    analyses: bool
    split: bool
    prune: bool
    script_name: str | None

    batch_size = 8
    items_recur = False

    def name_of(self, item: _Item) -> str:
        return f"sentence {item[0]}"

    def parse(self, parser: Parser, item: _Item, note: Callable[[str], None]) -> Result:
        result = parser.parse(item[1].sentence, prune=self.prune)
        if result.limit:
            note(f"{self.name_of(item)}: {result.limit}")
        return result

    def renderer(self, engine: Engine, note: Callable[[str], None]) -> Callable[[_Item], str]:
        parser, script = engine.parser, ScriptChoice(self.script_name, engine.morphology)
        assert parser
        return lambda item: "".join(self._pieces(self.parse(parser, item, note), item, script))

    def _pieces(self, result: Result, item: _Item, script: ScriptChoice) -> Iterator[str]:
        number, (_, file, gold) = item
        if self.output_format == "json":
            source = {"file": file, "sent_id": gold.metadata.get("sent_id") if gold else None}
            yield json_line(script.with_offsets(result.to_json(self.most)) | {k: v for k, v in source.items() if v})
        elif self.output_format == "text":
            yield from (line + "\n" for line in _as_text(result, self.most, self.analyses, number))
        else:
            for rank, parse in enumerate(islice(result.without_corrections().parses(), self.most), 1):
                if self.output_format == "conllu" and gold:
                    from ...documents.treebank_output import with_given_words

                    yield with_given_words(
                        result, parse, gold, str(number), rank if self.most > 1 else None, self.split
                    )
                elif self.output_format == "conllu":
                    yield to_conllu(result, f"{number}-{rank}" if self.most > 1 else str(number), parse, self.split)
                else:
                    yield brackets(parse.tree) + "\n"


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
        yield from describe_arguments(parse)
        yield from (f"{diagnostic.code} error: {diagnostic.message}" for diagnostic in parse.diagnostics)

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError
from ....parser import Parser, Result
from ....testsuites.format.items import good_sentences
from ....testsuites.measures.ambiguity import INVISIBLE, Census, Forks, Rivalry, forks_of
from ..batches import Workers, jobs_option
from ..columns import aligned
from ..loading import find_workspace, load_parser
from ..options import (
    ScriptChoice,
    format_option,
    input_files,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)
from ..suites import load_items, selection_options
from ..surveys import Survey, counted
from ..texts import lines_option

_SHOWN = 20


@click.command("ambiguity")
@selection_options
@click.option("--top", type=click.IntRange(1), metavar="N", help=f"List N pairs. Default: {_SHOWN}; in JSON, all.")
@click.option("--trees", is_flag=True, help="Show the two trees of each example.")
@lines_option
@format_option("text", "json")
@jobs_option
@input_option
@output_option
@script_option
@workspace_option
def command(
    names: tuple[str, ...],
    tags: list[str],
    ids: tuple[str, ...],
    top: int | None,
    trees: bool,
    by_line: bool,
    output_format: str,
    jobs: int | None,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """List the pairs of rules or readings that multiply the trees of suites or a corpus.

    With neither SUITE nor -i FILE, it takes the good sentences of all suites; -i - reads standard input.
    """
    if input_file and input_file.suffix.lower() == ".suite":
        names, input_file = (*names, *map(str, input_files(input_file))), None
    if input_file and (names or tags or ids):
        raise click.UsageError("Give suites or -i FILE, not both.")
    workers, parser, census, survey = Workers(jobs, None, folder), load_parser(folder), Census(), _Comparing()
    script = ScriptChoice(script_name, parser.morphology)
    with output(output_file, script) as stream:
        if input_file:
            survey.of_corpus(input_file, by_line, script, parser, workers, lambda found: census.add(Forks(*found)))
        else:
            texts = good_sentences(load_items(find_workspace(folder), names, tags, ids).items)
            sentences = map(parser.morphology.tokeniser.sentence, counted(texts, "sentences"))
            survey.of_sentences(sentences, parser, workers, lambda found: census.add(Forks(*found)))
        if not census.sentences:
            raise PattaraiError("There are no good sentences here to count the trees of.")
        if output_format == "json":
            stream.writelines(json_line(rivalry.to_json()) for rivalry in census.rivalries()[:top])
        else:
            stream.writelines(_as_text(census, top or _SHOWN, trees, script))


class _Comparing(Survey):
    def examiner(self, parser: Parser) -> Callable[[Result], Any]:
        return forks_of


def _as_text(census: Census, top: int, trees: bool, script: ScriptChoice) -> Iterator[str]:
    yield f"{census.summary}\n"
    rivalries = census.rivalries()
    if visible := [one for one in rivalries if one.fork.kind != INVISIBLE][:top]:
        yield "\n" + _table(visible, census, trees, script)
    if invisible := [one for one in rivalries if one.fork.kind == INVISIBLE][:top]:
        yield "\nThese make trees that differ in nothing that a user can see:\n"
        yield _table(invisible, census, trees, script)


def _table(rivalries: list[Rivalry], census: Census, trees: bool, script: ScriptChoice) -> str:
    rows = [["share", "sentences", "times", "kind", "pair", "at", "shortest example"]]
    for one in rivalries:
        figures = [f"{one.doublings / census.doublings:.1%}", f"{one.sentences:,}", f"{one.factor:.1f}"]
        rows.append([*figures, one.fork.kind, f"{one.fork.first} / {one.fork.second}", one.fork.words, one.example])
    header, *lines = aligned(script.show_rows(rows), right=range(3)).splitlines(keepends=True)
    if trees:
        forks = (one.fork for one in rivalries)
        lines = [f"{line}    {f.first_tree}\n    {f.second_tree}\n" for line, f in zip(lines, forks, strict=True)]
    return "".join([header, *lines])

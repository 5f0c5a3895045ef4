from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError
from ....parser import Parser, Result
from ....testsuites.measures.mining import Evidence, Mine, Suspect, evidence_of
from ..batches import Workers, jobs_option, scheduler_option
from ..columns import aligned
from ..loading import load_parser
from ..options import (
    ScriptChoice,
    format_option,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)
from ..surveys import Survey
from ..texts import lines_option

_SHOWN = 30


@click.command("mine")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--top", type=click.IntRange(1), metavar="N", help=f"List N patterns. Default: {_SHOWN}; in JSON, all.")
@lines_option
@format_option("text", "json")
@jobs_option
@scheduler_option
@input_option
@output_option
@script_option
@workspace_option
def command(
    files: tuple[str, ...],
    top: int | None,
    by_line: bool,
    output_format: str,
    jobs: int | None,
    scheduler: str | None,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Rank the words, lemmas and label sequences most to blame for a corpus's failures.

    A sentence fails if it has no complete parse, or if the grammar finds an error in it. In a sequence of labels,
    ^ is the start of the sentence and $ is its end.
    """
    if files:
        raise click.UsageError(f"There is no file '{files[0]}'. Name the corpus with -i FILE, or pipe it in.")
    workers, parser, mine = Workers(jobs, scheduler, folder), load_parser(folder), Mine()
    script = ScriptChoice(script_name, parser.morphology)
    with output(output_file, script) as stream:
        _Mining().of_corpus(input_file, by_line, script, parser, workers, lambda r: mine.add(Evidence(*r)))
        if not mine.sentences:
            raise PattaraiError("The corpus has no sentences, so there is nothing to mine.")
        if output_format == "json":
            stream.writelines(json_line(suspect.to_json()) for suspect in mine.suspects()[:top])
        else:
            stream.write(_as_text(mine, mine.suspects()[: top or _SHOWN], script))


class _Mining(Survey):
    def examiner(self, parser: Parser) -> Callable[[Result], Any]:
        return evidence_of


def _as_text(mine: Mine, suspects: list[Suspect], script: ScriptChoice) -> str:
    rows = [["suspicion", "fail", "of", "kind", "pattern", "shortest example"]]
    rows += [
        [f"{one.suspicion:.2f}", f"{one.failures:,}", f"{one.sentences:,}", one.kind, one.pattern, one.examples[0]]
        for one in suspects
    ]
    return f"{mine.summary}\n" + ("\n" + aligned(script.show_rows(rows), right=range(3)) if suspects else "")

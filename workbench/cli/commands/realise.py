from pathlib import Path

import click

from ....core.errors import PattaraiError
from ....parser.generating.realising.changes import read_change
from ....parser.generating.realising.realiser import Realiser
from ..corpus import note_unquoted, sentences_in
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


@click.command("realise")
@click.argument("sentences", metavar="[SENTENCE]...", nargs=-1)
@click.option(
    "--set",
    "written_changes",
    multiple=True,
    metavar="CHANGE",
    help="Change the word at a position: 1=LEMMA for another word, 3+fut for another label, 3-neg for one less.",
)
@click.option("-n", "most", type=click.IntRange(1, 10**6), default=20, metavar="N", help="At most N. Default: 20.")
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    sentences: tuple[str, ...],
    written_changes: tuple[str, ...],
    most: int,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Parse a sentence, and generate again the orders and forms that have the same predicates and arguments.

    After --set, agreement, case and sandhi follow the change. The given order comes first. Each line of input is one
    sentence. The status is 1 if some sentence has no realisation.
    """
    changes, texts = list(map(read_change, written_changes)), input_lines(sentences, input_file)
    note_unquoted(sentences)
    parser = load_parser(folder)
    script, realiser = ScriptChoice(script_name, parser.morphology, bool(sentences)), Realiser(parser)
    changes = [change._replace(lemma=script.read(change.lemma)) for change in changes]
    has_failed = has_written = False
    with output(output_file, script) as stream:
        for sentence in sentences_in(map(script.read, texts), parser.morphology.tokeniser, True, bool(sentences)):
            result, found = parser.parse(sentence), []
            try:
                found = realiser.of(result, changes).best(most)
                if not found:
                    note(
                        f"'{sentence.text}': no choice of endings gives a sentence with the same arguments and no error"
                    )
            except PattaraiError as error:
                if result.complete and len(sentences) == 1:
                    raise  # The change is at fault, and there is no other sentence that it might suit.
                note(str(error))
            if output_format == "json":
                stream.writelines(json_line(one.to_json() | {"source": sentence.text}) for one in found)
            elif found:
                stream.write("\n" * has_written + "".join(f"{one.text}\n" for one in found))
            has_failed, has_written = has_failed or not found, has_written or bool(found)
    click.get_current_context().exit(int(has_failed))

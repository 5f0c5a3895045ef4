from collections import Counter
from pathlib import Path

import click

from ....core.files import read_lines, source_files
from ....testsuites.notation import read_items
from ....testsuites.sentence_checks import observe_sentence
from ....testsuites.word_checks import observe_word
from ..loading import find_workspace, note
from ..options import workspace_option


@click.command("test")
@click.argument("suites", metavar="[SUITE]...", nargs=-1, type=click.Path(path_type=Path))
@workspace_option
def command(suites: tuple[Path, ...], folder: Path | None) -> None:
    """Run regression suites."""
    workspace = find_workspace(folder)
    paths = suites or source_files(workspace.folder("testsuites"), "**/*.suite")
    items = [item for path in paths for item in read_items(list(read_lines(path)), str(path))]
    parser, counts = workspace.parser(note), Counter[str]()
    for item in items:
        seen = observe_word(parser.morphology, item) if item.pairing else observe_sentence(parser, item, 10)
        status = [["passed", "failed"], ["fixed", "known"]][item.known is not None][bool(seen.faults)]
        counts[status] += 1
        if status in ("failed", "fixed"):
            click.echo("\n    ".join([f"{status} {item.place} [{item.id}] {item.marked_text}", *seen.faults]))
    click.echo(", ".join(f"{count} {status}" for status, count in counts.items()))
    click.get_current_context().exit(bool(counts["failed"]))

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

from ....morphology import Morphology, Sentence
from ....morphology.text.repairs import Repair
from ....morphology.tools.text_rules import REPAIRS_FILE, read_repairs
from ...documents.blocks import placed
from ..loading import load_morphology, note
from ..options import (
    file_lines,
    format_option,
    input_files,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    workspace_option,
)
from ..options.inputs import without_folders

_ESCAPED_LETTERS = re.compile(r"(?<!\\)(?:\\u0[89a-eA-E][0-9a-fA-F]{2})+")  # as JSON writes the scripts of South Asia


class _Change(NamedTuple):
    start: int  # in the line
    end: int
    repair: Repair


@click.command("repair")
@click.argument("texts", metavar="[FILE... | TEXT...]", nargs=-1)
@format_option("text", "json")
@input_option
@output_option
@workspace_option
def command(
    texts: tuple[str, ...], output_format: str, input_file: Path | None, output_file: Path | None, folder: Path | None
) -> None:
    """Mend text that a PDF, an OCR program or an old keyboard has damaged.

    Only the damaged words change, so a text file keeps its markup. Of a Word or PDF file the text alone is written.
    """
    morphology = load_morphology(folder)
    if not read_repairs(morphology).kinds:
        note(f"{morphology.folder / 'tools' / REPAIRS_FILE} describes no damage, so only typing slips are mended")
    counts: Counter[str] = Counter()
    sources = list(_sources(texts, input_file))
    with output(output_file) as stream:
        for name, lines in sources:
            for number, offset, line in placed(lines):
                changes = _changes(line, morphology)
                counts.update(change.repair.cause for change in changes)
                if output_format == "json":
                    repairs = [_record(line, offset, change) for change in changes]
                    stream.write(
                        json_line({"file": name, "line": number, "text": _mended(line, changes), "repairs": repairs})
                    )
                else:
                    stream.write(_mended(line, changes) + "\n")
    for cause, count in counts.most_common():
        note(f"mended {count:,} {'word' if count == 1 else 'words'} in which {cause}")


def _sources(texts: tuple[str, ...], input_file: Path | None) -> Iterator[tuple[str, Iterator[str]]]:
    if texts:
        yield "<arguments>", iter(" ".join(input_lines(texts, input_file)).split("\n"))
        return
    files: list[Path | None] = [*without_folders(input_files(input_file))]
    for file in files or [None]:
        yield str(file or "<stdin>"), file_lines(file, keep_markup=True, is_being_mended=True)


def _changes(line: str, morphology: Morphology) -> list[_Change]:
    escapes = list(_ESCAPED_LETTERS.finditer(line))
    changes = list(_plain_changes(line, morphology))
    for escape in escapes:
        for start, end, repair in _plain_changes(json.loads(f'"{escape[0]}"'), morphology):
            escaped = repair._replace(mended=json.dumps(repair.mended)[1:-1])
            changes.append(_Change(escape.start() + 6 * start, escape.start() + 6 * end, escaped))
    return sorted(changes)


def _plain_changes(line: str, morphology: Morphology) -> Iterator[_Change]:
    sentence = Sentence(line, morphology.tokeniser.tokens(line))
    damage = morphology.tokeniser.damage(sentence)
    for index, (_, start, end) in enumerate(sentence.tokens):
        repair = damage.get(index) or morphology.repairs.undo_slip(morphology.model.script.normalise(line[start:end]))
        if repair:
            yield _Change(start, end, repair)


def _mended(line: str, changes: list[_Change]) -> str:
    pieces, position = [], 0
    for start, end, repair in changes:
        pieces += [line[position:start], repair.mended]
        position = end
    return "".join([*pieces, line[position:]])


def _record(line: str, offset: int, change: _Change) -> dict[str, Any]:
    start, end, repair = change
    return {
        "word": line[start:end],
        **repair._asdict(),
        "column": start + 1,
        "start": offset + start,
        "end": offset + end,
    }

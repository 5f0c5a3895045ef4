from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click

from ....core.errors import PattaraiError, Place, Problem
from ....core.files import read_lines
from ....morphology.text.script import Script
from ....parser.proofreading import CHECKS, Finding, Proofreader
from ..loading import load_morphology, load_parser
from ..options import (
    ScriptChoice,
    format_option,
    gaps,
    input_option,
    output,
    output_option,
    script_option,
    warn_of_gap,
    workspace_option,
)
from ..texts import lines_option, named_texts, write_found


@click.command("spell")
@click.argument("texts", metavar="[FILE... | TEXT...]", nargs=-1)
@click.option("--only", multiple=True, type=click.Choice(CHECKS), help="Run only this check. May be repeated.")
@click.option("--strict", is_flag=True, help="Also apply the sandhi rules that are not firm.")
@click.option("--words", type=Path, metavar="FILE", help="Accept this file's words, and inflections of them.")
@lines_option
@format_option("text", "json")
@input_option
@output_option
@script_option
@workspace_option
def command(
    texts: tuple[str, ...],
    only: tuple[str, ...],
    strict: bool,
    words: Path | None,
    by_line: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Check spelling, sandhi between words, and grammar. Exits with 1 if it finds anything.

    It exits with 2 if some of the text could not be checked.
    """
    checks = only or CHECKS
    accepted = [word for line in read_lines(words) for word in line.partition("#")[0].split()] if words else []
    parser = load_parser(folder) if set(checks) != {"spelling"} else None
    morphology = parser.morphology if parser else load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=True)
    proofreader = Proofreader(parser or morphology, checks, strict=strict, accepted=accepted)
    found = 0
    with output(output_file, script) as stream:
        for name, lines in named_texts(texts, input_file, script):
            lines = _noting_other_scripts(name, lines, morphology.model.script)
            findings = proofreader.check(lines, by_line=by_line, skipped=partial(_note_skipped, name))
            found += write_found(stream, name, findings, output_format, _as_text)
    if gaps():
        raise PattaraiError("pattarai: some of the text was not checked; see above.")
    if found:
        click.get_current_context().exit(1)


def _noting_other_scripts(name: str, lines: Iterator[str], script: Script) -> Iterator[str]:
    """Silence must not pass for approval of a text that the grammar could read no word of."""
    letters, has_text, has_letters = {*script.consonants, *script.vowels}, False, False
    for line in lines:
        has_text = has_text or bool(line.strip())
        has_letters = has_letters or not letters.isdisjoint(line.lower())
        yield line
    if has_text and not has_letters:
        hint = "Check that it is the right file. Text in an old font needs --encoding."
        warn_of_gap(Problem(Place(name), "there is no word in the grammar's script here", hint, "warning"))


def _note_skipped(name: str, line: int, reason: str) -> None:
    warn_of_gap(Problem(Place(name, line), f"the grammar of this sentence is not checked: {reason}", "", "warning"))


def _as_text(name: str, finding: Finding) -> str:
    change = f" → {', '.join(finding.suggestions)}" if finding.suggestions else ""
    return f"{name}:{finding.line}:{finding.column}: {finding.kind}: {finding.word}{change} ({finding.message})\n"

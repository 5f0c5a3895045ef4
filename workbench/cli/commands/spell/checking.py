"""The options of `spell`, and its reports."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TextIO

import click

from .....core.errors import PattaraiError, Place, Problem
from .....core.files import read_lines
from .....morphology.text.script import Script
from .....parser.proofreading import CHECKS, Proofreader, RatedFinding
from ...loading import load_morphology, load_parser, note
from ...options import (
    ScriptChoice,
    format_option,
    gaps,
    input_option,
    output,
    output_option,
    script_option,
    warn_of_gap,
    was_diagnosed,
    workspace_option,
)
from ...texts import lines_option, named_texts, write_found
from .fixing import Fixed, TextFile, corrections, fixed, is_approved


@click.command("spell")
@click.argument("texts", metavar="[FILE... | TEXT...]", nargs=-1)
@click.option("--only", multiple=True, type=click.Choice(CHECKS), help="Run only this check. May be repeated.")
@click.option("--strict", is_flag=True, help="Add sandhi rules that are not firm, and unsure grammar findings.")
@click.option("--names", is_flag=True, help="Also list the unknown words that are likely names or loans.")
@click.option("--words", type=Path, metavar="FILE", help="Accept this file's words, and inflections of them.")
@click.option("--fix", is_flag=True, help="Show the sure corrections as a diff, and then ask whether to make them.")
@click.option("--yes", is_flag=True, help="With --fix, change the files without asking.")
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
    names: bool,
    words: Path | None,
    fix: bool,
    yes: bool,
    by_line: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Check spelling, sandhi between words, and grammar. Exits with 1 if it finds anything.

    It exits with 2 if some of the text could not be checked. With --fix, a file is changed only when you agree,
    and is first copied to FILE.orig. With -o, or for text that is not in a file, the fixed text is the output.
    """
    if yes and not fix:
        raise click.UsageError("--yes goes with --fix.")
    if fix and output_format == "json":
        raise click.UsageError('--fix shows a diff. In JSON, take the findings whose certainty is "sure" instead.')
    checks = only or CHECKS
    accepted = [word for line in read_lines(words) for word in line.partition("#")[0].split()] if words else []
    parser = load_parser(folder) if set(checks) != {"spelling"} else None
    morphology = parser.morphology if parser else load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=True)
    proofreader = Proofreader(parser or morphology, checks, strict=strict, accepted=accepted, names=names)
    found = 0
    with output(output_file, script) as stream:
        for number, (name, lines) in enumerate(named_texts(texts, input_file, script)):
            lines = _noting_other_scripts(name, lines, morphology.model.script)
            rate = partial(proofreader.rate, by_line=by_line, skipped=partial(_note_skipped, name))
            if not fix:
                found += write_found(stream, name, rate(lines, look_ahead=name != "<stdin>"), output_format, _as_text)
            elif number and output_file:
                raise click.UsageError("With --fix, -o takes the fixed text of one file only.")
            elif name in ("<stdin>", "<arguments>"):
                text = "".join(line.removesuffix("\n") + "\n" for line in lines)
                found += _fix_into(stream, name, fixed(text, rate(text)))
            else:
                file = TextFile(Path(name))
                result = fixed(file.text, rate(lines, look_ahead=True))
                found += _fix_into(stream, name, result) if output_file else _fix_in_place(stream, file, result, yes)
    if gaps():
        raise PattaraiError("pattarai: some of the text was not checked; see above.")
    if found:
        click.get_current_context().exit(1)


def _fix_into(stream: TextIO, name: str, result: Fixed) -> int:
    """Returns the number of findings that remain."""
    click.echo(result.diff(name), err=True, nl=False)
    stream.write(result.after)
    _sum_up(name, f"{corrections(result.applied)} made", result.left)
    return result.left


def _fix_in_place(stream: TextIO, file: TextFile, result: Fixed, yes: bool) -> int:
    """Returns the number of findings that remain."""
    name = str(file.path)
    stream.write(result.diff(name))
    stream.flush()
    if not result.applied:
        _sum_up(name, "no correction is sure", result.left)
    elif yes or is_approved(name, result):
        copy = file.replace(result.after)
        _sum_up(name, f"{corrections(result.applied)} made, and the old text kept in {copy}", result.left)
    else:
        _sum_up(name, f"not changed; --yes makes {corrections(result.applied)}", result.left)
        return result.left + result.applied
    return result.left


def _sum_up(name: str, outcome: str, left: int) -> None:
    note(
        f"{name}: {outcome}." + (f" Run `spell` without --fix to see the {left} that you must decide." if left else "")
    )


def _noting_other_scripts(name: str, lines: Iterator[str], script: Script) -> Iterator[str]:
    """Silence must not pass for approval of a text that the grammar could read no word of."""
    letters, has_text, has_letters = {*script.consonants, *script.vowels}, False, False
    for line in lines:
        has_text = has_text or bool(line.strip())
        has_letters = has_letters or not letters.isdisjoint(line.lower())
        yield line
    if has_text and not has_letters and not was_diagnosed(name):
        hint = "Check that it is the right file. Text in an old font needs --encoding."
        warn_of_gap(Problem(Place(name), "there is no word in the grammar's script here", hint, "warning"))


def _note_skipped(name: str, line: int, reason: str) -> None:
    warn_of_gap(Problem(Place(name, line), f"the grammar of this sentence is not checked: {reason}", "", "warning"))


def _as_text(name: str, finding: RatedFinding) -> str:
    change = f" → {', '.join(finding.suggestions)}" if finding.suggestions else ""
    return f"{name}:{finding.line}:{finding.column}: {finding.kind}: {finding.word}{change} ({finding.message})\n"

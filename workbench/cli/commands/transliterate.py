from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import click

from ....core.errors import PattaraiError
from ....morphology import Transliteration
from ....morphology.text.transliteration import EVERYDAY
from ..loading import load_morphology, load_parser
from ..options import ScriptChoice, input_lines, input_option, output, output_option, workspace_option


@click.command("transliterate")
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option(
    "--from",
    "source",
    default="native",
    metavar="NAME",
    help="The input's scheme, or everyday for text as people type it. Default: native, or that of romanised arguments.",
)
@click.option("--to", "target", metavar="NAME", help="The output's scheme. Default: iso, or native with --from.")
@click.option("--exact", is_flag=True, help="Keep Latin words in braces, so that the text can be turned back.")
@input_option
@output_option
@workspace_option
def command(
    texts: tuple[str, ...],
    source: str,
    target: str | None,
    exact: bool,
    input_file: Path | None,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """Turn text into ISO 15919 (iso) or plain ASCII (ascii), or back. With --exact both ways, nothing is lost."""
    lines: Iterable[str] = input_lines(texts, input_file, keep_markup=True)
    morphology = load_morphology(folder)
    scripts = Transliteration(morphology)
    if texts and source == "native" and target in (None, "native"):
        typed = scripts.interpret(" ".join(lines := list(lines)))
        detected = (name for name, scheme in scripts.schemes.items() if scheme.title == typed.how)
        source = EVERYDAY if typed.words else next(detected, source)
    target = target or ("iso" if source == "native" else "native")
    if source == EVERYDAY:
        with suppress(PattaraiError):  # the parse only chooses among spellings, so a broken grammar need not stop this
            load_parser(folder)
        lines, source = map(ScriptChoice(EVERYDAY, morphology).read, lines), "native"
    reader, writer = (None if name == "native" else scripts.scheme(name) for name in (source, target))
    with output(output_file) as stream:
        for line in lines:
            text = reader.to_native(line) if reader and exact else scripts.read(line, reader)
            text = morphology.model.script.joined(text)
            stream.write((writer.romanise(text, exact=exact) if writer else text) + "\n")

from collections.abc import Iterable
from pathlib import Path

import click

from ....morphology import Transliteration
from ....morphology.text.transliteration import may_be_romanised
from ..loading import load_morphology
from ..options import input_lines, input_option, output, output_option, workspace_option


@click.command("transliterate")
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option(
    "--from",
    "source",
    default="native",
    metavar="NAME",
    help="The input's scheme. Default: native, or that of romanised arguments.",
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
        typed = " ".join(lines := list(lines))
        if may_be_romanised(typed, morphology.model.script) and (scheme := scripts.detect(typed, None)):
            source = scheme.name
    target = target or ("iso" if source == "native" else "native")
    reader, writer = (None if name == "native" else scripts.scheme(name) for name in (source, target))
    with output(output_file) as stream:
        for line in lines:
            text = reader.to_native(line) if reader and exact else scripts.read(line, reader)
            text = morphology.model.script.joined(text)
            stream.write((writer.romanise(text, exact=exact) if writer else text) + "\n")

from pathlib import Path

import click

from ....core.files import output_path
from ..loading import load_morphology, note
from ..options import workspace_option


@click.command("export")
@click.option(
    "-o",
    "--output",
    "output_file",
    required=True,
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="The foma binary to write.",
)
@click.option("--layer", "layers", multiple=True, metavar="NAME", help="Only this layer. Default: all but the guesser.")
@click.option(
    "--every-reading", is_flag=True, help="Keep compounds and heavy layers for words that have a plainer reading."
)
@workspace_option
def command(output_file: Path, layers: tuple[str, ...], every_reading: bool, folder: Path | None) -> None:
    """Write the morphology as one transducer for flookup and foma.

    foma has no weights, so a compound or a word of a heavy layer is read only where there is no plainer reading.

    \b
    pattarai export -o tamil.fst
    echo வந்தான் | flookup tamil.fst
    """
    from ....morphology.compiler.notation.settings import read_settings
    from ....morphology.tools.export import export_transducer

    morphology = load_morphology(folder)
    with output_path(output_file) as scratch:
        note("compiling the transducer, which can take a minute")
        scratch.write_bytes(export_transducer(morphology, layers, every_reading=every_reading))
    included = (layer for layer in read_settings(morphology.folder).layers if not layers or layer.name in layers)
    if lists := dict.fromkeys(f"{words.package}/{words.file}" for layer in included for words in layer.lists):
        note(f"the file holds words of {', '.join(lists)}. Check their licences before you pass it on.")
    note(f"wrote {output_file}. Analyse with `flookup {output_file}`, and generate with `flookup -i {output_file}`.")

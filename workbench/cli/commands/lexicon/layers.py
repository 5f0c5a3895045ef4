from pathlib import Path

import click

from .....morphology.lexicon.layer_switches import layer_switches, switch_layer
from ...columns import aligned
from ...loading import find_workspace, load_morphology
from ...options import format_option, json_line, workspace_option


@click.command("layers")
@click.option("--off", multiple=True, metavar="NAME", help="Switch this layer off in the workspace.")
@click.option("--on", multiple=True, metavar="NAME", help="Switch it on again.")
@format_option("text", "json")
@workspace_option
def layers(off: tuple[str, ...], on: tuple[str, ...], output_format: str, folder: Path | None) -> None:
    """List the layers of the lexicon with their sizes, or switch one off.

    \b
    pattarai lexicon layers --off open-tamil
    """
    workspace = find_workspace(folder)
    for name in (*off, *on):
        workspace.require_writable()
        switch_layer(workspace.folder("morphology"), name, name in on)
    morphology = load_morphology(folder)
    built = {layer.name: layer for layer in morphology.model.layers}
    rows = []
    for name, enabled in layer_switches(morphology.folder).items():
        layer = built.get(name)
        sizes = layer.sizes if layer else {}
        if output_format == "json":
            click.echo(json_line({"layer": name, "enabled": enabled, "lemmas": sizes}), nl=False)
        else:
            content = ", ".join(f"{size:,} {upos}" for upos, size in sizes.items())
            otherwise = "stems by shape" if layer else "empty" * enabled
            rows.append([name, "on" if enabled else "off", content or otherwise])
    click.echo(aligned(rows), nl=False)

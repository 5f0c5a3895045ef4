"""Switching a layer of the lexicon off and on, in morphology.toml."""

import re
import tomllib
from contextlib import suppress
from pathlib import Path

from ...core.errors import PattaraiError, Place, did_you_mean, mistake
from ...core.files import locked, read_as_written, read_toml, write_text
from ..compiler.notation.settings import FORMAT, read_settings

_TABLE = re.compile(r"(?m)^(?=[ \t]*\[)")
_SWITCH = re.compile(r"(?m)^([ \t]*enabled[ \t]*=[ \t]*)(true|false)")
_LAYER_HEADING = re.compile(r"[ \t]*\[\[[ \t]*layer[ \t]*\]\].*?(\r?\n)")


def layer_switches(folder: Path) -> dict[str, bool]:
    """Every layer that the settings name, and whether it is on."""
    read_settings(folder)  # for its errors
    layers = read_toml(folder / "morphology.toml", FORMAT).get("layer", [])
    return {layer["name"]: layer.get("enabled", True) for layer in layers if "name" in layer}


def switch_layer(folder: Path, name: str, enabled: bool) -> None:
    """Change the layer's `enabled` line, or give it one. The rest of the file stays as it is."""
    path = folder / "morphology.toml"
    with locked(path):
        switches = layer_switches(folder)
        if name not in switches:
            hint = did_you_mean(name, switches, f"There are: {', '.join(switches)}.")
            raise PattaraiError(f"There is no layer '{name}'. {hint}")
        if switches[name] == enabled:
            return
        text, encoding = read_as_written(path)
        tables, value = _TABLE.split(text), str(enabled).lower()
        number = next((number for number, table in enumerate(tables) if _layer_name(table) == name), None)
        if number is None:
            hint = f"Set enabled = {value} for it by hand."
            raise mistake(Place(str(path)), f"the layer '{name}' is not under a [[layer]] heading of its own", hint)
        table, changed = _SWITCH.subn(rf"\g<1>{value}", tables[number])
        tables[number] = table if changed else _LAYER_HEADING.sub(rf"\g<0>enabled = {value}\1", table, 1)
        write_text(path, "".join(tables), encoding)


def _layer_name(table: str) -> str | None:
    with suppress(tomllib.TOMLDecodeError):
        if _LAYER_HEADING.match(table):
            name: str | None = tomllib.loads(table)["layer"][0].get("name")
            return name
    return None

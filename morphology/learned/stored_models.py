"""Trained models as files: JSON with a kind and a version, so that reading one runs nothing."""

import json
import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from ...core.errors import Place, mistake
from ...core.files import read_settled, write_text

_Model = TypeVar("_Model")
_COMMANDS = {"segmenter": "pattarai segment train", "tagger": "pattarai tag train FILE.conllu"}

_LARGEST = 1_000_000_000  # characters: a model is one line


def write_model(path: Path, kind: str, version: int, content: dict[str, Any]) -> None:
    stored = {"format": version, "model": kind, **content}
    write_text(path, json.dumps(stored, ensure_ascii=False, separators=(",", ":")) + "\n")


def read_model(path: Path, kind: str, newest: int, build: Callable[[dict[str, Any]], _Model]) -> _Model:
    place, hint = Place(str(path)), f"Make one with `{_COMMANDS[kind]}`."
    if not path.exists():
        raise mistake(place, f"there is no {kind} here", hint)
    try:
        stored = json.loads(read_settled(path, _LARGEST))
        if stored["model"] != kind or type(stored["format"]) is not int:
            raise mistake(place, f"this is not a {kind}", hint)
        if stored["format"] > newest:
            message = f"format {stored['format']} is newer than this Pattarai, which reads up to {newest}"
            raise mistake(place, message, "Upgrade Pattarai.")
        return build(stored)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise mistake(place, f"this is not a {kind}, or it is damaged", hint) from None


def numbers(values: Iterable[Any], count: int | None = None) -> list[float]:
    """Stored weights, checked so that a damaged file fails when it is read and not when it is used."""
    found = list(map(float, values))
    if not math.isfinite(sum(found)) or count not in (None, len(found)):
        raise ValueError
    return found

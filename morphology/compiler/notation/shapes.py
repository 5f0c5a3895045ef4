"""Shapes of stems, such as `^ Consonant? Short Sonorant`: small patterns over sounds, anchored at the stem's end."""

import re
from pathlib import Path

from ....core.errors import Place, Problems, did_you_mean, mistake
from ....core.formats.tables import Row, read_table
from ...model import Shape
from ...text.script import Script
from ..foma_symbols import any_of, string_of
from .inventory import Classes, checked_sounds

_ITEM = re.compile(r"[()|?*+]|\{[^{}\s]+\}|[A-Za-z]+|[^\s()|?*+A-Za-z]+")
_OPERATORS = {"(": ("(?:", "["), ")": (")", "]"), "|": ("|", "|"), "?": ("?", "^<2"), "*": ("*", "*"), "+": ("+", "+")}
_MISPLACED = re.compile(r"(^|[(|?*+])[?*+]|(^|[(|])([|)]|$)")
SHAPE_COLUMNS = ("shape", "class", "labels", "weight", "example", "note")


def compile_shape(text: str, script: Script, place: Place) -> tuple[str, str]:
    """The shape as a Python and as a foma expression."""
    anchored = text.lstrip().startswith("^")
    items = _ITEM.findall(text.lstrip().removeprefix("^"))
    if not items:
        return "", "[?*]"
    pieces = [_OPERATORS.get(item) or _operand(item, script, place) for item in items]
    python, foma = ("".join(piece[0] for piece in pieces), " ".join(piece[1] for piece in pieces))
    try:
        re.compile(python)
        well_formed = not _MISPLACED.search("".join(item if item in _OPERATORS else "x" for item in items))
    except (re.error, RecursionError):
        well_formed = False
    if not well_formed:
        raise mistake(place, f"the shape '{text}' is not well formed", "Check its brackets, bars and ? * +.")
    return (f"^(?:{python})$", f"[{foma}]") if anchored else (f"(?:{python})$", f"[?* [{foma}]]")


def _operand(item: str, script: Script, place: Place) -> tuple[str, str]:
    if not (item.isascii() and item.isalpha()):
        sounds = checked_sounds(item.strip("{}") or item, script, place, "shape")
        return f"(?:{re.escape(sounds)})", string_of(sounds)
    if item not in script.sound_sets:
        hint = did_you_mean(item, script.sound_sets, "Sets of sounds are named in script.toml.")
        if script.is_native(item) and item.islower():
            hint = f"If you mean the letters, write them in braces: {{{item}}}"
        raise mistake(place, f"'{item}' is not a set of sounds", hint)
    return f"[{re.escape(''.join(script.sound_sets[item]))}]", any_of(script.sound_sets[item])


def read_shape(row: Row, script: Script, known_classes: set[str] | None, classes: Classes) -> Shape:
    """`known_classes` is None where other mistakes leave them in doubt."""
    word_class = row.get("class")
    if known_classes is not None and word_class not in known_classes:
        raise mistake(row.place, f"there is no rule for the class '{word_class}'", classes.hint(word_class))
    python, foma = compile_shape(row.get("shape"), script, row.place)
    return Shape(python, foma, word_class, row.get("labels").split(), row.number("weight"))


def read_default_classes(
    folder: Path, script: Script, known_classes: set[str] | None, classes: Classes, problems: Problems
) -> dict[str, list[Shape]]:
    """shapes.tsv: for each kind of word, the class that follows from a stem's shape."""
    defaults: dict[str, list[Shape]] = {}
    path = folder / "shapes.tsv"
    for row in read_table(path, "kind", problems, ("kind", *SHAPE_COLUMNS)) if path.exists() else ():
        shapes = defaults.setdefault(row.get("kind"), [])
        with problems.collecting():
            shapes.append(read_shape(row, script, known_classes, classes))
    return defaults

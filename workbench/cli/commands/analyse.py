from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from ....morphology import Morphology, Reading
from ....morphology.annotation import Glossed, interlinear, ud_features, unimorph_tags
from ..columns import aligned
from ..loading import load_morphology
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)

_GLOSS_WIDTH = 100


@click.command("analyse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--no-guess", is_flag=True, help="Give only the lexicon's readings.")
@click.option("--best", is_flag=True, help="Give only the best reading of each word.")
@format_option("text", "json", "ud", "unimorph", "flookup", "gloss")
@input_option
@output_option
@script_option
@workspace_option
def command(
    words: tuple[str, ...],
    no_guess: bool,
    best: bool,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give every reading of each word, best first.

    The gloss format sets out each line as an interlinear text, with each word's best reading.
    """
    lines = input_lines(words, input_file)
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=bool(words))
    with output(output_file, script) as stream:
        for line in map(script.read, lines):
            forms = (token.form for token in morphology.tokeniser.tokens(line))
            analysed = ((form, morphology.analyse(form, guess=not no_guess)[: 1 if best else None]) for form in forms)
            if output_format == "gloss":
                stream.write(_as_gloss(morphology, analysed, script))
            else:
                stream.writelines(_WRITERS[output_format](morphology, *record) for record in analysed)
            if not (words or input_file):
                stream.flush()  # a program at the other end of a pipe may be waiting for this line's answer


def _as_json(morphology: Morphology, word: str, readings: list[Reading]) -> str:
    return json_line({"word": word, "analyses": [morphology.reading_json(reading) for reading in readings]})


def _as_text(morphology: Morphology, word: str, readings: list[Reading]) -> str:
    lines = [f"  {reading.analysis}{_remark(morphology.reading_json(reading))}" for reading in readings]
    return "\n".join([word, *(lines or ["  (unknown)"]), ""])


def _remark(record: dict[str, Any]) -> str:
    return "  (guess)" if record["guessed"] else f"  = {record['value']}" if "value" in record else ""


def _block(rows: Iterable[tuple[Reading, list[str]]], unknown: list[str]) -> str:
    """A word's distinct lines and a blank one. A guess has one more column, which says so."""
    lines = dict.fromkeys("\t".join([*cells, "guess"] if reading.guessed else cells) for reading, cells in rows)
    return "\n".join(lines or ["\t".join(unknown)]) + "\n\n"


def _as_ud(_: Morphology, word: str, readings: list[Reading]) -> str:
    rows = ((reading, [word, reading.lemma, reading.upos, ud_features(reading)]) for reading in readings)
    return _block(rows, [word, "_", "X", "_"])


def _as_unimorph(morphology: Morphology, word: str, readings: list[Reading]) -> str:
    rows = ((reading, [reading.lemma, word, unimorph_tags(morphology.model, reading)]) for reading in readings)
    return _block(rows, ["_", word, "_"])


def _as_flookup(_: Morphology, word: str, readings: list[Reading]) -> str:
    return _block(((reading, [word, reading.analysis]) for reading in readings), [word, "+?"])


def _as_gloss(morphology: Morphology, analysed: Iterable[tuple[str, list[Reading]]], script: ScriptChoice) -> str:
    blocks: list[list[list[str]]] = []
    width = _GLOSS_WIDTH
    for word, readings in analysed:
        morphs, glosses = interlinear(morphology, word, readings[0]) if readings else Glossed(word, "?")
        column = [*map(script.show, [word, morphs, f"?{glosses}" if readings and readings[0].guessed else glosses])]
        width += (own_width := max(map(len, column)) + 2)
        if width > _GLOSS_WIDTH:
            blocks.append([])
            width = own_width
        blocks[-1].append(column)
    return "".join(aligned(list(zip(*block, strict=True))) + "\n" for block in blocks)


_WRITERS = {"text": _as_text, "json": _as_json, "ud": _as_ud, "unimorph": _as_unimorph, "flookup": _as_flookup}

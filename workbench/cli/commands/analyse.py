from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import click

from ....morphology import Morphology, Reading
from ....morphology.tools.glosses import Glossed, interlinear, ud_features, unimorph_tags
from ...batches.job import Engine
from ...batches.memo import Memo
from ..batches import Workers, jobs_option, scheduler_option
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
from ..token_places import PlacedToken, TokenPlaces

_GLOSS_WIDTH = 100


@click.command("analyse")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--no-guess", is_flag=True, help="Give only the lexicon's readings.")
@click.option("--best", is_flag=True, help="Give only the best reading of each word.")
@format_option("text", "json", "ud", "unimorph", "flookup", "gloss")
@jobs_option
@scheduler_option
@input_option
@output_option
@script_option
@workspace_option
def command(
    words: tuple[str, ...],
    no_guess: bool,
    best: bool,
    output_format: str,
    jobs: int | None,
    scheduler: str | None,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give every reading of each word, best first.

    JSON also says where each word stands in the input. The gloss format sets out each line as an interlinear text,
    with each word's best reading.
    """
    workers = Workers(jobs, scheduler, folder)
    places = TokenPlaces(words, input_file)
    texts = places.lines() if output_format == "json" else input_lines(words, input_file)
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=bool(words))
    job = _Analysing(output_format, not no_guess, 1 if best else None, script_name)
    with output(output_file, script) as stream, workers.reading(texts, bool(words), input_file, stream) as lines:
        read = script.read if script.reads_latin else None
        if output_format == "json":
            workers.write(job, Engine(morphology), places.tokens(lines, morphology.tokeniser, read), stream)
        else:
            items = map(read, lines) if read else lines
            workers.write(job, Engine(morphology), _forms(morphology, items) if job.items_recur else items, stream)


@dataclass(frozen=True)
class _Analysing:
    """Its items are the forms of tokens; for JSON, tokens with their places; and for glosses, whole lines."""

    output_format: str
    guess: bool
    most: int | None
    script_name: str | None

    @property
    def items_recur(self) -> bool:
        return self.output_format in _WRITERS

    @property
    def batch_size(self) -> int:
        return 2000 if self.items_recur or self.output_format == "json" else 100

    def name_of(self, item: str | PlacedToken) -> str:
        return repr((item if isinstance(item, str) else item.form)[:40])

    def renderer(self, engine: Engine, note: Callable[[str], None]) -> Callable[[Any], str]:
        morphology = engine.morphology

        def analysed(form: str) -> tuple[str, list[Reading]]:
            return form, morphology.analyse(form, guess=self.guess)[: self.most]

        if self.output_format == "json":
            # A word's readings are encoded once, and each occurrence adds its place to the record.
            opened = Memo(lambda form: _as_json(morphology, *analysed(form)).removesuffix("}\n"))
            return lambda token: f"{opened[token.form]}, {token.json_fields()}}}\n"
        if self.output_format == "gloss":
            script, tokens = ScriptChoice(self.script_name, morphology), morphology.tokeniser.tokens
            return lambda line: _as_gloss(morphology, (analysed(token.form) for token in tokens(line)), script)
        write = _WRITERS[self.output_format]
        return lambda form: write(morphology, *analysed(form))


def _forms(morphology: Morphology, lines: Iterable[str]) -> Iterator[str]:
    """The form of every token. What stands between two spaces is tokenised only the first time that it comes."""

    tokeniser = morphology.tokeniser

    def of_piece(piece: str) -> list[str] | None:
        forms = [token.form for token in tokeniser.tokens(piece)]
        return None if "." in piece and any(map(tokeniser.may_keep_dot, forms)) else forms

    def of_line(line: str) -> list[str]:
        forms: list[str] = []
        for piece in line.split(" "):
            if (own := pieces[piece]) is None:
                return [token.form for token in tokeniser.tokens(line)]
            forms += own
        return forms

    pieces = Memo(of_piece)
    return chain.from_iterable(map(Memo(of_line).__getitem__, lines))


def _as_json(morphology: Morphology, word: str, readings: list[Reading]) -> str:
    return json_line({"word": word, "analyses": [morphology.reading_json(reading) for reading in readings]})


def _as_text(morphology: Morphology, word: str, readings: list[Reading]) -> str:
    lines = [f"  {reading.analysis}{_remark(morphology, reading)}" for reading in readings]
    return "\n".join([word, *(lines or ["  (unknown)"]), ""])


def _remark(morphology: Morphology, reading: Reading) -> str:
    if reading.guessed:
        return "  (guess)"
    return "" if morphology.value_of(reading) is None else f"  = {morphology.reading_json(reading)['value']}"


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


_WRITERS = {"text": _as_text, "ud": _as_ud, "unimorph": _as_unimorph, "flookup": _as_flookup}

"""Warnings about a command's input."""

import re
from collections.abc import Iterator
from itertools import chain, count, islice

import click

from ....core.errors import Place, Problem
from ....morphology.analyser import LONGEST_WORD
from ....morphology.text.diagnosis import diagnose
from ....morphology.text.passages import ExtractedLine
from ..loading import loaded_morphology

_GAPS, _DIAGNOSED = "pattarai.gaps", "pattarai.diagnosed"  # keys in the context's `meta`
_SAMPLED_LINES, _SKIPPED_LINES = 200, 1000  # a long file is looked at here and there, at ever longer intervals
_SAMPLED_CHARACTERS = 20_000
_LONG_WORD = re.compile(rf"(?<![^\x00-\xa0])[^\x00-\xa0]{{{LONGEST_WORD + 1}}}")


def warn(problem: Problem) -> None:
    click.echo(problem, err=True)


def warn_of_gap(problem: Problem) -> None:
    """Tell of input that is passed over, and count it for `gaps`."""
    warn(problem)
    if context := click.get_current_context(silent=True):
        context.meta[_GAPS] = gaps() + 1


def gaps() -> int:
    return int(click.get_current_context().meta.get(_GAPS, 0))


def noting_long_words(lines: Iterator[str], name: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_WORD and (word := _LONG_WORD.search(line)):
            message = f"a word of over {LONGEST_WORD} characters is not analysed"
            place = line.span(*word.span())[:2] if isinstance(line, ExtractedLine) else (number, word.start() + 1)
            warn(Problem(Place(name, *place), message, severity="warning"))
        yield line


def noting_damage(lines: Iterator[str], name: str, is_being_mended: bool = False) -> Iterator[str]:
    """The lines, with one warning if they are badly damaged or in an unknown font."""
    sample: list[str] = []

    def sampling() -> Iterator[str]:
        size = 0
        for line in islice(lines, _SAMPLED_LINES):
            sample.append(line[:_SAMPLED_CHARACTERS])
            yield line
            if (size := size + len(line)) > _SAMPLED_CHARACTERS:
                return

    def stretches() -> Iterator[Iterator[str]]:
        for interval in count(1):
            yield sampling()
            if not sample or _is_diagnosed("\n".join(sample), name, is_being_mended):
                break
            sample.clear()
            yield islice(lines, _SKIPPED_LINES * interval**2)
        yield lines

    return chain.from_iterable(stretches())


def _is_diagnosed(sample: str, name: str, is_being_mended: bool) -> bool:
    morphology = loaded_morphology()
    found = diagnose(sample, morphology.model.script, morphology.repairs) if morphology else None
    if not found or (found.is_mendable and is_being_mended):
        return False
    (warn if found.is_mendable else warn_of_gap)(Problem(Place(name), found.message, found.hint, "warning"))
    click.get_current_context().meta[_DIAGNOSED] = name
    return True


def was_diagnosed(name: str) -> bool:
    """Whether the file that has just been read was warned of, so that it needs no second warning."""
    diagnosed = click.get_current_context().meta.get(_DIAGNOSED)
    return diagnosed == ("standard input" if name == "<stdin>" else name)

"""Holding a sentence item against what it says is, and is not, realised from its tree."""

from collections.abc import Iterator
from functools import lru_cache

from ...core.errors import PattaraiError
from ...parser import Parser, Result
from ...parser.generating.realising.changes import read_change
from ...parser.generating.realising.realiser import Realiser
from ..format.expectations import read_realisation
from ..format.items import Item

_realiser = lru_cache(1)(Realiser)


def realisation_faults(parser: Parser, item: Item, result: Result) -> Iterator[str]:
    for name, is_wanted in (("realised", True), ("unrealised", False)):
        for value in item.expected(name):
            changes, sentence = read_realisation(value)
            try:
                realisations = _realiser(parser).of(result, list(map(read_change, changes)))
            except PattaraiError as error:  # Even `unrealised` fails then, since it would assert nothing.
                yield f"{name}: {error}"
                continue
            if realisations.include(sentence) != is_wanted:
                yield f"{'-' if is_wanted else '+'} realised {value}"
                if is_wanted and changes:
                    yield from (f"+ realised {' '.join(changes)} => {one.text}" for one in realisations.best(1))

"""What is said above the picture of a parse."""

from ...parser import Parse, Result
from .picture import Caption
from .style import GUESS, WRONG


def parse_captions(result: Result, parse: Parse, rank: int | None = None) -> list[Caption]:
    """Lines that give the parse's rank among several, say if it is only fragments, and tell its errors."""
    captions = []
    if not result.complete:
        captions.append(Caption("No complete parse: these are fragments.", GUESS.ink))
    elif rank:
        captions.append(Caption(f"Parse {rank} of {result.count:,}, weight {parse.score:g}"))
    errors = (f"{diagnostic.code.capitalize()} error: {diagnostic.message}" for diagnostic in parse.diagnostics)
    return captions + [Caption(error, WRONG.ink) for error in errors]

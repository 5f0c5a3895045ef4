"""Letting the parse choose among the words that a romanised sentence may stand for."""

import re
import time

from ..morphology.text.typed import Typed
from .parser import Parser

_MOST_WORDS = 30  # in a sentence; a longer one keeps the likeliest spelling of each word
_MOST_PARSES = 40  # for one sentence
_SECONDS = 3.0  # for one line
_MARGIN = 2.0  # a spelling that is this much heavier than the best is not tried
_SHARE = 0.5  # of a tree's weight, beside the weights of the spellings
_ERROR, _FAILED = 1.5, 3.0  # what a grammatical error adds, and what the want of a complete parse does
_SENTENCE = re.compile(r"[^.?!\n]+[.?!]*")


def as_parsed(parser: Parser, typed: Typed) -> Typed:
    """The line with the spellings that parse best: in `aval vanthaal`, வந்தாள் 'she came' and not வந்தால் 'if'."""
    if not typed.words:
        return typed
    choices, deadline = [], time.monotonic() + _SECONDS
    for found in _SENTENCE.finditer(typed.source):
        start, end = found.span()
        inside = (word for word in typed.words if start <= word.start < end)
        words = tuple(word._replace(start=word.start - start, end=word.end - start) for word in inside)
        choices += _best_choices(parser, Typed("", typed.how, found[0], words), deadline)
    return typed.with_choices(choices)


def _best_choices(parser: Parser, typed: Typed, deadline: float) -> list[int]:
    """Changes one word at a time, trying the least costly changes first, for as long as that helps."""
    best = [0] * len(typed.words)
    changes = sorted(
        (spelling.weight - word.spellings[0].weight, index, rank)
        for index, word in enumerate(typed.words)
        for rank, spelling in enumerate(word.spellings)
        if len(word.spellings) > 1 and spelling.weight - word.spellings[0].weight <= _MARGIN
    )
    if not 1 < len(best) <= _MOST_WORDS or not any(rank for _, _, rank in changes):
        return best
    costs = {tuple(best): _cost(parser, typed, best)}
    while True:
        for _, index, rank in changes:
            trial = (*best[:index], rank, *best[index + 1 :])
            if trial not in costs and len(costs) < _MOST_PARSES and time.monotonic() < deadline:
                costs[trial] = _cost(parser, typed, list(trial))
        if (lightest := list(min(costs, key=costs.__getitem__))) == best:
            return best
        best = lightest


def _cost(parser: Parser, typed: Typed, choices: list[int]) -> float:
    result = parser.parse(typed.with_choices(choices).text, seconds=_SECONDS)
    weight = sum(word.spellings[choice].weight for word, choice in zip(typed.words, choices, strict=True))
    if not result.complete:
        return weight + _FAILED
    return weight + min(_SHARE * result.best.score + _ERROR * len(result.diagnostics), _FAILED)

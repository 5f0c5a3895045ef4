"""Telling one mistake once, though it shows at every place that depends on it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ...core.errors import Problem

_CLASS_WITHOUT_RULE = re.compile("there is no rule for the class|which has no rule")
_UNUSED_MORPH = re.compile("no rule uses the morph ('.*')")
_MOST_PLACES = 4


def without_consequences(errors: Sequence[Problem], causes: Sequence[Problem]) -> list[Problem]:
    """The errors, with what follows from a misspelt column or class replaced by that cause.

    A cause is only a warning while nothing follows from it, since a table may have columns of its own.
    """
    blamed, kept = [], list(errors)
    for cause in causes:
        in_table = not cause.place.file.endswith(".rules")
        effects = [
            error
            for error in errors
            if _CLASS_WITHOUT_RULE.search(error.message) or (in_table and error.place.file == cause.place.file)
        ]
        if effects:
            blamed.append(replace(cause, severity="error"))
            kept = [error for error in kept if error not in effects]
    return told_once([*blamed, *kept])


def told_once(problems: Iterable[Problem]) -> list[Problem]:
    """Problems with the same message as one, which names the other places. So are a file's unused morphs."""
    alike: dict[tuple[str, str], list[Problem]] = {}
    for problem in sorted(dict.fromkeys(problems), key=lambda problem: problem.place):
        if _UNUSED_MORPH.fullmatch(problem.message):
            key = problem.place.file, ""
        else:
            # A message that quotes nothing describes a kind of mistake, which may have been made twice.
            key = "" if re.search("['+]\\w", problem.message) else str(problem.place), problem.message
        alike.setdefault(key, []).append(problem)
    return list(map(_merged, alike.values()))


def _merged(problems: list[Problem]) -> Problem:
    first, *others = problems
    if not others:
        return first
    if unused := [match[1] for problem in problems if (match := _UNUSED_MORPH.fullmatch(problem.message))]:
        return replace(first, message=f"no rule uses the morphs {', '.join(unused)}")
    places = list(dict.fromkeys(f"{Path(other.place.file).name}:{other.place.line}" for other in others))
    more = f" and {len(places) - _MOST_PLACES} more" if len(places) > _MOST_PLACES else ""
    return replace(first, hint=f"{first.hint} The same holds at {', '.join(places[:_MOST_PLACES])}{more}.".strip())

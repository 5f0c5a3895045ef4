"""How two observations of one item differ, and whether the morphology or the syntax is the cause."""

from collections.abc import Iterator

from ..format.constituents import tree_difference
from ..format.observations import Observation

MORPHOLOGY, SYNTAX = "morphology", "syntax"


def changes(before: Observation, after: Observation) -> list[str]:
    """A line for each difference that matters. A change among the fragments of an unparsed sentence is left out."""
    if before.limit or after.limit:
        return [] if before.limit and after.limit else [after.limit or "it no longer runs into a limit"]
    if not (before.brackets or after.brackets):
        return [*_set_changes("form ", before.forms, after.forms), *reading_changes(before, after)]
    if not (before.count or after.count):
        return []
    lines = [f"parses: {before.count:,} → {after.count:,}"] if before.count != after.count else []
    return lines + best_parse_changes(before, after)


def best_parse_changes(before: Observation, after: Observation) -> list[str]:
    lines = []
    if before.brackets != after.brackets and before.tree and after.tree:
        lines += tree_difference(before.tree, after.tree).lines()
    if before.diagnostics != after.diagnostics:
        lines += _set_changes("diagnostic ", _diagnostics(before), _diagnostics(after))
    if before.count and after.count:
        if before.subjects != after.subjects:
            lines += _set_changes("subject ", _subjects(before), _subjects(after))
        for old, new in zip(before.words, after.words, strict=False):
            if old.form == new.form and old.chosen != new.chosen:
                lines.append(f"{new.form} is read as {new.chosen}, not {old.chosen}")
    return lines


def reading_changes(before: Observation, after: Observation) -> list[str]:
    """What the morphology gives the parser now that it did not, and the other way round."""
    forms = [[word.form for word in observation.words] for observation in (before, after)]
    if forms[0] != forms[1]:
        return [f"words: {' '.join(forms[0])} → {' '.join(forms[1])}"]
    pairs = zip(before.words, after.words, strict=True)
    lines = [
        line for old, new in pairs for line in _set_changes(f"reading of {new.form}: ", old.readings, new.readings)
    ]
    return list(dict.fromkeys(lines))


def cause_of(before: Observation, after: Observation) -> str:
    """Which half of the grammar, the morphology or the syntax, changed the item's result, if either did."""
    if not changes(before, after):
        return ""
    if not (before.brackets or after.brackets or before.limit or after.limit):
        return MORPHOLOGY
    if before.limit or after.limit:
        return ""
    if [(word.form, word.fingerprint) for word in before.words] == [(w.form, w.fingerprint) for w in after.words]:
        return SYNTAX
    return MORPHOLOGY if before.syntax in ("", after.syntax) else f"{MORPHOLOGY} and {SYNTAX}"


def _set_changes(kind: str, before: list[str], after: list[str]) -> Iterator[str]:
    yield from (f"- {kind}{value}" for value in before if value not in after)
    yield from (f"+ {kind}{value}" for value in after if value not in before)


def _diagnostics(seen: Observation) -> list[str]:
    return [" ".join([code, *(seen.words[at - 1].form for at in positions)]) for code, positions in seen.diagnostics]


def _subjects(seen: Observation) -> list[str]:
    return [
        f"of {seen.words[predicate - 1].form}: {seen.words[subject - 1].form if subject else 'none'}"
        for predicate, subject in seen.subjects
    ]

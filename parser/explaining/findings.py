"""A diagnostic for a sentence of fragments, where one rule would complete it but for one feature.

The grammar's `finding` statements name the features that may be blamed. Good sentences that the grammar does not cover
fall into fragments too, so a finding is made only if changing that feature in one word mends the sentence.
"""

from collections.abc import Iterator

from ..building.corrections import Candidate, Edit, corrected
from ..building.diagnostics import Fault, Trial, diagnostics_of, inflecting_words
from ..building.fragments import FRAGMENT
from ..result import Result
from ..trees import Diagnostic, Leaf, Parse
from .clashes import Repair, lone_repairs

_LONGEST = 14  # In words. The search grows fast with length, and a long sentence has too many chance repairs.
_MOST_PIECES = 4  # One fault seldom breaks a sentence into more.
_MOST_REPAIRS = 3  # Only this many of the lightest are tried.


def explain_fragments(result: Result, parse: Parse, is_clean: Trial) -> list[Diagnostic]:
    codes, words = result.grammar.findings, result.lattice.words
    pieces = [child for child in parse.tree.children if child.role == FRAGMENT]
    if not codes or len(words) > _LONGEST or len(pieces) > _MOST_PIECES:
        return []
    if any(leaf.reading.guessed for leaf in parse.leaves):
        return []
    starts = {min(piece.positions) for piece in pieces}
    breaks = {index for index, word in enumerate(words) if word.position in starts} | {len(words)}
    for repair in lone_repairs(result, list(codes), breaks)[:_MOST_REPAIRS]:
        clash = repair.clash
        positions = {leaf.position for leaf in (repair.refused, repair.beside) if leaf}
        fault = Fault(codes[clash.feature], positions, _message(repair), list(_candidates(repair, result)))
        diagnostics = diagnostics_of([fault], parse.leaves, is_clean)
        if diagnostics[0].suggestions:
            return diagnostics
    return []


def _message(repair: Repair) -> str:
    word = repair.refused.form
    return f"{word} does not go with {repair.beside.form}" if repair.beside else f"the form {word} does not fit here"


def _candidates(repair: Repair, result: Result) -> Iterator[Candidate]:
    """Where two words disagree, either might give way, and the later one is tried first."""
    clash = repair.clash
    labels = frozenset(result.machine.space[clash.feature].values)
    sides: list[tuple[Leaf, list[Leaf], list[str]]] = [(repair.refused, repair.refused_words, clash.wanted)]
    if clash.agrees_with and repair.beside:
        sides.insert(0, (repair.beside, repair.beside_words, clash.found))
    for head, words, values in sides:
        # Almost any stray word could be saved by adding an ending, so only a word with a wrong ending is blamed.
        marked = [word for word in words if any(f"+{label}=" in word.reading.analysis for label in labels)]
        for value in values:
            yield from corrected(inflecting_words(head, marked), Edit(labels, (value,)), result.morphology)

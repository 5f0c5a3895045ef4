"""What an error rule reports. A correction is suggested only if the corrected sentence parses cleanly."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from ...grammar.model import PLACEHOLDER, Error, Fix
from ...morphology import Morphology
from ..engine.machine import Machine
from ..engine.states import Step
from ..trees import Diagnostic, Leaf
from .corrections import Candidate, Edit, corrected
from .daughters import Daughter, bound_values, fill_in, named

_MOST_SUGGESTIONS = 3
_MOST_TRIALS = 12  # For one tree; each of them parses the sentence again.

# Says whether the sentence parses cleanly with these words replaced.
Trial = Callable[[tuple[Candidate, ...]], bool]


class Fault(NamedTuple):
    """An error, with the corrections that have yet to be tried."""

    code: str
    positions: set[int]
    message: str
    candidates: Iterable[Candidate]  # They are generated only if they are to be tried.


def fault_of(step: Step, daughters: Sequence[Daughter], machine: Machine, morphology: Morphology) -> Fault:
    error = step.rule.error
    assert error
    targets = [
        (fix, inflecting_words(daughter.head, [leaf for node in daughter.nodes for leaf in node.leaves()]))
        for fix in error.fixes
        if (daughter := named(fix.role, daughters))
    ]
    edits = ((words, edit) for fix, words in targets for edit in _edits(fix, step, machine))
    candidates = (found for words, edit in edits for found in corrected(words, edit, morphology))
    positions = {daughter.head.position for daughter in daughters}
    return Fault(error.code, positions, fill_in(error.message, step, daughters, machine), candidates)


def word_fault(error: Error, word: Leaf, machine: Machine, morphology: Morphology) -> Fault:
    edits = (edit for fix in error.fixes for edit in _edits(fix, None, machine))
    candidates = (found for edit in edits for found in corrected(inflecting_words(word, [word]), edit, morphology))
    return Fault(error.code, {word.position}, PLACEHOLDER.sub(lambda _: word.form, error.message), candidates)


def inflecting_words(head: Leaf, words: Sequence[Leaf]) -> list[Leaf]:
    """A phrase's ending is on its head or on a word after it, such as an auxiliary or the last conjunct."""
    return [word for word in words if word.position >= head.position and word.reading.members]


def _edits(fix: Fix, step: Step | None, machine: Machine) -> Iterator[Edit]:
    """One edit for each choice of values. A feature, given or dropped, stands for all the labels among its values."""
    space, choices = machine.space, []
    dropped = {label for name in fix.dropped for label in [name, *(space[name].values if name in space else ())]}
    for feature in (feature for feature in space.values() if feature.field & fix.values.fields):
        variable = next((variable for variable in fix.values.variables if variable.feature == feature.name), None)
        given = feature.read(fix.values.bits)
        choices.append(bound_values(variable.number, step, machine) if variable and step else given)
        dropped.update(feature.values)
    return (Edit(frozenset(dropped), (*fix.added, *values)) for values in product(*choices))


def diagnostics_of(faults: Sequence[Fault], leaves: Sequence[Leaf], is_clean: Trial | None) -> list[Diagnostic]:
    """With several errors, their corrections are tried together, since none of them alone could mend the sentence."""
    working: list[dict[Candidate, None]] = [{} for _ in faults]
    choices = [dict.fromkeys(fault.candidates if is_clean else ()) for fault in faults]
    for candidates in islice(product(*choices), _MOST_TRIALS):
        is_useful = any(_is_wanted(candidate, found) for candidate, found in zip(candidates, working, strict=True))
        is_possible = len(dict(candidates)) == len(set(candidates))  # Two errors may want different forms of one word.
        if is_useful and is_possible and is_clean and is_clean(candidates):
            for candidate, found in zip(candidates, working, strict=True):
                if _is_wanted(candidate, found):
                    found[candidate] = None
    diagnostics = [_diagnostic(fault, list(found), leaves) for fault, found in zip(faults, working, strict=True)]
    return sorted(diagnostics, key=lambda diagnostic: diagnostic.positions)


def _is_wanted(candidate: Candidate, found: dict[Candidate, None]) -> bool:
    """A diagnostic suggests a few forms, and all of them for one word."""
    same_word = all(other.position == candidate.position for other in found)
    return same_word and candidate not in found and len(found) < _MOST_SUGGESTIONS


def _diagnostic(fault: Fault, working: list[Candidate], leaves: Sequence[Leaf]) -> Diagnostic:
    if not working:
        return Diagnostic(fault.code, sorted(fault.positions), fault.message, None, [])
    position, forms = working[0].position, [candidate.form for candidate in working]
    message = f"{fault.message}: write {' or '.join(forms)} for {leaves[position - 1].form}"
    return Diagnostic(fault.code, sorted({*fault.positions, position}), message, position, forms)

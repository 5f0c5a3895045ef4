"""What an error rule reports, with the corrected form from the generator."""

from collections.abc import Sequence
from functools import lru_cache

from ...core.errors import PattaraiError
from ...grammar.model import Error
from ...morphology import Morphology, Reading
from ...morphology.model import Morph
from ...morphology.tools.spelling.sandhi import Sandhi
from ..engine.machine import Machine
from ..engine.states import Step
from ..trees import Diagnostic, Leaf
from .daughters import Daughter, bound_values, fill_in, named

_MOST_SUGGESTIONS = 3


def diagnose(step: Step, daughters: Sequence[Daughter], machine: Machine, morphology: Morphology) -> Diagnostic:
    error = step.rule.error
    assert error
    positions = {daughter.head.position for daughter in daughters}
    message = fill_in(error.message, step, daughters, machine)
    word, forms = _correct(error, step, daughters, machine, morphology)
    if word and forms:
        message += f": write {' or '.join(forms)} for {word.form}"
        return Diagnostic(error.code, sorted({*positions, word.position}), message, word.position, forms)
    return Diagnostic(error.code, sorted(positions), message, None, [])


def _correct(
    error: Error, step: Step, daughters: Sequence[Daughter], machine: Machine, morphology: Morphology
) -> tuple[Leaf | None, list[str]]:
    """A fix names a feature whose values are also labels. The last word with such a label gets the wanted one."""
    if not error.fixes:
        return None, []
    fix = error.fixes[0]
    daughter = named(fix.role, daughters)
    feature = next((feature for feature in machine.space.values() if feature.field & fix.values.fields), None)
    if not (daughter and feature):
        return None, []
    variable = next((variable for variable in fix.values.variables if variable.feature == feature.name), None)
    wanted = bound_values(variable.number, step, machine) if variable else feature.read(fix.values.bits)
    leaves = sorted((leaf for node in daughter.nodes for leaf in node.leaves()), key=lambda leaf: -leaf.position)
    word = next((leaf for leaf in leaves if not set(feature.values).isdisjoint(leaf.reading.labels)), None)
    if word is None:
        return None, []
    old = next(label for label in reversed(word.reading.labels) if label in feature.values)
    forms = [form for new in wanted for form in _reinflected(word, old, new, morphology)]
    return word, [form for form in dict.fromkeys(forms) if form != word.form][:_MOST_SUGGESTIONS]


@lru_cache(1)
def _sandhi(morphology: Morphology) -> Sandhi | None:
    try:
        return Sandhi(morphology, strict=True)
    except PattaraiError:
        return None  # the language has no such rules, or `build` reports what is wrong with them


def _reinflected(word: Leaf, old: str, new: str, morphology: Morphology) -> list[str]:
    """The best form with the new label, if any. It keeps a letter from the next word only if it can have one."""
    sandhi = _sandhi(morphology)
    letter = sandhi.carried(word.form, word.reading) if sandhi else ""
    request = _request(word.reading, old, new, morphology)
    forms = _best_form(morphology, request.rpartition("+")[0] if letter else request)
    return [form + (letter if letter and sandhi and sandhi.can_carry(form) else "") for form in forms]


@lru_cache(32)  # each tree of a sentence asks again
def _best_form(morphology: Morphology, request: str) -> tuple[str, ...]:
    try:
        return tuple(form.text for form in morphology.generate(request)[:1])
    except PattaraiError:
        return ()  # the value is no label of the morphology


def _request(reading: Reading, old: str, new: str, morphology: Morphology) -> str:
    """The reading as bare labels with one changed, so that the generator is free to choose the morphs again."""
    parts: list[str] = []
    for entry, inflection in reading.members:
        if parts:
            parts[-1] += f"={entry.lemma}"
        elif word_class := morphology.model.classes.get(entry.word_class):
            parts += word_class.labels  # they tell apart two verbs with one lemma
        for step in inflection.steps:
            parts += [name for name in step.labels if name == old or not morphology.model.label(name).implied]
            if isinstance(step, Morph) and step.continues and parts:
                parts[-1] += f"={step.shown}"
    if old in parts:
        parts[len(parts) - 1 - parts[::-1].index(old)] = new
    return "+".join([reading.members[0].entry.lemma, *parts])

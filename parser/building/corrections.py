"""Corrected forms of a word: its reading with some labels changed, generated again."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...core.errors import PattaraiError
from ...morphology import Morphology, Reading
from ...morphology.model import Morph
from ...morphology.tools.spelling.sandhi import Sandhi
from ..trees import Leaf


class Edit(NamedTuple):
    """The labels to take out of a word and to put in. An added label may name its morph: `loc=இடம்`."""

    dropped: frozenset[str]
    added: tuple[str, ...]


class Candidate(NamedTuple):
    """A form that might stand in place of the word at `position`."""

    position: int
    form: str


def corrected(words: Sequence[Leaf], edit: Edit, morphology: Morphology) -> list[Candidate]:
    """Edit the last of the words that has a label to drop, or the last of all if there is none to drop."""
    having = [word for word in words if not edit.dropped or not edit.dropped.isdisjoint(word.reading.labels)]
    if not having:
        return []
    word = max(having, key=lambda leaf: leaf.position)
    return [Candidate(word.position, form) for form in _reinflected(word, edit, morphology) if form != word.form]


@lru_cache(1)
def _sandhi(morphology: Morphology) -> Sandhi | None:
    try:
        return Sandhi(morphology, strict=True)
    except PattaraiError:
        return None  # The language has no such rules, or `build` reports what is wrong with them.


def _reinflected(word: Leaf, edit: Edit, morphology: Morphology) -> list[str]:
    """The best form after the edit, if any. It keeps a letter from the next word only if it can have one."""
    sandhi = _sandhi(morphology)
    letter = sandhi.carried(word.form, word.reading) if sandhi and word.reading.labels[-1] not in edit.dropped else ""
    forms = _best_form(morphology, _request(word.reading, edit, bool(letter), morphology))
    if not forms:
        # A label with no morph, such as `fin`, describes the old form as a whole, and may not be true of the new one.
        steps = word.reading.members[-1].inflection.steps
        silent = {name for step in steps if not (isinstance(step, Morph) and step.shown) for name in step.labels}
        freer = Edit(edit.dropped | silent, edit.added)
        forms = _best_form(morphology, _request(word.reading, freer, bool(letter), morphology))
    return [form + (letter if letter and sandhi and sandhi.can_carry(form) else "") for form in forms]


@lru_cache(64)  # Each tree of a sentence asks again.
def _best_form(morphology: Morphology, request: str) -> tuple[str, ...]:
    try:
        return tuple(form.text for form in morphology.generate(request)[:1])
    except PattaraiError:
        return ()  # The value is no label of the morphology.


def _request(reading: Reading, edit: Edit, has_sandhi: bool, morphology: Morphology) -> str:
    """The edited reading as bare labels, so that the generator is free to choose the morphs again.

    Only what follows the word's last root is edited, since the endings before that join the roots together.
    """
    model = morphology.model
    kept: list[str] = []
    ending: list[str] = []
    for number, (entry, inflection) in enumerate(reading.members):
        if number and (kept := kept + ending):
            kept[-1] += f"={entry.lemma}"
        # The labels of the class tell apart two verbs with one lemma.
        word_class = model.classes.get(entry.word_class)
        ending = list(word_class.labels) if word_class and not number else []
        for step in inflection.steps:
            ending += [name for name in step.labels if name in edit.dropped or not model.label(name).implied]
            if isinstance(step, Morph) and step.continues and ending:
                kept, ending = [*kept, *ending[:-1], f"{ending[-1]}={step.shown}"], []
    if has_sandhi:
        ending = ending[:-1]
    place = next((index for index, name in enumerate(ending) if name in edit.dropped), len(ending))
    ending = [*ending[:place], *edit.added, *(name for name in ending[place:] if name not in edit.dropped)]
    return "+".join([reading.members[0].entry.lemma, *kept, *ending])

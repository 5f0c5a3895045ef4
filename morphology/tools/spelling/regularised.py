"""Forms that a writer made by putting a common ending on a word that inflects otherwise, as in "goed" for "went".

The ending is tried on a model word of a regular class. The labels that it has there are then generated for the
writer's word.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ....core.errors import PattaraiError
from ...model import Morph
from ...morphology import Morphology
from ...reading import Reading
from ...transducers.layers import Stems

_SHORTEST_ENDING = 3  # In sounds. A shorter ending is found by chance in names and in other slips.
_KEPT = 2  # The right form must end in this many of the same sounds, or it has another ending with the same labels.


class ModelWord(NamedTuple):
    """A word of a regular class. `stem` is the sounds that stay before an ending, and `dropped` the rest."""

    lemma: str
    stem: str
    dropped: str


def irregular_forms(word: str, models: list[ModelWord], morphology: Morphology, layers: list[Stems]) -> list[str]:
    """The right forms of the longest stem that the word can be a regularised form of."""
    script = morphology.model.script
    sounds = script.to_sounds(word)
    for cut in range(len(sounds) - _SHORTEST_ENDING, 1, -1):
        forms = [
            form
            for model in models
            for stems in layers
            for entry in stems.with_stem(sounds[:cut] + model.dropped)
            for reading in morphology.analyse(script.from_sounds(model.stem + sounds[cut:]), guess=False)[:1]
            if reading.lemma == model.lemma and len(reading.members) == 1 and reading.register == "standard"
            if morphology.upos_of(entry) == morphology.upos_of(reading.members[0].entry)
            for form in _generated(entry.lemma, reading, morphology)
            if script.to_sounds(form).endswith(sounds[-_KEPT:])
        ]
        if forms:
            return [form for form in dict.fromkeys(forms) if form != word]
    return []


def _generated(lemma: str, model: Reading, morphology: Morphology) -> Iterator[str]:
    parts = [lemma]
    for step in model.members[0].inflection.steps:
        parts += [name for name in step.labels if not morphology.model.label(name).implied]
        if isinstance(step, Morph) and step.continues:
            parts[-1] += f"={step.shown}"
    with suppress(PattaraiError):  # The word has no such form.
        yield from (form.text for form in morphology.generate("+".join(parts), guess=False)[:1])

"""Running a word item in both directions."""

import re
from collections.abc import Iterator

from ...core.errors import PattaraiError
from ...morphology import Morphology, Reading
from ..format.items import ANALYSIS, AND_OTHERS, GENERATION, NOTHING, Item
from ..format.notation import split_list
from ..format.observations import Observation, word_of

_LABEL = re.compile(r"\+([^|+=]+)(?:=([^|+]*))?")


def is_reading(morphology: Morphology, written: str, reading: Reading, *, whole: bool = True) -> bool:
    """Whether a reading has the lemma and labels that were written; with `whole`, and no further morph."""
    written = morphology.model.script.normalise(written)
    if written == reading.analysis:
        return True
    lemma = re.split(r"\|?\+", written, maxsplit=1)[0]
    if lemma not in (reading.lemma, reading.members[0].entry.lemma) and (lemma or whole):
        return False
    left = _LABEL.findall(reading.analysis)
    for label_name, morph in _LABEL.findall(written):
        name = label_name if label_name in reading.labels else label_name.lower()
        found = [label for label in left if label[0] == name and morph in ("", label[1])]
        if found:
            left.remove(max(found, key=lambda label: bool(label[1])))
        elif morph or name not in reading.labels or not morphology.model.label(name).hidden:
            return False
    return not whole or all(morphology.model.label(name).implied for name, morph in left if morph)


def observe_word(morphology: Morphology, item: Item) -> Observation:
    pairing, normalise = item.pairing, morphology.model.script.normalise
    assert pairing
    forms: list[str] = []
    faults: list[str] = []
    if pairing.arrow != ANALYSIS:
        try:
            forms = [form.text for form in morphology.generate(pairing.analysis, guess=False)]
        except PattaraiError as error:
            return Observation(faults=[str(error)])
        wanted, forbidden = list(map(normalise, pairing.forms)), list(map(normalise, pairing.forbidden))
        faults += [f"- form {form} is not generated" for form in wanted if form not in forms]
        faults += [f"+ form {form} is generated, but forbidden" for form in forms if form in forbidden]
        if pairing.exact:
            faults += [f"+ form {form} is generated too" for form in forms if form not in wanted + forbidden]
    words = []
    for form in pairing.forms + pairing.forbidden if pairing.arrow != GENERATION else ():
        readings = morphology.analyse(form, guess=False)
        words.append(word_of(form, "", readings))
        faults += _faults_in_analysis(morphology, item, form, readings)
    return Observation(len(forms), words=words, forms=sorted(forms), faults=faults)


def _faults_in_analysis(morphology: Morphology, item: Item, form: str, readings: list[Reading]) -> Iterator[str]:
    assert item.pairing
    analysis = item.pairing.analysis
    matching = [reading for reading in readings if is_reading(morphology, analysis, reading)]
    if form in item.pairing.forbidden:
        yield from (f"+ reading of {form}, which is forbidden: {reading.analysis}" for reading in matching)
        return
    if not matching and analysis != NOTHING:
        yield f"- reading of {form}: {analysis}"
    also = [other for value in item.expected("also") for other in split_list(value)] if analysis != NOTHING else []
    if AND_OTHERS not in also:
        listed = [analysis, *also, *item.homographs.get(form, [])]
        for reading in readings:
            if not any(is_reading(morphology, other, reading) for other in listed):
                yield f"+ reading of {form}: {reading.analysis}"

"""Putting a word into another register: the same lemma and labels, realised by that register's morphs."""

from collections import Counter

from ..generator import Form, Generator
from ..model import Model, Morph
from ..reading import Reading


def converted(model: Model, generator: Generator, reading: Reading, register: str) -> list[Form]:
    """The reading's forms in the register, or the standard ones where it has none of its own. Nearest first."""
    if reading.members[0].entry.word_class not in model.classes:  # punctuation, or a word in another script
        generator.register_labels(register)
        return [Form(reading.lemma, reading.analysis, 0.0)]
    # The row of a spoken stem may carry a label, such as the plural, that the standard word shows by a suffix.
    requests = dict.fromkeys(_request(model, reading, lexical) for lexical in (True, False))
    forms = next(filter(None, (generator.generate(request, reading.guessed, register) for request in requests)), [])
    own = Counter(reading.analysis.split("|"))
    morphs = {
        f"+{step.labels[-1]}={step.shown}"
        for _, inflection in reading.members
        for step in inflection.steps
        if isinstance(step, Morph) and step.labels and step.shown
    }

    def morphs_lost(form: Form) -> int:
        """One label may cover morphs that differ in sense, so a morph is kept unless the register has its own."""
        parts = Counter(form.analysis.split("|"))
        lost = sum(count for part, count in (own - parts).items() if part in morphs)
        return max(0, lost - sum(parts[f"+{label}"] for label in model.registers))

    fewest = min(map(morphs_lost, forms), default=0)
    nearest = [form for form in forms if morphs_lost(form) == fewest]
    return [form for form in nearest if form.is_as_usual_as(nearest[0])]


def _request(model: Model, reading: Reading, lexical: bool) -> str:
    """The reading as bare labels, so that the generator may choose the affixes again. Roots are kept."""

    def is_asked_for(name: str) -> bool:
        label = model.label(name)
        return not (label.implied or label.hidden or label.first_only or name in model.registers)

    parts: list[str] = []
    for entry, inflection in reading.members:
        if parts:
            parts[-1] += f"={entry.lemma}"
        else:
            parts += [entry.lemma, *model.classes[entry.word_class].labels]  # they tell two words with one lemma apart
        parts += filter(is_asked_for, entry.labels if lexical else ())
        for step in inflection.steps:
            if isinstance(step, Morph):
                names = list(filter(is_asked_for, step.labels))
                if step.join:
                    names = [*filter(is_asked_for, step.labels[:-1]), step.labels[-1]]
                elif step.continues and names:
                    names[-1] += f"={step.shown}"
                parts += names
            else:
                parts += filter(is_asked_for, step.labels)
    return "+".join(parts)

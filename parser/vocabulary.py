"""What the grammar's conditions ask for, checked against what the morphology can give."""

from collections.abc import Iterator

from ..core.errors import Place, did_you_mean
from ..grammar import Grammar
from ..grammar.features import FRAMES, NONE
from ..morphology import Morphology
from .engine.conditions import conditions_in
from .engine.word_rules import BUILT_IN_FACTS


def check_vocabulary(grammar: Grammar, morphology: Morphology) -> Iterator[tuple[Place, str, str]]:
    conditions = conditions_in(grammar)
    labels = _produced_labels(morphology)
    features: dict[str, set[str]] = {"upos": {"X"}}
    for label in labels:
        for name, value in morphology.model.label(label).features.items():
            features.setdefault(name, set()).add(value)
    for assignment in grammar.assignments:
        for name, values in [*assignment.values.items(), *assignment.added.items()]:
            features.setdefault(name, set()).update(values)
    if grammar.frames:
        features[FRAMES] = set(grammar.frames)
    for name, values, _, place in conditions:
        if name.startswith("+"):
            if name[1:] not in labels:
                yield place, f"the morphology never produces the label {name}", did_you_mean(name[1:], labels)
        elif name in features:
            for value in set(values) - features[name] - {NONE}:
                yield place, f"no word ever has {name}={value}", did_you_mean(value, features[name])
        elif name not in BUILT_IN_FACTS:
            yield place, f"no word ever has the feature '{name}'", did_you_mean(name, [*features, *BUILT_IN_FACTS])
    yield from _check_fixes(grammar, labels)


def _check_fixes(grammar: Grammar, labels: set[str]) -> Iterator[tuple[Place, str, str]]:
    """A fix with a mistyped label would only ever fail to suggest anything."""
    errors = [(rule.place, rule.error) for rule in grammar.rules if rule.error]
    errors += [(line.place, line.error) for line in grammar.word_errors]
    features = {feature.name for feature in grammar.features}
    for place, fix in ((place, fix) for place, error in errors for fix in error.fixes):
        named = {label.partition("=")[0] for label in fix.added} | set(fix.dropped) - features
        for name in named - labels:
            yield place, f"the morphology never produces the label +{name}", did_you_mean(name, labels)


def _produced_labels(morphology: Morphology) -> set[str]:
    model = morphology.model
    labels = {"unknown", *model.token_labels.values()}
    labels.update(*(morph.labels for morph in model.morphs), *(rule.labels for rule in model.rules))
    labels.update(*(word_class.labels for word_class in model.classes.values()))
    labels.update(*(shape.labels for layer in model.layers for shape in layer.shapes))
    # Word lists from packages are huge, and use only labels that the lexicon's own files use too.
    for stems in morphology.layers:
        for entry in stems.entries():
            if entry.place is None:
                break
            labels.update(entry.labels)
    return labels

"""Short names for kinds of word, such as `noun+dat` and `verb+rel`, by which reports group readings."""

from ...morphology import Reading
from ...morphology.model import Model

# These Universal Dependencies features say most about where a word can stand, in any language.
_TELLING_FEATURES = ("upos", "VerbForm", "Case")


def tag_of(reading: Reading, model: Model) -> str:
    """The labels that gave the reading its part of speech, its verb form and its case."""
    givers = {}
    for name in reading.labels:
        for feature in _TELLING_FEATURES:
            if feature in model.label(name).features:
                givers[feature] = name
    names = [givers[feature] for feature in _TELLING_FEATURES if feature in givers and feature in reading.features]
    return "+".join(dict.fromkeys(names)) or "unknown"

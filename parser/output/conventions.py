"""How a language's words are written in Universal Dependencies, as its tools/conllu.toml says."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from ...core.errors import did_you_mean
from ...morphology import Morphology
from ...morphology.compiler.notation.sections import Section
from ...morphology.model import Model

FILE, _FORMAT = "conllu.toml", 1
_UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"
_TEST = re.compile(r"(?P<unlabelled>!?)\+(?P<labels>[\w|-]+)|(?P<name>\w+)(?P<unequal>!?)=(?P<values>\S+)")
_SETTING = re.compile(r"([A-Z]\w*)=([A-Z0-9]\w*|)|upos=[A-Z]+|relation=[a-z]+(:[a-z]+)?|lemma=\S+")
_WORD_PROPERTIES = ("form", "lemma", "class", "upos", "relation", "phrase", "modified", "guessed", "last")
_ABSENT = "none"


class _Test(NamedTuple):
    name: str  # of a feature or property; empty in a test of labels
    values: frozenset[str]
    wanted: bool


class Condition(NamedTuple):
    """Tests that must all hold, in the notation of the grammar's word rules: `+acc !+pl upos=NOUN|PRON`."""

    tests: tuple[_Test, ...] = ()

    def holds(self, labels: Collection[str], properties: Mapping[str, str]) -> bool:
        for name, values, wanted in self.tests:
            found = properties.get(name, _ABSENT) in values if name else not values.isdisjoint(labels)
            if found != wanted:
                return False
        return True


class Cut(NamedTuple):
    """A rule on whether a morph starts a word of its own."""

    morph: Condition  # on the morph and its own endings
    after: Condition  # on all that comes before it in the written word
    split: str  # the new word's UPOS and relation; empty if the morph stays where it is
    takes_doubling: bool = False  # whether the new word takes both halves of a doubled first consonant


class Change(NamedTuple):
    condition: Condition
    settings: dict[str, str]  # an empty value takes a feature away


class Conventions(NamedTuple):
    cuts: list[Cut]
    changes: list[Change]
    features: dict[str, frozenset[tuple[str, str]]] | None  # by UPOS, what FEATS may hold; None allows all
    subtypes: frozenset[str] | None  # the relations with a colon that may be written; None allows all


def read_conventions(morphology: Morphology) -> Conventions:
    """With no file, words are cut where labels.tsv says, and their features are written as they are."""
    path, model = morphology.folder / "tools" / FILE, morphology.model
    if not path.is_file():
        return Conventions([], [], None, None)
    file = Section.read(path, _FORMAT, "format subtypes features cut change")
    conventions = Conventions(
        [_cut(section, model) for section in file.sections("cut", "if after word whole doubling")],
        [Change(_condition(part, "if", model), _settings(part)) for part in file.sections("change", "if set")],
        _permitted_features(file.section("features", _UPOS)) if file.get("features", {}) else None,
        frozenset(file.get("subtypes", "").split()) or None,
    )
    file.problems.raise_errors()
    return conventions


def _cut(section: Section, model: Model) -> Cut:
    section.required("if")
    split, is_whole = section.get("word", ""), section.get("whole", False)
    if is_whole == bool(split):
        section.error("if", "a cut needs either 'word' or 'whole = true'", 'For example: word = "ADP case"')
    elif split and not (len(parts := split.split()) == 2 and parts[0] in _UPOS.split()):
        section.error("word", "'word' must be a UPOS and a relation", 'For example: word = "ADP case"')
    return Cut(
        _condition(section, "if", model), _condition(section, "after", model), split, section.get("doubling", False)
    )


def _condition(section: Section, key: str, model: Model) -> Condition:
    tests = []
    for text in model.script.normalise(section.get(key, "")).split():
        match = _TEST.fullmatch(text)
        if not match:
            section.error(key, f"'{text}' is not a test", "Write +label, !+label, Name=Value or Name!=Value.")
        elif match["labels"]:
            labels = match["labels"].split("|")
            for label in (label for label in labels if label not in model.labels):
                section.error(key, f"there is no label +{label}", did_you_mean(label, model.labels, "See labels.tsv."))
            tests.append(_Test("", frozenset(labels), not match["unlabelled"]))
        else:
            name = match["name"]
            known = {*_WORD_PROPERTIES, *(feature for label in model.labels.values() for feature in label.features)}
            if name not in known and not name[0].isupper():
                section.error(key, f"a word has no '{name}'", did_you_mean(name, known, "See labels.tsv."))
            tests.append(_Test(name, frozenset(match["values"].split("|")), not match["unequal"]))
    return Condition(tuple(tests))


def _settings(section: Section) -> dict[str, str]:
    settings = {}
    for text in section.required("set").split():
        name, _, value = text.partition("=")
        if not _SETTING.fullmatch(text) or (name == "upos" and value not in _UPOS.split()):
            section.error("set", f"'{text}' cannot be set", "Write Name=Value, Name=, upos=, relation= or lemma=.")
        settings[name] = value
    return settings


def _permitted_features(table: Section) -> dict[str, frozenset[tuple[str, str]]]:
    permitted = {}
    for upos in _UPOS.split():
        pairs = [text.partition("=") for text in table.get(upos, "").split()]
        if not all(name and values for name, _, values in pairs):
            table.error(upos, "each feature needs its values", "For example: Number=Sing|Plur")
        permitted[upos] = frozenset((name, value) for name, _, values in pairs for value in values.split("|"))
    return permitted

"""A compiled description of a language's words: what the compiler hands to the analyser and generator."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..core.errors import Place, Problem
from .text.script import Script

SUFFIX_BOUNDARY, WORD_BOUNDARY = "+", "#"
JOIN_PROBE = "§"  # ends a look-up that asks for a word's first member and the rest of it
VARIANT = "<variant>"  # a spelling rule writes it into a form that is accepted but not preferred
END = 0  # the node of the graph at which a word may end
STEM = -2  # in place of a morph's number, on the arc that leads from a word's prefixes to its suffixes
REGISTER = "register"  # a label with this feature marks a word as spoken, literary or the like
STANDARD = "standard"  # the register of a word that has no such label
MARK = "!"  # begins the code of a register label that a spelling rule gave, among the codes of morphs


class Label(NamedTuple):
    name: str
    features: dict[str, str]  # an empty value takes away what an earlier label gave
    unimorph: str = ""
    gloss: str = ""
    weight: float = 0.0
    hidden: bool = False  # not shown in analyses
    implied: bool = False  # generated without being asked for
    first_only: bool = False  # shown only on the first of several roots
    on_request: bool = False  # generated unasked only where there is no form without it
    split: str = ""  # the UPOS and relation of the morph as a syntactic word of its own
    description: str = ""


class LabelGroup(NamedTuple):
    """What the labels of one stem, morph or rule add to a word."""

    labels: tuple[str, ...]
    text: str  # as it stands in an analysis
    later_text: str  # the same, where the stem is not the word's first
    weights: list[float]  # without those of registers
    features: dict[str, str]


class WordClass(NamedTuple):
    name: str
    labels: list[str]
    marker: str
    example: str = ""


class Join(NamedTuple):
    """What may follow a morph that joins a word to any word of the lexicon."""

    labels: list[str]  # the next word has all of these
    without: list[str]  # and none of these
    lemmas: list[str]  # and, if any are listed, one of these lemmas
    lemma: str  # the whole word's lemma: that of the "first" or "last" member, or both "joined"
    repeats: bool = False  # reduplication: the next word is a copy of this one
    replaced: str = ""  # an echo word: a Python expression for the first sounds of the copy that are replaced,
    echo: str = ""  # and the sounds that take their place


class Morph(NamedTuple):
    name: str
    labels: list[str]
    shown: str  # the morph as analyses show it
    underlying: str  # its boundary, sounds and triggers
    classes: list[str] | None  # None: any class
    weight: float
    place: Place
    continues: str = ""  # for the root of a further word, that word's class
    join: Join | None = None
    is_prefix: bool = False  # it is written before the stem
    closes: list[str] | None = None  # for the second half of a circumfix, the labels of the first half


class Rule(NamedTuple):
    name: str
    labels: list[str]
    weight: float
    place: Place


class Arc(NamedTuple):
    """A step through the graph of morph order: over a morph, over the stem, into a rule, or (both -1) for free."""

    target: int
    morph: int = -1
    rule: int = -1


class Entry(NamedTuple):
    """A word of the lexicon."""

    lemma: str
    stem: str  # as sounds
    word_class: str
    labels: tuple[str, ...]
    weight: float = 0.0
    gloss: str = ""
    place: Place | None = None


class Shape(NamedTuple):
    """Stems of one shape, as a Python and as a foma expression over sounds."""

    pattern: str
    foma: str
    word_class: str
    labels: list[str]
    weight: float


class Layer(NamedTuple):
    """Stems that are compiled into one transducer and share a weight."""

    name: str
    kind: str  # "lexicon", "patterns" or "guesser"
    weight: float
    network: str  # names of files in the cache
    entries: str
    shapes: list[Shape]
    sizes: dict[str, int]  # lemmas by part of speech
    classes: list[str]
    from_files: bool = False


class Ranking(NamedTuple):
    margin: float = 3.0  # a reading this much heavier than the best is dropped
    ceiling: float = 10.0  # and so is one heavier than this, unless guessed
    guess_per_sound: float = 0.3  # a guess that leaves less of the word unexplained is better
    members: int = 3  # the most open-class words in one joined word
    short_stem: int = 0  # a stem of fewer sounds than this turns up inside other words by chance
    per_missing_sound: float = 0.0  # so in a joined word it weighs this for each sound that it lacks
    core_only: str = ""  # labels, or runs such as a+b, that only stems of the lightest layers may take
    homonyms: str = ""  # pairs such as NOUN/VERB, in which a lemma of the lightest layers does not hide a heavier one
    confusable: str = ""  # sets such as l/r: a stem of the lightest layers hides one that differs in one such sound


class ParadigmLayout(NamedTuple):
    """A cell holds the forms with the table's labels, then its column's, then its row's."""

    title: str
    wanted: list[str]  # the table is for words with all of these labels
    unwanted: list[str]  # and none of these
    labels: str
    rows: list[list[str]]  # each a heading and its labels
    columns: list[list[str]]


@dataclass(frozen=True)
class Model:
    key: str
    script: Script
    labels: dict[str, Label]
    classes: dict[str, WordClass]
    morphs: list[Morph]
    rules: list[Rule]
    arcs: list[list[Arc]]
    starts: dict[str, list[Arc]]  # by class, the ways on from a root
    default_classes: dict[str, list[Shape]]  # by group; the first shape that fits a stem gives its class
    layers: list[Layer]
    spelling: list[str]  # the rules' networks in the cache, in order
    ranking: Ranking
    token_labels: dict[str, str]  # for tokens that are not words, by kind
    paradigms: list[ParadigmLayout]
    warnings: list[Problem]
    prefixed_starts: dict[str, list[Arc]] = field(default_factory=dict)  # by class, the rules that have prefixes
    marks: list[str] = field(default_factory=list)  # the register labels that spelling rules give

    @cached_property
    def registers(self) -> dict[str, str]:
        """Each label that marks a register, with the register's name. The lightest label comes first."""
        labels = sorted(self.labels.values(), key=lambda label: label.weight)
        return {label.name: label.features[REGISTER] for label in labels if label.features.get(REGISTER)}

    @cached_property
    def morph_weights(self) -> tuple[dict[str, float], dict[str, float]]:
        """What each morph or mark weighs with its labels, and what its register weighs.

        The two are apart because a word's register is weighed once, however many of its morphs show it.
        """
        labels = {morph.name: morph.labels for morph in self.morphs} | {MARK + name: [name] for name in self.marks}
        own = dict.fromkeys(labels, 0.0) | {
            morph.name: morph.weight + sum(self.label(n).weight for n in morph.labels if n not in self.registers)
            for morph in self.morphs
        }
        registers = {name: self.register_label(names) for name, names in labels.items()}
        return own, {name: label.weight if label else 0.0 for name, label in registers.items()}

    @cached_property
    def _label_groups(self) -> dict[tuple[object, ...], LabelGroup]:
        return {}

    def label_group(self, shown: str, of_first_root: bool, names: Sequence[str]) -> LabelGroup:
        """`shown` is the morph that the last label shows."""
        key = (shown, of_first_root, *names)
        if group := self._label_groups.get(key):
            return group
        labels, first, later = list(map(self.label, names)), "", ""
        for position, label in enumerate(labels, 1):
            if not label.hidden:
                text = f"|+{label.name}={shown}" if shown and position == len(labels) else f"|+{label.name}"
                first += text if of_first_root or not label.first_only else ""
                later += "" if label.first_only else text
        weights = [label.weight for label in labels if label.weight and label.name not in self.registers]
        features = {name: value for label in labels for name, value in label.features.items()}
        return self._label_groups.setdefault(key, LabelGroup(tuple(names), first, later, weights, features))

    def register_label(self, labels: Iterable[str]) -> Label | None:
        """The heaviest register label among these, which alone counts."""
        present = self.registers.keys() & labels
        return next((self.labels[name] for name in reversed(self.registers) if name in present), None)

    def label(self, name: str) -> Label:
        """Labels need not be declared, as in the papers' notation; then they mean nothing."""
        return self.labels.get(name) or Label(name, {})

    def features_of(self, labels: Iterable[str]) -> dict[str, str]:
        features: dict[str, str] = {}
        labels = tuple(labels)
        for name in labels:
            features |= self.label(name).features
        if REGISTER in features and (register := self.register_label(labels)):
            features |= register.features
        return {name: value for name, value in features.items() if value}

    def to_json(self) -> dict[str, Any]:
        warnings = [[warning.place, warning.message, warning.hint] for warning in self.warnings]
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return fields | {"script": asdict(self.script), "warnings": warnings}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Model":
        morphs = [Morph(*row) for row in stored["morphs"]]
        layers = [Layer(*row) for row in stored["layers"]]
        return cls(
            key=stored["key"],
            script=Script(**stored["script"]),
            labels={name: Label(*row) for name, row in stored["labels"].items()},
            classes={name: WordClass(*row) for name, row in stored["classes"].items()},
            morphs=[m._replace(place=Place(*m.place), join=Join(*m.join) if m.join else None) for m in morphs],
            rules=[Rule(name, labels, weight, Place(*place)) for name, labels, weight, place in stored["rules"]],
            arcs=[[Arc(*arc) for arc in arcs] for arcs in stored["arcs"]],
            starts=_arcs_by_class(stored["starts"]),
            default_classes={name: [Shape(*row) for row in rows] for name, rows in stored["default_classes"].items()},
            layers=[layer._replace(shapes=[Shape(*row) for row in layer.shapes]) for layer in layers],
            spelling=stored["spelling"],
            ranking=Ranking(*stored["ranking"]),
            token_labels=stored["token_labels"],
            paradigms=[ParadigmLayout(*row) for row in stored["paradigms"]],
            warnings=[Problem(Place(*place), message, hint, "warning") for place, message, hint in stored["warnings"]],
            prefixed_starts=_arcs_by_class(stored.get("prefixed_starts", {})),
            marks=stored.get("marks", []),
        )


def _arcs_by_class(stored: dict[str, list[list[int]]]) -> dict[str, list[Arc]]:
    return {name: [Arc(*arc) for arc in arcs] for name, arcs in stored.items()}

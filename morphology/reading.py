"""One reading of a word, and the parts that it is made of."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .model import REGISTER, STANDARD, Entry, Model, Morph, Rule


@dataclass(frozen=True, eq=False, slots=True)
class Inflection:
    """All the affixes of a stem, prefixes first. Words that inflect alike share one, so it is compared by identity."""

    steps: tuple[Morph | Rule, ...]
    labels: tuple[str, ...]  # the hidden ones too
    text: str  # as it stands in an analysis
    later_text: str  # the same, where the stem is not the word's first
    weight: float
    features: dict[str, str]
    marks: tuple[str, ...] = ()  # the register labels that its spelling gives it

    @property
    def stem_position(self) -> int:
        """How many of the steps are written before the stem: all those up to the last prefix."""
        prefixes = (n for n, step in enumerate(self.steps, 1) if isinstance(step, Morph) and step.is_prefix)
        return max(prefixes, default=0)

    @property
    def last_morph(self) -> Morph | None:
        for step in reversed(self.steps):
            if isinstance(step, Morph):
                return step
        return None


class Member(NamedTuple):
    """A word of the lexicon with its endings. A compound has several."""

    entry: Entry
    inflection: Inflection


class Reading(NamedTuple):
    analysis: str
    lemma: str
    weight: float  # lower is likelier
    guessed: bool
    layer: str  # the lexicon layer of its least trusted member
    labels: tuple[str, ...]
    features: dict[str, str]  # for the grammar: the UD features, `upos`, and any others; do not change it
    members: tuple[Member, ...]

    @property
    def upos(self) -> str:
        return self.features.get("upos", "X")

    @property
    def feats(self) -> dict[str, str]:
        """The Universal Dependencies features, which are the ones with capitals."""
        return {name: self.features[name] for name in sorted(self.features, key=str.lower) if name[0].isupper()}

    @property
    def register(self) -> str:
        """The `register` feature of its labels, such as "spoken" or "misspelt"; "standard" if there is none."""
        return self.features.get(REGISTER, STANDARD)

    @property
    def gloss(self) -> str:
        return "-".join(member.entry.gloss for member in self.members if member.entry.gloss)

    @property
    def rules(self) -> list[Rule]:
        """The meta-morph rules that built the word."""
        return [step for member in self.members for step in member.inflection.steps if isinstance(step, Rule)]

    def to_json(self) -> dict[str, Any]:
        return {
            "analysis": self.analysis,
            "lemma": self.lemma,
            "upos": self.upos,
            "feats": self.feats,
            "guessed": self.guessed,
            "weight": round(self.weight, 2),
            "layer": self.layer,
            "register": self.register,
        }

    def __repr__(self) -> str:
        return f"<Reading {self.analysis}{' (guess)' * self.guessed}>"

    def _repr_html_(self) -> str:
        return Readings([self])._repr_html_()


class Readings(list[Reading]):
    """A list that a notebook shows as a table."""

    def _repr_html_(self) -> str:
        from .tools.html_tables import readings_html

        return readings_html(self)


def inflect(
    model: Model, lexical_labels: list[str], steps: tuple[Morph | Rule, ...], marks: tuple[str, ...] = ()
) -> Inflection:
    """`lexical_labels` are those of the stem's class and entry; `marks` are those that spelling rules gave."""
    if marks:
        lexical_labels = [*lexical_labels, *(name for name in marks if name not in lexical_labels)]
    groups, step_weights, of_first_root = [model.label_group("", True, lexical_labels)], 0.0, True
    for step in steps:
        step_weights += step.weight
        if isinstance(step, Morph):
            groups.append(model.label_group(step.shown, of_first_root, step.labels))
            if step.continues:
                of_first_root = False
                groups.append(model.label_group("", False, model.classes[step.continues].labels))
        elif step.labels:
            groups.append(model.label_group("", of_first_root, step.labels))
    labels: tuple[str, ...] = ()
    features: dict[str, str] = {}
    first, later, label_weights = "", "", 0.0
    for names, text, later_text, weights, own_features in groups:
        labels += names
        first += text
        later += later_text
        features |= own_features
        for weight in weights:
            label_weights += weight
    if REGISTER in features and (register := model.register_label(labels)):
        label_weights += register.weight
        features |= register.features
    if "" in features.values():
        features = {name: value for name, value in features.items() if value}
    return Inflection(steps, labels, first, later, step_weights + label_weights, features, marks)


def as_copy(model: Model, member: Member) -> Member:
    """The second half of a reduplicated word, which does not repeat the labels of its class and entry."""
    return Member(member.entry, inflect(model, [], member.inflection.steps, member.inflection.marks))


def simple_reading(member: Member, layer: str, weight: float, guessed: bool = False) -> Reading:
    entry, inflection = member
    weight += entry.weight + inflection.weight
    analysis, labels, features = entry.lemma + inflection.text, inflection.labels, inflection.features
    # Calling the class would run its constructor, which is written in Python and takes longer than all the rest.
    return tuple.__new__(Reading, (analysis, entry.lemma, weight, guessed, layer, labels, features, (member,)))


def analysis_of(members: tuple[Member, ...]) -> str:
    (entry, inflection), *others = members
    return entry.lemma + inflection.text + "".join(f"={e.lemma}{i.later_text}" for e, i in others)

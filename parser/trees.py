"""A parse as users see it: a flat tree whose leaves carry their positions, with its subjects and diagnostics."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..core.errors import Place
from ..morphology import Reading


@dataclass(eq=False, slots=True)
class Leaf:
    """A token. `head` is the position of the word that it depends on, or 0."""

    label: str
    position: int
    form: str
    reading: Reading
    upos: str
    place: Place | None = None  # of the word rule, relative to the grammar's folder
    role: str = ""
    head: int = 0
    relation: str = "root"
    is_punctuation: bool = False

    @property
    def positions(self) -> list[int]:
        return [] if self.is_punctuation else [self.position]

    def leaves(self) -> Iterator["Leaf"]:
        yield self

    def to_json(self) -> dict[str, Any]:
        reading = self.reading
        return {
            "label": self.label,
            **({"role": self.role} if self.role else {}),
            "position": self.position,
            "form": self.form,
            "lemma": reading.lemma,
            "analysis": reading.analysis,
            "upos": self.upos,
            "guessed": reading.guessed,
            "head": self.head,
            "relation": self.relation,
        }


@dataclass(eq=False, slots=True)
class Phrase:
    """A constituent. It may be discontinuous; its children are in the order of their first words."""

    label: str
    children: "list[Phrase | Leaf]"
    head: Leaf | None  # None only in a sentence with no words
    rule: str = ""
    place: Place | None = None  # of the rule, relative to the grammar's folder
    role: str = ""

    @property
    def positions(self) -> list[int]:
        """The words that it covers, in order. Punctuation belongs to no constituent."""
        return sorted([leaf.position for leaf in self.leaves() if not leaf.is_punctuation])

    def leaves(self) -> Iterator[Leaf]:
        return (node for node in self.walk() if isinstance(node, Leaf))

    def phrases(self) -> Iterator["Phrase"]:
        return (node for node in self.walk() if isinstance(node, Phrase))

    def walk(self) -> Iterator["Phrase | Leaf"]:
        """This phrase and all below it, each before its children."""
        waiting: list[Phrase | Leaf] = [self]
        while waiting:
            yield (node := waiting.pop())
            if isinstance(node, Phrase):
                waiting += reversed(node.children)

    def to_json(self) -> dict[str, Any]:
        role = {"role": self.role} if self.role else {}
        return {"label": self.label, **role, "children": [child.to_json() for child in self.children]}


def first_position(node: Phrase | Leaf) -> int:
    while isinstance(node, Phrase):
        node = node.children[0]
    return node.position


class Subject(NamedTuple):
    predicate: int
    subject: int | None
    reason: str


class Diagnostic(NamedTuple):
    """A grammatical error. `suggestions` are forms that would mend it, in place of the word at `replace`."""

    code: str
    positions: list[int]
    message: str
    replace: int | None
    suggestions: list[str]


class RuleUse(NamedTuple):
    """A phrase rule, applied to the tokens from `first` to `last`."""

    name: str
    place: Place
    first: int
    last: int


class Weight(NamedTuple):
    """A part of a parse's score: a preference, or a rule's own weight, and what it was applied to."""

    name: str
    weight: float
    first: int
    last: int


@dataclass(eq=False)
class Parse:
    score: float  # the sum of the weights; lower is better
    tree: Phrase
    leaves: list[Leaf]  # one for each token, in order
    subjects: list[Subject] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    rules: list[RuleUse] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            "score": self.score,
            "subjects": [subject._asdict() for subject in self.subjects],
            "tree": self.tree.to_json(),
        }

"""A parse as users see it: a flat tree whose leaves carry their positions, with its subjects and diagnostics."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from ..core.errors import Place
from ..grammar.features import FeatureSpace
from ..morphology import Reading
from .constituent import Constituent, shortened
from .engine.host import deep_stack


class PackedFeatures(NamedTuple):
    """A node's features as the chart holds them. They are spelt out only when they are asked for."""

    space: FeatureSpace
    bits: int


@dataclass(eq=False, slots=True, repr=False)
class Leaf(Constituent["Leaf"]):
    """A token. `head` is the position of the word that it depends on, or 0."""

    label: str
    position: int
    form: str
    reading: Reading
    upos: str
    place: Place | None = None  # Where its word rule stands, relative to the grammar's folder.
    role: str = ""
    head: int = 0
    relation: str = "root"
    is_punctuation: bool = False
    children: ClassVar[tuple[()]] = ()
    packed: PackedFeatures | None = field(default=None, repr=False)

    @property
    def features(self) -> dict[str, str]:
        """The grammar's features that it has, with alternative values joined by '|'."""
        return self.packed.space.describe(self.packed.bits) if self.packed else {}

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
            "features": self.features,
        }


@dataclass(eq=False, slots=True, repr=False)
class Phrase(Constituent["Phrase | Leaf"]):
    """A constituent. It may be discontinuous; its children are in the order of their first words."""

    label: str
    children: "list[Phrase | Leaf]"
    head: Leaf | None  # It is None only in a sentence with no words.
    rule: str = ""
    place: Place | None = None  # Where the rule stands, relative to the grammar's folder.
    role: str = ""
    position: ClassVar[int] = 0
    form: ClassVar[str] = ""
    packed: PackedFeatures | None = field(default=None, repr=False)

    @property
    def features(self) -> dict[str, str]:
        """The grammar's features that it has, with alternative values joined by '|'."""
        return self.packed.space.describe(self.packed.bits) if self.packed else {}

    @property
    def positions(self) -> list[int]:
        """The words that it covers, in order. Punctuation belongs to no constituent."""
        return sorted([leaf.position for leaf in self.leaves() if not leaf.is_punctuation])

    def leaves(self) -> Iterator[Leaf]:
        return (node for node in self.walk() if isinstance(node, Leaf))

    def phrases(self) -> Iterator["Phrase"]:
        return (node for node in self.walk() if isinstance(node, Phrase))

    def _repr_html_(self) -> str:
        from .output.html_tree import phrase_html

        return phrase_html(self)

    def to_json(self) -> dict[str, Any]:
        with deep_stack:
            return self._record()

    def _record(self) -> dict[str, Any]:
        role = {"role": self.role} if self.role else {}
        children = [child.to_json() if isinstance(child, Leaf) else child._record() for child in self.children]
        return {"label": self.label, **role, "features": self.features, "children": children}


def first_position(node: Phrase | Leaf) -> int:
    while isinstance(node, Phrase):
        node = node.children[0]
    return node.position


class Subject(NamedTuple):
    predicate: int
    subject: int | None
    reason: str


class Argument(NamedTuple):
    """The word at `argument` has this role with the word at `predicate`, wherever it stands in the tree.

    `relation` is the role's name in Universal Dependencies.
    """

    predicate: int
    role: str
    argument: int
    relation: str

    def to_json(self) -> dict[str, Any]:
        return {"predicate": self.predicate, "role": self.role, "argument": self.argument}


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


@dataclass(eq=False, repr=False)
class Parse:
    score: float  # The sum of the weights; lower is better.
    tree: Phrase
    leaves: list[Leaf]  # One for each token, in order.
    subjects: list[Subject] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    rules: list[RuleUse] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)
    arguments: list[Argument] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            "score": self.score,
            "subjects": [subject._asdict() for subject in self.subjects],
            "arguments": [argument.to_json() for argument in self.arguments],
            "tree": self.tree.to_json(),
        }

    def to_nltk(self, roles: bool = True, positions: bool = False) -> Any:
        """The tree as an `nltk.Tree`; see `Phrase.to_nltk`."""
        return self.tree.to_nltk(roles, positions)

    def __repr__(self) -> str:
        return f"<Parse of weight {self.score:g}: {shortened(' '.join(leaf.form for leaf in self.leaves))}>"

    def _repr_html_(self) -> str:
        from .output.html_tree import parse_html

        return parse_html(self)

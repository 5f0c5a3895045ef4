"""A tree with the glosses and marks that a picture shows. It can come from a parse or from stored brackets."""

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from ...core.errors import PattaraiError
from ...morphology import Morphology
from ...morphology.tools.glosses import Glossed, interlinear
from ...parser import Leaf, Parse, Phrase
from ...parser.constituent import Constituent
from ...parser.output.text import distant_arguments
from ...testsuites.format.constituents import Node, read_brackets
from .style import CLAUSES, PLAIN, SUBJECT, Colour

_DEEPEST = 200


def glossed(leaf: Leaf, morphology: Morphology) -> Glossed:
    return interlinear(morphology, leaf.form, leaf.reading) if leaf.reading.members else Glossed(leaf.form, "")


class Service(NamedTuple):
    """A word's role with a predicate that it does not stand beside."""

    predicate: int
    role: str
    relation: str


@dataclass(eq=False, repr=False)
class Tree(Constituent["Tree"]):
    """A phrase, or with a `form`, a word."""

    label: str
    role: str = ""
    children: "list[Tree]" = field(default_factory=list)
    position: int = 0
    form: str = ""
    gloss: str = ""
    analysis: str = ""
    guessed: bool = False
    is_subject: bool = False
    is_wrong: bool = False  # a word that a diagnostic points at
    serves: tuple[Service, ...] = ()

    @classmethod
    def from_parse(cls, parse: Parse, morphology: Morphology, analyses: bool = False) -> "Tree":
        """Each word has its Leipzig gloss, or with `analyses`, its analysis."""
        subjects = {subject.subject for subject in parse.subjects}
        wrong = {position for diagnostic in parse.diagnostics for position in diagnostic.positions}

        distant = distant_arguments(parse)

        def convert(node: Phrase | Leaf, children: list[Tree]) -> Tree:
            if isinstance(node, Phrase):
                return cls(node.label, node.role, children, is_subject=node.role == "subject")
            reading, at = node.reading, node.position
            gloss = reading.analysis if analyses else glossed(node, morphology).glosses
            word = cls(node.label, node.role, [], at, node.form, "", reading.analysis, reading.guessed)
            word.gloss = "" if node.is_punctuation or gloss == node.form.replace("-", ".") else gloss
            word.is_subject, word.is_wrong = at in subjects, at in wrong
            word.serves = tuple(Service(a.predicate, a.role, a.relation) for a in distant if a.argument == at)
            return word

        return parse.tree.convert(convert)

    @classmethod
    def from_brackets(cls, text: str) -> "Tree":
        """Read a tree as `parser.brackets` writes it. Roles, word categories and positions are optional."""
        in_order = count(1)

        def convert(node: Node, depth: int) -> Tree:
            if node.form:
                number = next(in_order)
                return cls(
                    node.label, node.role, [], node.position or number, node.form, is_subject=node.role == "subject"
                )
            if depth > _DEEPEST or not node.children:
                raise ValueError(f"it is over {_DEEPEST} deep" if node.children else f"({node.name}) is empty")
            children = [convert(child, depth + 1) for child in node.children]
            return cls(node.label, node.role, children, is_subject=node.role == "subject")

        try:
            tree = convert(read_brackets(text), 0)
        except ValueError as error:
            raise PattaraiError(f"Not a tree in brackets: {error}. Write it as (S (NC 1=WORD) (VC 2=WORD)).") from None
        positions = [word.position for word in tree.words()]
        if len(set(positions)) < len(positions):
            raise PattaraiError("Two words of the tree have one position. Number them all, as in 1=WORD, or none.")
        return tree

    def colours(self) -> "dict[Tree, Colour]":
        """A subject and a clause have their own colour, and other nodes take that of the nearest around them."""
        colours: dict[Tree, Colour] = {}
        waiting = [(self, PLAIN)]
        while waiting:
            node, around = waiting.pop()
            own = CLAUSES.get(node.label) if node.children else None
            colours[node] = SUBJECT if node.is_subject else own or around
            waiting += [
                (child, PLAIN if own and node.label == "S" else own or colours[node]) for child in node.children
            ]
        return colours

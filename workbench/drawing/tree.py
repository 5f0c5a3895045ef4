"""A tree with no more than a picture needs. It can come from a parse or from stored brackets."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from ...core.errors import PattaraiError
from ...morphology import Morphology
from ...morphology.tools.glosses import Glossed, interlinear
from ...parser import Leaf, Parse, Phrase
from ...testsuites.format.constituents import Node, read_brackets
from .style import CLAUSES, PLAIN, SUBJECT, Colour

_DEEPEST = 200


def glossed(leaf: Leaf, morphology: Morphology) -> Glossed:
    return interlinear(morphology, leaf.form, leaf.reading) if leaf.reading.members else Glossed(leaf.form, "")


@dataclass(eq=False)
class Tree:
    """A phrase, or with no children, a word."""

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

    @classmethod
    def from_parse(cls, parse: Parse, morphology: Morphology, analyses: bool = False) -> "Tree":
        """Each word has its Leipzig gloss, or with `analyses`, its analysis."""
        subjects = {subject.subject for subject in parse.subjects}
        wrong = {position for diagnostic in parse.diagnostics for position in diagnostic.positions}

        def convert(node: Phrase | Leaf) -> Tree:
            if isinstance(node, Phrase):
                return cls(node.label, node.role, [*map(convert, node.children)], is_subject=node.role == "subject")
            reading, at = node.reading, node.position
            gloss = reading.analysis if analyses else glossed(node, morphology).glosses
            word = cls(node.label, node.role, [], at, node.form, "", reading.analysis, reading.guessed)
            word.gloss = "" if node.is_punctuation or gloss == node.form.replace("-", ".") else gloss
            word.is_subject, word.is_wrong = at in subjects, at in wrong
            return word

        return convert(parse.tree)

    @classmethod
    def from_brackets(cls, text: str) -> "Tree":
        """As `parser.brackets` writes it. Roles, word categories and positions may be left out."""
        in_order = count(1)

        def convert(node: Node, depth: int) -> Tree:
            if node.form:
                number = next(in_order)
                word = cls(node.label, node.role, position=node.position or number, form=node.form)
                return replace(word, is_subject=node.role == "subject")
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

    def walk(self) -> Iterator["Tree"]:
        """This node and all below it, each before its children."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def words(self) -> list["Tree"]:
        """In sentence order."""
        return sorted((node for node in self.walk() if not node.children), key=lambda word: word.position)

    @property
    def is_punctuation(self) -> bool:
        return not self.children and not any(map(str.isalnum, self.form))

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

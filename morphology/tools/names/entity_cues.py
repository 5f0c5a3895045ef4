"""tools/entities.toml: the types of names, and the words and endings that give them away."""

from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...morphology import Morphology
from ..conditions import Condition

FORMAT = 1
_WORD_KINDS = ("proper", "initials", "bare", "inner", "never", "suspect")
_CUES = ("known", "title", "head", "namesake", "surname")


class NameType(NamedTuple):
    name: str
    known: Condition  # a name in the lexicon
    title: Condition  # a word before the name, and no part of it
    head: Condition  # the name's last word
    namesake: Condition  # the same, after a person's name
    surname: Condition
    endings: tuple[str, ...]  # of an unknown word's lemma, as sounds
    names: list[list[str]]  # of several words
    chains: bool  # whether two such names in a row are one
    reaches: bool  # whether ordinary words can stand between the name and its head


class Cues(NamedTuple):
    types: list[NameType]
    proper: Condition  # what every name in the lexicon is
    initials: Condition
    bare: Condition  # a word that can have more of the name after it
    inner: Condition  # an ordinary word between a name and its head
    never: Condition
    suspect: Condition  # a reading that an unknown name gets by accident
    margin: float
    doubt: float
    reach: int


def read_cues(morphology: Morphology) -> Cues:
    model = morphology.model
    top = Section.read(morphology.tool_file("entities.toml"), FORMAT, " ".join(["format type", *Cues._fields[1:]]))
    types = []
    for row in top.sections("type", " ".join(NameType._fields)):
        known, title, head, namesake, surname = (Condition.read(row, key, model) for key in _CUES)
        endings = tuple(map(model.script.to_sounds, row.get("endings", "").split()))
        names = [[token.form for token in morphology.tokeniser.tokens(name)] for name in row.texts("names")]
        if not all(names):
            row.error("names", "a name is empty")
        chains, reaches = row.get("chains", False), row.get("reaches", False)
        types.append(
            NameType(row.required("name"), known, title, head, namesake, surname, endings, names, chains, reaches)
        )
    proper, initials, bare, inner, never, suspect = (Condition.read(top, key, model) for key in _WORD_KINDS)
    numbers = top.get("margin", 0.0), top.get("doubt", model.ranking.ceiling), top.get("reach", 0)
    top.problems.raise_errors()
    return Cues(types, proper, initials, bare, inner, never, suspect, *numbers)

"""Reading tools/entities.toml: the types of names, and the words and endings that give them away."""

from typing import NamedTuple

from ...compiler.notation.sections import Section
from ...morphology import Morphology
from ..conditions import Condition

FORMAT = 2


class NameType(NamedTuple):
    name: str
    known: Condition  # A name of this type in the lexicon.
    title: Condition  # A word that stands before such a name, and is no part of it.
    follower: Condition  # A word that stands after such a name, and is no part of it.
    head: Condition  # The last word of a name that begins with another name.
    namesake: Condition  # The same, where the other name is a person's.
    surname: Condition
    described: Condition  # A last word that makes a name together with any modifiers before it.
    alone: Condition  # A common noun that is a name with no modifier.
    local: Condition  # A head that many places have one of, so that the place before it stays a name of its own.
    part: Condition  # An ordinary word that is a name of this type when it stands beside one.
    endings: tuple[str, ...]  # Unknown names of this type end so. They are held as sounds.
    unless: tuple[str, ...]  # Longer endings, which those do not count in.
    names: list[list[str]]  # Names of several words, listed whole.
    chains: bool  # Whether two such names in a row are one name.
    reaches: bool  # Whether ordinary words can stand between another name and the head.


class Cues(NamedTuple):
    types: list[NameType]
    proper: Condition  # Every name in the lexicon meets this.
    initials: Condition
    bare: Condition  # A word that can have more of the name after it.
    inner: Condition  # An ordinary word that can stand before a name's head.
    also_inner: Condition  # Further such words, which `inner` or a `title` would shut out.
    outer: Condition  # A modifier that is never part of a name.
    opener: Condition  # An ordinary word that begins names, as "national" does.
    joiner: Condition  # A conjunction between two modifiers of one head.
    never: Condition  # A guess that does not make an unknown word a name.
    suspect: Condition  # A reading that an unknown name gets by accident.
    margin: float
    doubt: float
    reach: int
    longest: int


def _conditions(record: type[NameType] | type[Cues], section: Section, morphology: Morphology) -> dict[str, Condition]:
    keys = (key for key, kind in record.__annotations__.items() if kind is Condition)
    return {key: Condition.read(section, key, morphology.model) for key in keys}


def read_cues(morphology: Morphology) -> Cues:
    top = Section.read(morphology.tool_file("entities.toml"), FORMAT, " ".join(["format type", *Cues._fields[1:]]))
    cues = Cues(
        types=[_read_type(row, morphology) for row in top.sections("type", " ".join(NameType._fields))],
        margin=top.get("margin", 0.0),
        doubt=top.get("doubt", morphology.model.ranking.ceiling),
        reach=top.get("reach", 0),
        longest=top.get("longest", 0),
        **_conditions(Cues, top, morphology),
    )
    top.problems.raise_errors()
    return cues


def _read_type(row: Section, morphology: Morphology) -> NameType:
    names = [[token.form for token in morphology.tokeniser.tokens(name)] for name in row.texts("names")]
    if not all(names):
        row.error("names", "a name is empty")
    return NameType(
        name=row.required("name"),
        endings=tuple(map(morphology.model.script.to_sounds, row.get("endings", "").split())),
        unless=tuple(map(morphology.model.script.to_sounds, row.get("unless", "").split())),
        names=names,
        chains=row.get("chains", False),
        reaches=row.get("reaches", False),
        **_conditions(NameType, row, morphology),
    )

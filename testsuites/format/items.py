"""What a linguist asserts: items, and the suites that hold them."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from ...core.cache import digest
from ...core.errors import PattaraiError, Place, Problem, did_you_mean
from .observations import Observation

BOTH_WAYS, GENERATION, ANALYSIS = "<=>", "=>", "<="
NOTHING, AND_OTHERS, FORBIDDEN = "none", "...", "~"


class Judgement(StrEnum):
    GRAMMATICAL = "grammatical"
    UNGRAMMATICAL = "ungrammatical"
    MARGINAL = "marginal"

    @property
    def mark(self) -> str:
        return {"grammatical": "", "ungrammatical": "*", "marginal": "?"}[self]


class Expectation(NamedTuple):
    """A line such as `has: NC:object WORD`, as it was written."""

    name: str
    value: str


class Pairing(NamedTuple):
    """A word item: an analysis and its forms. `exact` is false where it may have further forms."""

    analysis: str
    forms: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    exact: bool = True
    arrow: str = BOTH_WAYS

    def __str__(self) -> str:
        listed = [*self.forms, *(FORBIDDEN + form for form in self.forbidden)]
        if not self.exact and (self.forms or not listed):
            listed.append(AND_OTHERS)
        elif self.exact and not self.forms:
            listed.insert(0, NOTHING)
        return f"{self.analysis} {self.arrow} {', '.join(listed)}"


@dataclass(frozen=True)
class Item:
    """A sentence, or with a `pairing`, a word item. `known` is the reason why it is a known failure."""

    text: str
    id: str = ""
    judgement: Judgement = Judgement.GRAMMATICAL
    tags: tuple[str, ...] = ()
    gloss: str = ""
    translation: str = ""
    note: str = ""
    known: str | None = None
    expectations: tuple[Expectation, ...] = ()
    pairing: Pairing | None = None
    suite: str = field(default="", compare=False)
    place: Place = field(default=Place(""), compare=False)
    # For each form of a word item, the analyses that its suite pairs with it.
    homographs: dict[str, list[str]] = field(default_factory=dict, compare=False, repr=False)
    author: str = ""
    date: str = ""
    category: str = ""  # of the phrase, as [incr tsdb()] records it

    @property
    def key(self) -> str:
        """Its name among the items of all suites."""
        return f"{self.suite}:{self.id}"

    @property
    def marked_text(self) -> str:
        return self.judgement.mark + self.text

    @property
    def default_id(self) -> str:
        """The id of an item that is given none. It lasts as long as the sentence or the analysis does."""
        if self.pairing:
            return self.pairing.analysis if self.pairing.analysis != NOTHING else "-".join(self.pairing.forms)
        return digest(unicodedata.normalize("NFC", self.text))[:6]

    def to_json(self) -> dict[str, Any]:
        stored = {name: value for name, value in vars(self).items() if value and name != "homographs"}
        return stored | {"known": ""} if self.known == "" else stored

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Item":
        pairing = None
        if "pairing" in stored:
            analysis, forms, forbidden, exact, arrow = stored["pairing"]
            pairing = Pairing(analysis, tuple(forms), tuple(forbidden), exact, arrow)
        stored = {
            **stored,
            "judgement": Judgement(stored["judgement"]),
            "tags": tuple(stored.get("tags", ())),
            "expectations": tuple(Expectation(*pair) for pair in stored.get("expectations", ())),
            "pairing": pairing,
            "place": Place(*stored["place"]),
        }
        return cls(**stored)

    def expected(self, name: str) -> list[str]:
        return [expectation.value for expectation in self.expectations if expectation.name == name]


@dataclass(frozen=True)
class Suite:
    """The items of one file. `accepted` holds their recorded results, by item id."""

    name: str
    path: Path
    items: list[Item]
    accepted: dict[str, Observation] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)


def select(suites: Iterable[Suite], tags: Sequence[str] = (), ids: Sequence[str] = ()) -> list[Item]:
    """The items with any of the tags and any of the ids. Both may have wildcards, and an id may be `SUITE:ID`."""
    items = [item for suite in suites for item in suite.items]
    for kind, patterns, names_of in [("tag", tags, _tag_names), ("id", ids, _id_names)]:
        if patterns:
            known = {name for item in items for name in names_of(item)}
            wanted = set().union(*(_matching(kind, pattern, known) for pattern in patterns))
            items = [item for item in items if not wanted.isdisjoint(names_of(item))]
    return items


def good_sentences(items: Iterable[Item]) -> list[str]:
    """The texts of the sentence items that are judged grammatical, each once."""
    good = (item.text for item in items if not item.pairing and item.judgement is Judgement.GRAMMATICAL)
    return list(dict.fromkeys(good))


def _tag_names(item: Item) -> Sequence[str]:
    return item.tags


def _id_names(item: Item) -> Sequence[str]:
    return item.id, item.key


def _matching(kind: str, pattern: str, known: set[str]) -> set[str]:
    pattern = unicodedata.normalize("NFC", pattern)
    found = {pattern} & known or {name for name in known if fnmatchcase(name, pattern)}
    if not found:
        raise PattaraiError(f"No item has the {kind} '{pattern}'. {did_you_mean(pattern, sorted(known))}".strip())
    return found

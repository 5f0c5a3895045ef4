"""What a sentence's result rested on, noted while it is parsed."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from ...core.cache import digest
from ...parser.engine.chart import Chart
from ...parser.engine.lattice import Lattice
from ..format.annotations import TREEBANK_FIELDS
from ..format.items import Item
from ..format.observations import Observation

# These look only at the sentence's own parses. An item with any other expectation rests on the whole grammar.
_OF_THE_PARSES = {
    "has",
    "lacks",
    "tree",
    "subject",
    "argument",
    "reading",
    "diagnostic",
    "correction",
    "parses",
    "within",
}


class Reach(StrEnum):
    """Which rules could change the result."""

    WHOLE_RULES = "whole"  # Those that find all their daughters.
    BEGUN_RULES = "begun"  # Those that find two, since a half-built phrase competes for room in the beam.
    ANY_RULE = "any"  # The search for a near miss tries rules that do not fit.


class Footprint(NamedTuple):
    """`states` are the categories, with their features, of every phrase that was built for the item.

    `lattice` is a hash of the words' readings and categories. It is empty if words were also generated for the item,
    as they are for a correction, since the readings are then not all that it took from the morphology.
    """

    reach: Reach
    lattice: str
    states: list[tuple[str, int]]
    forms: list[str]  # Every form that was analysed.


def footprint_of(item: Item, seen: Observation, parsed: Sequence[tuple[Lattice, Chart]]) -> Footprint | None:
    """None for a result that cannot be reused after any edit. `parsed` is all that the parser did for the item."""
    if item.pairing:
        return Footprint(Reach.WHOLE_RULES, "", [], [*seen.forms, *item.pairing.forms, *item.pairing.forbidden])
    if any(name not in _OF_THE_PARSES and name not in TREEBANK_FIELDS for name, _ in item.expectations):
        return None
    states = {node.state for _, chart in parsed for node in chart.phrases()}
    forms = {word.form for lattice, _ in parsed for word in (*lattice.words, *lattice.punctuation)}
    is_pruned = any(chart.beam for _, chart in parsed)
    reach = Reach.ANY_RULE if not seen.count else Reach.BEGUN_RULES if is_pruned else Reach.WHOLE_RULES
    is_plain = seen.is_well_formed and all(lattice is parsed[0][0] for lattice, _ in parsed)
    lattice_hash = lattice_key(parsed[0][0]) if is_plain else ""
    return Footprint(reach, lattice_hash, [(state.category, state.features) for state in states], sorted(forms))


def lattice_key(lattice: Lattice) -> str:
    parts = []
    for word in (*lattice.words, *lattice.punctuation):
        parts.append(f"{word.position} {word.form}")
        parts += [f"{r.analysis} {r.lemma} {r.weight} {r.guessed} {r.labels} {r.features}" for r in word.readings]
        for state, weight, reading, rule, *_, rarity in word.choices:
            parts.append(f"{reading.analysis} {state.category} {state.features:x} {weight} {rule.upos} {rarity}")
    return digest("\n".join(parts))

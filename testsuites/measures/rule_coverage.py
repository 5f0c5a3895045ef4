"""Which rules the items use, and so which rules no item tests."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

from ...core.errors import PattaraiError, Place, Problems, did_you_mean
from ...morphology import Morphology, Reading
from ...morphology.compiler.foma.spelling import spelling_job
from ...morphology.model import Morph
from ...parser import Parser
from ...parser.engine.chart import Edge
from ...parser.engine.forest import best_edges
from ...parser.engine.lattice import Choice
from ..format.items import NOTHING, Item
from ..running.word_checks import is_reading


class RuleKind(StrEnum):
    PHRASE = "phrase"  # A syntax rule that builds a phrase.
    CATEGORY = "category"  # A `word` statement, which gives a word its category.
    META_MORPH = "meta-morph"
    MORPH = "morph"
    SPELLING = "spelling"


@dataclass
class RuleUsage:
    """`items` use the rule in their best parse, or in a word that they list; `others` only in a worse parse."""

    kind: RuleKind
    name: str
    place: Place
    items: list[Item] = field(default_factory=list)
    others: list[Item] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "name": self.name,
            "file": self.place.file,
            "line": self.place.line,
            "items": [item.key for item in self.items],
            "others": [item.key for item in self.others],
        }


_Key = tuple[RuleKind, str, Place]


def rule_coverage(parser: Parser, items: Iterable[Item]) -> list[RuleUsage]:
    """Every rule of the grammar, in the order of its files. A sentence with no complete parse uses none."""
    morphology, grammar = parser.morphology, parser.grammar
    spelling = [(RuleKind.SPELLING, f"rule {n}", at) for n, at in enumerate(_spelling_places(morphology), 1)]
    syntax = [(RuleKind.PHRASE, rule.name, rule.place) for rule in grammar.rules]
    syntax += [(RuleKind.CATEGORY, rule.name, rule.place) for rule in grammar.words]
    words = [(RuleKind.META_MORPH, rule.name, rule.place) for rule in morphology.model.rules]
    words += [(RuleKind.MORPH, morph.name, morph.place) for morph in morphology.model.morphs]
    uses = {key: RuleUsage(*key[:2], parser.locate(key[2])) for key in syntax}
    uses |= {key: RuleUsage(*key[:2], morphology.locate(key[2])) for key in words + spelling}
    known: dict[tuple[str, str], set[_Key]] = {}

    def of_word(form: str, reading: Reading) -> set[_Key]:
        if (form, reading.analysis) not in known:
            steps = [step for member in reading.members for step in member.inflection.steps]
            keys = {(RuleKind.MORPH if isinstance(s, Morph) else RuleKind.META_MORPH, s.name, s.place) for s in steps}
            fired = morphology.generator.spelling_rules_used(reading.members, form)
            known[form, reading.analysis] = keys | {spelling[number] for number in fired if number < len(spelling)}
        return known[form, reading.analysis]

    def of_edges(edges: Iterable[tuple[str, Edge]]) -> set[_Key]:
        keys: set[_Key] = set()
        for form, (_, step, _, _) in edges:
            keys.add(
                (RuleKind.CATEGORY if isinstance(step, Choice) else RuleKind.PHRASE, step.rule.name, step.rule.place)
            )
            keys |= of_word(form, step.reading) if isinstance(step, Choice) else set()
        return keys

    for item in items:
        if item.pairing:
            best, rest = set().union(*(of_word(*pair) for pair in _listed_words(morphology, item))), set()
        else:
            result = parser.parse(item.text)
            forest, forms = result.forest, [word.form for word in result.lattice.words]
            best = of_edges((forms[node.start], edge) for root in forest.roots[:1] for node, edge in best_edges(root))
            rest = of_edges((forms[node.start], edge) for node in forest.top_down() for edge in forest.edges(node))
        for key in (best | rest) & uses.keys():
            (uses[key].items if key in best else uses[key].others).append(item)
    return sorted(uses.values(), key=lambda use: (list(RuleKind).index(use.kind), use.place))


def _spelling_places(morphology: Morphology) -> list[Place]:
    """Where each spelling rule is written. A build keeps only the rules' networks, so the files are read again."""
    job = spelling_job(morphology.folder, morphology.model.script, set(), False, Problems())
    places = {step.name: step.place for step in job.steps if step.place}
    found = [places[name] for name in job.results]
    return [place._replace(file=Path(place.file).relative_to(morphology.folder).as_posix()) for place in found]


def _listed_words(morphology: Morphology, item: Item) -> Iterator[tuple[str, Reading]]:
    assert item.pairing
    for form in item.pairing.forms if item.pairing.analysis != NOTHING else ():
        readings = morphology.analyse(form, guess=False)
        yield from ((form, reading) for reading in readings if is_reading(morphology, item.pairing.analysis, reading))


def find_rules(uses: Sequence[RuleUsage], name: str) -> list[RuleUsage]:
    """The rules with this name, or else those in a file whose path ends so, with or without `:LINE`."""
    found = [use for use in uses if use.name == name] or [
        use
        for use in uses
        if any(f"/{place}".endswith(f"/{name}") for place in (use.place.file, f"{use.place.file}:{use.place.line}"))
    ]
    if not found:
        hint = did_you_mean(name, {use.name for use in uses}, "Give a rule's name, its file, or FILE:LINE.")
        raise PattaraiError(f"There is no rule '{name}'. {hint}")
    return found

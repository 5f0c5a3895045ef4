"""The recipes for the transducers.

The rules are composed with the spelling once, over any stem at all. Each layer of the lexicon is then
that grammar narrowed to its own stems, which is quick, and which lets a new word rebuild only its layer.
"""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from ....core.errors import Place
from ...model import JOIN_PROBE, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY, Entry, Model, Morph, Shape, WordClass
from ..foma_symbols import any_of, code, quoted
from ..notation.inventory import TRIGGER
from .jobs import Job, Step
from .lexc import stem_lexc, suffix_lexc


def triggers_in(morphs: Iterable[Morph], classes: Iterable[WordClass]) -> set[str]:
    markers = [morph.underlying for morph in morphs] + [word_class.marker for word_class in classes]
    return set(TRIGGER.findall("".join(markers)))


def grammar_steps(model: Model, suffixes: str, join_symbols: Iterable[str]) -> list[Step]:
    """Define `Whole` (any stem with its endings) and `Joining` (the same, then the sounds of a further word)."""
    sounds = any_of(model.script.sound_sets["Sound"])
    return [
        Step("lexc", "Suffixes", suffixes),
        Step("regex", "AnyStem", any_of(model.script.alphabet) + "+"),
        Step("regex", "JoinMorph", any_of(join_symbols)),
        Step("regex", "Whole", "[? ~$JoinMorph] .o. Suffixes"),
        Step("regex", "Joining", f"[[?+ JoinMorph] .o. Suffixes] {sounds}^>1 {quoted(JOIN_PROBE)}"),
    ]


def spelling_steps(model: Model, name: str, places: Sequence[Place | None] = ()) -> list[Step]:
    """Put the lower side of the network `name` through the spelling rules, and take out what is not written.

    With the rules' `places`, the one that lets no word through is blamed.
    """
    unspoken = {SUFFIX_BOUNDARY, WORD_BOUNDARY, VARIANT, *triggers_in(model.morphs, model.classes.values())}
    steps = []
    for rule, place in zip_longest(model.spelling, places):
        steps += [Step("cached", "Rule", rule), Step("regex", name, f"{name} .o. Rule", place)]
    return [*steps, Step("regex", name, f"{name} .o. {any_of(unspoken)} -> 0")]


def grammar_job(model: Model, spelling: Job) -> Job:
    steps = grammar_steps(model, suffix_lexc(model), (code(morph.name) for morph in model.morphs if morph.join))
    steps.append(Step("regex", "Grammar", "AnyStem [Whole | Joining]"))
    places = {step.name: step.place for step in spelling.steps}
    return Job(
        [*steps, *spelling_steps(model, "Grammar", [places[rule] for rule in spelling.results])],
        ["Grammar"],
        sort="upper",
    )


def stems_job(entries: Iterable[Entry]) -> Job:
    stems = ([*entry.stem, code(entry.word_class)] for entry in entries)
    return Job([Step("lexc", "Stems", stem_lexc((stem, stem) for stem in stems))], ["Stems"])


def lexicon_job(stems: str, grammar: str) -> Job:
    return _narrowed(Step("cached", "Stems", stems), grammar, "?*")


def shapes_regex(shape: Shape, default_classes: dict[str, list[Shape]]) -> list[tuple[str, str]]:
    """The shape's stems by class. Where it names a kind of word, each class takes what no earlier one has."""
    if shape.word_class not in default_classes:
        return [(shape.foma, shape.word_class)]
    rows = default_classes[shape.word_class]
    return [
        (
            "[" + " - ".join([f"[{shape.foma} & {row.foma}]", *(earlier.foma for earlier in rows[:number])]) + "]",
            row.word_class,
        )
        for number, row in enumerate(rows)
    ]


def shapes_job(model: Model, shapes: list[Shape], grammar: str, joins: bool) -> Job:
    symbols = any_of(model.script.alphabet)
    stems = [pair for shape in shapes for pair in shapes_regex(shape, model.default_classes)]
    union = " | ".join(f"[{stem} & {symbols}+] {quoted(code(word_class))}" for stem, word_class in stems)
    return _narrowed(Step("regex", "Stems", union), grammar, "?*" if joins else f"[\\{quoted(JOIN_PROBE)}]*")


def _narrowed(stems: Step, grammar: str, endings: str) -> Job:
    return Job(
        [stems, Step("cached", "Grammar", grammar), Step("regex", "Words", f"Stems {endings} .o. Grammar")], ["Words"]
    )

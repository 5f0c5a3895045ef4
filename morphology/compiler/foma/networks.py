"""The recipes for the transducers.

The rules are composed with the spelling once, over any stem at all. Each layer of the lexicon is then
that grammar narrowed to its own stems, which is quick, and which lets a new word rebuild only its layer.
"""

from collections.abc import Iterable, Sequence

from ....core.errors import Place
from ...model import JOIN_PROBE, MARK, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY, Entry, Model, Morph, Shape, WordClass
from ..foma_symbols import any_of, code, quoted, string_of
from ..notation.inventory import ARCHIPHONEME, SPECIAL_SYMBOL
from .jobs import Job, Step
from .lexc import Naming, morph_codes, prefixed_lexc, stem_lexc, suffix_lexc

# A few spelling rules composed with each other are still small, and save as many passes over the large network.
_RULES_TOGETHER = 5


def special_symbols(morphs: Iterable[Morph], classes: Iterable[WordClass]) -> set[str]:
    """The triggers and archiphonemes in their markers."""
    markers = [morph.underlying for morph in morphs] + [word_class.marker for word_class in classes]
    return set(SPECIAL_SYMBOL.findall("".join(markers)))


def _any_stem(model: Model) -> Step:
    return Step("regex", "AnyStem", any_of(model.script.alphabet) + "+")


def grammar_steps(model: Model, naming: Naming = morph_codes) -> list[Step]:
    """Define `Whole` (any stem with its affixes) and `Joining` (the same, then the sounds of a further word)."""
    joins = {code(morph.name): morph.join for morph in model.morphs if morph.join}
    rest = f"{any_of(model.script.sound_sets['Sound'])}^>1 {quoted(JOIN_PROBE)}"
    steps = [
        Step("lexc", "Suffixes", suffix_lexc(model, naming)),
        _any_stem(model),
        Step("regex", "JoinMorph", any_of(joins)),
        Step("regex", "Whole", "AnyStem [[? ~$JoinMorph] .o. Suffixes]"),
        Step("regex", "Joining", f"AnyStem [[?+ JoinMorph] .o. Suffixes] {rest}"),
    ]
    if model.prefixed_starts:
        steps += [
            Step("lexc", "Prefixed", prefixed_lexc(model, naming)),
            Step("regex", "Whole", "Whole | [~$JoinMorph .o. Prefixed]"),
            Step("regex", "Joining", f"Joining | [[?+ JoinMorph] .o. Prefixed] {rest}"),
        ]
    # An echo begins with fixed sounds. Checking them here spares the analyser a try at every stem.
    echoes = [f"~[?* {quoted(name)} ~[{string_of(join.echo)} ?*]]" for name, join in joins.items() if join.echo]
    return steps + [Step("regex", "Joining", f"[{' & '.join(echoes)}] .o. Joining")] * bool(echoes)


def spelling_steps(model: Model, name: str, places: Sequence[Place | None] = (), *, marked: bool = False) -> list[Step]:
    """Put the lower side of the network `name` through the spelling rules, and take out what is not written.

    With the rules' `places`, they apply one by one, and the one that lets no word through is blamed.
    A spelling that a rule marks with a register is kept only if `marked`. One with an archiphoneme left is no word.
    """
    special, marks = special_symbols(model.morphs, model.classes.values()), [code(label) for label in model.marks]
    unspoken = {SUFFIX_BOUNDARY, WORD_BOUNDARY, VARIANT, *special, *marks}
    steps = []
    together = 1 if places else _RULES_TOGETHER
    for first in range(0, len(model.spelling), together):
        rules = [Step("cached", f"Rule{n}", rule) for n, rule in enumerate(model.spelling[first : first + together])]
        cascade = " .o. ".join(rule.name for rule in rules)
        steps += [*rules, Step("regex", name, f"{name} .o. [{cascade}]", places[first] if places else None)]
    if refused := [*filter(ARCHIPHONEME.fullmatch, special), *([] if marked else marks)]:
        steps.append(Step("regex", name, f"{name} .o. ~${any_of(refused)}"))
    if marked and marks:
        steps += _marks_to_upper_side(model, name)
        unspoken.update(code(MARK + label) for label in model.marks)
    return [*steps, Step("regex", name, f"{name} .o. {any_of(unspoken)} -> 0")]


def _marks_to_upper_side(model: Model, name: str) -> list[Step]:
    """Give each register that a spelling rule wrote a code on the upper side, where the analyser can read it.

    The code is let in anywhere on both sides, and then kept only where the mark stands just before it. One that
    falls in a stem or a prefix is moved behind the code of the class, so that stems can be matched as they are.
    """
    pairs = {code(label): code(MARK + label) for label in model.marks}
    paired = " | ".join(string_of(pair) for pair in pairs.items())
    # A morph may have the name of a class, but only the code of the class follows the sounds of the stem.
    start = f"[{prefix_codes(model)} AnyStem] / MarkCode {any_of(code(word_class) for word_class in model.starts)}"
    moves = (
        f"[[Start & ~${mark}] ?* | [[0:{mark} | \\{mark}]* .o. [Start & ${mark}]] {mark}:0 ?*]"
        for mark in map(quoted, pairs.values())
    )
    return [
        Step("regex", "MarkCode", any_of(pairs.values())),
        Step("regex", "Start", start),
        Step("regex", name, f"[{name} / MarkCode] .o. [\\[{any_of(pairs)} | MarkCode] | {paired}]*"),
        Step("regex", name, f"[{' .o. '.join(moves)}] .o. {name}"),
    ]


def prefix_codes(model: Model) -> str:
    """A regex for what may stand before a stem on the upper side, which is any symbols but sounds."""
    return f"[\\{any_of(model.script.alphabet)}]*" if model.prefixed_starts else ""


def affixes_job(model: Model) -> Job:
    """Any stem with its affixes, before the spelling rules."""
    return Job([*grammar_steps(model), Step("regex", "Affixed", "Whole | Joining")], ["Affixed"])


def grammar_job(model: Model, affixes: str, blame: Place) -> Job:
    """`blame` is named if no word gets through the spelling rules; `blaming_job` then finds the rule."""
    return _spelt(model, affixes, [], blame)


def blaming_job(model: Model, affixes: str, spelling: Job) -> Job:
    places = {step.name: step.place for step in spelling.steps}
    return _spelt(model, affixes, [places[rule] for rule in spelling.results], None)


def _spelt(model: Model, affixes: str, places: list[Place | None], blame: Place | None) -> Job:
    *steps, last = spelling_steps(model, "Grammar", places, marked=True)
    given = [Step("cached", "Grammar", affixes), _any_stem(model)]
    return Job([*given, *steps, last._replace(place=blame)], ["Grammar"], sort="upper")


def stems_job(entries: Iterable[Entry]) -> Job:
    stems = ([*entry.stem, code(entry.word_class)] for entry in entries)
    return Job([Step("lexc", "Stems", stem_lexc((stem, stem) for stem in stems))], ["Stems"])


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


def shapes_job(model: Model, shapes: list[Shape]) -> Job:
    """All the stems that have these shapes."""
    symbols = any_of(model.script.alphabet)
    stems = [pair for shape in shapes for pair in shapes_regex(shape, model.default_classes)]
    union = " | ".join(f"[{stem} & {symbols}+] {quoted(code(word_class))}" for stem, word_class in stems)
    return Job([Step("regex", "Stems", union)], ["Stems"])


def layer_job(model: Model, stems: str, grammar: str, *, joins: bool = True) -> Job:
    """The grammar narrowed to a layer's stems."""
    endings = "?*" if joins else f"[\\{quoted(JOIN_PROBE)}]*"
    words = Step("regex", "Words", f"{prefix_codes(model)} Stems {endings} .o. Grammar")
    return Job([Step("cached", "Stems", stems), Step("cached", "Grammar", grammar), words], ["Words"])

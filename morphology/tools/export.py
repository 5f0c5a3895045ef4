"""One transducer for plain foma and flookup: ordinary text below, Pattarai's analyses above.

foma has no weights. In their place come three tiers, each for the words that no earlier one knows: the light
layers; the heavy layers and the compounds of two light words; and the guesser. Reduplicated words are left out, since
copying is not finite-state, and so are the spellings that a rule marks with a register.
"""

from collections.abc import Collection

from ...core.cache import Cache
from ...core.errors import PattaraiError, did_you_mean
from ..compiler.foma import jobs
from ..compiler.foma.jobs import Job, Step
from ..compiler.foma.lexc import stem_lexc
from ..compiler.foma.networks import grammar_steps, prefix_codes, shapes_regex, spelling_steps
from ..compiler.foma_symbols import any_of, code, quoted, string_of
from ..model import JOIN_PROBE, Join, Layer, Model
from ..morphology import Morphology
from .export_names import Names, letters_regex, step_codes


def export_transducer(morphology: Morphology, layers: Collection[str] = (), *, every_reading: bool = False) -> bytes:
    """The named layers (default: all but the guesser) as a foma binary. `every_reading` puts all tiers on a par."""
    model, store, names = morphology.model, Cache(), Names(morphology.model)
    light, heavy, guessers = _tiers(model, layers)
    steps = [
        *grammar_steps(model, step_codes),
        Step("regex", "Grammar", "Whole"),
        *spelling_steps(model, "Grammar"),
        *_word_steps("Light", morphology, light, names),
        *_compound_steps(model, names),
        *_word_steps("Heavy", morphology, heavy, names),
    ]
    unless_known = "" if every_reading else " .o. ~[Words.l]"
    steps += [Step("regex", "Words", "Light"), Step("regex", "Words", f"Words | [[Heavy | Compounds]{unless_known}]")]
    if guessers:
        steps += _word_steps("Guesses", morphology, guessers, names)
        steps.append(Step("regex", "Words", f"Words | [Guesses{unless_known}]"))
    steps += [
        Step("lexc", "Names", names.lexc()),
        Step("regex", "Letters", letters_regex(model.script)),
        Step("regex", "Words", "Words .o. Letters"),
        Step("regex", "Words", "[Letters.i .o. Names] .o. Words"),
    ]
    job = Job(steps, ["Words"])
    if not job.is_done(store):
        jobs.run(job, store, morphology.folder)
    return store.read(job.file_name) or b""


def _tiers(model: Model, wanted: Collection[str]) -> tuple[list[Layer], list[Layer], list[Layer]]:
    names = [layer.name for layer in model.layers]
    for name in set(wanted).difference(names):
        raise PattaraiError(f"There is no layer '{name}' with words in it. {did_you_mean(name, names)}".strip())
    chosen = [layer for layer in model.layers if (layer.name in wanted if wanted else layer.kind != "guesser")]
    if not chosen:
        raise PattaraiError("The lexicon is empty, so there is nothing to export.")
    known = [layer for layer in chosen if layer.kind != "guesser"]
    limit = min((layer.weight for layer in known), default=0.0) + model.ranking.margin
    return (
        [layer for layer in known if layer.weight <= limit],
        [layer for layer in known if layer.weight > limit],
        [layer for layer in chosen if layer.kind == "guesser"],
    )


def _word_steps(name: str, morphology: Morphology, layers: list[Layer], names: Names) -> list[Step]:
    """Define `Stems` (a lemma and the code of its kind above, the stem and its class below) and its words, `name`."""
    model = morphology.model
    listed = [
        (
            [*model.script.to_sounds(entry.lemma), names.kind(entry.word_class, entry.labels)],
            [*entry.stem, code(entry.word_class)],
        )
        for stems in morphology.layers
        if any(layer.name == stems.name for layer in layers)
        for entry in stems.entries()
    ]
    parts = [
        f"[{stem} & AnyStem] {quoted(names.kind(word_class, shape.labels))}:{quoted(code(word_class))}"
        for layer in layers
        for shape in layer.shapes
        for stem, word_class in shapes_regex(shape, model.default_classes)
    ]
    steps = [Step("lexc", "Listed", stem_lexc(listed))] if listed else []
    steps.append(Step("regex", "Stems", " | ".join(["Listed"] * bool(listed) + parts) or "0"))
    return [*steps, Step("regex", name, f"{prefix_codes(model)} Stems ?* .o. Grammar" if layers else "~[?*]")]


def _compound_steps(model: Model, names: Names) -> list[Step]:
    """Define `Compounds`: one of `Stems` up to its join, spelt against a word of `Light` that the join accepts."""
    joins: dict[str, list[str]] = {}
    for morph in model.morphs:
        if morph.join and not morph.join.repeats and model.ranking.members > 1:
            joins.setdefault(_accepted(model, morph.join, names), []).append(code(morph.name))
    if not joins:
        return [Step("regex", "Compounds", "~[?*]")]
    seconds = " | ".join(f"{any_of(codes)} [[{accepted}] .o. Light]" for accepted, codes in joins.items())
    probe = quoted(JOIN_PROBE)
    return [
        Step("regex", "First", "Joining"),
        *spelling_steps(model, "First"),
        Step("regex", "First", f"{prefix_codes(model)} Stems ?* .o. First .o. {probe} -> 0"),
        Step("regex", "Compounds", f"[[\\JoinMorph]* [{seconds}] 0:{probe}] .o. First"),
    ]


def _accepted(model: Model, join: Join, names: Names) -> str:
    """`analyser.accepts` as a regex over a word's lemma and codes."""
    conditions = [f"~{names.having(join.without)}", *(names.having([label]) for label in join.labels)]
    if join.lemmas:
        lemmas = " | ".join(string_of(model.script.to_sounds(lemma)) for lemma in join.lemmas)
        conditions.append(f"[{prefix_codes(model)} [{lemmas}] {any_of(names.stems)} ?*]")
    return " & ".join(conditions)

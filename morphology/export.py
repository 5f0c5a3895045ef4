"""One transducer for plain foma and flookup: ordinary text below, Pattarai's analyses above."""

import re
from collections.abc import Collection, Iterable, Iterator

from ..core.cache import Cache
from ..core.errors import PattaraiError, did_you_mean
from .compiler import jobs
from .compiler.jobs import Job, Step
from .compiler.lexc import stem_lexc, suffix_lexc
from .compiler.networks import grammar_steps, shapes_regex, spelling_steps
from .compiler.symbols import any_of, code, lexc_escaped, quoted
from .model import Entry, Model, Morph, Rule
from .morphology import Morphology
from .reading import inflect
from .script import HIATUS, Script

_SYMBOL = re.compile(r"\|\+[^|=]+|.")
_Kind = tuple[str, tuple[str, ...]]  # a class, and the labels of an entry


def export_transducer(morphology: Morphology, layers: Collection[str] = ()) -> bytes:
    """The named layers (default: all but the guesser) as a foma binary. Joins of two lexicon words are left out."""
    model, store = morphology.model, Cache()
    names = [layer.name for layer in model.layers]
    for name in set(layers).difference(names):
        raise PattaraiError(f"There is no layer '{name}' with words in it. {did_you_mean(name, names)}".strip())
    chosen = layers or [layer.name for layer in model.layers if layer.kind != "guesser"]
    if not chosen:
        raise PattaraiError("The lexicon is empty, so there is nothing to export.")
    kinds: dict[_Kind, str] = {}
    steps = [
        *grammar_steps(model, suffix_lexc(model, _codes), (code(morph.name) for morph in model.morphs if morph.join)),
        Step("regex", "Grammar", "AnyStem Whole"),
        *spelling_steps(model, "Grammar"),
        *_stem_steps(morphology, chosen, kinds),
        Step("lexc", "Names", _names_lexc(model, kinds)),
        Step("regex", "Letters", _letters_regex(model.script)),
        Step("regex", "Words", "Stems ?* .o. Grammar"),
        Step("regex", "Words", "Words .o. Letters"),
        Step("regex", "Words", "[Letters.i .o. Names] .o. Words"),
    ]
    job = Job(steps, ["Words"])
    if not job.is_done(store):
        jobs.run(job, store, morphology.folder)
    return store.read(job.file_name) or b""


def _codes(step: Morph | Rule) -> list[str]:
    """A rule is known by its labels alone, so that rules which differ in nothing else share a path."""
    if isinstance(step, Morph):
        return [code(step.name)]
    return [code("rule+" + "+".join(step.labels))] if step.labels else []


def _stem_steps(morphology: Morphology, layers: Collection[str], kinds: dict[_Kind, str]) -> list[Step]:
    """Define `Stems`: a lemma and a code for its labels above, the stem and its class below. Fills `kinds`."""
    model = morphology.model

    def kind(word_class: str, labels: Iterable[str]) -> str:
        shown = tuple(name for name in labels if not model.label(name).hidden)
        return kinds.setdefault((word_class, shown), code(f"kind+{len(kinds)}"))

    listed = [
        (
            [*model.script.to_sounds(entry.lemma), kind(entry.word_class, entry.labels)],
            [*entry.stem, code(entry.word_class)],
        )
        for entry in _entries(morphology, layers)
    ]
    shaped = [
        f"[{stem} & AnyStem] {quoted(kind(word_class, shape.labels))}:{quoted(code(word_class))}"
        for layer in model.layers
        if layer.name in layers
        for shape in layer.shapes
        for stem, word_class in shapes_regex(shape, model.default_classes)
    ]
    if not listed:
        return [Step("regex", "Stems", " | ".join(shaped))]
    return [Step("lexc", "Listed", stem_lexc(listed)), Step("regex", "Stems", " | ".join(["Listed", *shaped]))]


def _entries(morphology: Morphology, layers: Collection[str]) -> Iterator[Entry]:
    """The layers' entries, without those whose every reading the analyser would drop for a far lighter twin's."""
    chosen = (stems for stems in morphology.layers if stems.name in layers)
    weighed = [(stems.weight + entry.weight, entry) for stems in chosen for entry in stems.entries()]
    lightest: dict[tuple[str, str], float] = {}
    for weight, entry in sorted(weighed, key=lambda pair: pair[0]):
        if weight <= lightest.setdefault((entry.stem, entry.word_class), weight) + morphology.model.ranking.margin:
            yield entry


def _names_lexc(model: Model, kinds: dict[_Kind, str]) -> str:
    """Codes below, what an analysis shows for them above. Some labels are not shown after the first root."""
    multichar: set[str] = set()

    def line(text: str, symbol: str, onward: str) -> str:
        multichar.update(name for name in [symbol, *_SYMBOL.findall(text)] if len(name) > 1)
        return f"{lexc_escaped(model.script.to_sounds(text)) or '0'}:{lexc_escaped(symbol)} {onward} ;"

    root = [f"{lexc_escaped(symbol)} Root ;" for symbol in sorted(model.script.alphabet)]
    for (word_class, labels), symbol in kinds.items():
        root.append(line(inflect(model, [*model.classes[word_class].labels, *labels], ()).text, symbol, "First"))
    first, later = ["# ;"], ["# ;"]
    steps: list[Morph | Rule] = [*model.morphs, *model.rules]
    by_code = {symbol: step for step in steps for symbol in _codes(step)}
    for symbol, step in by_code.items():
        inflection = inflect(model, [], (step,))
        first.append(line(inflection.text, symbol, "Later" if isinstance(step, Morph) and step.continues else "First"))
        later.append(line(inflection.later_text, symbol, "Later"))
    declarations = ["Multichar_Symbols", *map(lexc_escaped, sorted(multichar))]
    return "\n".join([*declarations, "LEXICON Root", *root, "LEXICON First", *first, "LEXICON Later", *later, ""])


def _letters_regex(script: Script) -> str:
    """`Script.from_sounds` as a transducer."""
    if not script.virama:
        return "?*"
    consonant, vowel = any_of(script.consonants), any_of(script.vowels)
    signs = " | ".join(f"{quoted(letter)}:{quoted(sign) if sign else '0'}" for letter, sign in script.vowels.items())
    syllable = f"{consonant} [{signs} | {quoted(HIATUS)}:{quoted(script.virama)}]"
    other = f"[? - {consonant}]"
    # A consonant takes the virama unless a vowel follows, which the sounds of the next piece then may not begin with.
    dead = f"[{consonant} 0:{quoted(script.virama)}]"
    after_dead = f"[{syllable} | [{other} - {vowel} - {quoted(HIATUS)}]]"
    return f"[{syllable} | {other} | {dead}+ {after_dead}]* {dead}*"

"""Making an entry for a new word: from a class, from a known word, or from one of its guessed readings."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ...core.errors import PattaraiError, Place, SourceError, did_you_mean
from ..compiler.notation.inventory import checked_sounds
from ..model import Entry, Model
from ..morphology import Morphology
from ..reading import Reading
from ..transducers.layers import class_by_shape

_FEWEST_PRECEDENTS = 5  # fewer words of one shape in a class are its exceptions, not a sign that it takes the shape


class Likeness(NamedTuple):
    entry: Entry
    known: Entry  # the one it was copied from; its class differs if that does not suit the new word's shape
    passed_over: list[Entry]  # other words with the known lemma that would have given another entry


def make_entry(
    morphology: Morphology, lemma: str, word_class: str, labels: Iterable[str] = (), gloss: str = "", stem: str = ""
) -> Entry:
    """A checked entry. `word_class` is a class, or a kind of word whose class follows from the stem's shape."""
    model = morphology.model
    lemma = model.script.normalise(lemma.strip())
    sounds = _sounds(model, lemma, "lemma")
    sounds = _sounds(model, stem, "stem") if stem else sounds
    kinds = {*model.starts, *model.default_classes}
    word_class = word_class.lower() if word_class not in kinds and word_class.lower() in kinds else word_class
    if word_class in model.default_classes:
        by_shape = class_by_shape(model.default_classes[word_class], sounds)
        if by_shape is None:
            raise PattaraiError(f"No {word_class} class fits the shape of '{lemma}'. Name its class.")
        word_class = by_shape
    elif word_class not in model.starts:
        hint = did_you_mean(
            word_class, [*model.starts, *model.default_classes], "`pattarai labels --classes` lists them."
        )
        raise PattaraiError(f"There is no class '{word_class}'. {hint}")
    names = [name if name in model.labels else name.lower() for name in labels]
    for name in names:
        if name not in model.labels:
            hint = did_you_mean(name, model.labels, "`pattarai labels` lists them.")
            raise PattaraiError(f"There is no label +{name}. {hint}")
    return Entry(lemma, sounds, word_class, tuple(dict.fromkeys(names)), gloss=" ".join(gloss.split()))


def _sounds(model: Model, text: str, what: str) -> str:
    try:
        sounds = checked_sounds(text, model.script, Place(""), what)
    except SourceError as error:
        message, hint = error.problems[0].message, error.problems[0].hint
        raise PattaraiError(f"{message[0].upper()}{message[1:]}. {hint}".strip()) from None
    if not any(map(str.isalnum, sounds)):
        raise PattaraiError(f"The {what} '{text}' has no letters.")
    return sounds


def entry_from_reading(reading: Reading) -> Entry:
    """The entry that would turn a guess into a reading of the lexicon."""
    return reading.members[0].entry._replace(weight=0.0, place=None)


class Precedent:
    """A known lemma that new words are to inflect and agree like. `pos` picks among its parts of speech."""

    def __init__(self, morphology: Morphology, known: str, pos: str = "") -> None:
        self._morphology, self._model = morphology, morphology.model
        self._known = self._entries(self._model.script.normalise(known.strip()), pos)
        self._suitable: dict[str, set[str | None]] = {}

    def _entries(self, lemma: str, pos: str) -> list[Entry]:
        morphology = self._morphology
        entries = morphology.generator.entries(lemma, guess=False)
        if not entries:
            readings = morphology.analyse(lemma, guess=False)
            hint = f"It is a form of {readings[0].lemma}: name the lemma." if readings else ""
            if not readings or readings[0].lemma == lemma:
                hint = "`pattarai lexicon find` searches it."
            raise PattaraiError(f"'{lemma}' is not a lemma in the lexicon. {hint}")
        chosen = [entry for entry in entries if not pos or morphology.is_a(entry, pos)]
        if not chosen:
            kinds = ", ".join(dict.fromkeys(f"{morphology.upos_of(entry)} {entry.word_class}" for entry in entries))
            raise PattaraiError(f"'{lemma}' is not in the lexicon as '{pos}', only as: {kinds}.")
        # The second stem of a suppletive word is no pattern for another.
        plain = [entry for entry in chosen if entry.stem == self._model.script.to_sounds(lemma)] or chosen
        return sorted(plain, key=lambda entry: not self._kind(entry.word_class))

    def apply(self, lemma: str, gloss: str = "") -> Likeness:
        """The likeliest of the known word's entries whose class suits the new lemma, else the likeliest of all."""
        stem = make_entry(self._morphology, lemma, self._known[0].word_class).stem
        suited = [entry for entry in self._known if self._suits(entry, stem)]
        same_kind = [entry for entry in suited if self._kind(entry.word_class) == self._kind(self._known[0].word_class)]
        known = (same_kind or [entry for entry in suited if self._kind(entry.word_class)] or self._known)[0]
        word_class = known.word_class if known in suited else self._kind(known.word_class)
        entry = make_entry(self._morphology, lemma, word_class, known.labels, gloss)
        others = {other.word_class: other for other in reversed(self._known) if other.word_class != known.word_class}
        return Likeness(entry, known, list(reversed(others.values())))

    def _kind(self, word_class: str) -> str:
        """The first kind in shapes.tsv that has this class's part of speech; '' for a closed class."""

        def upos(name: str) -> str | None:
            return self._model.features_of(self._model.classes[name].labels).get("upos")

        kinds = self._model.default_classes.items()
        return next((kind for kind, shapes in kinds if shapes and upos(shapes[0].word_class) == upos(word_class)), "")

    def _suits(self, known: Entry, stem: str) -> bool:
        """A class suits the shapes that its words have. Two stems share a shape if shapes.tsv classes them alike."""
        shapes = self._model.default_classes.get(self._kind(known.word_class))
        if not shapes:
            return True
        shape = class_by_shape(shapes, stem)
        if shape in (known.word_class, class_by_shape(shapes, known.stem)):
            return True
        if known.word_class not in self._suitable:
            found = Counter(
                class_by_shape(shapes, entry.stem)
                for _, entry in self._morphology.entries(own_only=True)
                if entry.word_class == known.word_class
            )
            self._suitable[known.word_class] = {name for name, count in found.items() if count >= _FEWEST_PRECEDENTS}
        return shape in self._suitable[known.word_class]

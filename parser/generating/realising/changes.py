"""The changes that `realise --set` makes to one word: another lemma, a label more, or a label less."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....core.errors import PattaraiError
from ....morphology import Form, Morphology, Reading
from ....morphology.tools.paradigms import fits_layout
from ..inflecting import Inflector, Recipe, written_ending

_CHANGE = re.compile(
    r"(?P<position>[0-9]{1,4})(?:=(?P<lemma>[^+\s]+?))?(?P<labels>(?:\+[^+\s]+?)*)(?P<less>(?:-[a-z0-9]+)*)"
)
_HINT = "Write a position and then =LEMMA, +LABEL or -LABEL, as in 1=LEMMA or 3+fut."
_STANDARD_MARGIN = 0.35  # A form that is this much heavier than the best is a rare variant.


class Change(NamedTuple):
    """`position` counts tokens from 1, as `parse` shows them."""

    text: str
    position: int
    lemma: str
    added: tuple[str, ...]
    removed: tuple[str, ...]


class Word(NamedTuple):
    """One way to write a word, without any letter from the next word."""

    form: str
    reading: Reading
    recipe: Recipe


def read_change(text: str) -> Change:
    match = _CHANGE.fullmatch(text.strip())
    if not match or not (match["lemma"] or match["labels"] or match["less"]):
        raise PattaraiError(f"'{text[:80]}' is not a change. {_HINT}")
    added, removed = match["labels"].split("+")[1:], match["less"].split("-")[1:]
    return Change(text.strip(), int(match["position"]), match["lemma"] or "", tuple(added), tuple(removed))


def split_changes(text: str) -> tuple[str, list[Change]]:
    """A sentence, and the changes that are written after it."""
    words, changes = text.split(), list[Change]()
    while len(words) > 1 and re.match(r"[0-9]{1,4}(?:[=+]|-[a-z])", words[-1]):
        changes.insert(0, read_change(words.pop()))
    return " ".join(words), changes


class WordChanger:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._model, self.inflector = morphology, morphology.model, Inflector(morphology)

    def words(self, recipe: Recipe) -> list[Word]:
        """The standard forms of a recipe, best first, as far as the analyser reads them back."""
        forms = self.inflector.forms(recipe)
        return list(self._read_back([form for form in forms if form.weight <= forms[0].weight + _STANDARD_MARGIN]))

    def _read_back(self, forms: Sequence[Form]) -> Iterator[Word]:
        for form in forms:
            for reading in self._morphology.analyse(form.text):
                if reading.analysis == form.analysis:
                    yield Word(form.text, reading, self.inflector.recipe(reading))

    def rival(self, word: Word, label: str) -> int | None:
        """The index of the ending that a new label would replace: the last that gives one of the same features."""
        features = {name for name, value in self._model.label(label.partition("=")[0]).features.items() if value}
        return word.recipe.last_of([name for name, one in self._model.labels.items() if features & one.features.keys()])

    def changed(self, word: Word, change: Change) -> Word:
        """Raises `PattaraiError` if the language has no such word."""
        self._morphology.generator.read_labels("".join(f"+{x}" for x in change.added + change.removed), change.text)
        found = self._with_lemma(word, self._model.script.normalise(change.lemma)) if change.lemma else word
        if found is None:
            raise PattaraiError(f"'{change.text}': {change.lemma} has no form that could stand for {word.form}.")
        if change.added or change.removed:
            name, found = found.form, self._with_labels(found, change)
            if found is None:
                labels = "".join([*(f" with +{x}" for x in change.added), *(f" without +{x}" for x in change.removed)])
                raise PattaraiError(
                    f"'{change.text}': {name} has no form{labels}. `pattarai paradigm` lists its forms."
                )
        return found

    def _with_lemma(self, word: Word, lemma: str) -> Word | None:
        """It keeps the old word's endings; failing that all but one, as a pronoun has no use for a plural suffix."""
        entries = self._morphology.generator.entries(lemma, guess=False)
        if not entries and (readings := self._morphology.analyse(lemma, guess=False)):
            return Word(lemma, readings[0], self.inflector.recipe(readings[0]))  # It is a form, and is taken as it is.
        # Entries of the old word's part of speech come first, and among those the ones of the standard language.
        registers, upos = self._model.registers.keys(), word.reading.upos
        entries.sort(
            key=lambda entry: (self._morphology.upos_of(entry) != upos, not registers.isdisjoint(entry.labels))
        )
        kinds = list(dict.fromkeys(map(self.inflector.kind_of, entries))) or [word.recipe.kind[:1]]
        endings = self.inflector.last_member(word.reading, word.recipe)
        optional = (n for n, one in enumerate(endings) if "Case" not in self._model.label(one.label).features)
        choices = [endings, *(endings[:n] + endings[n + 1 :] for n in optional)]
        trials = (self.words(Recipe(lemma, kind, own)) for own in choices for kind in kinds)
        return next((found[0] for found in trials if found), None)

    def _with_labels(self, word: Word, change: Change) -> Word | None:
        """A label goes in the place of its rival, or is added. If that makes no word, as where a negative needs an
        auxiliary, the nearest form in the word's paradigm is taken."""
        recipe = word.recipe._replace(endings=tuple(e for e in word.recipe.endings if e.label not in change.removed))
        for label in change.added:
            if (index := self.rival(word._replace(recipe=recipe), label)) is None:
                recipe = recipe._replace(endings=(*recipe.endings, written_ending(label)))
            else:
                recipe = recipe.swapped(index, [label])
        names = [label.partition("=")[0] for label in change.added]
        gone = self._model.features_of(change.removed)
        wanted = {k: v for k, v in word.reading.features.items() if k not in gone} | self._model.features_of(names)

        def distance(other: Word) -> tuple[int, int, int]:
            """How many features clash, how many are lost, and how many are new."""
            own = other.reading.features
            clashes = sum(own.get(name, value) != value for name, value in wanted.items())
            return clashes, len(wanted.keys() - own.keys()), len(own.keys() - wanted.keys())

        def fits(other: Word) -> bool:
            labels = set(other.reading.labels)
            return labels.issuperset(names) and labels.isdisjoint(change.removed)

        found: list[Word] = []
        cells = self._cells(word)
        naming = [cell for cell in cells if all(cell.last_of([name]) is not None for name in names)]
        # A label may also come with an auxiliary, and then no cell names it.
        for recipes in ([recipe], naming, cells):
            found += (one for own in recipes for one in self.words(own)[:1] if fits(one))
            if found and min(map(distance, found))[:2] == (0, 0):
                break
        return min(found, key=distance, default=None)

    def _cells(self, word: Word) -> list[Recipe]:
        """The word in each cell of its paradigm tables."""
        labels = self._morphology.labels_of(word.reading.members[0].entry) if word.recipe.kind else []
        layouts = (layout for layout in self._model.paradigms if fits_layout(layout, labels))
        requests = (
            f"{one.labels}+{column}+{row}" for one in layouts for _, row in one.rows for _, column in one.columns
        )
        runs = (tuple(written_ending(part) for part in request.split("+") if part) for request in requests)
        return [word.recipe._replace(endings=endings) for endings in runs]

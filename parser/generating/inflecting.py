"""Inflecting a word again: from its reading, with some labels changed, to its written forms."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...core.errors import PattaraiError
from ...morphology import Form, Morphology, Reading
from ...morphology.model import Entry, Morph

_REMEMBERED_REQUESTS = 20_000


class Ending(NamedTuple):
    """One label of a word's inflection, with the morph that shows it, if any."""

    label: str
    morph: str = ""
    root: int = 0  # how many auxiliaries or later members of a compound stand before it
    is_lexical: bool = False  # the morph has a meaning of its own, as an attached postposition has

    @property
    def spelt_out(self) -> str:
        return f"{self.label}={self.morph}" if self.morph else self.label


class Recipe(NamedTuple):
    """A word as the generator is asked for it. `kind` holds the labels that tell two words with one lemma apart."""

    lemma: str
    kind: tuple[str, ...]
    endings: tuple[Ending, ...]

    def last_of(self, labels: Collection[str]) -> int | None:
        """The index of the last ending that has one of these labels."""
        return next((n for n in reversed(range(len(self.endings))) if self.endings[n].label in labels), None)

    def swapped(self, index: int, labels: Sequence[str], dropped: Collection[str] = ()) -> "Recipe":
        """With `labels` in the place of one ending, and without the `dropped` labels of the same root."""
        root, endings = self.endings[index].root, list[Ending]()
        for number, ending in enumerate(self.endings):
            if number == index:
                endings += (written_ending(label, root) for label in labels)
            elif ending.root != root or ending.label not in dropped:
                endings.append(ending)
        return self._replace(endings=tuple(endings))


def written_ending(text: str, root: int = 0) -> Ending:
    """An ending that a user wrote as `label` or `label=morph`."""
    label, _, morph = text.partition("=")
    return Ending(label, morph, root, bool(morph))


class Inflector:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._model = morphology, morphology.model
        self._generate = lru_cache(_REMEMBERED_REQUESTS)(self._forms_for)

    def recipe(self, reading: Reading, carries: bool = False) -> Recipe:
        """If the word `carries` a letter over from the next word, its last ending is that letter, and is left out."""
        endings: list[Ending] = []
        root = 0
        for number, (entry, inflection) in enumerate(reading.members):
            if number:
                endings[-1], root = endings[-1]._replace(morph=entry.lemma, is_lexical=True), root + 1
            for step in inflection.steps:
                endings += (Ending(label, root=root) for label in step.labels)
                if isinstance(step, Morph) and step.labels:
                    label = self._model.label(step.labels[-1])
                    is_lexical = bool(step.continues or label.split or "upos" in label.features)
                    endings[-1] = Ending(label.name, step.shown, root, is_lexical)
                    root += bool(step.continues)
        first = reading.members[0].entry if reading.members else None
        own = tuple(endings[:-1] if carries else endings)
        return Recipe(first.lemma if first else reading.lemma, self.kind_of(first) if first else (), own)

    def last_member(self, reading: Reading, recipe: Recipe) -> tuple[Ending, ...]:
        """The endings of the recipe that belong to the last member, if the reading is a compound."""
        earlier = sum(len(step.labels) for member in reading.members[:-1] for step in member.inflection.steps)
        return recipe.endings[earlier:]

    def kind_of(self, entry: Entry) -> tuple[str, ...]:
        if entry.word_class not in self._model.classes:
            return ()
        declared = (self._model.labels.get(name) for name in entry.labels)
        shown = (one.name for one in declared if one and (not one.hidden or one.name in self._model.registers))
        return (*self._model.classes[entry.word_class].labels, *shown)

    def forms(self, recipe: Recipe) -> Sequence[Form]:
        """Every form with these labels, standard ones first. The generator is free to choose the morphs again."""
        asked = (ending for ending in recipe.endings if not self._model.label(ending.label).implied)
        return self._ask(recipe, (ending.spelt_out if ending.is_lexical else ending.label for ending in asked))

    def exact_forms(self, recipe: Recipe) -> Sequence[Form]:
        """The forms that have the very morphs of the recipe."""
        return self._ask(recipe, (ending.spelt_out for ending in recipe.endings))

    def changed_form(self, old: Recipe, written: str, new: Recipe) -> str | None:
        """The form of a changed recipe. A word that was `written` with other than the usual morphs keeps them."""
        usual = [form.text for form in self.forms(old)[:1]]
        forms = (usual != [written] and self._keeping_morphs(new)) or self.forms(new)
        return forms[0].text if forms else None

    def _keeping_morphs(self, recipe: Recipe) -> Sequence[Form]:
        """Only the morphs that also make one of the recipe's ordinary forms, so that no rare form is forced."""
        ordinary = {form.text for form in self.forms(recipe)}
        return [form for form in self.exact_forms(recipe) if form.text in ordinary]

    def _ask(self, recipe: Recipe, labels: Iterable[str]) -> Sequence[Form]:
        return self._generate(recipe.lemma, recipe.kind, "+".join(labels)) if recipe.kind else ()

    def _forms_for(self, lemma: str, kind: tuple[str, ...], labels: str) -> Sequence[Form]:
        """Unlike `Morphology.generate`, it adds no suffix that was not asked for, and so it fails quickly."""
        generator = self._morphology.generator

        def fits(entry: Entry) -> bool:
            """A lemma may have another row for a stem of the spoken language, which must be asked for."""
            own = set(self.kind_of(entry))
            return own.issuperset(kind) and own.difference(kind).isdisjoint(self._model.registers)

        entries = generator.entries(lemma, True, fits)
        try:
            forms = [form for entry in entries for form in generator.forms_of(entry, labels)]
        except PattaraiError:
            return ()  # A later member's lemma holds a sign of the notation.
        distinct: dict[str, Form] = {}
        for form in sorted(forms, key=lambda form: form.rank):
            distinct.setdefault(form.text, form)
        return list(distinct.values())

"""A word's inflection tables, laid out as paradigms.toml says."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..generator import Form
from ..model import STANDARD, Entry, ParadigmLayout
from ..morphology import Morphology
from .html_tables import paradigms_html


class Table(NamedTuple):
    title: str
    rows: list[str]
    columns: list[str]
    cells: list[list[list[Form]]]  # by row and column, the usual forms first

    def filled_cells(self) -> Iterator[tuple[str, str, list[Form]]]:
        """The row's heading, the column's heading and the forms of each cell that has any."""
        for row, cells in zip(self.rows, self.cells, strict=True):
            yield from ((row, column, cell) for column, cell in zip(self.columns, cells, strict=True) if cell)


class Paradigm(NamedTuple):
    entry: Entry
    upos: str
    guessed: bool
    tables: list[Table]

    @property
    def forms(self) -> list[Form]:
        """Every distinct form, table by table and column by column."""
        distinct: dict[str, Form] = {}
        for table in self.tables:
            for column in zip(*table.cells, strict=True):
                for form in (form for cell in column for form in cell):
                    distinct.setdefault(form.text, form)
        return list(distinct.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "lemma": self.entry.lemma,
            "upos": self.upos,
            "class": self.entry.word_class,
            "guessed": self.guessed,
            "forms": [form.text for form in self.forms],
            "tables": [{"title": table.title, "cells": _cell_records(table)} for table in self.tables],
        }

    def __repr__(self) -> str:
        return f"<Paradigm {self.entry.lemma} {self.upos}: {len(self.forms)} forms>"

    def _repr_html_(self) -> str:
        return paradigms_html([self])


class Paradigms(list[Paradigm]):
    """A list that a notebook shows as tables."""

    def _repr_html_(self) -> str:
        return paradigms_html(self)


def _cell_records(table: Table) -> list[dict[str, Any]]:
    return [
        {"row": row, "column": column, "forms": [{"form": form.text, "analysis": form.analysis} for form in cell]}
        for row, column, cell in table.filled_cells()
    ]


def lemma_paradigms(
    morphology: Morphology,
    lemma: str,
    *,
    pos: str = "",
    guess: bool = True,
    variants: bool = False,
    register: str = STANDARD,
) -> list[Paradigm]:
    """One paradigm for each word with this lemma, or for each guess: likeliest first, uninflected words last.

    `pos` is a part of speech, class or label that the word must have.
    """

    def wanted(entry: Entry) -> bool:
        return not pos or morphology.is_a(entry, pos)

    lemma = morphology.model.script.normalise(lemma.strip())
    known = morphology.generator.entries(lemma, False, wanted)
    words: list[list[Entry]] = []
    barred = morphology.model.registers.keys() - morphology.generator.register_labels(register)
    entries = known or morphology.generator.entries(lemma, guess, wanted)
    for entry in [entry for entry in entries if barred.isdisjoint(entry.labels)] or entries:
        word = next((word for word in words if _same_word(morphology, word, entry)), None)
        if word is None:
            words.append([entry])
        else:
            word.append(entry)
    paradigms = (entry_paradigm(morphology, *word, variants=variants, register=register) for word in words)
    found = [paradigm._replace(guessed=not known) for paradigm in paradigms]
    return Paradigms(sorted((one for one in found if one.tables), key=lambda paradigm: len(paradigm.forms) == 1))


def _same_word(morphology: Morphology, word: list[Entry], entry: Entry) -> bool:
    """Rows with other stems are one suppletive word, and rows that differ only in labels inflect alike."""
    model = morphology.model
    kinds = [model.features_of(model.classes[row.word_class].labels).get("upos") for row in (word[0], entry)]
    return kinds[0] == kinds[1] and all(row.stem != entry.stem or row.word_class == entry.word_class for row in word)


def entry_paradigm(
    morphology: Morphology,
    entry: Entry,
    *other_stems: Entry,
    variants: bool = False,
    most_tables: int | None = None,
    register: str = STANDARD,
) -> Paradigm:
    """The tables of an entry, which need not be in the lexicon.

    `variants` keeps the rare forms too. A cell has the forms of the `register`, or if it has none, the standard ones.
    """
    entries = [entry, *other_stems]
    labels = [morphology.labels_of(row) for row in entries]
    tables: list[Table] = []
    for layout in morphology.model.paradigms:
        if len(tables) == most_tables:
            break
        fitting = [row for row, own in zip(entries, labels, strict=True) if fits_layout(layout, own)]
        if fitting and (table := _table(morphology, fitting, layout, variants, register)).rows:
            tables.append(table)
    if not tables and (bare := morphology.generator.forms_of(entry, "")):
        tables.append(Table("Uninflected", [""], [""], [[bare]]))
    return Paradigm(entry, morphology.upos_of(entry), False, tables)


def fits_layout(layout: ParadigmLayout, labels: Sequence[str]) -> bool:
    """Whether the table is for a word with these labels."""
    return all(name in labels for name in layout.wanted) and not any(name in labels for name in layout.unwanted)


def _cell(forms: list[Form], variants: bool) -> list[Form]:
    forms.sort(key=lambda form: form.rank)
    distinct: dict[str, Form] = {}
    for form in forms:
        if variants or form.is_as_usual_as(forms[0]):
            distinct.setdefault(form.text, form)
    return list(distinct.values())


def _table(
    morphology: Morphology, entries: Sequence[Entry], layout: ParadigmLayout, variants: bool, register: str
) -> Table:
    requests = [f"{layout.labels}+{column}+{row}" for _, row in layout.rows for _, column in layout.columns]

    def cells_in(name: str) -> list[list[Form]]:
        by_entry = [morphology.generator.forms_of_each(entry, requests, name) for entry in entries]
        return [[form for forms in cell for form in forms] for cell in zip(*by_entry, strict=True)]

    found = cells_in(register)
    if register != STANDARD:
        found = [own or standard for own, standard in zip(found, cells_in(STANDARD), strict=True)]
    cells_in_order = (_cell(forms, variants) for forms in found)
    grid = [[next(cells_in_order) for _ in layout.columns] for _ in layout.rows]
    # A word that is plural by itself fits two columns. The one that asks for more keeps it.
    seen: set[str] = set()
    for number in sorted(range(len(layout.columns)), key=lambda number: -len(layout.columns[number][1])):
        for cells in grid:
            cells[number] = [form for form in cells[number] if form.analysis not in seen]
        seen.update(form.analysis for cells in grid for form in cells[number])
    rows = [number for number, cells in enumerate(grid) if any(cells)]
    columns = [number for number in range(len(layout.columns)) if any(cells[number] for cells in grid)]
    return Table(
        layout.title,
        [layout.rows[number][0] for number in rows],
        [layout.columns[number][0] for number in columns],
        [[grid[row][column] for column in columns] for row in rows],
    )

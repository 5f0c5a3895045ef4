"""The analyser and the generator of the built-in grammar are each other's inverse."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.morphology import entry_paradigm, lemma_paradigms
from pattarai.morphology.reading import Member, analysis_of
from pattarai.morphology.transducers.morph_paths import ROOT, Paths, State


@pytest.fixture(scope="module")
def words(morphology):
    """Some entries of every class, and the ways on from them."""
    by_class = {}
    for _, entry in morphology.entries(own_only=True):
        by_class.setdefault(entry.word_class, []).append(entry)
    return [entry for entries in by_class.values() for entry in entries[:5]], Paths(morphology.model)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(random=st.randoms(use_true_random=True))
def test_every_analysis_generates_its_word_back(morphology, words, random):
    entries, paths = words
    entry = random.choice(entries)
    state, steps = State(ROOT, entry.word_class), ()
    while state and len(steps) < 14:
        moves = [m for alike in paths.moves(state).values() for m in alike if not (m.morph and m.morph.join)]
        if not moves:
            return
        move = random.choice(moves)
        state, steps = move.state, steps + move.steps
    if state is None:
        for form in morphology.generate(analysis_of((Member(entry, paths.inflect(entry, steps)),)))[:2]:
            for reading in morphology.analyse(form.text):
                assert form.text in [again.text for again in morphology.generate(reading.analysis)], reading.analysis


@pytest.mark.parametrize(("lemma", "pos", "fewest"), [("வா", "verb", 260), ("மரம்", "noun", 36), ("மாணவன்", "noun", 36)])
def test_a_paradigm_is_full_and_its_forms_analyse_to_its_lemma(morphology, lemma, pos, fewest):
    forms = lemma_paradigms(morphology, lemma, pos=pos)[0].forms
    assert len(forms) >= fewest
    readings = {form.text: morphology.analyse(form.text, guess=False) for form in forms}
    assert [text for text, found in readings.items() if not found] == []
    assert sum(any(r.lemma == lemma for r in found) for found in readings.values()) >= 0.95 * len(forms)


def test_every_table_of_paradigms_toml_has_a_form_in_every_row_and_column(morphology):
    """A label or morph that the tables name must not be renamed behind their back."""
    lemmas = ["செய்", "மரம்", "மாணவன்", "அவர்", "நான்", "அது", "மூன்று", "நல்ல"]
    entries = [entry for lemma in lemmas for entry in morphology.generator.entries(lemma, guess=False)]
    tables = [table for entry in entries for table in entry_paradigm(morphology, entry).tables]
    filled = {(table.title, heading) for table in tables for heading in table.rows + table.columns}
    laid_out = {
        (layout.title, heading) for layout in morphology.model.paradigms for heading, _ in layout.rows + layout.columns
    }
    assert laid_out - filled == set()

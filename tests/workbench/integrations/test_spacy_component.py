import pickle
import tomllib
from pathlib import Path

import pytest

spacy = pytest.importorskip("spacy")

from spacy.tokens import Doc  # noqa: E402

from pattarai.workbench.integrations import spacy_component  # noqa: E402

TEXT = "\n இராமன் 2024-இல்  சென்னைக்குப் போனான்.\n\nஅவன் வந்தாள்.அவள் ஐ.நா.வில் பேசினாள்"


@pytest.fixture(scope="module")
def nlp(parser):
    pipeline = spacy.blank("ta")
    pipeline.add_pipe("pattarai")
    return pipeline


def test_the_entry_point_names_the_factory():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))["project"]
    module, _, name = project["entry-points"]["spacy_factories"]["pattarai"].partition(":")
    assert module == spacy_component.__name__ and hasattr(spacy_component, name)


def test_it_fills_in_words_sentences_and_entities(nlp):
    doc = nlp(TEXT)
    first, second, third = ([token for token in sentence if not token.is_space] for sentence in doc.sents)
    assert doc.text == TEXT
    assert [(token.lemma_, token.pos_, token.dep_, token.head.text) for token in first[::3]] == [
        ("இராமன்", "PROPN", "nsubj", "போனான்"),
        ("போ", "VERB", "ROOT", "போனான்"),
    ]
    assert (first[1].text, third[1].text, first[2].morph.get("Case")) == ("2024-இல்", "ஐ.நா.வில்", ["Dat"])
    assert [(name.id_, name.label_) for name in doc.ents][:2] == [("இராமன்", "PERSON"), ("சென்னை", "LOC")]
    assert ("subject", first[0].i) in first[3]._.arguments
    (error,) = list(doc.sents)[1]._.diagnostics
    assert (error["replace"], error["suggestions"][0]) == (second[1].i, "வந்தான்")


def test_displacy_draws_it(nlp):
    doc = nlp("இராமன் வந்தான்.")
    assert "nsubj" in spacy.displacy.render(doc, style="dep", jupyter=False)
    assert "PERSON" in spacy.displacy.render(doc, style="ent", jupyter=False)


def test_given_tokens_and_sentences_are_kept(nlp):
    words = ["அவன்", "வந்தான்", "அவள்", "போனாள்."]
    doc = spacy_component.Component(retokenize=False)(Doc(nlp.vocab, words, sent_starts=[True, False, True, False]))
    assert [token.text for token in doc] == words
    assert [len(sentence) for sentence in doc.sents] == [2, 2]


@pytest.mark.parametrize("text", ["", " \n", "\u200b", "?!", "அவன்\u200b வந்தான் \u200c"])
def test_any_text_is_left_as_it_was(nlp, text):
    assert nlp(text).text == text


def test_documents_and_the_component_can_be_stored(nlp):
    doc = Doc(nlp.vocab).from_bytes(nlp("அவன் வந்தாள்").to_bytes())
    assert (doc[1].lemma_, doc[1]._.analysis.partition("|")[0]) == ("வா", "வா")
    component = pickle.loads(pickle.dumps(nlp.get_pipe("pattarai")))
    assert component(nlp.make_doc("மரங்கள்"))[0].lemma_ == "மரம்"

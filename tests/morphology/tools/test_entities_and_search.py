import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.core import PattaraiError
from pattarai.morphology import EntityFinder, find_uses
from pattarai.morphology.text.passages import passages


@pytest.fixture(scope="module")
def finder(morphology):
    return EntityFinder(morphology)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("ராமன் சீதையைச் சென்னையில் கண்டான்", ["person ராமன்", "person சீதை", "place சென்னை"]),
        ("ராமன் கல்லூரிக்குச் சென்றான்", ["person ராமன்"]),
        ("முதலமைச்சர் மு.க. ஸ்டாலினிடம்", ["person மு.க. ஸ்டாலின்"]),
        ("ப. சிதம்பரம் தி.மு.க.வில்", ["person ப. சிதம்பரம்", "organisation திமுக"]),
        ("அப்துல் கலாமுக்கு", ["person அப்துல் கலாம்"]),
        ("ஐக்கிய நாடுகள் சபையில்", ["organisation ஐக்கிய நாடுகள் சபை"]),
        ("சென்னை உயர் நீதிமன்றத்தில்", ["organisation சென்னை உயர் நீதிமன்றம்"]),
        ("தமிழ்நாட்டின் மதுரை மாவட்டத்தில்", ["place தமிழ்நாடு", "place மதுரை மாவட்டம்"]),
        ("ஜொக்கலம்பட்டியிலிருந்து", ["place ஜொக்கலம்பட்டி"]),
        ("அமைச்சர் ஜொனாதன் வந்தார். ஜொனாதனுக்கு வயது 40.", ["person ஜொனாதன்"] * 2),
        ("அவர் புதிய நீர்ப்பாசனத் திணைக்களத்தில் சேர்ந்தார்", ["organisation நீர்ப்பாசனத் திணைக்களம்"]),
        ("கல்வி மற்றும் விளையாட்டு அமைச்சின்", ["organisation கல்வி மற்றும் விளையாட்டு அமைச்சு"]),
        ("நீதி அமைச்சு மற்றும் நிதி அமைச்சு", ["organisation நீதி அமைச்சு", "organisation நிதி அமைச்சு"]),
        ("அமைச்சர் தேசிய சேமிப்பு வங்கிக்குச் சென்றார்", ["organisation தேசிய சேமிப்பு வங்கி"]),
        ("கண்டி மாவட்டச் செயலகத்தில்", ["place கண்டி", "organisation மாவட்டச் செயலகம்"]),
        ("இரத்த வங்கியும் அந்த அமைச்சும் பிரதேச சபைகளும்", []),
        ("திரு . ஏ . எம் . ஜொக்கீர் வந்தார்", ["person ஏ. எம். ஜொக்கீர்"]),
        ("மங்கள சமரவீர வந்தார்", ["person மங்கள சமரவீர"]),
        ("மங்கள இசை ஒலித்தது", []),
        ("ஜொக்கசூரிய வந்தார்", ["person ஜொக்கசூரிய"]),
        ("கண்டி, ஹொக்கந்தர மற்றும் ஜொக்கபிட்டிய", ["place கண்டி", "place ஹொக்கந்தர", "place ஜொக்கபிட்டிய"]),
        ("அவன் ஐந்து மணிக்கு மரம் வெட்டினான்", []),
    ],
)
def test_names_are_found_with_lemma_and_type(finder, text, names):
    entities = list(finder.find(text))
    assert [f"{entity.type} {entity.lemma}" for entity in entities] == names
    assert all(text[entity.start : entity.end] == entity.text for entity in entities)


PIECES = ["சென்னை", "ராமன்", "மு.", "க", "கட்சி", "்", ".", " ", " ", "\n", "\u00ad", "\u200c", '"', "a", "5", "\r", "\x0c"]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from([*PIECES, "அவன் நேற்று " * 5]), max_size=20).map("".join))
def test_spans_point_at_their_tokens_in_any_text(morphology, finder, text):
    for passage in passages(morphology.tokeniser, text):
        for index, span in enumerate(passage.spans):
            written = passage.written(index, index)
            assert text[span.start : span.end] == written
            assert text.split("\n")[span.line - 1][span.column - 1 :].startswith(written)
    assert all(text[entity.start : entity.end].split() == entity.text.split() for entity in finder.find(text))


def test_the_entities_command(run):
    record = json.loads(run("entities", "--format", "json", input="வா\nஅவன் மதுரையில்\n").stdout)
    assert record == {
        "text": "மதுரையில்",
        "lemma": "மதுரை",
        "type": "place",
        "line": 2,
        "column": 6,
        "start": 8,
        "end": 17,
        "file": "<stdin>",
    }


@pytest.mark.parametrize(
    ("query", "options", "words"),
    [
        ("வா", {}, ["வந்தான்", "வருகிறாள்"]),
        ("வா+past", {}, ["வந்தான்"]),
        ("நான்", {}, ["எனக்கு"]),
        ("விடு", {}, []),
        ("விடு", {"parts": True}, ["போய்விட்டான்"]),
        ("ஜொனாதன்", {}, ["ஜொனாதனிடம்"]),
    ],
)
def test_uses_are_found_through_inflection(morphology, query, options, words):
    text = "அவன் ஜொனாதனிடம் வந்தான். எனக்கு வாழை வேண்டும்.\nஅவள் வருகிறாள். அவன் போய்விட்டான்."
    assert [use.word for use in find_uses(morphology, query, text, **options)] == words


@pytest.mark.parametrize("query", ["", "வா வா", "வா+pasd"])
def test_a_bad_query_is_refused_at_once(morphology, query):
    with pytest.raises(PattaraiError):
        find_uses(morphology, query, "")


def test_the_search_command(run, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("வா.\nஅவன் பெரிய மரத்தை, நேற்று வெட்டினான்.\n")
    assert run("search", "மரம்", path, "-C", 1).stdout == f"{path}:2:12: பெரிய [மரத்தை], நேற்று\n"
    assert "[marattai]" in run("search", "maram", path, "--script", "iso").stdout
    assert "search for மரம்" in run("search", "மரத்தை", path).stderr

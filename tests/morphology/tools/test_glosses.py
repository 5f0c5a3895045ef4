import json

import pytest

from pattarai.morphology import interlinear, unimorph_tags


@pytest.fixture
def morphology(parser):
    return parser.morphology


@pytest.mark.parametrize(
    ("word", "tags"),
    [
        ("வீட்டில்", "N;NEUT;NHUM;SG;ESS"),
        ("வந்து", "V.CVB"),
        ("வந்தவர்கள்", "V.PTCP;PST;3;PL;HUM;NOM"),
        ("வந்தான்", "V;PST;3;SG;MASC"),
        ("அழகான", "ADJ"),
        ("சென்னைக்கு", "PROPN;NEUT;NHUM;SG;DAT"),
    ],
)
def test_unimorph_tags(morphology, word, tags):
    assert tags in [unimorph_tags(morphology.model, reading) for reading in morphology.analyse(word)]


@pytest.mark.parametrize("word", ["அவர்கள்", "நீங்களும்", "வருவதில்லை", "மரங்களில்லை", "வந்தவைகளில்", "வருவேனென்றார்கள்"])
def test_unimorph_has_one_part_of_speech_and_one_number(morphology, word):
    for reading in morphology.analyse(word):
        first, *others = unimorph_tags(morphology.model, reading).split(";")
        assert not [tag for tag in others if tag in ("N", "PRO", "LOC") or tag.startswith("V.") or tag == "V"]
        assert first in ("N", "PROPN", "PRO", "V", "V.PTCP", "V.MSDR", "V.CVB")
        assert not {"SG", "PL"} <= set(others)


@pytest.mark.parametrize(
    ("word", "morphs", "glosses"),
    [
        ("மரங்களைப்", "மர-ங்கள்-ஐப்", "tree-PL-ACC"),
        ("வருவேன்", "வரு-வ்-ஏன்", "come-FUT-1SG"),
        ("வரவில்லை", "வர்-அ-வில்லை", "come-INF-NEG"),
        ("அவனுக்கும்", "அவன்-உக்க்=உம்", "he-DAT=ADD"),
    ],
)
def test_a_gloss_cuts_off_only_what_has_a_meaning(morphology, word, morphs, glosses):
    assert interlinear(morphology, word, morphology.analyse(word)[0]) == (morphs, glosses)


def test_analyse_says_where_each_word_is(run, tmp_path):
    text = "அவன்\r\n  மரம், மரம்\n"
    (path := tmp_path / "a.txt").write_bytes(text.encode())
    records = [
        json.loads(line) for line in run("analyse", "--format", "json", "-i", path, "-i", path).stdout.splitlines()
    ]
    assert [text[record["start"] : record["end"]] for record in records] == ["அவன்", "மரம்", ",", "மரம்"] * 2
    assert [(record["line"], record["column"]) for record in records[4:]] == [(1, 1), (2, 3), (2, 7), (2, 9)]
    assert {record["file"] for record in records} == {str(path)}


def test_the_places_of_romanised_words_are_those_that_were_typed(run):
    text = "n'aan van'teen"
    lines = run("analyse", "--format", "json", "--script", "ascii", text).stdout.splitlines()
    assert [text[record["start"] : record["end"]] for record in map(json.loads, lines)] == text.split()

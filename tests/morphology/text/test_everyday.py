import json

import pytest

from pattarai.core import SourceError
from pattarai.morphology import Morphology, Transliteration
from pattarai.parser.typed import as_parsed


@pytest.fixture(scope="module")
def scripts(morphology):
    return Transliteration(morphology)


@pytest.mark.parametrize(
    ("habits", "meant"),
    [
        ("thamizh tamil Thamiz tamiL", "தமிழ்"),
        ("veettukku veetuku viittukku", "வீட்டுக்கு"),
        ("vanthaan vandhan vandaan", "வந்தான்"),
        ("kuzhandhaigal kulanthaikal", "குழந்தைகள்"),
        ("sendraargal chenraarkal", "சென்றார்கள்"),
        ("kadalneeril", "கடல்நீரில்"),
    ],
)
def test_a_word_is_found_in_every_habit(morphology, habits, meant):
    assert {morphology.everyday.offers(typed)[0] for typed in habits.split()} == {meant}


@pytest.mark.parametrize(
    ("typed", "meant", "how"),
    [
        ("enakku thamizh theriyum", "எனக்கு தமிழ் தெரியும்", "everyday spelling"),
        ("Naan 5 BBC {padam} paarthen, www.a.in", "நான் 5 BBC padam பார்த்தேன், www.a.in", "everyday spelling"),
        ("jimbaroonukku koduthen", "ஜிம்பரூனுக்கு கொடுத்தேன்", "everyday spelling"),
        ("avan 5kku 2020-il vanthaan", "அவன் 5க்கு 2020-இல் வந்தான்", "everyday spelling"),
        ("naan office ponen", "நான் office போனேன்", "everyday spelling"),
        ("avaL paaTinaaL", "அவள் பாடினாள்", "ASCII"),
        ("make two tap devices", "make two tap devices", ""),
        ("computer science department", "computer science department", ""),
    ],
)
def test_how_a_line_is_read(scripts, typed, meant, how):
    assert scripts.interpret(typed)[:2] == (meant, how)


def test_the_parse_chooses_among_spellings(parser, scripts):
    typed = scripts.interpret("aval vanthaal. mazhai vanthaal aval varuvaal.")
    assert as_parsed(parser, typed).text == "அவள் வந்தாள். மழை வந்தால் அவள் வருவாள்." != typed.text


def test_only_a_latin_word_at_the_end_has_offers(scripts):
    assert [scripts.offers(text)[1] for text in ("avan ", "அவன்", "{avan", "vaa+past")] == [[]] * 4
    start, offers = scripts.offers("அவன் palam")
    assert start == 5 and {"பலம்", "பழம்", "பாலம்"} <= set(offers)


def test_commands_say_how_they_read_and_files_need_the_option(run):
    result = run("parse", "--format", "json", "naan pazham saappitten")
    assert json.loads(result.stdout)["tokens"] == ["நான்", "பழம்", "சாப்பிட்டேன்"]
    assert "read as romanised (everyday spelling): நான் பழம் சாப்பிட்டேன்" in result.stderr
    assert run("parse", input="enakku thamizh theriyum\n" * 2).stderr.count("give --script everyday") == 1
    assert run("parse", input="the cat sat down\n").stderr == ""
    assert run("analyse", input="thamizh").stdout.startswith("thamizh\n")
    assert run("analyse", "--script", "everyday", input="thamizh").stdout.startswith("தமிழ்\n")
    assert run("transliterate", "--from", "everyday", input="aval vanthaal").stdout == "அவள் வந்தாள்\n"
    assert "can only be read" in run("transliterate", "--to", "everyday", "அவள்").stderr


def test_mistakes_in_the_table_are_placed(morphology, tmp_path):
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools" / "typing.toml").write_text('format = 1\n[spellings]\n"k" = "k"\n"அ" = "a=x"\n', "utf-8")
    with pytest.raises(SourceError, match=r"(?s)toml:3: .*not letters.*toml:4: .*'a=x' is not a spelling"):
        Morphology(tmp_path, morphology.model, morphology.layers[0]._store).everyday.offers("a")

import json
import shutil
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.core import PattaraiError, SourceError
from pattarai.morphology import Morphology
from pattarai.morphology.tools.numbers import Numbers

STANDARD = {
    "0": "பூஜ்ஜியம்",
    "19": "பத்தொன்பது",
    "21": "இருபத்தொன்று",
    "99": "தொண்ணூற்றொன்பது",
    "110": "நூற்றுப் பத்து",
    "232": "இருநூற்று முப்பத்திரண்டு",
    "1947": "ஆயிரத்துத் தொள்ளாயிரத்து நாற்பத்தேழு",
    "3000": "மூவாயிரம்",
    "21000": "இருபத்தோராயிரம்",
    "100000": "ஒரு லட்சம்",
    "2150000": "இருபத்தொரு லட்சத்து ஐம்பதாயிரம்",
    "10000001": "ஒரு கோடியே ஒன்று",
    "1000000000000": "ஒரு லட்சம் கோடி",
    "0.5": "அரை",
    "2.5": "இரண்டரை",
    "1.25": "ஒன்றேகால்",
    "3.14": "மூன்று புள்ளி ஒன்று நான்கு",
    "2/3": "மூன்றில் இரண்டு",
    "-5": "கழித்தல் ஐந்து",
    "1ஆவது": "முதலாவது",
    "21ஆவது": "இருபத்தொன்றாவது",
    "100க்கு": "நூற்றுக்கு",
    "1000இல்": "ஆயிரத்தில்",
    "10000000ஐ": "ஒரு கோடியை",
    "100க்கும்": "நூற்றுக்கும்",
    "5ஐயும்": "ஐந்தையும்",
    "5ஐப்": "ஐந்தைப்",
    "100க்குத்தான்": "நூற்றுக்குத்தான்",
    "2ஆவதாக": "இரண்டாவதாக",
    "1ஆம்": "முதலாம்",
    "ரூ.21": "இருபத்தொரு ரூபாய்",
    "ரூ.12.50": "பன்னிரண்டு ரூபாய் ஐம்பது காசு",
    "ரூ.500க்கு": "ஐந்நூறு ரூபாய்க்கு",
    "$5": "ஐந்து டாலர்",
    "25%இல்": "இருபத்தைந்து சதவீதத்தில்",
    "1:00": "ஒரு மணி",
    "10:05க்கு": "பத்து மணி ஐந்து நிமிடத்துக்கு",
}
OTHER_SPELLINGS = {
    "இருநூற்றுமுப்பத்திரண்டு": "232",
    "இருநூற்றி முப்பத்தி இரண்டு": "232",
    "நூற்றைம்பது": "150",
    "ஐயாயிரம்": "5000",
    "எண்ணாயிரம்": "8000",
    "பதினாயிரம்": "10000",
    "பன்னீராயிரம்": "12000",
    "இரு லட்சம்": "200000",
    "லட்சம்": "100000",
    "இரண்டரை லட்சம்": "250000",
    "ஒன்றரைக் கோடி": "15000000",
    "2.5 கோடி": "25000000",
    "இரண்டு மில்லியன்": "2000000",
    "இரண்டு புள்ளி ஐந்து": "2.5",
    "முதல்": "1ஆவது",
    "1,00,000": "100000",
    "௨௩": "23",
    "2½": "2.5",
    "02.50": "2.5",
    "5வது": "5ஆவது",
    "2009-ல்": "2009இல்",
    "232+dat": "232க்கு",
    "1-ம்": "1ஆம்",
    "2009-லும்": "2009இலும்",
    "இருபத்திஆறு": "26",
    "எண்பத்தினான்கு": "84",
    "ஐந்து புள்ளி ஐம்பத்தைந்து": "5.55",
    "3 கோடியே 40 லட்சம்": "34000000",
    "2 லட்சத்து 50 ஆயிரத்து 300": "250300",
    "௨௱௩௰௨": "232",
    "௰௲௱௫": "10105",
    "₹1,50,000": "ரூ.150000",
    "ரூ. 2 கோடி": "ரூ.20000000",
    "பத்து விழுக்காட்டை": "10%ஐ",
    "10.30 மணிக்கு": "10:30க்கு",
    "பத்தரை மணி": "10:30",
}
# Zeros are where number words go wrong, so the digits are drawn one by one.
NUMBERS = st.text("0000112345678999", min_size=1, max_size=13).map(int)


@pytest.mark.parametrize(("digits", "words"), STANDARD.items())
def test_standard_forms_go_both_ways(morphology, digits, words):
    assert morphology.numbers.to_words(digits) == words
    assert morphology.numbers.to_digits(words) == digits


@pytest.mark.parametrize(("text", "digits"), OTHER_SPELLINGS.items())
def test_other_spellings_are_read(morphology, text, digits):
    assert morphology.numbers.to_digits(text) == digits


@settings(derandomize=True, max_examples=300, deadline=None)
@given(NUMBERS, st.sampled_from(["", ".5", ".75", ".08"]), st.sampled_from(["", "ஆவது", "க்கு", "இல்", "உம்"]))
def test_every_number_round_trips_spaced_or_joined(morphology, number, fraction, ending):
    digits, script = f"{number}{fraction}{ending}", morphology.model.script
    words = morphology.numbers.to_words(digits)
    assert morphology.numbers.to_digits(words) == digits
    if not any(word[0] in script.vowels for word in words.split()[1:]):
        assert morphology.numbers.to_digits(words.replace(" ", "")) == digits


def test_python_numbers_are_taken(morphology):
    assert {morphology.numbers.to_words(half) for half in (0.5, Fraction(1, 2))} == {"அரை"}
    assert morphology.numbers.convert("இரண்டேகாலில்").value == Fraction(9, 4)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "மரம்",
        "5/0",
        "2,5",
        "பத்து பத்து",
        "<variant>5",
        "25:10",
        "10:75",
        "ரூ.",
        "%",
        "௨௩௰",
        "மரம் ரூபாய்",
        "9" * 15,
        "1" * 9000,
    ],
)
def test_what_is_no_number_is_refused(morphology, text):
    with pytest.raises(PattaraiError):
        morphology.numbers.convert(text)


@pytest.mark.parametrize(
    ("word", "value"),
    [("முப்பத்திரண்டில்", 32), ("மூன்றரை", 3.5), ("இரு", 2), ("இரண்டேகால்", 2.25), ("1,000", 1000), ("மரம்", None)],
)
def test_analyse_gives_the_value(run, word, value):
    record = json.loads(run("analyse", word, "--format", "json").stdout)
    assert max(reading.get("value", 0) for reading in record["analyses"]) == (value or 0)


def test_a_long_joined_number_is_analysed(morphology):
    reading = morphology.analyse("ஆயிரத்துத்தொள்ளாயிரத்துநாற்பத்தேழில்")[0]
    assert (morphology.value_of(reading), reading.feats["Case"], reading.guessed) == (1947, "Loc", False)


def test_the_command_keeps_one_result_a_line(run):
    result = run("number", input="232\nமரம்\n\nஇரண்டரை\n2 லட்சம்\n")
    assert result.stdout.split("\n") == ["இருநூற்று முப்பத்திரண்டு", "", "", "2.5", "200000", ""]
    assert result.exit_code == 2
    assert "line 2" in result.stderr
    assert json.loads(run("number", "--format", "json", "ஐந்தாவது").stdout)["value"] == 5
    assert run("number", "--script", "iso", "3", "iraṇṭarai", "5+ord").stdout == "mūṉṟu\n2.5\naintāvatu\n"
    assert run("number", "-5", "--to", "words", "ஐயாயிரம்").stdout == "கழித்தல் ஐந்து\nஐந்தாயிரம்\n"


def test_every_number_in_running_text_is_converted(run):
    text = "1 நாள், 10-20 பேர் (25%), ரூ. 1,500; 12.05.2014, 0112595680.\n"
    words = "ஒரு நாள், பத்து-இருபது பேர் (இருபத்தைந்து சதவீதம்), ஆயிரத்து ஐந்நூறு ரூபாய்; 12.05.2014, 0112595680.\n"
    assert run("number", "--text", input=text).stdout == words
    text = "ஒரு நாள் காலில் இருபத்து ஐந்து பேர், ஐந்து மணிக்கு இரண்டு, மூன்று"
    assert run("number", "--text", "--to", "digits", text).stdout == "ஒரு நாள் காலில் 25 பேர், 5 மணிக்கு 2, 3\n"
    record = json.loads(run("number", "--text", "--format", "json", input="வா\nஅதில் 25%\n").stdout)
    assert (record["input"], record["value"], record["line"], record["column"]) == ("25%", 25, 2, 7)


def test_a_unit_with_no_sign_is_reported(morphology, tmp_path):
    (tmp_path / "numbers.foma").write_text("# format = 1\nregex {12}:{டஜன்} ;\n")
    (tmp_path / "units.toml").write_text('format = 1\n[[unit]]\nwords = "ரூபாய்"\n')
    with pytest.raises(SourceError, match=r"units\.toml:3: .*needs a sign"):
        Numbers(tmp_path / "numbers.foma", morphology.model.script)


def test_the_source_is_the_users_own(morphology, tmp_path):
    path = tmp_path / "numbers.foma"
    path.write_text("# format = 1\nregex {12}:{டஜன்} ;\n")
    assert Numbers(path, morphology.model.script).to_words(12) == "டஜன்"
    for source, message in [
        ("# format = 2\n", "1: error: format 2 is newer"),
        ("# format = 1\nregex Dozen ;\n", "2:7: error: 'Dozen' is not defined"),
        ("# format = 1\n", "exactly one"),
    ]:
        path.write_text(source)
        with pytest.raises(SourceError, match=message):
            Numbers(path, morphology.model.script)


def test_a_language_without_the_file_is_told_so(morphology, tmp_path):
    shutil.copytree(morphology.folder, tmp_path / "other")
    other = Morphology.load(tmp_path / "other")
    (tmp_path / "other/tools/numbers.foma").unlink()
    assert other.value_of(other.analyse("மூன்று")[0]) is None
    with pytest.raises(SourceError, match=r"numbers\.foma"):
        other.numbers.to_words(3)

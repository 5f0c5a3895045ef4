import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.core.errors import PattaraiError
from pattarai.morphology.compiler.fingerprint import source_key
from pattarai.morphology.text.transliteration import FILE, Transliteration

TAMIL = [chr(code) for code in range(0xB82, 0xBD8) if unicodedata.category(chr(code)) != "Cn"]
TRAPS = [*"அஇஉஎஒ:'{} anhāI.\u0304", "ன்", "ந்", "ஜ்", "ஸ்", "ஷ்", "ஹ்", "க்", "ஸ்ரீ", "ஶ்ரீ", "ரீ"]


@pytest.fixture(scope="module")
def scripts(morphology):
    return Transliteration(morphology)


@pytest.mark.parametrize(
    ("native", "iso", "plain"),
    [
        ("இராமன் சென்னைக்கு வந்தான்", "irāmaṉ ceṉṉaikku vantāṉ", "iraaman cennaikku van'taan"),
        ("வேடந்தாங்கலில் நீண்ட கால்களை", "vēṭantāṅkalil nīṇṭa kālkaḷai", "veeTan'taangkalil n'iiNTa kaalkaLai"),
        ("அஃது, ஔவை, தமிழ்", "aḵtu, auvai, tamiḻ", "aHtu, auvai, tamiz"),
        ("ஸ்ரீ லக்ஷ்மி", "srī lakṣmi", "sri lakshmi"),
        ("அஇ பஸ்இல் அஅ", "a:i pas:il aa", "a:i paS:il a:a"),
        ("'அவன்' 2024இல்", "'avaṉ' 2024il", "'avan:' 2024il"),
    ],
)
def test_both_ways(scripts, native, iso, plain):
    for name, latin in [("iso", iso), ("ascii", plain)]:
        assert scripts.scheme(name).romanise(native) == latin
        assert scripts.scheme(name).to_native(latin) == native


@pytest.mark.parametrize("name", ["iso", "ascii"])
@settings(derandomize=True, max_examples=250, deadline=None)
@given(st.lists(st.sampled_from(TAMIL) | st.sampled_from(TRAPS) | st.characters(), max_size=14).map("".join))
def test_any_text_comes_back(scripts, name, text):
    scheme, text = scripts.scheme(name), unicodedata.normalize("NFC", text)
    assert scheme.to_native(scheme.romanise(text, exact=True)) == text


@pytest.mark.parametrize("name", ["iso", "ascii"])
def test_every_pair_of_letters_comes_back_without_braces(scripts, morphology, name):
    scheme, script = scripts.scheme(name), morphology.model.script
    letters = [*script.vowels, *script.others, *script.consonants, *(c + script.virama for c in script.consonants)]
    text = " ".join(first + second for first in letters for second in letters)
    assert scheme.to_native(scheme.romanise(text)) == text


def test_an_analysis_keeps_its_labels(scripts):
    analysis, iso = "வா|+verb|+past=ந்த்|+3sgm=ஆன்", scripts.scheme("iso")
    assert iso.romanise(analysis) == "vā|+verb|+past=nt|+3sgm=āṉ"
    assert scripts.read(iso.romanise(analysis), iso) == analysis


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("avaṉ vantāṉ.", "அவன் வந்தான்."),
        (unicodedata.normalize("NFD", "Avaṉ vantāṉ"), "அவன் வந்தான்"),
        ("avan van'taan", "அவன் வந்தான்"),
        ("avan Google {mail} paarttaan www.a.in", "அவன் Google mail பார்த்தான் www.a.in"),
        ("அவன் mail பார்த்தான்", "அவன் mail பார்த்தான்"),
        ("the quick brown fox ran home", "the quick brown fox ran home"),
        ("", ""),
    ],
)
def test_typed_text(scripts, typed, meant):
    assert scripts.read_typed(typed) == meant


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"ழ்" = "z"', '"ழ்" = "l"', "spells both ல் and ழ் as l"),
        ('"ழ்" = "z"', "", "does not spell ழ்"),
        ('"ழ்" = "z"', '"ழ்" = 3', "no usable spelling"),
        ('separator = ":"', 'separator = "a"', "separator"),
        ("format = 1", "format = 1\nmine = 2", "has no letters"),
        ("format = 1", "format = 2", "newer"),
    ],
)
def test_a_bad_table_is_refused_and_needs_no_rebuild(workspace, old, new, message):
    path = workspace.folder("morphology") / FILE
    key = source_key(path.parent)
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    assert source_key(path.parent) == key
    with pytest.raises(PattaraiError, match=rf"{FILE}:\d+: .*{message}"):
        Transliteration(workspace.morphology())


def test_a_language_without_tables_says_so(workspace):
    for name in (FILE, "tools/typing.toml"):
        (workspace.folder("morphology") / name).unlink()
    scripts = Transliteration(workspace.morphology())
    assert scripts.read_typed("avan") == "avan"
    with pytest.raises(PattaraiError, match=FILE):
        scripts.scheme("iso")

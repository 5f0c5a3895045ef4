import re
import unicodedata

import pytest

from pattarai.core import SourceError
from pattarai.morphology import Morphology
from pattarai.morphology.tools.text_rules import read_repairs


def in_visual_order(text):
    return unicodedata.normalize("NFC", re.sub("([க-ஹ])([ெேை])", r"\2\1", unicodedata.normalize("NFD", text)))


@pytest.mark.parametrize(
    ("damaged", "meant", "kind"),
    [
        ("ெகாடுத்தார்", "கொடுத்தார்", "visual-order"),
        ("மைழயில்", "மழையில்", "visual-order"),
        ("ெசன்னை", "சென்னை", "visual-order"),
        ("அவா்கள்", "அவர்கள்", "aa-for-ra"),
        ("தோ்வு", "தேர்வு", "aa-for-ra"),
        ("தொியும்", "தெரியும்", "aa-for-ra"),
        ("பாா்த்தாா்", "பார்த்தார்", "aa-for-ra"),
        ("பாேனான்", "போனான்", "swapped-signs"),
        ("அவனஂ", "அவன்", "anusvara-for-pulli"),
        ("௧டல்", "கடல்", "digit-for-letter"),
        ("ம௧ன்", "மகன்", "digit-for-letter"),
        ("வௌியே", "வெளியே", "length-mark-for-la"),
        ("விரவைில்", "விரைவில்", "late-sign"),
        ("மரம்்", "மரம்", "doubled-sign"),
        ("அாறு", "ஆறு", "vowel-in-pieces"),
        ("ஏற்பட்டது்", "ஏற்பட்டது", "stray-sign"),
        ("ஜிக்ளிபா்", "ஜிக்ளிபர்", "aa-for-ra"),  # an unknown word is mended too, if the damage is certain
    ],
)
def test_damage_is_read_through_and_keeps_its_offsets(morphology, damaged, meant, kind):
    sentence = morphology.tokeniser.sentence(f"அது {damaged}.")
    assert sentence.tokens[1] == (meant, 4, 4 + len(damaged))
    assert {index: repair[:2] for index, repair in morphology.tokeniser.damage(sentence).items()} == {1: (meant, kind)}


@pytest.mark.parametrize("word", ["வேகம்", "தலைவர்", "வெளி", "கௌரவம்", "௧ல்", "௨௦௨௪இல்", "௧௨", "கேரன்", "க\u0bc6\u0bbeடு"])
def test_sound_words_are_let_be(morphology, word):
    assert morphology.tokeniser.damage(morphology.tokeniser.sentence(word)) == {}


def test_plain_damage_in_a_sentence_decides_its_doubtful_words(morphology):
    meant = "ஜிக்கேலன் சென்னையில் அவனைப் பார்த்தேன்"
    assert " ".join(token.form for token in morphology.tokeniser.tokens(in_visual_order(meant))) == meant
    mixed = [token.form for token in morphology.tokeniser.tokens("ெசன்றான் வேலை கேரன்")]
    assert mixed == ["சென்றான்", "வேலை", "கேரன்"]


def test_the_analyser_reads_an_impossible_spelling(morphology):
    assert morphology.analyse("ெசன்றான்")[0].lemma == "செல்"


def test_mistakes_in_the_file_are_placed_and_do_not_stop_sound_text(morphology, tmp_path):
    (tmp_path / "tools").mkdir()
    rules = 'format = 1\n[[damage]]\nname = "a"\ncause = "b"\nchanges = [["(", "x"]]\n'
    (tmp_path / "tools" / "repairs.toml").write_text(rules)
    broken = Morphology(tmp_path, morphology.model, morphology.layers[0]._store)
    with pytest.raises(SourceError, match=r"repairs.toml:5: error: '\(' is not a usable pattern"):
        read_repairs(broken)
    assert [token.form for token in broken.tokeniser.tokens("அவன் அவா்")] == ["அவன்", "அவா்"]

"""Spoken, Sri Lankan, literary and misspelt Tamil. The cases are model-labelled."""

import pytest

from pattarai.core import PattaraiError
from pattarai.morphology import lemma_paradigms


@pytest.mark.parametrize(
    ("register", "pairs"),
    [
        ("spoken", "பாத்தேன்>பார்த்தேன் போயிடுச்சு>போய்விட்டது வச்சிருக்கேன்>வைத்திருக்கிறேன் தெரியல>தெரியவில்லை"),
        ("spoken", "கேக்கணும்>கேட்கவேண்டும் செஞ்சாங்களா>செய்தார்களா சினிமால>சினிமாவில் அவங்களுக்கு>அவர்களுக்கு"),
        ("lankan", "வாறன்>வருகிறேன் வந்தனான்>வந்தேன் வருவினம்>வருவார்கள் படிக்கேல்லை>படிக்கவில்லை என்ரை>என்னுடைய"),
        ("literary", "கூறுமின்>கூறுங்கள் செய்குவேன்>செய்வேன் சொல்லுதி>சொல்கிறாய் அழியா>அழியாத"),
        ("misspelt", "செய்யபட்டது>செய்யப்பட்டது பார்த்துகொண்டான்>பார்த்துக்கொண்டான் பல்கலைகழகம்>பல்கலைக்கழகம்"),
    ],
)
def test_a_word_says_its_register_and_converts_to_the_standard(morphology, register, pairs):
    for word, standard in (pair.split(">") for pair in pairs.split()):
        readings = morphology.analyse(word, guess=False)
        assert readings[0].register == register, word
        assert standard in [form.text for reading in readings for form in morphology.convert_reading(reading)], word


def test_a_standard_word_converts_to_each_register_or_stays_as_it_is(morphology):
    converted = [morphology.convert("போகவில்லை", name)[0].text for name in ("spoken", "lankan", "literary", "standard")]
    assert converted == ["போகல", "போகேல்லை", "போகவில்லை", "போகவில்லை"]
    with pytest.raises(PattaraiError, match="Did you mean 'spoken'"):
        morphology.convert("போகவில்லை", "spokn")


@pytest.mark.parametrize("word", ["இப்படித்தான்", "தேடிச்சென்று", "அழைத்துச்சென்று", "வாழையிலை", "வந்தாரா", "தேசபக்தி", "நகரமாகும்"])
def test_written_tamil_is_read_as_standard_first(morphology, word):
    assert morphology.analyse(word, guess=False)[0].register == "standard"


def test_only_standard_forms_are_generated_unasked(tamil, morphology):
    assert tamil.forms("செய்+inf+pass=படு+past+3sgn") == ["செய்யப்பட்டது"]
    assert tamil.forms("செய்+misspelt+inf+pass=படு+past+3sgn") == ["செய்யபட்டது"]
    assert tamil.forms("பெடியன்+acc")[0] == "பெடியனை"  # the lemma itself asks for its register
    forms = lemma_paradigms(morphology, "நான்", variants=True)[0].forms
    assert not [form.text for form in forms if "+spoken" in form.analysis or "+lankan" in form.analysis]


def test_a_paradigm_in_a_register_falls_back_on_the_standard(morphology):
    forms = [form.text for form in lemma_paradigms(morphology, "மரம்", register="spoken")[0].forms]
    assert {"மரத்துல", "மரத்தோட", "மரத்தை"} <= set(forms)
    assert "மரத்தில்" not in forms


@pytest.mark.parametrize(
    "case",
    [
        "தண்ணிகிண்ணி தண்ணி NOUN Case=Nom",
        "காப்பிகீப்பியை காப்பி NOUN Case=Acc",
        "வீடுவீடாக வீடு ADV",
        "இத் இ DET",
        "அரசினதும் அரசு NOUN Case=Gen",
        "சூரிய சூரியன் NOUN",
        "கணினிமயமாக்கப்பட்டது கணினிமயமாக்கு VERB Voice=Pass",
        "பளிச்சென பளிச் ADV",
        "இல்லாமற் இல் VERB VerbForm=Conv",
        "லாட்வியர்கள் லாட்வியா PROPN Number=Plur",
        "கண்டிலன் காண் VERB Polarity=Neg Tense=Past Style=Arch",
        "செய்யற்க செய் VERB Polarity=Neg Mood=Opt",
        "SMS-ல் SMS X Case=Loc",
    ],
)
def test_further_written_forms(tamil, case):
    tamil.assert_reads(case)


def test_misspelt_dictionary_words_and_false_echoes_have_no_reading(tamil):
    assert tamil.known("உன்மை காப்பிகிப்பி காப்பிகீட்டி வாத்தேன் பசுகள்") == []


@pytest.mark.parametrize("word", ["ரோவ்சன்", "டெக்லானை", "மெக்பியர்சனுக்கு", "கொணவப்பாளையத்தில்"])
def test_an_unknown_name_is_guessed_to_be_one(morphology, word):
    best = morphology.analyse(word)[0]
    assert (best.guessed, best.upos) == (True, "PROPN")

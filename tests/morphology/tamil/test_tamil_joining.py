"""Tamil derivation, clitics, compounds and words written together, and the ranking of their readings."""

import random

import pytest


@pytest.mark.parametrize(
    "case",
    [
        "அழகான அழகு ADJ",
        "அழகற்ற அழகு ADJ",
        "அன்புள்ள அன்பு ADJ",
        "அழகாய் அழகு ADV",
        "நல்லவர்களுக்கு நல்ல NOUN Case=Dat Number=Plur",
        "அக்குழி குழி NOUN",
        "இவ்வூர் ஊர் NOUN",
        "அவ்விடம் இடம் NOUN",
        "மணியோசை மணியோசை NOUN",
        "ஆற்றோரம் ஆற்றோரம் NOUN",
        "வீட்டுக்கதவை வீட்டுக்கதவு NOUN Case=Acc",
        "பொற்குடம் பொற்குடம் NOUN",
        "தமிழ்-ஆங்கிலம் தமிழ்-ஆங்கிலம் NOUN",
        "வகுப்பிலேயே வகுப்பு NOUN Case=Loc",
        "அவனுக்குக்கூட அவன் PRON Case=Dat",
        "யாராவது யார் PRON",
        "வந்தானாம் வா VERB Evident=Nfh",
        "வீட்டிற்குள்ளும் வீடு NOUN",
        "வந்தானென்று வா VERB Tense=Past",
        "வந்தபோது வா VERB",
        "வந்ததேன் வா VERB VerbForm=Vnoun",
        "சொல்லுங்களேன் சொல் VERB Mood=Imp",
        "வருமுன் வா VERB",
        "வருவானேயானால் வா VERB Tense=Fut",
        "குற்றமாயிருந்தால் குற்றம் VERB Mood=Cnd",
        "நல்லதொரு நல்ல DET",
    ],
)
def test_joined_words_have_their_lemma_and_features(tamil, case):
    tamil.assert_reads(case)


@pytest.mark.parametrize(
    ("word", "lemma", "upos"),
    [
        ("மேலும்", "மேலும்", "ADV"),
        ("முதலாவதாக", "முதலாவதாக", "ADV"),
        ("இங்கே", "இங்கே", "ADV"),
        ("போதுமான", "போதுமான", "ADJ"),
        ("அல்லது", "அல்லது", "CCONJ"),
        ("மீது", "மீது", "ADP"),
    ],
)
def test_a_lexicalised_word_is_its_own_first_reading(morphology, word, lemma, upos):
    best = morphology.analyse(word)[0]
    assert (best.lemma, best.upos) == (lemma, upos)


@pytest.mark.parametrize("word", ["மகள்", "கோவில்", "எல்லை", "சவால்"])
def test_a_word_is_not_an_initial_with_an_ending(morphology, word):
    assert [reading.analysis for reading in morphology.analyse(word) if "abbr" in reading.labels] == []


@pytest.mark.parametrize(
    "case",
    [
        "ஸெலன்ஸ்கியை ஸெலன்ஸ்கி PROPN Case=Acc",
        "ஜெயசூரியாவிடம் ஜெயசூரியா PROPN Case=Loc",
        "ஃபெர்னாண்டஸுக்கு ஃபெர்னாண்டஸ் PROPN Case=Dat",
        "ஹர்தீப் ஹர்தீப் PROPN Case=Nom",
        "ஸ்ட்ரீமிங்கில் ஸ்ட்ரீமிங் PROPN Case=Loc",
        "ஞொளுவத்தை ஞொளுவம் NOUN Case=Acc",
        "கூகுளித்தான் கூகுளி VERB Tense=Past",
        "டவுன்லோடுசெய்தாள் டவுன்லோடுசெய் VERB Gender=Fem",
        "ஙு ஙு PROPN Case=Nom",
    ],
)
def test_the_first_guess_finds_the_stem(morphology, case):
    word, lemma, upos, feature = case.split()
    best = morphology.analyse(word)[0]
    name, value = feature.split("=")
    assert (best.guessed, best.lemma, best.upos, best.feats.get(name)) == (True, lemma, upos, value)


@pytest.mark.parametrize("name", ["வேதா", "பீட்டா", "பாமா"])
def test_a_name_is_not_a_rare_dictionary_word_with_a_one_vowel_ending(morphology, name):
    assert morphology.analyse(name)[0].lemma == name


def test_every_reading_of_a_random_compound_generates_it_back(morphology):
    choose = random.Random(0).choice
    nouns = [entry.lemma for _, entry in morphology.entries(own_only=True) if entry.word_class.startswith("n-")][::40]
    endings = ["nom", "acc", "dat+add", "pl+loc"]
    checked = 0
    for _ in range(40):
        for form in morphology.generate(f"{choose(nouns)}+cmp={choose(nouns)}+{choose(endings)}")[:2]:
            for reading in morphology.analyse(form.text):
                assert form.text in [again.text for again in morphology.generate(reading.analysis)], reading.analysis
                checked += len(reading.members) > 1
    assert checked >= 10

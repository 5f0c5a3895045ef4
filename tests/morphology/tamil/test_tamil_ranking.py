"""Which forms a short request gets, and which reading of a word comes first."""

import pytest


@pytest.mark.parametrize(
    ("request_", "first"),
    [
        ("வா+cond", "வந்தால்"),
        ("வா+conc", "வந்தாலும்"),
        ("வா+imp", "வா"),
        ("படி+imp", "படி"),
        ("வா+cond+neg", "வராவிட்டால்"),
        ("இல்+cond", "இல்லாவிட்டால்"),
        ("மரம்+ben", "மரத்துக்காக"),
    ],
)
def test_a_short_request_gets_the_plain_form_first(tamil, request_, first):
    assert tamil.first(request_) == first


def test_no_request_gets_a_meaning_that_it_did_not_ask_for(morphology):
    verbal = "cond conc imp opt hort pot inf vpart rel vnoun pnoun past pres fut 3sgn 3pln"
    nominal = "nom acc ins soc dat ben abl gen loc voc pl"
    meanings = {"neg", "conc", "add", "emph", "q", "doubt", "caus", "pass", "sandhi", "hyph", "spoken"}
    for lemma, labels in [("வா", verbal), ("கொடு", verbal), ("மரம்", nominal), ("மாணவன்", nominal)]:
        for label in labels.split():
            forms = morphology.generate(f"{lemma}+{label}")
            given = {part.partition("=")[0] for form in forms for part in form.analysis.split("|+")}
            assert label in given
            assert given & meanings <= {label}, f"{lemma}+{label}"


def test_an_implied_morph_may_follow_one_that_was_filled_in(tamil):
    assert "வந்தன" in tamil.forms("வா+3pln")


@pytest.mark.parametrize(
    "case",
    [
        "பாஜக-வின் பாஜக PROPN Case=Gen",
        "திமுக-வுக்கு திமுக PROPN Case=Dat",
        "மோடி-யை மோடி PROPN Case=Acc",
        "ஐ.நா.-வில் ஐ.நா. PROPN Case=Loc",
        "பஸ்-இல் பஸ் NOUN Case=Loc",
        "இ-மெயிலில் இ-மெயில் NOUN Case=Loc",
        "தலைவருமான தலைவர் NOUN",
        "தலைவருமாக தலைவர் NOUN",
        "எனக்குமான நான் PRON Case=Dat",
        "இருப்பின் இரு VERB Mood=Cnd",
        "வந்திருப்பின் வா VERB Mood=Cnd",
        "கொடுப்பின் கொடு VERB Mood=Cnd",
        "பிறப்பின் பிறப்பு NOUN Case=Gen",
        "சிங்கை சிங் PROPN Case=Acc",
        "முக்கிய முக்கியம் ADJ",
        "வாரிய வாரியம் NOUN",
        "ஊதிய ஊதியம் NOUN",
        "நூற்கள் நூல் NOUN Number=Plur",
    ],
)
def test_the_likeliest_reading_is_first(morphology, tamil, case):
    word, lemma, upos, *_ = case.split()
    best = morphology.analyse(word)[0]
    assert (best.lemma, best.upos) == (lemma, upos)
    tamil.assert_reads(case)


def test_wrong_forms_do_not_pass_as_rare_ones(tamil):
    assert tamil.known("நடத்தது காற்கள் மயிற்கள் பாஜக-யின்") == []
    assert tamil.known("அரசது மாணவனது நாட்டினது") == ["அரசது", "மாணவனது", "நாட்டினது"]

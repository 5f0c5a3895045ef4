"""Tamil verbs: the conjugations, their forms, and chains of auxiliaries."""

import pytest

PRINCIPAL_PARTS = ["past+3sgm", "pres+3sgm", "fut+3sgm", "inf", "vpart", "imp+2pl"]
CONJUGATIONS = """
செய் செய்தான் செய்கிறான் செய்வான் செய்ய செய்து செய்யுங்கள்
ஆள் ஆண்டான் ஆள்கிறான் ஆள்வான் ஆள ஆண்டு ஆளுங்கள்
கொல் கொன்றான் கொல்கிறான் கொல்வான் கொல்ல கொன்று கொல்லுங்கள்
அறி அறிந்தான் அறிகிறான் அறிவான் அறிய அறிந்து அறியுங்கள்
அஞ்சு அஞ்சினான் அஞ்சுகிறான் அஞ்சுவான் அஞ்ச அஞ்சி அஞ்சுங்கள்
இடு இட்டான் இடுகிறான் இடுவான் இட இட்டு இடுங்கள்
உறு உற்றான் உறுகிறான் உறுவான் உற உற்று உறுங்கள்
உண் உண்டான் உண்கிறான் உண்பான் உண்ண உண்டு உண்ணுங்கள்
தின் தின்றான் தின்கிறான் தின்பான் தின்ன தின்று தின்னுங்கள்
கேள் கேட்டான் கேட்கிறான் கேட்பான் கேட்க கேட்டு கேளுங்கள்
கல் கற்றான் கற்கிறான் கற்பான் கற்க கற்று கல்லுங்கள்
அபகரி அபகரித்தான் அபகரிக்கிறான் அபகரிப்பான் அபகரிக்க அபகரித்து அபகரியுங்கள்
நட நடந்தான் நடக்கிறான் நடப்பான் நடக்க நடந்து நடவுங்கள்
காண் கண்டான் காண்கிறான் காண்பான் காண கண்டு காணுங்கள்
வா வந்தான் வருகிறான் வருவான் வர வந்து வாருங்கள்
தா தந்தான் தருகிறான் தருவான் தர தந்து தாருங்கள்
சா செத்தான் சாகிறான் சாவான் சாக செத்து சாகுங்கள்
வே வெந்தான் வேகிறான் வேவான் வேக வெந்து வேகுங்கள்
நில் நின்றான் நிற்கிறான் நிற்பான் நிற்க நின்று நில்லுங்கள்
சொல் சொன்னான் சொல்கிறான் சொல்வான் சொல்ல சொல்லி சொல்லுங்கள்
போ போனான் போகிறான் போவான் போக போய் போங்கள்
ஆகு ஆனான் ஆகிறான் ஆவான் ஆக ஆகி ஆகுங்கள்
என் என்றான் என்கிறான் என்பான் என என்று என்னுங்கள்
அருள் அருளினான் அருள்கிறான் அருள்வான் அருள அருளி அருளுங்கள்
"""


@pytest.mark.parametrize("row", CONJUGATIONS.strip().splitlines())
def test_each_conjugation_generates_its_standard_forms_first_and_analyses_them(tamil, row):
    lemma, *forms = row.split()
    assert [tamil.first(f"{lemma}+{labels}") for labels in PRINCIPAL_PARTS] == forms
    for form in forms:
        tamil.assert_reads(f"{form} {lemma} VERB")


@pytest.mark.parametrize(
    "case",
    [
        "வந்தேன் வா VERB Mood=Ind Tense=Past Person=1 Number=Sing",
        "வருகின்றாள் வா VERB Tense=Pres Gender=Fem",
        "வருவார் வா VERB Tense=Fut Gender=Com Polite=Form",
        "வந்தனர் வா VERB Gender=Com Number=Plur",
        "வந்தனள் வா VERB Gender=Fem",
        "புக்கான் புகு VERB Tense=Past",
        "ஓடின ஓடு VERB Gender=Neut Number=Plur",
        "ஓடிற்று ஓடு VERB Tense=Past Gender=Neut",
        "செய்யும் செய் VERB VerbForm=Fin Number=Sing",
        "செய்யும் செய் VERB VerbForm=Fin Number=Plur",
        "செய்யும் செய் VERB VerbForm=Part",
        "வாரீர் வா VERB Mood=Imp",
        "போகாதே போ VERB Mood=Imp Polarity=Neg",
        "வாழ்க வாழ் VERB Mood=Opt",
        "வரட்டும் வா VERB Mood=Jus",
        "வரலாம் வா VERB Mood=Pot",
        "அறியேன் அறி VERB Polarity=Neg Person=1",
        "வராமல் வா VERB VerbForm=Conv Polarity=Neg",
        "வராத வா VERB VerbForm=Part Polarity=Neg",
        "வந்தாலும் வா VERB Mood=Cnd",
        "வராவிட்டால் வா VERB Mood=Cnd Polarity=Neg",
        "கொடுப்பின் கொடு VERB Mood=Cnd",
        "செய்வித்தான் செய் VERB Voice=Cau",
        "ஆதல் ஆகு VERB VerbForm=Vnoun",
        "வருகையில் வா VERB VerbForm=Vnoun Case=Loc",
        "வந்ததால் வா VERB VerbForm=Vnoun Case=Ins",
        "வராதவர்களுக்கு வா VERB Case=Dat Number=Plur Polarity=Neg",
        "இல்லை இல் VERB Polarity=Neg",
        "அல்ல அல் VERB Polarity=Neg",
        "உண்டு உள் VERB Tense=Pres",
        "உள்ளன உள் VERB Number=Plur",
        "வேண்டாம் வேண்டு VERB Polarity=Neg",
        "மாட்டேன் மாட்டு VERB Polarity=Neg Person=1",
        "படிச்சேன் படி VERB Style=Coll Tense=Past",
        "இருக்கான் இரு VERB Style=Coll Tense=Pres",
    ],
)
def test_simple_forms_have_their_features(tamil, case):
    tamil.assert_reads(case)


@pytest.mark.parametrize(
    "case",
    [
        "வந்துகொண்டிருந்திருக்கிறான் வா VERB Tense=Pres Gender=Masc",
        "பேசிக்கொண்டேயிருப்பார்கள் பேசு VERB Tense=Fut Aspect=Prog",
        "சாப்பிட்டாயிற்று சாப்பிடு VERB Aspect=Perf",
        "எழுதித்தள்ளினான் எழுது VERB Tense=Past",
        "தந்தருள்க தா VERB Mood=Opt",
        "வரவில்லை வா VERB Polarity=Neg",
        "செய்யலாகாது செய் VERB Polarity=Neg",
        "அழவைத்தாள் அழு VERB Voice=Cau Gender=Fem",
        "செய்யப்படவில்லை செய் VERB Voice=Pass Polarity=Neg",
        "வராமலிருந்தான் வா VERB Polarity=Neg Tense=Past",
        "எழுதிக்கொடுத்திருக்கமாட்டாள் எழுது VERB Polarity=Neg Tense=Fut Gender=Fem",
        "செய்யப்பட்டுக்கொண்டிருந்திருக்கவேண்டும் செய் VERB Voice=Pass Tense=Fut",
        "வருத்தமடைந்தாள் வருத்தமடை VERB Tense=Past",
    ],
)
def test_a_complex_verb_has_the_agreement_of_its_last_root_and_the_voice_and_polarity_of_any(tamil, case):
    tamil.assert_reads(case)


@pytest.mark.parametrize(
    ("request_", "form"),
    [
        ("கேள்+vpart+self+past+3sgm", "கேட்டுக்கொண்டான்"),
        ("செய்+vpart+self+past+3sgm", "செய்துகொண்டான்"),
        ("ஓடு+vpart+att=போ+past+3sgm", "ஓடிப்போனான்"),
        ("செய்+inf+pass+past+3sgn", "செய்யப்பட்டது"),
        ("வா+inf+negaux=இல்", "வரவில்லை"),
        ("ஓடு+past+3sgn", "ஓடியது"),
        ("வா+fut+rel+pnoun+3sgm", "வருபவன்"),
        ("வா+past+vnoun+dat", "வந்ததற்கு"),
    ],
)
def test_the_standard_form_comes_first(tamil, request_, form):
    assert tamil.first(request_) == form


def test_the_linking_u_follows_only_a_consonant(tamil):
    assert "வாழுகிறேன்" in tamil.forms("வாழ்+pres+1sg")
    assert "அறியுகிறேன்" not in tamil.forms("அறி+pres+1sg")


@pytest.mark.parametrize(
    "words",
    [
        "செய்ந்தான் வாத்தேன் சொல்தேன் கேள்ந்தான் நில்ந்தான் காண்டான் வாந்தான் இடினான் போகினான் கொல்லினான் தின்னினான்",
        "நடகிறான் செய்க்கிறான் கேள்கிறான் வாகிறான் இருகிறான்",
        "உண்வான் கேள்வான் வாவான் நடவான்",
        "வந்துமாட்டேன் வந்தானை வந்தான்கள்",
        "வந்தான்ப் வந்தார்ப் வந்தாள்ச்",
    ],
    ids=["past", "present", "future", "order", "sandhi"],
)
def test_ill_formed_verbs_are_refused(tamil, words):
    assert tamil.known(words) == []

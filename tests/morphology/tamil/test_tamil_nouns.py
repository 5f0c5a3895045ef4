"""Tamil nouns and pronouns: the declensions, loans, digits and abbreviations."""

import pytest

CELLS = ["pl", "acc", "dat", "ins"]
DECLENSIONS = """
பசு பசுக்கள் பசுவை பசுவுக்கு பசுவால்
எலி எலிகள் எலியை எலிக்கு எலியால்
நெய் நெய்கள் நெய்யை நெய்க்கு நெய்யால்
ஈ ஈக்கள் ஈயை ஈக்கு ஈயால்
விழா விழாக்கள் விழாவை விழாவுக்கு விழாவால்
தலைவர் தலைவர்கள் தலைவரை தலைவருக்கு தலைவரால்
காடு காடுகள் காட்டை காட்டுக்கு காட்டால்
வண்டு வண்டுகள் வண்டை வண்டுக்கு வண்டால்
கிணறு கிணறுகள் கிணற்றை கிணற்றுக்கு கிணற்றால்
கண் கண்கள் கண்ணை கண்ணுக்கு கண்ணால்
பொன் பொன்கள் பொன்னை பொன்னுக்கு பொன்னால்
மாணவன் மாணவர்கள் மாணவனை மாணவனுக்கு மாணவனால்
பையன் பையன்கள் பையனை பையனுக்கு பையனால்
கடன் கடன்கள் கடனை கடனுக்கு கடனால்
புல் புற்கள் புல்லை புல்லுக்கு புல்லால்
முள் முட்கள் முள்ளை முள்ளுக்கு முள்ளால்
நாள் நாட்கள் நாளை நாளுக்கு நாளால்
மரம் மரங்கள் மரத்தை மரத்துக்கு மரத்தால்
சுவர் சுவர்கள் சுவரை சுவருக்கு சுவரால்
பஸ் பஸ்கள் பஸ்ஸை பஸ்ஸுக்கு பஸ்ஸால்
மீட்டிங் மீட்டிங்கள் மீட்டிங்கை மீட்டிங்குக்கு மீட்டிங்கால்
"""
PRONOUNS = """
நான் என்னை எனக்கு என்னால் என்னிடம்
நீ உன்னை உனக்கு உன்னால் உன்னிடம்
நாம் நம்மை நமக்கு நம்மால் நம்மிடம்
நாங்கள் எங்களை எங்களுக்கு எங்களால் எங்களிடம்
தான் தன்னை தனக்கு தன்னால் தன்னிடம்
அவள் அவளை அவளுக்கு அவளால் அவளிடம்
அவர்கள் அவர்களை அவர்களுக்கு அவர்களால் அவர்களிடம்
யார் யாரை யாருக்கு யாரால் யாரிடம்
அது அதை அதற்கு அதனால் அதில்
அவை அவற்றை அவற்றுக்கு அவற்றால் அவற்றில்
"""


@pytest.mark.parametrize("row", DECLENSIONS.strip().splitlines())
def test_each_declension_generates_its_standard_forms_first_and_analyses_them(tamil, row):
    lemma, *forms = row.split()
    assert [tamil.first(f"{lemma}+{labels}") for labels in CELLS] == forms
    for form, feature in zip(forms, ["Number=Plur", "Case=Acc", "Case=Dat", "Case=Ins"], strict=True):
        tamil.assert_reads(f"{form} {lemma} NOUN {feature}")


@pytest.mark.parametrize("row", PRONOUNS.strip().splitlines())
def test_a_pronoun_has_its_nominative_as_lemma(tamil, row):
    lemma, *forms = row.split()
    assert [tamil.first(f"{lemma}+{case}") for case in ["acc", "dat", "ins", "loc"]] == forms
    for form in forms:
        tamil.assert_reads(f"{form} {lemma} PRON")


@pytest.mark.parametrize(
    "case",
    [
        "மரத்தோடு மரம் NOUN Case=Com",
        "மரத்திலிருந்து மரம் NOUN Case=Abl",
        "மரத்தினது மரம் NOUN Case=Gen",
        "மரத்திற்காக மரம் NOUN Case=Ben",
        "சுவற்றில் சுவர் NOUN Case=Loc",
        "மாணவா மாணவன் NOUN Case=Voc",
        "தம்பீ தம்பி NOUN Case=Voc",
        "மாணவர் மாணவன் NOUN Polite=Form Gender=Com",
        "தாய்மார்கள் தாய் NOUN Number=Plur Gender=Fem",
        "பெயர்ச்சொற்கள் பெயர்ச்சொல் NOUN Number=Plur",
        "செங்கல்லை செங்கல் NOUN Case=Acc",
        "சிக்கலை சிக்கல் NOUN Case=Acc",
        "வாழ்த்துக்கள் வாழ்த்து NOUN Number=Plur",
        "பாலுவிற்கு பாலு PROPN Case=Dat Gender=Masc",
        "சீதையை சீதை PROPN Case=Acc Gender=Fem",
        "டிக்கெட்டை டிக்கெட் NOUN Case=Acc",
        "2024இல் 2024 NUM Case=Loc",
        "2024-ல் 2024 NUM Case=Loc",
        "ஐ.நா.வின் ஐ.நா. PROPN Case=Gen",
        "தி.மு.கவின் தி.மு.க PROPN Case=Gen",
        "எனதே நான் PRON Case=Gen",
        "அவற்றுள் அவை PRON",
    ],
)
def test_nominals_have_their_features(tamil, case):
    tamil.assert_reads(case)


def test_the_genitive_in_atu_doubles_a_nouns_consonant_but_not_a_pronouns(tamil):
    assert tamil.forms("கண்+gen=அது")[0] == "கண்ணது"
    assert tamil.forms("நான்+gen=அது") == ["எனது"]


@pytest.mark.parametrize(("request_", "form"), [("நான்+loc", "என்னுல"), ("நாய்+pl", "நாய்மார்"), ("அது+dat", "அதுகளுக்கு")])
def test_marked_forms_are_generated_only_on_request(tamil, request_, form):
    assert form not in tamil.forms(request_)


@pytest.mark.parametrize(
    "words",
    [
        "மரம்கள் வீட்டுகள் பசுகள் பூகள் புல்கள் எலிக்கள் வண்டுக்கள் மாணவன்கள் கடர்கள்",
        "மரமை மரமில் மரமுக்கு மரமோடு காடில் வீடுக்கு வீடின்",
        "எலிவை பசுயை வண்டுவில் கதவுவை எலியுக்கு",
        "நானை நானுக்கு என்னுக்கு நீங்களுக்கு அவள்கள் அவர்ப்",
        "மாணவர்கா",
    ],
    ids=["plural", "oblique", "glide", "pronoun", "vocative"],
)
def test_ill_formed_nominals_are_refused(tamil, words):
    assert tamil.known(words) == []

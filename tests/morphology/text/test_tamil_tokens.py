import pytest
from hypothesis import given, settings
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("மு.க.ஸ்டாலின் வந்தார்.", "மு.க.ஸ்டாலின் வந்தார் ."),
        ("மு. க. ஸ்டாலின்", "மு. க. ஸ்டாலின்"),
        ("ஐ.நா.வின் அறிக்கை, ஐ.நா. சபை", "ஐ.நா.வின் அறிக்கை , ஐ.நா. சபை"),
        ("அதைத் தா.", "அதைத் தா ."),
        ("வந்தான்.அவள்", "வந்தான் . அவள்"),
        ("ரூ.1,500.50 5கி.மீ. 3.5%", "ரூ. 1,500.50 5 கி.மீ. 3.5 %"),
        ("2024இல் 2024-ல் 5.30க்கு 12/03/2024 10:30", "2024இல் 2024-ல் 5.30க்கு 12/03/2024 10:30"),
        ("௨௦௨௪இல் ௹௧௦", "௨௦௨௪இல் ௹ ௧௦"),
        (
            "(https://example.org/அ?b=1), a@example.org. @some_one",
            "( https://example.org/அ?b=1 ) , a@example.org . @some_one",
        ),
        ("நன்றி👍🏽👨\u200d👩\u200d👧🇱🇰1\ufe0f\u20e3⭐\ufe0f", "நன்றி 👍🏽 👨\u200d👩\u200d👧 🇱🇰 1\ufe0f\u20e3 ⭐\ufe0f"),
        ("“வா”...", '" வா " ...'),
    ],
)
def test_tokens(morphology, text, forms):
    assert [token.form for token in morphology.tokeniser.tokens(text)] == forms.split()


def test_forms_are_normalised_and_offsets_are_into_the_text_as_given(morphology):
    text = " அ\u00adவன்  க\u0bc6\u0bbeடு"
    assert morphology.tokeniser.tokens(text) == [("அவன்", 1, 6), ("கொடு", 8, 13)]


@pytest.mark.parametrize(
    "sentences",
    [
        ["மு. க. ஸ்டாலின் வந்தார்.", "ரூ. 20 கொடுத்தார்?!", "சரி."],
        ['"வா!" என்றான்.', "அவள் வந்தாள்."],
        ['அவன் சொன்னான்: "நான் வருவேன். நீ போ."', "பிறகு சென்றான்."],
        ['அது 5" நீளம்.', "இது சிறியது."],
        ["1. முதலில் படி.", "பிறகு எழுது."],
    ],
)
def test_sentences(morphology, sentences):
    assert [sentence.text for sentence in morphology.tokeniser.sentences([" ".join(sentences)])] == sentences


def test_a_sentence_may_span_lines_but_not_a_blank_one(morphology):
    found = morphology.tokeniser.sentences(["தலைப்பு", "", "அவன்", "வந்தான்."])
    assert [sentence.text for sentence in found] == ["தலைப்பு", "அவன் வந்தான்."]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(text=st.text('அகமுரூ்ா௧15aB.,-"?@ 😀\ufe0f', max_size=14))
def test_tokens_and_sentences_lose_no_character(morphology, text):
    tokeniser, written = morphology.tokeniser, "".join(text.split())
    assert "".join(text[token.start : token.end] for token in tokeniser.tokens(text)) == written
    assert "".join("".join(sentence.text.split()) for sentence in tokeniser.sentences([text])) == written

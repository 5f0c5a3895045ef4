import pytest

from pattarai.core import PattaraiError


@pytest.mark.parametrize(
    "marked",
    [
        "இது ஒரு நகரம்.[1][2] |அது பெரியது.¹ |அது பழையது. [3] |சரி.",
        "அவன் வந்தான்.|(அவள் வரவில்லை.) |நான் போனேன்.",
        'அவன் வந்தான்.|"நீ யார்?" என்றான்.',
        '"நான் வருவேன்.." என்று சொன்னான். |"சரி." |என் தம்பி போனான்.',
        "அவன் (அது சரி!) வந்தான்.",
        "முனைவர். கண்ணன் பேசினார். |அவர் ஒரு டாக்டர். |அவர் வந்தார்.",
        "அது பக். 25 இல் உள்ளது. |இது ஓர் எண். |அது எண். 7 அல்ல.",
        "மழை பெய்தது.. |நாங்கள் நனைந்தோம்.",
        "தண்ணீர் தா. |நான் குடிப்பேன். |தா. பாண்டியன் வந்தார். |ஐ.நா. அதை ஏற்றது.",
        "இங்கே வா. |கண்ணன் வந்தான். |பணத்தைத் தா. |ராமன் கேட்கிறான். |தொ. பரமசிவன் எழுதினார்.",
        "அது... வந்து... அவன் வந்தான்... |அவள் வருவேன்... என்றாள்.",
        "அவன் வந்தான். 😀 |அவள் போனாள்.",
        "“புதிய நதி”யைப் பார். |அது “அழகு”.",
        "1. முதலில் படி. |2. பிறகு எழுது.",
        "பட்டியல்:\n|1) அவன் வந்தான்\n|• அவள்\n  போனாள்\n|(ஆ) நீ வந்தாய்\n|அது சரி.",
    ],
)
def test_sentences_end_at_the_bars(morphology, marked):
    found = morphology.tokeniser.sentences(marked.replace("|", "").split("\n"))
    assert [sentence.text for sentence in found] == [" ".join(text.split()) for text in marked.split("|")]


@pytest.mark.parametrize("text", ["1. {}.", "3) {}.", "(4) {}.", "2.1. {}.", "• {}.", "அ. {}.", "{}.[12]", "{} 😀."])
def test_labels_footnote_marks_and_emoji_are_punctuation(parser, text):
    result = parser.parse(text.format("அவன் வந்தான்"))
    assert result.complete
    assert [leaf.form for leaf in result.best.leaves if leaf.upos != "PUNCT"] == ["அவன்", "வந்தான்"]


@pytest.mark.parametrize("text", ["அ. கண்ணன் வந்தான்.", "10.30 மணிக்கு வா.", "(அவன்) வந்தான்."])
def test_what_only_looks_like_a_label_stays_a_word(parser, text):
    assert len(parser.parse(text).lattice.words) == len(text.split())


@pytest.mark.parametrize(
    ("text", "lemma"), [("‘சென்னை’யில்", "சென்னை"), ("“நதி”யை", "நதி"), ("'ராமன்'இன்", "ராமன்"), ("(திமுக)வின்", "திமுக")]
)
def test_an_ending_after_a_quotation_mark_stays_with_its_word(morphology, text, lemma):
    ((form, start, end),) = morphology.tokeniser.tokens(text)
    assert (morphology.analyse(form)[0].lemma, start, end) == (lemma, 0, len(text))


def test_a_whole_word_after_a_quotation_mark_stands_alone(morphology):
    assert [token.form for token in morphology.tokeniser.tokens('"வா"என்றார்')] == ['"', "வா", '"', "என்றார்"]


def test_given_tokens_are_neither_split_nor_joined(parser):
    result = parser.parse(["New York", "ெசன்றான்", "?!"])
    assert result.tokens == [("New York", 0, 8), ("சென்றான்", 9, 17), ("?!", 18, 20)]
    assert parser.parse(("அவன்", "வந்தான்", ".")).to_json()["parses"] == parser.parse("அவன் வந்தான்.").to_json()["parses"]
    with pytest.raises(PattaraiError, match="Token 2 is ''"):
        parser.parse(["அவன்", ""])

import pytest

from pattarai.core.errors import PattaraiError
from pattarai.parser.generating.realising.changes import read_change, split_changes
from pattarai.parser.generating.realising.realiser import Realiser


@pytest.fixture(scope="module")
def realise(parser):
    realiser = Realiser(parser)

    def realisations(request):
        sentence, changes = split_changes(request)
        return realiser.of(parser.parse(sentence), changes)

    return realisations


@pytest.mark.parametrize(
    ("asked", "first"),
    [
        ("அவன் வந்தான் 1=நாங்கள்", "நாங்கள் வந்தோம்"),
        ("அவன் வந்து விட்டான். 1=அவள்", "அவள் வந்து விட்டாள்."),
        ("அவன் வந்து விட்டான். 2+fut", "அவன் வந்து விடுவான்."),
        ("அவன் பாடம் படித்தான். 3+fut", "அவன் பாடம் படிப்பான்."),
        ("நாய் ஓடியது. 2+fut", "நாய் ஓடும்."),
        ("மாணவன் வந்தான். 1+pl", "மாணவர்கள் வந்தார்கள்."),
        ("நான் படம் பார்த்தேன். 2=அவன்", "நான் அவனைப் பார்த்தேன்."),
        ("நான் அவனைப் பார்த்தேன். 3=அழை", "நான் அவனை அழைத்தேன்."),
        ("நான் அவனை அழைத்தேன். 3=கூப்பிடு 1=நீ", "நீ அவனைக் கூப்பிட்டாய்."),
        ("அவன் வருவான். 2+neg", "அவன் வரமாட்டான்."),
        ("அவன் கடிதத்தை எழுதினான். 3+pass", "அவனால் கடிதம் எழுதப்பட்டது."),
        ("அவனும் வந்தான். 1-add", "அவன் வந்தான்."),
        ('"நான் வருவேன்" என்று அவன் சொன்னான். 2=நாம்', '"நாம் வருவோம்" என்று அவன் சொன்னான்.'),
    ],
)
def test_agreement_case_and_sandhi_follow_a_change(realise, asked, first):
    assert realise(asked).best(1)[0].text == first


def test_the_given_order_leads_and_other_orders_get_their_own_sandhi(realise):
    found = [one.text for one in realise("அவர்கள் அந்தப் பையனைப் பார்த்தார்கள்.").best(20)]
    assert found[0] == "அவர்கள் அந்தப் பையனைப் பார்த்தார்கள்."
    assert {"அந்தப் பையனை அவர்கள் பார்த்தார்கள்.", "அவர்கள் அந்தப் பையனைப் பார்த்தனர்."} <= set(found)
    assert all("அந்தப் பையன" in text for text in found)


def test_a_sentence_is_included_only_with_the_same_arguments_and_the_right_sandhi(realise):
    realisations = realise("அவன் அவளைப் பார்த்தான்.")
    assert realisations.include("அவளை அவன் பார்த்தான்")
    for other in ["அவள் அவனைப் பார்த்தாள்.", "அவளைப் அவன் பார்த்தான்.", "அவளைப் பார்த்தான்.", "அவன் அவளைப் பார்ப்பான்."]:
        assert not realisations.include(other), other


def test_an_order_that_the_grammar_gives_other_roles_is_not_realised(parser_for):
    parser = parser_for(
        "word N if upos=NOUN\nword V if upos=VERB\nrule s: S -> N:subject N:object ^V\n"
        "relation nsubj for subject\nrelation obj for object"
    )
    found = Realiser(parser).of(parser.parse("புலி மான் கொன்றது")).best(9)
    assert [one.text for one in found] == ["புலி மான் கொன்றது"]


def test_a_label_that_nothing_can_follow_gives_no_sentence(realise):
    assert realise("அவன் வந்தான். 2+1sg").best(5) == []


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ("அவன் வந்தான். 3+fut", "there is no word at 3. The words are: 1 அவன், 2 வந்தான்"),
        ("அவன் வந்தான். 2+futt", r"there is no label \+futt. Did you mean 'fut'"),
        ("அவன் வந்தான். 1+past", r"அவன் has no form with \+past"),
        ("... 1+past", "has no complete parse"),
    ],
)
def test_a_change_that_cannot_be_made_is_explained(realise, asked, message):
    with pytest.raises(PattaraiError, match=message):
        realise(asked)


@pytest.mark.parametrize("text", ["", "1", "1=", "one=x", "+fut", "1+"])
def test_a_malformed_change_is_refused(text):
    with pytest.raises(PattaraiError, match="is not a change"):
        read_change(text)

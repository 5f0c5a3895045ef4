import pytest

from pattarai.core import SourceError
from pattarai.morphology import Speller
from pattarai.morphology.tools.spelling.misspellings import Slips
from pattarai.morphology.tools.spelling.sandhi import Sandhi
from pattarai.morphology.transducers.automaton import Automaton, Network


@pytest.fixture(scope="module")
def speller(morphology):
    return Speller(morphology)


@pytest.mark.parametrize(
    "word", ["நண்பன்", "வந்துகொண்டிருக்கிறார்கள்", "வெளி", "விவசாயத்துறை", "அந்தப்", "2024இல்", "BBC", "ஐ.நா.", "?"]
)
def test_right_words_and_non_words_pass(speller, word):
    assert speller.is_right(word)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("நன்பன்", "நண்பன்"),  # analysable, as a far-fetched compound
        ("பல்லிக்கூடம்", "பள்ளிக்கூடம்"),
        ("தமிள்", "தமிழ்"),
        ("குழந்தைகலுக்கு", "குழந்தைகளுக்கு"),
        ("படிக்கிரார்கள்", "படிக்கிறார்கள்"),
        ("மாணவர்கக்கு", "மாணவர்களுக்கு"),
        ("அரசாங்சூகம்", "அரசாங்கம்"),
        ("புத்கதம்", "புத்தகம்"),
        ("ிறந்தார்கள்", "பிறந்தார்கள்"),
        ("மீண்டும்்", "மீண்டும்"),  # which the analyser forgives
        ("இப்பஙத்தில்", "இப்படத்தில்"),
        ("குலந்தைகலுக்கு", "குழந்தைகளுக்கு"),
        ("வந்தான்அவன்", "வந்தான் அவன்"),
    ],
)
def test_the_right_word_is_suggested(speller, wrong, right):
    assert not speller.is_right(wrong)
    assert right in speller.suggest(wrong, 3)
    assert all(speller.is_right(word) for word in speller.suggest(wrong)[0].split())


def test_a_confusion_comes_first_and_nonsense_gets_nothing(speller):
    assert speller.suggest("நன்பன்")[0] == "நண்பன்"
    assert speller.suggest("ஙௌ" * 100) == speller.suggest("") == []


@pytest.mark.parametrize(
    ("word", "certainty", "first"),
    [
        ("செய்யபட்டது", "sure", "செய்யப்பட்டது"),
        ("படிக்கிரார்கள்", "sure", "படிக்கிறார்கள்"),
        ("சாப்பிடினான்", "likely", "சாப்பிட்டான்"),
        ("மரமுக்கு", "likely", "மரத்துக்கு"),
        ("மாணவர்கல்", "likely", "மாணவர்கள்"),
        ("ள்ப்பம்", "likely", None),  # No name can begin so.
        ("ராஜிர்னாமா", "likely", "ராஜினாமா"),  # The suggestion is as foreign as the word.
        ("ஜொக்ரார்டுக்கு", "name", None),
        ("நொபுநொபு", "name", None),
        ("குறுவிகாரணத்தள்கள்", "unknown", None),
    ],
)
def test_a_wrong_word_is_told_from_an_unknown_one(speller, word, certainty, first):
    verdict = speller.judge(word)
    assert verdict.certainty == certainty
    assert bool(verdict.suggestions) == (certainty in ("sure", "likely"))
    assert first is None or verdict.suggestions[0] == first


@pytest.mark.parametrize("word", ["அழியாப்", "வற்றா", "செய்யேன்", "நகரமாகும்"])
def test_a_rare_form_is_not_spoilt(speller, word):
    assert speller.judge(word) is None


def test_the_automaton_accepts_what_foma_does(morphology):
    script, stems = morphology.model.script, next(layer for layer in morphology.layers if layer.name == "core")
    automaton = Automaton(Network(stems.network_file(), []), script)
    sounds = script.to_sounds("மரங்களிலிருந்தும்")
    verdicts = {sounds[:end]: bool(stems.network.up(sounds[:end])) for end in range(len(sounds) + 1)}
    assert {text: automaton.accepts(automaton.start, text) for text in verdicts} == verdicts
    assert set(verdicts.values()) == {True, False}


def test_confusions_are_data_and_are_checked(morphology, tmp_path):
    path = tmp_path / "spell.toml"
    path.write_text('format = 1\n[[confusion]]\nweight = 0.2\nbetween = ["ம் வ்"]\n')
    assert list(Slips(path, morphology.model).confused("மரம்")) == [("வரம்", 0.2), ("மரவ்", 0.2)]
    path.write_text('format = 1\n[weights]\nwrong_vowl = 1\n[[confusion]]\nbetween = ["ம்"]\n')
    with pytest.raises(SourceError) as caught:
        Slips(path, morphology.model)
    assert [problem.place.line for problem in caught.value.problems] == [3, 5]


@pytest.mark.parametrize(
    ("pair", "corrected"),
    [
        ("அந்த பையன்", "அந்தப்"),
        ("அந்தக் பையன்", "அந்தப்"),
        ("அந்தப் மரம்", "அந்த"),
        ("ஆற்றை கடந்தான்", "ஆற்றைக்"),
        ("அவனுக்கு தெரியும்", "அவனுக்குத்"),
        ("செய்ய சொன்னான்", "செய்யச்"),
        ("ஒருப் பையன்", "ஒரு"),
        ("வந்தப் பையன்", "வந்த"),
        ("எல்லா பிள்ளைகளும்", "எல்லாப்"),
        ("அவனைவிட பெரிய", "அவனைவிடப்"),
        ("மூன்றுக் குழந்தைகள்", "மூன்று"),
        ("தம்பியோடுப் பேசினார்", "தம்பியோடு"),
        ("வந்தார்ப் பையன்", "வந்தார்"),
        ("அந்த பஸ்", None),
        ("பருத்தி துணி", None),
        ("அந்தப் பையன்", None),
        ("ஆற்றை நோக்கி", None),
        ("ஒரு பையன்", None),
        ("யானை சென்றது", None),
        ("அந்த குமார்", None),
        ("பஞ்சாப் மாநிலம்", None),
        ("அவனுக்கு பணம்", None),
        ("அந்த 5", None),
    ],
)
def test_sandhi_is_reported_only_where_the_rule_is_firm(morphology, pair, corrected):
    error = Sandhi(morphology).check(*pair.split())
    assert (error and error.corrected) == corrected


def test_strict_sandhi_adds_the_other_rules(morphology):
    assert Sandhi(morphology, strict=True).check("அவனுக்கு", "பணம்").corrected == "அவனுக்குப்"

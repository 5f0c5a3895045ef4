import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.morphology.text.passages import passages
from pattarai.morphology.text.script import INVISIBLE

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
PIECES = [*"அஒகளர்ாீெேௗ௧5aB.,-\"“'?@/: \n\u00a0\u00ad\u200b\u200d\u202a\ufe0f😀", "ஶ்ரீ", "www.", "திரு"]
texts = st.lists(st.sampled_from(PIECES) | st.characters(codec="utf-8"), max_size=20).map("".join)
WORDS = ["கொடு", "போனான்", "ஸ்ரீ", "கௌரவம்", "வெளி", "ஔவை", "திரு.", "25-ஆம்", "3.5", ".", '"', "BBC"]


@seeded
@given(text=texts)
def test_normalising_is_final_and_blind_to_composition(morphology, text):
    normalise = morphology.model.script.normalise
    normal = normalise(text)
    assert normalise(normal) == normal == normalise(unicodedata.normalize("NFD", text))
    assert set(normal).isdisjoint(INVISIBLE)


@seeded
@given(text=texts)
def test_tokens_lie_in_order_and_leave_only_what_is_unseen(morphology, text):
    position = 0
    for form, start, end in morphology.tokeniser.tokens(text):
        assert form and position <= start < end
        assert all(character.isspace() or character in INVISIBLE for character in text[position:start])
        position = end
    assert all(character.isspace() or character in INVISIBLE for character in text[position:])


@seeded
@given(text=texts)
def test_spans_point_into_the_whole_text(morphology, text):
    for passage in passages(morphology.tokeniser, text):
        for number, span in enumerate(passage.spans):
            written = passage.written(number, number)
            assert text[span.start : span.end] == written
            assert text.split("\n")[span.line - 1].startswith(written, span.column - 1)


@seeded
@given(words=st.lists(st.sampled_from(WORDS), max_size=6), data=st.data())
def test_what_cannot_be_seen_changes_no_token(morphology, words, data):
    clean = " ".join(words)
    dirty = list(unicodedata.normalize("NFD", clean).replace("ஸ்ரீ", "ஶ்ரீ").replace(" ", "\u00a0").replace('"', "“"))
    for _ in range(3):
        dirty.insert(data.draw(st.integers(0, len(dirty))), data.draw(st.sampled_from(INVISIBLE.replace("\u200d", ""))))
    forms = [[token.form for token in morphology.tokeniser.tokens(text)] for text in (clean, "".join(dirty))]
    assert forms[0] == forms[1]


@pytest.mark.parametrize("token", ["Chennai", "2024", "௧௨", "https://example.org/" + "a/" * 99, "👨‍👩‍👧", "🇮🇳", "中文"])
def test_other_tokens_pass_through(morphology, token):
    assert [found.form for found in morphology.tokeniser.tokens(f"அவன் {token} வா")] == ["அவன்", token, "வா"]
    assert morphology.analyse(token)[0].lemma == token


@pytest.mark.parametrize(("typed", "lemma"), [("மெளனம்", "மௌனம்"), ("மரம்்", "மரம்"), ("வெளி", "வெளி")])
def test_slips_are_mended_only_in_unknown_words(morphology, typed, lemma):
    assert lemma in [reading.lemma for reading in morphology.analyse(typed, guess=False)]


def test_lines_with_no_full_stop_do_not_gather_without_end(morphology):
    lengths = [len(sentence.tokens) for sentence in morphology.tokeniser.sentences(["a" * 99] * 1000)]
    assert sum(lengths) == 1000 and max(lengths) < 300

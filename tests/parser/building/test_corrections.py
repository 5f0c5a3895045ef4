import pytest

NOUNS = """
feature case: nom acc dat gen
category N: case
set case=nom if Case=Nom
set case=acc if Case=Acc
set case=dat if Case=Dat
set case=gen if Case=Gen
word N if upos=NOUN|PRON
"""


def mended(parser, text):
    return [(found.replace, found.suggestions) for found in parser.parse(text).diagnostics]


@pytest.mark.parametrize(
    ("word", "case", "correction"),
    [
        ("புத்தகத்தைக்", "gen", "புத்தகத்தின்"),
        ("குழந்தையைக்", "nom", "குழந்தை"),
        ("புத்தகத்தைக்", "dat", "புத்தகத்துக்குக்"),
        ("புத்தகத்தை", "dat", "புத்தகத்துக்கு"),
    ],
)
def test_a_correction_keeps_the_next_words_consonant_only_if_it_can_have_it(parser_for, word, case, correction):
    rules = f'rule right: S -> N[case!=acc]\nrule wrong: S -> N[case=acc] error case "no" fix head[case={case}]'
    assert mended(parser_for(NOUNS + rules), word) == [(1, [correction])]


def test_only_corrections_that_mend_the_whole_sentence_are_suggested(parser_for):
    parser = parser_for(f"""{NOUNS}
rule right: A -> N[case=dat]
rule wrong: A -> N[case=acc] error case "no" fix head[case=gen|dat]
rule hopeless: A -> N[case=gen] error case "no"
rule all: S -> A? ^A""")
    assert mended(parser, "அவனை") == [(1, ["அவனுக்கு"])]
    assert mended(parser, "அவனை அவளை") == [(1, ["அவனுக்கு"]), (2, ["அவளுக்கு"])]
    assert mended(parser, "அவனை அவளுடைய") == [(None, []), (None, [])]


@pytest.mark.parametrize(
    ("word", "edits", "correction"),
    [
        ("வந்தான்", "+rel -agr", "வந்த"),
        ("வந்துவிட்டான்", "+inf -vpart -past -agr", "வந்துவிட"),
        ("வந்த", "+fin -rel agr=3sgf", "வந்தாள்"),
        ("தம்பி", "+add", "தம்பியும்"),
        ("மாணவனில்", "+loc=இடம் -loc", "மாணவனிடம்"),
        ("பறவைகளை", "-pl", "பறவையை"),
    ],
)
def test_a_fix_can_add_and_drop_labels(parser_for, word, edits, correction):
    parser = parser_for(f"""
        feature agr: 3sgm 3sgf
        word BAD if form={word}
        word GOOD if form!={word}
        rule right: S -> GOOD
        rule wrong: S -> BAD error form "no" fix head[-voc] fix head[{edits}]
    """)
    assert mended(parser, word) == [(1, [correction])]


CLAUSES = f"""{NOUNS}
feature agr: 3sgm 3sgf
category N: agr
set agr=3sgm if +3sgm
set agr=3sgf if +3sgf
frame motion: goal[case=dat]
set frames=motion if lemma=வா
word V if upos=VERB VerbForm=Fin
rule subject: S -> N[case=nom, agr=?a]:subject N:goal? ^V[agr=?a]
"""


def test_fragments_get_a_finding_where_one_word_completes_one_rule(parser_for):
    parser = parser_for(CLAUSES + "finding agreement: agr\nfinding case: case")
    for text, code, correction in [
        ("அவன் வந்தாள்", "agreement", (2, ["வந்தான்"])),
        ("அவன் பள்ளியை வந்தான்", "case", (2, ["பள்ளிக்கு"])),
    ]:
        result = parser.parse(text)
        assert (result.complete, result.diagnostics[0].code, mended(parser, text)) == (False, code, [correction])
    assert mended(parser, "அவன் பள்ளியை வந்தாள்") == mended(parser, "வந்தான் அவன்") == []
    assert mended(parser, "அவன் பள்ளி வந்தான்") == []


def test_no_feature_is_blamed_unless_the_grammar_names_it(parser_for):
    assert mended(parser_for(CLAUSES + "finding case: case"), "அவன் வந்தாள்") == []


def test_a_reading_can_be_an_error(parser_for):
    parser = parser_for(f"""{NOUNS}
rule all: S -> N ^N
error sandhi "{{head}} ends wrongly" fix head[-sandhi] if +sandhi=க் next_starts!=க @ 2""")
    (found,) = parser.parse("அவனைக் பால்").diagnostics
    assert found == ("sandhi", [1], "அவனைக் ends wrongly: write அவனை for அவனைக்", 1, ["அவனை"])
    assert (parser.parse("அவனைக் பால்").best.score, mended(parser, "அவனைக் கல்")) == (2, [])

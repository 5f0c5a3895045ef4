import pytest

GRAMMAR = """
feature case: nom acc dat gen
category N: case
set case=acc if Case=Acc
word N if upos=NOUN
rule wrong: S -> ^N[case=acc]
    error case "wrong case" fix head[case={case}]
"""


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
    [diagnostic] = parser_for(GRAMMAR.format(case=case)).parse(word).best.diagnostics
    assert diagnostic.suggestions == [correction]

import pytest

from pattarai.core import SourceError
from pattarai.parser import brackets

NOUNS = "word N if upos=NOUN|X\ncategory N NC S:\n"


def test_two_words_share_a_lemma_or_a_form(parser_for):
    lemma, form = (parser_for(f"{NOUNS}rule doubled: S -> ^N[{name}=?x] N[{name}=?x]") for name in ("lemma", "form"))
    texts = ["வீடு வீடு", "வீடு வீட்டுக்கு", "வீடு மரம்"]
    assert [lemma.parse(text).complete for text in texts] == [True, True, False]
    assert [form.parse(text).complete for text in texts] == [True, False, False]
    assert lemma.warnings == []


def test_neighbouring_pairs_are_kept_apart_however_many_there_are(parser_for):
    parser = parser_for(NOUNS + "rule doubled: NC -> ^N[form=?x] N[form=?x]\nrule all: S -> NC* ^NC")
    assert parser.parse(" ".join(f"w{a}{b} w{a}{b}" for a in "abcdef" for b in "abcdef")).count == 1
    assert not parser.parse("aa aa bb cc bb cc").complete


def test_phrases_are_compared_by_their_head_words(parser_for):
    parser = parser_for(NOUNS + "rule phrase: NC -> N ^N\nrule echo: S -> ^NC[lemma=?x] NC[lemma=?x]")
    assert [parser.parse(text).complete for text in ("aa bb cc bb", "aa bb aa cc", "aa bb bb aa")] == [1, 0, 0]


def test_daughters_can_be_required_to_differ(parser_for):
    parser = parser_for(NOUNS + "rule pair: S -> ^N[form=?x] N[form!=?x]")
    assert [parser.parse(text).complete for text in ("aa bb", "aa aa")] == [True, False]


LEVELS = """
    feature level: one two three
    word W[level=one] if form=w
    rule word: A -> W
    rule all: S -> A
"""


def test_a_rule_may_make_its_own_category_if_features_stop_it(parser_for):
    parser = parser_for(f"""{LEVELS}
    rule second: A[level=two] -> A[level=one] @ -1
    rule third: A[level=three] -> A[level=one|two] @ -1""")
    result = parser.parse("w")
    assert (result.count, result.best.score) == (4, -2)
    assert brackets(result.best.tree) == "(S (A (W 1=w)))"
    assert result.best.tree.children[0].features == {"level": "three"}


def test_a_loop_may_pass_through_another_category(parser_for):
    parser = parser_for(LEVELS + "    rule up: B -> A[level=one] @ -1\n    rule down: A[level=two] -> B")
    assert [brackets(parse.tree) for parse in parser.parse("w").parses()] == [
        "(S (A (B (A (W 1=w)))))",
        "(S (A (W 1=w)))",
    ]


@pytest.mark.parametrize(
    "rules",
    [
        "rule again: A[level=two] -> A[level=one|two]",
        "rule there: A[level=two] -> A[level=one]\n    rule back: A[level=one] -> A[level=two]",
        "category B:\n    rule up: B[level=two] -> A[level=none]\n    rule down: A -> B",
    ],
)
def test_a_loop_that_features_do_not_stop_is_refused(parser_for, rules):
    with pytest.raises(SourceError, match="can go round"):
        parser_for(f"{LEVELS}    {rules}")

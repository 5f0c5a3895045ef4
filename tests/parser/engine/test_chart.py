import gc
import sys
from itertools import islice
from math import comb

from pattarai.parser import Claim, brackets, discriminants, draw_tree, narrow, to_conllu
from pattarai.parser.parser import LONGEST_SENTENCE

BINARY = """
    word W if form=w
    rule leaf: S -> W
    rule pair: S -> S ^S
"""
AGREEMENT = """
    feature number: sg pl
    word N[number=sg] if form=dog
    word N[number=pl] if form=dogs
    word N[number=sg|pl] if form=sheep
    word V[number=sg] if form=runs
    word V[number=pl] if form=run
    word ADV if form=fast
    punctuation if upos=PUNCT
    rule noun: NC -> N
    rule verb: VC -> V
    rule sentence: S -> ADV:adverb>VC? NC[number=?n]:subject ^VC[number=?n] because "it is {?n}, like {head}"
    clause S
"""


def test_counts_exactly_without_listing(parser_for):
    result = parser_for(BINARY).parse("w " * 41)
    assert result.count == comb(80, 40) // 41
    assert len({brackets(parse.tree) for parse in islice(result.parses(), 50)}) == 50


def test_trees_come_lightest_first(parser_for):
    parser = parser_for(BINARY.replace("S ^S", "S:left ^S") + "    preference near 1 by distance: left")
    parses = list(parser.parse("w w w w").parses())
    assert [parse.score for parse in parses] == [0, 1, 1, 1.585, 2.585]
    assert brackets(parses[-1].tree).startswith("(S (S:left (W 1=w)) (S (S:left (W 2=w))")


def test_value_sets_narrow_by_agreement(parser_for):
    parser = parser_for(AGREEMENT)
    complete = [parser.parse(text).complete for text in ("dog runs", "dogs runs", "sheep runs", "sheep run")]
    assert complete == [True, False, True, True]
    assert parser.parse("sheep run").best.subjects == [(2, 1, "it is pl, like run")]


def test_a_sunk_daughter_makes_a_discontinuous_phrase(parser_for):
    tree = parser_for(AGREEMENT).parse("fast, dog runs.").best.tree
    assert [(phrase.label, phrase.positions) for phrase in tree.phrases()] == [
        ("S", [1, 3, 4]),
        ("VC", [1, 4]),
        ("NC", [3]),
    ]


def test_fragments_cover_every_token(parser_for):
    result = parser_for(AGREEMENT).parse("dog runs quux dogs !")
    assert (result.complete, result.count) == (False, 0)
    assert [child.positions for child in result.best.tree.children] == [[1, 2], [3], [4], []]
    assert [leaf.head for leaf in result.best.leaves].count(0) == 1


def test_nothing_but_punctuation_still_has_a_tree(parser_for):
    assert [leaf.form for leaf in parser_for(AGREEMENT).parse("? !").best.tree.leaves()] == ["?", "!"]


def test_an_error_rule_counts_only_when_it_wins(parser_for):
    rule = '    rule wrong: S -> NC:subject ^VC @ 5 error agreement "{head} does not suit {subject}"'
    parser = parser_for(AGREEMENT + rule)
    assert (parser.parse("dog runs").count, parser.parse("dog runs").diagnostics) == (1, [])
    assert parser.parse("dogs runs").diagnostics[0][:3] == ("agreement", [1, 2], "runs does not suit dogs")


def test_the_beam_drops_heavy_rivals_in_long_sentences_only(parser_for):
    parser = parser_for("""
        feature cost: low high
        word W if form=w
        rule light: A[cost=low] -> W
        rule heavy: A[cost=high] -> W @ 3
        rule all: S -> A* ^A
        beam 2 beyond 3
    """)
    assert parser.parse("w w w").count == 8
    assert parser.parse("w w w w").count == 1
    assert parser.parse("w w w w", prune=False).count == 16


def test_past_a_limit_there_are_fragments_and_a_message(parser_for):
    parser = parser_for(BINARY)
    long = parser.parse("w " * (LONGEST_SENTENCE + 1))
    assert str(LONGEST_SENTENCE) in long.limit
    assert len(long.best.leaves) == LONGEST_SENTENCE + 1
    slow = parser.parse("w w w w", seconds=0)
    assert not slow.complete
    assert "stopped" in slow.limit


def test_reweighing_changes_the_winner(parser_for):
    parser = parser_for("""
        word N[upos=NOUN] if form=fish
        word V[upos=VERB] if form=fish @ 1
        rule word: S -> N/V
    """)
    assert parser.parse("fish").best.leaves[0].upos == "NOUN"
    parser.reweigh = lambda tokens: [{"VERB": 0.0, "ADJ": 2.0} for _ in tokens]
    assert [(parse.leaves[0].upos, parse.score) for parse in parser.parse("fish").parses()] == [
        ("VERB", 1),
        ("NOUN", 2),
    ]


def test_conditions_see_the_neighbouring_words(parser_for):
    parser = parser_for("""
        word A if previous=வீடு
        word B if next_starts=க|ச
        word W if upos=NOUN
        rule all: S -> A/B/W* ^A/B/W
        preference plain 1: W
    """)
    assert [leaf.label for leaf in parser.parse("வீட்டில் மரம் பால் கல்").best.leaves] == ["W", "A", "B", "W"]


def test_a_sentence_that_the_beam_spoils_is_tried_with_a_wider_one(parser_for):
    parser = parser_for("""
        feature cost: low high higher
        word W if form=w
        word END[cost=high] if form=near
        word END[cost=higher] if form=far
        rule light: A[cost=low] -> W
        rule heavy: A[cost=high] -> W @ 2
        rule heavier: A[cost=higher] -> W @ 3
        rule right: S -> A[cost=?c] ^END[cost=?c]
        rule wrong: S -> A ^END @ 5 error cost "no"
        beam 1 beyond 1
    """)
    assert [len(parser.parse(text).diagnostics) for text in ("w near", "w far")] == [0, 1]


def test_the_deepest_tree_leaves_the_process_as_it_was(parser_for):
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)
    try:
        grammar = "word W if form=w\nword E if form=e\nrule end: S -> E\nrule more: A -> W ^S\nrule wrap: S -> A"
        result = parser_for(grammar).parse("w " * (LONGEST_SENTENCE - 1) + "e")
        (parse,) = result.parses()
        assert (result.count, parse.to_json()["tree"]["label"], discriminants(result)) == (1, "S", [])
        assert brackets(parse.tree).count("(A") == LONGEST_SENTENCE - 1
        assert draw_tree(parse) and to_conllu(result, "1")
        assert narrow(result, {Claim(LONGEST_SENTENCE, LONGEST_SENTENCE, "S"): True}).count == 1
        assert (sys.getrecursionlimit(), gc.isenabled()) == (1000, True)
    finally:
        sys.setrecursionlimit(limit)


def test_a_collector_that_is_off_stays_off(parser_for):
    gc.disable()
    try:
        assert parser_for(BINARY).parse("w w").complete and not gc.isenabled()
    finally:
        gc.enable()


def test_an_error_that_is_heavier_than_the_beam_is_wide_survives_it(parser_for):
    parser = parser_for("""
        feature subject: yes
        word W if form=w
        word END if form=end
        rule junk: A -> W ^W
        rule wrong: A[subject=yes] -> W ^W @ 2.5 error agreement "no"
        rule all: S -> ^A END
        preference no-subject 4: S of A[subject=none]
        beam 1 beyond 1
    """)
    assert [found.code for found in parser.parse("w w end").diagnostics] == ["agreement"]

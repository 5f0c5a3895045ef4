from math import comb

from pattarai.parser import Claim, brackets, discriminants, narrow

BINARY = "word W if form=w\nrule leaf: S -> W\nrule pair: S -> S ^S"


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def test_each_answer_leaves_just_the_trees_that_fit(parser):
    result = parser.parse("அழகான பறவை பழம் தின்றது").with_rare()
    everything = sorted(parse.score for parse in result.parses())
    found = discriminants(result)
    assert {bool(d.claim.analysis) for d in found} == {True, False}
    for claim, _, trees, in_best in found:
        yes, no = narrow(result, {claim: True}), narrow(result, {claim: False})
        assert (yes.count, no.count) == (trees, result.count - trees)
        assert sorted(parse.score for side in (yes, no) for parse in side.parses()) == everything
        assert (yes if in_best else no).best.score == result.best.score


def test_a_huge_forest_narrows_to_one_tree(parser_for):
    result = parser_for(BINARY).parse("w " * 25)
    assert narrow(result, {Claim(1, 10, "S"): True}).count == catalan(9) * catalan(15)
    chosen = narrow(result, {Claim(1, last, "S"): True for last in range(2, 25)})
    assert chosen.count == 1
    assert discriminants(chosen) == []
    assert brackets(chosen.best.tree).startswith("(S " * 25)


def test_answers_that_conflict_leave_no_tree(parser_for):
    result = parser_for(BINARY).parse("w w w")
    assert not narrow(result, {Claim(1, 2, "S"): True, Claim(2, 3, "S"): True}).complete

import pytest

from pattarai.parser import explain

GRAMMAR = """
    feature case: nom acc dat ins
    feature voice: pass
    frame plain:
    frame transitive: object[case=acc]
    frame motion: goal[case=dat]
    frame speech: object[case=acc] goal[case=dat]
    change passive: object -> agent[case=ins]
    change causative: -> object[case=acc]

    set frames=plain if form=sleeps|slept
    set frames=transitive if form=sees|seen|passes
    set frames+=motion if form=goes|passes
    set frames=speech if form=tells|told
    set frames=passive if form=seen|slept|told|blicked
    word V if form=sleeps|slept|sees|seen|passes|goes|tells|told|blicks|blicked
    word N[case=nom] if form=nom
    word N[case=acc] if form=acc
    word N[case=dat] if form=dat
    word N[case=ins] if form=ins
    word MAKE if form=make
    word GET if form=get

    rule verb: Verb -> V
    rule causative: Verb[frames=causative] -> ^Verb MAKE
    rule passive: Verb[frames=passive] -> ^Verb GET
    rule clause: Clause -> Verb
    rule subject: Clause -> N[case=nom]:subject ^Clause
    rule object: Clause -> N[case=acc|ins]:object ^Clause
    rule goal: Clause -> N[case=dat]:goal ^Clause
    rule agent: Clause -> N[case=ins]:agent ^Clause
    rule sentence: S -> ^Clause N[case=acc]:object?
"""


def test_a_head_takes_only_what_one_of_its_frames_has_a_place_for(parser_for):
    parser = parser_for(GRAMMAR)
    good = ["nom sleeps", "acc sees", "sees acc", "dat goes", "acc passes", "dat passes", "dat acc tells", "sees"]
    bad = ["acc sleeps", "sleeps acc", "ins sees", "acc goes", "dat sees", "acc dat passes", "dat passes acc"]
    assert [text for text in good + bad if parser.parse(text).complete] == good


def test_a_word_without_frames_allows_anything_even_after_a_change(parser_for):
    parser = parser_for(GRAMMAR)
    assert all(parser.parse(f"acc dat {verb}").count == 1 for verb in ("blicks", "blicked", "blicks get"))


def test_changes_apply_to_words_and_phrases_and_to_each_other(parser_for):
    parser = parser_for(GRAMMAR)
    good = ["ins seen", "ins dat told", "ins sees get", "acc sleeps make", "ins dat goes make get"]
    bad = ["acc seen", "ins dat seen", "slept", "sleeps get", "acc sees get", "dat sleeps make"]
    assert [text for text in good + bad if parser.parse(text).complete] == good
    assert parser.parse("ins seen").best.tree.features["frames"] == "transitive.passive"


def test_an_error_rule_needs_the_role_but_not_its_case(parser_for):
    parser = parser_for(GRAMMAR + '    rule wrong: Clause -> N[case=acc]:goal ^Clause @ 5 error case "use the dative"')
    assert [found.message for found in parser.parse("acc goes").diagnostics] == ["use the dative"]
    assert not parser.parse("acc sleeps").complete


@pytest.mark.parametrize("daughters", ["N[case=acc]:!object ^Clause", "^Clause N[case=acc]:!object"])
def test_a_refused_role_fits_only_where_no_frame_allows_it(parser_for, daughters):
    parser = parser_for(GRAMMAR + f'    rule wrong: Clause -> {daughters} @ -5 error case "no object"')
    order = "acc {}" if daughters.startswith("N") else "{} acc"
    verbs = ["sleeps", "goes", "sees", "passes", "blicks"]
    assert [verb for verb in verbs if parser.parse(order.format(verb)).diagnostics] == ["sleeps", "goes"]


def test_frames_that_no_head_carries_get_a_warning(parser_for):
    (warning,) = parser_for(GRAMMAR + "    category Clause: case").warnings
    assert "Clause does not carry 'frames'" in warning.message


def test_explain_says_that_the_frames_refused_a_daughter(parser_for):
    parser = parser_for(GRAMMAR.replace("rule subject:", "# "))
    (clash,) = explain(parser, parser.parse("acc sleeps")).clashes
    assert (clash.rule, clash.first, clash.feature, clash.found) == ("object", 2, "frames", ["plain"])

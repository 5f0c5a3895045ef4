import json
from pathlib import Path

from pattarai.parser import explain
from pattarai.parser.explaining.explanation import chart_pieces
from pattarai.parser.explaining.explanation_text import describe

GRAMMAR = """
    feature number: sg pl
    word D[number=sg] if form=this
    word N[number=sg] if form=dog
    word N[number=pl] if form=dogs
    word V if form=bark
    word ADV if form=often
    rule phrase: NC -> D[number=?n]:determiner? ^N[number=?n]
    rule sentence: S -> NC:subject ^V
    rule topic: S -> NC:topic ^V
    preference plural-topic 0.5: topic[number=pl]
"""


def explained(parser, text):
    explanation = explain(parser, parser.parse(text))
    return explanation, "\n".join(line.text for line in describe(explanation))


def test_a_failure_names_the_rule_its_line_and_the_feature(parser_for):
    explanation, text = explained(parser_for(GRAMMAR), "this dogs bark")
    (clash,) = explanation.clashes
    assert Path(clash.place.file).read_text().splitlines()[clash.place.line - 1].startswith("rule phrase:")
    assert "D 1 this has number=sg, but 2 dogs needs number=pl" in text
    assert [(piece.label, piece.first, piece.last) for piece in explanation.pieces] == [("D", 1, 1), ("S", 2, 3)]


def test_a_word_with_no_category_and_a_missing_rule_are_named(parser_for):
    parser = parser_for(GRAMMAR)
    assert "No word rule gives these a category:\n  2 quux" in explained(parser, "dog quux")[1]
    assert "No rule comes near to joining S and ADV after word 2" in explained(parser, "dog bark often")[1]


def test_a_success_names_what_put_the_first_tree_above_the_second(parser_for):
    explanation, text = explained(parser_for(GRAMMAR), "dogs bark")
    first, second = explanation.sides
    assert ([use.name for use in first.rules], first.costs) == (["sentence"], [])
    assert [(cost.name, cost.weight, cost.place.line) for cost in second.costs] == [("plural-topic", 0.5, 11)]
    assert "wins by 0.5" in text


def test_the_listed_weights_account_for_the_margin(parser):
    first, second = explained(parser, "அவன் எழுதிய கடிதத்தைப் படித்தான்")[0].sides
    listed = sum(cost.weight for cost in second.costs) - sum(cost.weight for cost in first.costs)
    assert abs(listed - (second.parse.score - first.parse.score)) < 0.01


def test_a_parse_lost_to_the_beam_is_said_to_be(parser_for):
    parser = parser_for("""
        feature f: a b
        word W if form=w
        rule light: A[f=a] -> W
        rule heavy: A[f=b] -> W @ 3
        rule all: S -> A[f=b] ^W
        beam 1 beyond 1
    """)
    assert explained(parser, "w w")[0].pruned


def test_the_chart_lists_pieces_widest_first(parser_for):
    parser = parser_for(GRAMMAR)
    pieces = chart_pieces(parser, parser.parse("this dog"))
    assert [piece[:3] for piece in pieces] == [("NC", 1, 2), ("D", 1, 1), ("NC", 2, 2), ("N", 2, 2)]


def test_the_command_explains_an_unfinished_sentence(run):
    text = run("explain", "ஃபெலிக்ஸ்கோன் வீட்டுக்கு வந்து").stdout
    assert "Not in the lexicon:\n  1 ஃபெலிக்ஸ்கோன்" in text
    assert "has vform=converb, but the rule needs vform=finite" in text
    (clash,) = json.loads(run("explain", "--format", "json", "அவன் வீட்டுக்கு வந்து").stdout)["clashes"]
    assert (clash["feature"], Path(clash["file"]).suffix) == ("vform", ".grammar")
    assert run("explain", " ").exit_code == 2

"""A trained ranking reorders a forest and changes nothing else in it."""

import pytest

from pattarai.core.errors import SourceError
from pattarai.parser import brackets
from pattarai.parser.ranking.fitting import Forests
from pattarai.parser.ranking.gold import GoldWord, nearest
from pattarai.parser.ranking.reranking import Ranking
from pattarai.parser.ranking.weights import Weights

# Heads stand first, last and in the middle, so that every way of finding a daughter's head is used.
GRAMMAR = """
    word W if form=a|b|c|d|e
    rule word: X -> W
    rule last: X -> X:before ^X @ 0.5
    rule first: X -> ^W X:after+ @ 0.25
    rule middle: X -> W:left ^X W:right W:right? @ 1
    rule sentence: S -> X
    preference near 0.3 by distance: before
    relation nmod for before/left
    relation conj for after/right
"""
WEIGHTS = {
    "weight=near was=0.3": 0.9,
    "weight=first was=0.25": -0.1,
    "rule=middle": 0.07,
    "role=after head.lemma=a": 0.4,
    "role=right lemma=d": -1.3,
    "role=before distance=2": 0.21,
    "role=root lemma=b": -0.6,
    "word=W lemma=c": 0.05,
}


def arcs(parse):
    return [(leaf.head, leaf.relation) for leaf in parse.leaves]


def expected_change(parse):
    """What the weights add to a tree, worked out from the finished tree and not from the forest."""
    forms = ["", *(leaf.form for leaf in parse.leaves)]
    roles = {getattr(node, "position", 0) or node.head.position: node.role for node in parse.tree.walk() if node.role}
    rules = [use.name for use in parse.rules]
    change = 0.05 + 0.07 * rules.count("middle") - 0.35 * rules.count("first")
    change += sum(2 * weight.weight for weight in parse.weights if weight.name == "near")
    for leaf in parse.leaves:
        role = roles.get(leaf.position, "root")
        change += WEIGHTS.get(f"role={role} lemma={leaf.form}", 0)
        change += WEIGHTS.get(f"role={role} head.lemma={forms[leaf.head]}", 0)
        change += WEIGHTS.get(f"role={role} distance={abs(leaf.head - leaf.position)}", 0)
    return change


def test_every_tree_is_kept_and_gets_the_weights_of_its_own_words(parser_for):
    plain = parser_for(GRAMMAR).parse("a b c d")
    ranked = Ranking(Weights(WEIGHTS))(plain)
    wanted = {brackets(parse.tree): parse.score + expected_change(parse) for parse in plain.parses()}
    found = list(ranked.parses())
    assert ranked.count == plain.count > 30
    assert {brackets(parse.tree): parse.score for parse in found} == pytest.approx(wanted, abs=0.01)
    assert [parse.score for parse in found] == sorted(parse.score for parse in found)
    assert all(sum(own.weight for own in parse.weights) == pytest.approx(parse.score, abs=0.01) for parse in found)


def test_the_nearest_tree_has_the_fewest_wrong_arcs(parser_for):
    result = parser_for(GRAMMAR).parse("a b c d")
    crossing = [(3, "nmod"), (4, "nmod"), (0, "root"), (3, "conj")]  # no tree has all of these

    def right(parse):
        return sum(own == wanted for own, wanted in zip(arcs(parse), crossing, strict=True))

    gold = {at: GoldWord(*arc, "", "") for at, arc in enumerate(crossing, 1)}
    assert right(nearest(result, gold).best) == max(map(right, result.parses())) == 3 > right(result.best)


def test_the_fit_learns_a_preference_and_leaves_a_kept_weight_alone(parser_for):
    parser, forests = parser_for(GRAMMAR), Forests()
    gold = {1: GoldWord(2, "nmod", "", ""), 2: GoldWord(0, "root", "", "")}
    texts = [f"{first} {second}" for first in "abcd" for second in "abcd"]
    for text in texts:
        forests.add(parser.parse(text), gold, None)
    weights = forests.fit(range(len(texts)), {"weight=last was=0.5": 0.6})
    unseen = parser.parse("e e")
    assert arcs(unseen.best) == [(0, "root"), (1, "conj")]
    assert arcs(Ranking(Weights(weights))(unseen).best) == [(2, "nmod"), (0, "root")]
    assert weights["weight=last was=0.5"] == 0.6
    assert weights["weight=first was=0.25"] > 0.25


def test_a_ranking_never_takes_away_a_diagnostic(parser_for):
    parser = parser_for("""
        word W if form=a|b
        rule wrong: S -> W:x ^W @ 1 error order "wrong"
        rule right: S -> ^W W:x @ 2
    """)
    ranked = Ranking(Weights({"rule=wrong": 5}))(parser.parse("a b"))
    assert [found.code for found in ranked.diagnostics] == ["order"]


@pytest.mark.parametrize(
    ("weights", "root", "count"),
    [({"rule=odd": -9}, 1, 1), ({"rule=odd": -1, "scale=rare": 2}, 1, 1), ({"rule=odd": -3, "scale=rare": 2}, 2, 2)],
)
def test_a_rare_tree_counts_only_where_it_wins(parser_for, weights, root, count):
    parser = parser_for("""
        word W if form=a|b
        rule odd: S -> W:x ^W @ rare
        rule usual: S -> ^W W:x
    """)
    ranked = Ranking(Weights(weights))(parser.parse("a b"))
    assert (ranked.best.tree.head.position, ranked.count) == (root, count)


def test_the_file_reads_back_and_warns_of_what_the_grammar_lacks(parser_for, tmp_path):
    weights = Weights(WEIGHTS | {"role=befor": 1, "weight=near was=0.2": 1, "word=W lemma=10:30": 2}, {"rule=middle"})
    (path := tmp_path / "ranking.weights").write_text(weights.text("About."), "utf-8")
    assert Weights.read(path) == weights
    warnings = [str(problem) for problem in Weights.read(path).unused(parser_for(GRAMMAR).grammar)]
    assert len(warnings) == 2
    assert "Did you mean 'role=before'?" in warnings[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1: error: the format version is missing"),
        ("format 2", "newer than this Pattarai"),
        ("format 1\nrule=a: heavy", ":2: error: expected a name, a colon and a number"),
        ("format 1\nrule=a: nan", ":2: error: expected a name"),
        ("format 1\nrules=a: 1", "not the name of a weight"),
        ("format 1\nrule=a: 1\nrule=a: 2", ":3: error: this weight is already given on line 2"),
    ],
)
def test_a_mistake_in_the_file_is_told_with_its_line(tmp_path, text, message):
    (path := tmp_path / "ranking.weights").write_text(text, "utf-8")
    with pytest.raises(SourceError, match=message):
        Weights.read(path)

import pytest

GRAMMAR = """
    word A if form=both|plain @ 2
    word B if form=both|odd @ rare
    rule all: S -> A/B* ^A/B
"""


def labels(result):
    return ["".join(leaf.label for leaf in parse.leaves) for parse in result.parses()]


def test_only_the_trees_with_the_fewest_marks_count_whatever_they_weigh(parser_for):
    parser = parser_for(GRAMMAR)
    for text, tree, in_all in [("both both", "AA", 4), ("both odd both", "ABA", 4), ("plain", "A", 1)]:
        result = parser.parse(text)
        assert (result.count, labels(result), result.with_rare().count) == (1, [tree], in_all)


def test_a_heavier_rare_tree_is_left_out_too(parser_for):
    result = parser_for(GRAMMAR.replace("@ rare", "@ rare 5")).parse("both both")
    assert (result.count, labels(result)) == (1, ["AA"])


@pytest.mark.parametrize(
    "statement",
    [
        "rule b: S -> B @ rare",
        "rule b: S -> B @ odd\npreference odd 0 rare",
        "rule b: S -> B\npreference odd -1 rare: B",
    ],
)
def test_rules_and_preferences_can_be_rare(parser_for, statement):
    parser = parser_for(f"word A if form=w @ 1\nword B if form=w\nrule a: S -> A\n{statement}")
    assert labels(parser.parse("w")) == ["A"]


def test_a_preference_named_rare_is_still_a_weight(parser_for):
    assert labels(parser_for(GRAMMAR + "    preference rare 1").parse("both")) == ["B", "A"]


def test_readings_can_be_rare(parser_for):
    def tags(statement):
        parser = parser_for(f"word W if upos=NOUN|VERB\nrule all: S -> W\n{statement}")
        return {parse.leaves[0].upos for parse in parser.parse("படி").parses()}

    assert tags("") == tags("rare if behind>=50") == {"NOUN", "VERB"}
    assert tags("rare if upos=VERB") == {"NOUN"}


def test_a_condition_can_ask_how_far_a_reading_is_behind_the_best(parser_for, morphology):
    weights = [reading.weight for reading in morphology.analyse("படி")]
    parser = parser_for("word W if form=படி\nrule all: S -> W\nrare if behind>=0.001")
    assert parser.parse("படி").count == weights.count(weights[0]) < parser.parse("படி").with_rare().count


@pytest.mark.parametrize(
    ("clean", "error", "other", "flagged"),
    [
        ("rare 1", "2", "9", False),
        ("rare 3", "2", "9", True),
        ("3", "rare 2", "9", False),
        ("rare 3", "rare 2", "9", False),
        ("rare 3", "rare 1", "2", True),
        ("rare 3", "rare 2", "rare 9", True),
    ],
)
def test_weight_decides_between_an_error_and_a_rare_tree(parser_for, clean, error, other, flagged):
    parser = parser_for(f"""
        word W if form=w
        rule clean: S -> W @ {clean}
        rule wrong: S -> W @ {error} error bad "bad"
        rule other: S -> W @ {other} error bad "worse"
    """)
    assert bool(parser.parse("w").diagnostics) == flagged

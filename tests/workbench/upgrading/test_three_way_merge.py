"""Each kind of file merges in its own way, and only edits that truly disagree conflict."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.testsuites.format.notation import read_items
from pattarai.workbench.upgrading.lines import merge_lines
from pattarai.workbench.upgrading.merging import merge_files


def merge(name, base, yours, new):
    """The file's text afterwards, and what its conflicts are about. A bar stands for a line end."""
    sides = [{} if text is None else {name: text.replace("|", "\n") + "\n"} for text in (base, yours, new)]
    changes = merge_files(*sides)
    text = changes[0].text if changes else sides[1].get(name)
    return text and text.rstrip("\n").replace("\n", "|"), [clash.about for c in changes for clash in c.clashes]


def test_untouched_files_follow_the_built_in_grammar_and_the_users_own_stay():
    base = {"a": "1\n", "b": "1\n", "c": "1\n", "d": "1\n"}
    changes = merge_files(
        base, {"a": "1\n", "b": "1\n", "c": "mine\n"}, {"a": "2\n", "c": "1\n", "d": "2\n", "e": "2\n"}
    )
    assert [(c.name, c.action, c.text) for c in changes] == [
        ("a", "replaced", "2\n"),
        ("b", "removed", None),
        ("d", "left-out", None),
        ("e", "added", "2\n"),
    ]


@pytest.mark.parametrize(
    ("yours", "new", "merged"),
    [
        ("cat,n,|dog,n,hound|eat,v,", "cat,n,|dog,n2,|eat,v,", "cat,n|dog,n2,hound|eat,v"),  # two cells of one row
        ("cat,n,|dog,n,|eat,v,|fox,n,", "cat,n,|dog,n,|eat,v,|gnu,n,", "cat,n|dog,n|eat,v|gnu,n|fox,n"),
        ("cat,n,|eat,v,", "ant,n,|cat,n,|dog,n,hound|eat,v,", "ant,n|cat,n|eat,v"),  # a deletion holds
        ("cat,n,|dog,n,|eat,v,|fox,n,mine", "fox,n,ours|cat,n,|dog,n,|eat,v,", "fox,n,mine|cat,n|dog,n|eat,v"),
        ("cat,n,|dog,n,|eat,v,|fox,v,", "cat,n,|dog,n,|eat,v,|fox,n,", "cat,n|dog,n|eat,v|fox,n|fox,v"),
        ("eat,v,|dog,n,|cat,n,", "cat,n,puss|dog,n,|eat,v,", "eat,v|dog,n|cat,n,puss"),  # the user sorted it
        ("cat,n,|dog,n,hound|eat,v,", "cat,n,|dog,v,|dog,n,|eat,v,", "cat,n|dog,v|dog,n,hound|eat,v"),
    ],
)
def test_a_lexicon_merges_by_entry(yours, new, merged):
    sides = [f"lemma,class,gloss|{rows}".replace(",", "\t") for rows in ("cat,n,|dog,n,|eat,v,", yours, new)]
    text, clashes = merge("nouns.tsv", *sides)
    assert ([row.rstrip("\t").replace("\t", ",") for row in text.split("|")[1:]], clashes) == (merged.split("|"), [])


def test_a_new_column_on_each_side_conflicts_with_nothing():
    sides = [
        "lemma,gloss|eat,|go,",
        "lemma,gloss,note|eat,dine,mine|go,|run,jog",
        "lemma,frames,gloss|eat,tr,|go,intr,",
    ]
    text, clashes = merge("verbs.tsv", *(side.replace(",", "\t") for side in sides))
    assert (text.replace("\t", ","), clashes) == ("lemma,frames,gloss,note|eat,tr,dine,mine|go,intr,|run,,jog", [])


def test_one_cell_changed_in_two_ways_is_a_named_conflict():
    text, clashes = merge("nouns.tsv", *(f"lemma\tclass|dog\t{name}" for name in "abc"))
    assert clashes == ["dog"]
    assert text == "lemma\tclass|<<<<<<< yours|dog\tb|||||||| base|dog\ta|=======|dog\tc|>>>>>>> built-in"


def test_rules_merge_by_statement():
    base = "format 1|rule a: A -> x|rule b: B ->|  y|rule c: C -> z"
    added = "format 1|rule a: A -> x|rule mine: M -> m|rule b: B ->|  y|rule c: C -> z"
    new = "format 1|rule a2: A -> x x|rule b: B ->|  y y|rule c: C -> z"
    assert merge("x.grammar", base, added, new) == (new.replace("|rule c", "|rule mine: M -> m|rule c"), [])
    assert merge("x.grammar", base, base.replace("  y", "  w"), new)[1] == ["rule b"]
    assert merge("x.grammar", base, added, None) == ("format 1|rule mine: M -> m", [])
    assert merge("x.grammar", base, base.replace("  y", "  w"), None)[1] == ["rule b"]


def test_edits_follow_a_file_that_has_moved():
    text = "format 1\nrule a: A -> x\nrule b: B -> y\n"
    changes = merge_files({"old.grammar": text}, {"old.grammar": text + "rule m: M -> m\n"}, {"new.grammar": text})
    assert {c.name: c.text for c in changes} == {"old.grammar": None, "new.grammar": text + "rule m: M -> m\n"}


def test_both_sides_can_add_a_last_morph():
    sides = ['{|  "a": {}|}', '{|  "a": {},|  "mine": {}|}', '{|  "a": {},|  "ours": {}|}']
    text, clashes = merge("case.json", *sides)
    assert (list(json.loads(text.replace("|", "\n"))), clashes) == (["a", "ours", "mine"], [])


def test_suites_merge_by_item_and_each_item_keeps_its_section():
    base = "format 1|tags: old|one|  parses: 2|two"
    yours = "format 1|tags: old|one|  parses: 2|  note: mine|two|mine"
    new = "format 1|tags: old|one|  parses: 1|*two|tags: new|three"
    text, clashes = merge("x.suite", base, yours, new)
    items = [(i.marked_text, i.tags, i.note, i.expected("parses")) for i in read_items(text.split("|"), "")]
    assert clashes == []
    assert items == [
        ("one", ("old",), "mine", ["1"]),
        ("*two", ("old",), "", []),
        ("three", ("new",), "", []),
        ("mine", ("old",), "", []),
    ]
    assert merge("x.suite", base, base.replace("2", "3"), new)[1] == ["one"]


def test_accepted_results_of_either_format_never_conflict():
    base = 'format 1|[a]|  text: "a"|  count: 1|[b]|  text: "b"|  count: 1'
    new = 'format 2|[a] text: "a"|[a] count: 2|[b] text: "b"|[b] count: 2'
    text, clashes = merge("x.accepted", base, base.replace("count: 1", "count: 3", 1), new)
    assert ([line for line in text.split("|") if "count" in line], clashes) == (["[a] count: 3", "[b] count: 2"], [])


LINES = st.lists(st.sampled_from("abcdefg"), max_size=8)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(LINES, LINES, LINES)
def test_no_line_that_a_side_added_is_lost(base, yours, new):
    assert merge_lines(base, base, new) == merge_lines(base, new, base) == merge_lines(base, new, new) == new
    merged = merge_lines(base, yours, new, are_whole=True)
    kept = {line for part in merged for line in ([part] if isinstance(part, str) else [*part.yours, *part.new])}
    assert {*yours, *new} - {*base} <= kept

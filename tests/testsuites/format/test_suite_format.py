import codecs
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pattarai.core import SourceError
from pattarai.testsuites import Item, Judgement, format_item, parse_item
from pattarai.testsuites.format.constituents import read_brackets, tree_difference
from pattarai.testsuites.format.notation import read_items


def items_of(text):
    return read_items(text.split("\n"), "x.suite")


def test_fields_sections_and_continued_lines(toy):
    items = {item.id: item for item in toy.bench.load()[0].items}
    assert list(items) == ["bark", "see", "chain", "number", "puppy+pl"]
    assert items["see"].tags == ("clause", "object")
    assert items["see"].expected("tree") == ["(S (NC:subject dogs) (VC see) (NC:object cats))"]
    assert (items["number"].judgement, items["number"].text) == ("ungrammatical", "dog bark.")
    assert items["puppy+pl"].tags == ("word",)
    assert items["puppy+pl"].pairing[:3] == ("puppy+pl", ("puppies",), ("puppys",))


def test_ids_in_a_bare_file_survive_reordering_and_repeats():
    first, second = items_of("a b\n  * c d\n# no\n\na b"), items_of("*c d\na b")
    assert [item.marked_text for item in first] == ["a b", "*c d", "a b"]
    assert [item.id for item in first] == [second[1].id, second[0].id, f"{second[1].id}-2"]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("format 2\na", 1, "newer than this Pattarai"),
        ("a b\n  subject: a", 1, "format version is missing"),
        ("dog+pl <=> dogs", 1, "format version is missing"),
        ("format 1\n[x] a\n[x] b", 3, "already used on line 2"),
        ("format 1\na b\n  subjet: a", 3, "Did you mean 'subject'"),
        ("format 1\na b\nsubject: a", 3, "must be indented"),
        ("format 1\n  subject: a", 2, "follows no item"),
        ("format 1\nab c\n  has: NC a", 3, "has no word a"),
        ("format 1\na b a\n  has: NC a", 3, "a#1 or a#2"),
        ("format 1\na b\n  has: NC a ..", 3, "a label and then its words"),
        ("format 1\na b\n  tree: (S (NC a) b", 3, "lacks a ')'"),
        ("format 1\na b\n  parses: 4-2", 3, "number of parses"),
        ("format 1\na b\n  parses: 1\n  parses: 2", 4, "twice"),
        ("format 1\na b\n  diagnostic: case", 3, "put * before it"),
        ("format 1\n[x] *", 2, "no sentence"),
        ("format 1\na+pl <=>", 2, "no forms"),
        ("format 1\na+pl <=> b, ~b", 2, "wants and forbids"),
        ("format 1\na+pl <=> b\n  subject: b", 3, "not for word items"),
        ("format 1\n<<<<<<< HEAD\n[x] a\n=======\n[y] b\n>>>>>>> other", 2, "merge conflict"),
    ],
)
def test_mistakes_name_their_line(text, line, message):
    with pytest.raises(SourceError) as raised:
        items_of(text)
    assert raised.value.problems[0].place.line == line
    assert message in str(raised.value)


def test_all_mistakes_of_all_suites_come_at_once(toy):
    toy.write("testsuites/a.suite", "format 1\na\n  x: 1\nb\n  y: 2\n")
    toy.write("testsuites/b.txt", b"\xff\xfa")
    with pytest.raises(SourceError) as raised:
        toy.bench.load()
    assert [(Path(p.place.file).name, p.place.line) for p in raised.value.problems] == [
        ("a.suite", 3),
        ("a.suite", 5),
        ("b.txt", 1),
    ]


@pytest.mark.parametrize(("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")])
def test_a_file_from_windows_is_edited_in_kind(toy, mark, encoding):
    text = "format 1\r\n[x] cats cats\r\n\ttags: a\r\n"
    path = toy.write("testsuites/w.suite", mark + text.encode(encoding))
    toy.bench.accept(toy.run("w").outcomes, "later")
    assert path.read_bytes() == mark + (text + "\tknown: later\r\n").encode(encoding)
    toy.bench.undo()
    assert path.read_bytes() == mark + text.encode(encoding)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(st.sampled_from(["*", "?", "#", "[x]", "\\", " ", "tags:", "=>", "a+b", "format 1", "அவன்"]), min_size=1),
    st.sampled_from(list(Judgement)),
)
def test_any_sentence_is_written_so_that_it_reads_back(pieces, judgement):
    item = Item("".join(pieces).strip() or "a", judgement=judgement, gloss="# a: b", known="")
    assert parse_item(format_item(item)) == item


@pytest.mark.parametrize(
    ("item", "faults"),
    [
        ("cats cats", ["no complete parse"]),
        ("dog bark", ["+ diagnostic agreement: bark does not agree with dog: write barks for bark"]),
        ("*dogs bark", ["it is ungrammatical, but parses with no diagnostic"]),
        ("*cats cats", []),
        ("?cats cats", []),
        ("*dogs barks\n diagnostic: agreement dogs barks", []),
        ("*cats cats\n diagnostic: agreement", ["- diagnostic agreement"]),
        ("*dog bark\n correction: see", ["correction: expected see, found barks"]),
        ("*dog bark\n correction: barks", []),
        ("dogs see dogs.\n has: NC:object dogs#2\n has: :subject 1=dogs\n has: S dogs#1 .. dogs#2", []),
        ("dogs see dogs.\n tree: (S (NC dogs) (VC (V see)) (NC dogs) .)", []),
        ("dogs see cats\n has: NC:subject cats", ["- NC:subject cats", "+ NC:object cats"]),
        ("dogs see cats\n has: NC dogs cats", ["- NC dogs … cats", "+ NC:subject dogs"]),
        ("dogs see cats\n lacks: :object cats", ["+ NC:object cats"]),
        ("dogs see cats\n tree: (S (NC dogs) (VC see cats))", ["- VC see cats", "+ VC see", "+ NC:object cats"]),
        ("dogs see cats\n subject: cats", ["subject of see: expected cats, found dogs"]),
        ("dogs see cats\n subject: none of cats", ["subject: cats is not the predicate of a clause"]),
        ("dogs bark\n reading: bark = bark+noun", ["reading of bark: expected bark+noun, found bark|+verb|+pl"]),
        ("dogs bark\n reading: dogs = +pl", []),
        ("dogno catno puppy barks\n parses: 1", ["parses: expected 1, found 2"]),
        ("dogno catno puppy barks\n parses: 2-3\n within: 2\n has: NC dogno catno", []),
        ("dogno catno puppy barks\n parses: <= 2\n within: 2\n has: NC catno puppy", []),
        ("dog+pl <=> dogs", []),
        ("dog|+noun|+pl=s <=> dogs", []),
        ("dog+pl => doges", ["- form doges is not generated", "+ form dogs is generated too"]),
        ("dog+pl => ~dogs", ["+ form dogs is generated, but forbidden"]),
        ("dog+pl <= ~dogs", ["+ reading of dogs, which is forbidden: dog|+noun|+pl=s"]),
        ("dog+pl <= dogsno", ["- reading of dogsno: dog+pl", "+ reading of dogsno: dog|+noun|+pl=s|+gen=no"]),
        ("bark+noun+pl <=> barks", ["+ reading of barks: bark|+verb|+sg=s"]),
        ("bark+noun+pl <=> barks\nbark+sg <=> barks", []),
        ("bark+noun+pl <=> barks\n also: bark+sg", []),
        ("also: ...\nbark+noun+pl <=> barks", []),
        ("none <= dogs", ["+ reading of dogs: dog|+noun|+pl=s"]),
        ("none <= puppys", []),
        ("see+gen => none", []),
        ("dog+pl => none", ["+ form dogs is generated too"]),
    ],
)
def test_each_kind_of_assertion(toy, item, faults):
    assert toy.faults(item) == faults


def test_an_unknown_label_fails_only_its_item(toy):
    assert "no label +dual" in toy.faults("dog+dual <=> dogs")[0]


def test_discontinuous_constituents_are_compared_by_their_words():
    apart, plain = map(
        read_brackets, ["(S (VC (A 1=a) (V 3=c)) (N 2=b) (P 4=.))", "(S (A 1=a) (N 2=b) (VC (V 3=c) (P 4=.)))"]
    )
    assert tree_difference(apart, plain).lines() == ["- VC a … c", "+ VC c ."]


def test_the_manuals_examples_are_valid():
    manual = (Path(__file__).parents[3] / "docs/reference/suite-formats.md").read_text("utf-8")
    examples = re.findall(r"^```\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    assert len(examples) >= 2
    assert all(map(items_of, examples))

import json

import pytest

from pattarai.testsuites.treebanking.decisions import rejected, state_of

ONE_TREE, TWO_TREES, NO_TREE = "புத்தகத்தை படித்தான்.", "மாணவன் புத்தகத்தை படித்தான்.", "வந்தேன் கதவை."
RIVAL = "rule title: NC -> N[case=nom]:modifier ^NC @ 2\nrule verb:"
IMPORTED = """\
# sent_id = s1
# text = அவன் பழத்தையும் தின்றான்.
# translit = avan pazhattaiyum tinraan.
1	அவன்	அவன்	PRON	RpN	Case=Nom	4	nsubj	4:nsubj	Gloss=that man
2-3	பழத்தையும்	_	_	_	_	_	_	_	_
2	பழத்தைய்	பழம்	NOUN	_	_	4	obj	_	_
3	உம்	உம்	PART	_	_	2	advmod:emph	_	_
4	தின்றான்	தின்	VERB	_	_	0	root	_	SpaceAfter=No
4.1	_	_	_	_	_	_	_	4:conj	_
5	.	.	PUNCT	_	_	4	punct	_	_

"""


def verdicts(linguist, *flags):
    lines = linguist.run("treebank", "update", "--format", "json", *flags).stdout.splitlines()
    return {record["text"]: (record["verdict"], record["reason"]) for record in map(json.loads, lines)}


def test_the_least_sure_sentence_is_queued_first_and_none_twice(linguist):
    linguist.run("treebank", "add", input=" ".join([NO_TREE, ONE_TREE, TWO_TREES, ONE_TREE]))
    assert [item.text for item in linguist.items] == [TWO_TREES, ONE_TREE, NO_TREE]
    assert "Left out 1 sentence" in linguist.run("treebank", "add", TWO_TREES).stdout
    counts = json.loads(linguist.run("treebank", "status", "--format", "json").stdout)
    assert (counts["queued"], counts["accepted"]) == (3, 0)
    assert linguist.run("test", "--strict").exit_code == 0


def test_a_chosen_tree_is_stored_as_text_and_exported(linguist):
    linguist.treebank([TWO_TREES], "modifier")
    (item,) = linguist.items
    assert item.expected("decision") == ["yes N:modifier மாணவன்"]
    assert item.known == "the ranking puts another tree first"
    rows = [line.split("\t") for line in linguist.run("suite", "export", "--format", "conllu").stdout.splitlines()]
    assert [row[6:8] for row in rows[2:5]] == [["2", "nmod"], ["3", "obj"], ["0", "root"]]
    assert "(N:modifier 1=மாணவன்)" in linguist.run("suite", "export", "--format", "brackets").stdout
    record = json.loads(linguist.run("evaluate", "treebank", "--format", "json").stdout)
    assert (record["scores"]["las"], record["scores"]["exact-labelled"]) == (66.7, 0)
    assert (record["oracle"]["las"], record["oracle"]["exact-labelled"]) == (100, 100)


def test_update_queues_only_what_the_decisions_no_longer_settle(linguist):
    other = "அவன் பழத்தை தின்றான்."
    linguist.treebank([ONE_TREE, TWO_TREES], "modifier")
    linguist.treebank([other], "subject")
    linguist.edit("rule verb:", RIVAL)
    assert verdicts(linguist) == {
        ONE_TREE: ("unchanged", ""),
        TWO_TREES: ("queued", "the decisions leave 2 trees"),
        other: ("unchanged", ""),
    }
    assert verdicts(linguist, "--keep-trees", "--dry-run")[TWO_TREES] == ("settled", "")
    linguist.edit(RIVAL, "rule verb:")
    assert verdicts(linguist)[TWO_TREES] == ("settled", "")
    assert {state_of(item) for item in linguist.items} == {"accepted"}


def test_a_fault_in_the_grammar_does_not_overwrite_a_gold_tree(linguist):
    linguist.treebank([ONE_TREE], "")
    gold = linguist.items[0].expected("conllu")
    linguist.edit("NC[case=acc]:object? ^VC", "^NC[case=acc] VC:object")
    assert verdicts(linguist)[ONE_TREE] == ("queued", "the one tree that is left is not the gold tree")
    assert linguist.items[0].expected("conllu") == gold


def test_a_rejected_sentence_comes_back_when_it_has_new_trees(linguist):
    linguist.run("treebank", "add", TWO_TREES)
    (item,) = linguist.items
    linguist.workspace.bench().edit(item, rejected(item, linguist.workspace.parser().parse(TWO_TREES), {}, "a title"))
    assert verdicts(linguist)[TWO_TREES][0] == "unchanged"
    linguist.edit("rule verb:", RIVAL)
    assert verdicts(linguist)[TWO_TREES][0] == "queued"
    assert linguist.items[0].note == "a title"


def test_a_renamed_role_and_label_are_mended_in_one_step(linguist):
    linguist.treebank([ONE_TREE, TWO_TREES], "object")
    linguist.run("accept")
    assert (linguist.root / "testsuites" / "treebank.accepted").exists()
    linguist.edit("object", "theme")
    linguist.edit(" NC", " NP")
    before, stale = linguist.items, linguist.run("treebank", "update")
    assert (stale.exit_code, linguist.items) == (1, before)
    assert "--rename object=NEW" in stale.stdout
    assert "Did you mean 'theme'" in linguist.run("treebank", "update", "--rename", "object=them").stderr
    assert set(verdicts(linguist, "--rename", "object=theme", "--rename", "NC=NP").values()) == {("unchanged", "")}
    assert linguist.run("test", "--strict").exit_code == 0
    linguist.run("accept", "--undo")
    assert linguist.items == before


def test_a_treebank_imports_whole(linguist, tmp_path):
    (source := tmp_path / "treebank.conllu").write_text(IMPORTED, "utf-8")
    linguist.run("suite", "import", source)
    assert linguist.run("suite", "export", "treebank", "--format", "conllu").stdout == IMPORTED
    of_suite, of_file = (linguist.run("evaluate", gold, "--kinds", "0").stdout for gold in ("treebank", source))
    assert of_suite == of_file != ""


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ("treebank: done", ":3: error: write queued, accepted, rejected"),
        ("decision: maybe NC அவன்", ":3: error: write yes or no"),
        ("decision: yes NC அவள்", ":3: error: the sentence has no word அவள்"),
        ("conllu: 1 அவன்", ":3: error: write a line of CoNLL-U"),
        ("conllu: 1 அவன் அவன் PRON _ _ 7 root _ _", ":2: error: in the item's 'conllu:' lines, there is no word 7"),
        ("conllu: 1 அவள் அவள் PRON _ _ 0 root _ _", ":2: error: the words of the item's 'conllu:' lines are not"),
        ("note: no tree", "it has no gold trees"),
    ],
)
def test_a_mistake_in_an_item_is_told_with_its_line(linguist, field, message):
    (linguist.root / "testsuites" / "mine.suite").write_text(f"format 1\nஅவன்\n    {field}\n", "utf-8")
    result = linguist.run("evaluate", "mine")
    assert result.exit_code == 2
    assert message in result.stderr

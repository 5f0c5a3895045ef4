import json

import pytest

# The second word's lemma and the object's head are wrong on purpose.
GOLD = """\
# text = அவன் பழத்தையும் தின்றான்.
1 அவன் அவன் PRON _ _ 4 nsubj _ _
2-3 பழத்தையும் _ _ _ _ _ _ _ _
2 பழத்தைய் கனி NOUN _ _ 1 obj _ _
3 உம் உம் PART _ _ 2 advmod:emph _ _
4 தின்றான் தின் VERB _ _ 0 root _ SpaceAfter=No
5 . . PUNCT _ _ 4 punct _ _

1 நான் நான் PRON _ _ 2 nsubj _ _
2 வந்தேன் வா VERB _ _ 0 root _ _
"""


def treebank(tmp_path, text=GOLD):
    path = tmp_path / "gold.conllu"
    path.write_text("".join(line if line[0] == "#" else line.replace(" ", "\t") for line in text.splitlines(True)))
    return path


def test_scores_and_errors_by_kind(run, tmp_path):
    record = json.loads(run("evaluate", treebank(tmp_path), "--format", "json", "--conll18").stdout)
    assert (record["sentences"], record["words"]) == (2, 5)
    wanted = {"lemma": 80, "uas": 80, "las": 80, "subject": 100, "object": 0, "exact": 50, "complete": 100}
    assert {name: record["scores"][name] for name in wanted} == wanted
    assert (record["conll18"]["Words"], record["conll18"]["LAS"]) == (100, 85.7)
    assert {(error["level"], error["kind"]) for error in record["errors"]} == {("lemma", "NOUN"), ("head", "obj")}


def test_text_gives_examples_with_their_lines(run, tmp_path):
    assert "line 1  பழத்தையும்: gold obj of அவன்; parsed obj of தின்றான்" in run("evaluate", treebank(tmp_path)).stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 nsubj _ _", "2 nsubj", ":9: error: expected 10 columns: this is not a line of CoNLL-U"),
        ("2 nsubj", "7 nsubj", ":9: error: there is no word 7"),
        ("2 nsubj", "x nsubj", ":9: error:"),
        ("2 வந்தேன்", "5 வந்தேன்", ":10: error: this word's number is out of order"),
        (GOLD, "# nothing\n", "no sentences"),
    ],
)
def test_a_broken_treebank_is_refused_at_its_line(run, tmp_path, old, new, message):
    result = run("evaluate", treebank(tmp_path, GOLD.replace(old, new)))
    assert result.exit_code == 2
    assert message in result.stderr

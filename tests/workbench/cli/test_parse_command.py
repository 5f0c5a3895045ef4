import json

import pytest
from nltk import Tree

RELATIVE = "அம்மா சமைத்த உணவை நான் சாப்பிட்டேன்"


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_json_has_the_promised_fields(run):
    (record,) = records(run("parse", "--format", "json", "அவன் வந்தான்."))
    assert (record["text"], record["tokens"]) == ("அவன் வந்தான்.", ["அவன்", "வந்தான்", "."])
    assert (record["complete"], record["count"], record["diagnostics"]) == (True, 1, [])
    (parse,) = record["parses"]
    assert [(found["predicate"], found["subject"]) for found in parse["subjects"]] == [(2, 1)]
    subject, verb, _ = parse["tree"]["children"]
    assert (parse["tree"]["label"], subject["label"], subject["role"], verb["label"]) == ("S", "NC", "subject", "VC")
    assert {"label": "V", "position": 2, "form": "வந்தான்", "lemma": "வா"}.items() <= verb["children"][0].items()


def test_an_agreement_error_comes_with_its_correction(run):
    result = run("parse", "--format", "json", "அவன் வந்தாள்")
    (diagnostic,) = records(result)[0]["diagnostics"]
    assert (diagnostic["code"], diagnostic["positions"], diagnostic["suggestions"]) == ("agreement", [1, 2], ["வந்தான்"])
    assert result.exit_code == 0


@pytest.mark.parametrize(
    ("sentence", "corrected"),
    [
        ("நான் அவன் அடித்தேன்", ["அவனை"]),
        ("மாடு வேகமாக மேய்ந்தான்", ["மேய்ந்தது"]),
        ("இராமனும் சீதையும் வந்தான்", ["வந்தார்கள்"]),
        ("அவள் எழுதிக் கொண்டிருக்கிறான்", ["கொண்டிருக்கிறாள்"]),
    ],
)
def test_a_correction_changes_only_what_is_wrong(parser, sentence, corrected):
    assert [diagnostic.suggestions for diagnostic in parser.parse(sentence).diagnostics] == [corrected]


def test_running_text_is_cut_into_sentences_unless_lines_are_given(run):
    text = "அவன் வந்தான். அவள் போனாள்.\n\nநான் வந்தேன்\n"
    assert len(records(run("parse", "--format", "json", input=text))) == 3
    assert len(records(run("parse", "--format", "json", "--lines", input=text))) == 2


def test_several_trees_come_best_first_and_nltk_reads_them(run):
    lines = run("parse", "--format", "brackets", "-n", 2, "அவன் எழுதிய கடிதத்தைப் படித்தான்").stdout.splitlines()
    first, second = map(Tree.fromstring, lines)
    assert first != second
    assert sorted(first.leaves()) == sorted(second.leaves()) == ["1=அவன்", "2=எழுதிய", "3=கடிதத்தைப்", "4=படித்தான்"]


def test_deleting_the_adjective_clause_rule_changes_the_parse(run, workspace):
    assert "ADJC" in run("parse", "-w", workspace.root, RELATIVE).stdout
    path = workspace.folder("grammar") / "clauses" / "adjective-clauses.grammar"
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith("rule adjective-clause:")))
    changed = run("parse", "-w", workspace.root, RELATIVE)
    assert changed.exit_code == 0
    assert "ADJC" not in changed.stdout
    assert "ADJC" in run("parse", RELATIVE).stdout


def test_with_a_broken_grammar_the_last_good_one_serves_and_the_status_is_2(run, workspace):
    good = run("parse", "-w", workspace.root, RELATIVE).stdout
    (workspace.folder("grammar") / "mine.grammar").write_text("\nrule broken ->\n")
    broken = run("parse", "-w", workspace.root, RELATIVE)
    assert (broken.exit_code, broken.stdout) == (2, good)
    assert "mine.grammar:2" in broken.stderr
    assert run("build", "-w", workspace.root).exit_code == 2


def test_the_nearest_workspace_upwards_is_the_default(run, workspace, monkeypatch):
    (workspace.folder("grammar") / "mine.grammar").write_text("rule mine: MINE -> N\n")
    monkeypatch.chdir(workspace.folder("morphology"))
    built = run("build")
    assert built.exit_code == 0
    assert "'MINE' cannot be reached" in built.stderr


def test_init_overwrites_nothing_and_a_newer_workspace_is_refused(run, workspace):
    assert "already exists" in run("init", workspace.root).stderr
    (workspace.root / "pattarai.toml").write_text("format = 99\n")
    refused = run("parse", "-w", workspace.root, RELATIVE)
    assert refused.exit_code == 2
    assert "pattarai.toml" in refused.stderr

"""Faults that are planted in a small grammar must be found by the commands that look for them."""

import json
import shutil

import pytest

from pattarai.workbench import Workspace

GRAMMAR = """\
format 1
clause Clause
feature case: nom acc
feature agr: 1sg 3sgm 3sgf 3ple
feature vform: finite relative
feature subject object: yes
category N NC: case agr
category V: agr vform
category Clause: agr vform subject object
punctuation if upos=PUNCT
set case=nom if Case=Nom
set case=acc if Case=Acc
set agr=1sg if +1sg
set agr=3sgm if Gender=Masc
set agr=3sgf if Gender=Fem
set vform=finite if VerbForm=Fin
set vform=relative if VerbForm=Part
word N if upos=NOUN|PRON agr!=none
word V if upos=VERB
rule sentence: S -> Clause[vform=finite, agr!=none]
rule verb: Clause -> V
rule noun: NC -> N
rule object: Clause[object=yes] -> NC[case=acc]:object ^Clause[object=none]
rule relative-clause: NC -> Clause[vform=relative]:relative ^N
rule subject: Clause[subject=yes] -> NC[case=nom, agr=?a]:subject ^Clause[subject=none, agr=?a]
relation nsubj for subject
relation obj for object
relation acl for relative
"""
HOLE = "rule loose-subject: Clause[subject=yes] -> NC[case=nom]:subject ^Clause[subject=none]\n"
GOOD = ["அவன் வந்தான்.", "அவள் சிரித்தாள்.", "நான் அவனைப் பார்த்தேன்.", "அவள் என்னை அழைத்தாள்."]
RELATIVES = ["வந்த பையன் சிரித்தான்.", "நான் ஓடிய பெண்ணைப் பார்த்தேன்.", "படித்த மாணவி அவனை அழைத்தாள்.", "பேசிய அண்ணன் வந்தான்."]


@pytest.fixture
def small(tmp_path, morphology):
    root = tmp_path / "small"
    shutil.copytree(morphology.folder, root / "morphology")
    for name, text in {
        "pattarai.toml": "format = 1\n",
        "grammar/all.grammar": GRAMMAR,
        "testsuites/good.suite": "\n".join(["format 1", *GOOD]),
    }.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text, "utf-8")
    return root


@pytest.fixture
def records(run, small):
    def command(*arguments, folder=small, input=None):
        result = run(*arguments, "--format", "json", "-w", folder, input=input)
        assert result.exit_code == 0, result.output
        return [json.loads(line) for line in result.stdout.splitlines()]

    return command


def rewrite(root, text):
    (root / "grammar/all.grammar").write_text(text, "utf-8")


def test_a_subject_rule_with_no_agreement_is_shown_by_its_samples(small, records):
    sound = Workspace(small).parser()
    rewrite(small, GRAMMAR + HOLE)
    samples = records("sample", "--rule", "loose-subject", "-n", 6)
    assert sum(not sound.parse(one["text"]).complete for one in samples) >= 4


@pytest.mark.parametrize(
    ("grammar", "culprit"),
    [(GRAMMAR + HOLE, "loose-subject"), (GRAMMAR.replace("nom, agr=?a", "nom").replace(", agr=?a", ""), "subject")],
    ids=["added", "loosened"],
)
def test_a_subject_rule_with_no_agreement_tops_the_mutants(small, records, grammar, culprit):
    sound = Workspace(small).parser()
    rewrite(small, grammar)
    first = records("mutate")[0]
    assert (first["rules"][0], first["change"]) == (culprit, "agreement")
    assert first["source"] in GOOD and not sound.parse(first["text"]).complete


def test_a_mutant_that_is_dismissed_or_put_in_a_suite_is_not_listed_again(small, run, records):
    def listed():
        return {one["text"] for one in records("mutate", "--change", "tense", "--all")}

    (small / "testsuites/good.suite").write_text("\n".join(["format 1", *GOOD[:2]]), "utf-8")
    assert run("mutate", "--dismiss", "அவன்  வருவான்", "-w", small).exit_code == 0
    (small / "testsuites/other.txt").write_text("அவள் சிரிப்பாள்.\n", "utf-8")
    assert listed() == {"அவன் வருகிறான்.", "அவள் சிரிக்கிறாள்."}
    run("mutate", "--dismiss", "all tense by subject", "-w", small)
    assert listed() == set()
    assert Workspace(small).bench().unread_files() == []


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("mutants.dismissed", "format 2\n", "mutants.dismissed:1: error: format 2 is newer"),
        ("mutants.dismissed", "அவன் வருவான்\n", "the format version is missing"),
        (
            "mutations.toml",
            'format = 1\n[[change]]\nname = "x"\nfrom = "pastt"\n',
            "mutations.toml:4: error: there is no label +pastt",
        ),
        ("mutations.toml", 'format = 1\n[[change]]\nname = "x"\naction = "flip"\n', "there is no action 'flip'"),
    ],
)
def test_a_mistake_in_a_file_of_mutate_is_reported_at_its_line(small, run, name, text, message):
    (small / "testsuites" / name).write_text(text, "utf-8")
    result = run("mutate", "-w", small)
    assert result.exit_code == 2 and message in result.stderr


def test_a_deleted_construction_tops_the_mining(small, records):
    corpus = "\n".join([*GOOD, *RELATIVES, "பையன் அவளைப் பார்த்தான்.", "மாணவி வந்தாள்."])
    assert records("mine", input=corpus) == []
    rewrite(small, GRAMMAR.replace("rule relative-clause", "# "))
    first = records("mine", input=corpus)[0]
    assert (first["pattern"], first["failures"], first["sentences"]) == ("+rel", 4, 4)
    assert first["suspicion"] > 0.5 and set(first["examples"]) < set(RELATIVES)


def test_ambiguity_names_the_pair_of_rules_and_tells_when_nothing_shows(small, records):
    assert records("ambiguity") == []
    rewrite(small, GRAMMAR + HOLE + "rule goal: Clause -> NC[case=acc]:goal ^Clause @ 1\n")
    found = [(one["kind"], set(one["pair"]), one["sentences"], one["factor"]) for one in records("ambiguity")]
    assert found == [("invisible", {"subject", "loose-subject"}, 4, 2.0), ("rules", {"object", "goal"}, 2, 2.0)]


def test_a_suite_asserts_what_is_and_is_not_realised(small, run):
    (small / "testsuites/good.suite").write_text(
        "format 1\nநான் அவனைப் பார்த்தேன்.\n  realised: அவனை நான் பார்த்தேன்.\n"
        "  realised: 1=அவள் => அவள் அவனைப் பார்த்தாள்.\n  unrealised: 1=அவள் => அவள் அவனைப் பார்த்தேன்.\n",
        "utf-8",
    )
    assert run("test", "-w", small).exit_code == 0
    rewrite(small, GRAMMAR + HOLE)
    result = run("test", "-w", small)
    assert result.exit_code == 1
    assert "- realised 1=அவள் => அவள் அவனைப் பார்த்தாள்." in result.stdout
    assert "+ realised 1=அவள் => அவள் அவனைப் பார்த்தேன்." in result.stdout


def test_every_tool_works_on_malayalam(tmp_path, records):
    workspace = Workspace.create(tmp_path / "malayalam", "malayalam")
    parser, root = workspace.parser(), workspace.root
    samples = [one["text"] for one in records("sample", "-n", 10, folder=root)]
    assert len(samples) == 10 and all(parser.parse(text).complete for text in samples)
    assert records("realise", "ഞാൻ പുസ്തകം കണ്ടു.", "--set", "2=അവൻ", folder=root)[0]["text"] == "ഞാൻ അവനെ കണ്ടു."
    good = ["ഞാൻ അവനെ കണ്ടു.", "കുട്ടി വന്നു.", "ഞാൻ വാങ്ങിയ പുസ്തകം വീണു.", "അമ്മ ഉണ്ടാക്കിയ ചായ അവൻ കുടിച്ചു.", "വന്ന കുട്ടി ഓടി."]
    (root / "testsuites/few.txt").write_text("\n".join(good), "utf-8")
    assert "case" in {one["change"] for one in records("mutate", "few", folder=root)}
    assert records("ambiguity", "-i", "-", folder=root, input="അവൻ വന്ന കുട്ടിയെ കണ്ടു.")
    rules = root / "grammar/subordinate.grammar"
    rules.write_text(rules.read_text("utf-8").replace("Clause[vform=relative]", "COMP"), "utf-8")
    assert "+rel" in records("mine", "-i", root / "testsuites/few.txt", folder=root)[0]["pattern"]

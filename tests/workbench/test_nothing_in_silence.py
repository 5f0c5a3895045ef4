"""Whatever a command does not read, it names."""

import json
import shutil
from pathlib import Path

import pytest

from pattarai.core.encodings.decoding import LONGEST_LINE
from pattarai.testsuites import Judgement, import_items

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture(autouse=True)
def two_texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("one.txt").write_text("அவன் வந்தான்\n")
    Path("two.txt").write_text("அவள் வந்தான்\n")


@pytest.mark.parametrize("arguments", [["-i", "one.txt", "-i", "two.txt"], ["one.txt", "two.txt"]])
def test_every_input_file_is_read(run, arguments):
    records = map(json.loads, run("parse", *arguments, "--format", "json").stdout.splitlines())
    assert [(r["text"], r["file_offsets"][0]) for r in records] == [("அவன் வந்தான்", [0, 4]), ("அவள் வந்தான்", [0, 4])]
    assert run("spell", *arguments).stdout.startswith("two.txt:1:6: agreement")
    assert run("transliterate", "--to", "ascii", *arguments).stdout.count("\n") == 2


@pytest.mark.parametrize("arguments", [["three.txt"], ["one.txt", "three.txt"], ["one.txt", "அவன்"]])
def test_a_files_name_is_not_parsed(run, arguments):
    result = run("parse", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert ".txt: error:" in result.stderr


def test_a_repeated_option_and_a_suffix_that_cannot_be_honoured(run):
    assert "--output is given 2 times" in run("analyse", "வா", "-o", "a", "-o", "b").stderr
    assert "cannot write .conllu" in run("analyse", "வா", "-o", "a.conllu").stderr
    assert "cannot be exported as .yaml" in run("suite", "export", "basics", "-o", "a.yaml").stderr
    assert not Path("a.yaml").exists()


@pytest.mark.parametrize("text", ["Only English here.\n", "அவன்\n" + "வா " * LONGEST_LINE], ids=["latin", "long"])
def test_spell_does_not_pass_what_it_has_not_checked(run, text):
    Path("text.txt").write_text(text)
    result = run("spell", "text.txt")
    assert (result.exit_code, result.stderr[:9]) == (2, "text.txt:")


def test_json_is_not_run_as_sentences(run):
    Path("tests.json").write_text('[{"text": "அவன் வந்தான்"}]')
    assert "tests.json:1: error: this is JSON" in run("test", "tests.json").stderr


def test_files_that_nothing_reads_are_warnings(run, workspace):
    names = ["morphology/rules/x.rules.txt", "morphology/lable.tsv", "grammar/x.gramar", "testsuites/counts.csv"]
    for name in [*names, "grammar/README.md", "grammar/settings.grammar~"]:
        (workspace.root / name).write_text("a,b\n")
    result = run("build", "-w", workspace.root)
    assert result.stdout.endswith("warnings: 4\n")
    assert all(f"{name}: warning: nothing reads this file" in result.stderr for name in names)


def test_a_place_to_show_a_daughter_must_exist(parser_for):
    rules = "word N if upos=NOUN\nword V if upos=VERB\nrule n: NC -> N\nrule v: VC -> V\nrule s: S -> NC>%s ^VC"
    assert ["'>NC' does nothing" in warning.message for warning in parser_for(rules % "NC").warnings] == [True]
    assert parser_for(rules % "VC").warnings == []


@pytest.mark.parametrize(("name", "words"), [("typo.csv", ["'subjet'", "'subject'"]), ("acc.csv", ["'acceptability'"])])
def test_an_unknown_column_of_a_suite(run, name, words):
    warning = run("test", INPUTS / name).stderr
    assert all(word in warning for word in [f"{name}:1: warning", *words])


def test_marks_and_quotations_in_tables():
    assert [(i.judgement, i.text) for i in import_items(INPUTS / "marg.csv")] == [(Judgement.MARGINAL, "அவன் வந்தாள்.")]
    texts = [item.marked_text for item in import_items(INPUTS / "q.tsv")]
    assert texts == ['"நான் வருவேன்" என்று அவன் சொன்னான்.', "?அவன் வந்தாள்."]


def test_tables_are_suites_of_a_workspace_and_a_workbook_is_as_its_csv(run, workspace):
    for suffix in ("csv", "xlsx"):
        run("suite", "export", "basics", "-w", workspace.root, "-o", workspace.folder("testsuites") / f"copy.{suffix}")
    suites = {suite.name: suite.items for suite in workspace.bench().load()}
    assert suites["copy.xlsx"] == suites["copy.csv"] == suites["basics"]
    assert run("suite", "import", INPUTS / "suite.xlsx", "-w", workspace.root).exit_code == 0
    Path("broken.xlsx").write_text("text\n")
    assert "broken.xlsx: error: this is not an Excel workbook" in run("test", "broken.xlsx").stderr


GLOSSES = {
    "multiline.csv": "drone flying machine",
    "hashcol.csv": "drone",
    "numbered.txt": "",
    "cap.csv": "drone",
    "remarks.tsv": "drone",
    "dup.csv": "drone",
    "lex.xlsx": "drone",
}


@pytest.mark.parametrize(("name", "gloss"), [*GLOSSES.items(), ("twogloss.tsv", "drone; bee")])
def test_word_lists_as_people_write_them_are_imported(run, workspace, name, gloss):
    assert run("lexicon", "import", INPUTS / name, "--class", "noun", "-w", workspace.root).exit_code == 0
    first = (workspace.folder("morphology") / "lexicon/added.tsv").read_text().splitlines()[1].split("\t")
    assert (first[0], first[3]) == ("டிரோன்", gloss)


def test_and_are_read_as_lexicon_files(workspace):
    for name in GLOSSES:
        shutil.copyfile(INPUTS / name, workspace.folder("morphology") / f"lexicon/nouns-{name}")
    entries = [entry for layer in workspace.morphology().layers for entry in layer.with_lemma("டிரோன்")]
    assert {entry.gloss for entry in entries} >= {"drone", "drone flying machine"}


def test_a_note_that_is_not_imported(run, workspace):
    result = run("lexicon", "import", INPUTS / "note.csv", "-w", workspace.root)
    assert "note.csv:2: warning: the column 'note' is not imported" in result.stderr


def test_lexc_of_other_projects(run, workspace):
    symbols = "Multichar_Symbols %<n%> %<pl%>\n"
    Path("a.lexc").write_text(f"{symbols}LEXICON Root\nடிரோன்%<n%>:டிரோன் N ;\n{symbols}LEXICON N\n%<pl%>:%>கள் # ;\n")
    result = run("lexicon", "import", "a.lexc", "--map", "N=noun", "-n", "-w", workspace.root)
    assert (result.exit_code, result.stdout.split()[2], result.stdout.count("\n")) == (0, "டிரோன்", 2)
    Path("b.lexc").write_text("LEXICON Root\nமரம் noun ;\n" + "டிரோன் Odd ;\n" * 500)
    errors = run("lexicon", "import", "b.lexc", "-w", workspace.root).stderr
    assert (errors.count("error"), "likewise in 499 later rows" in errors) == (1, True)


def test_tscii_as_iconv_reads_it(run):
    assert "ஸுரேஷ்" in run("transliterate", "--encoding", "tscii", "--to", "native", "-i", INPUTS / "su.tscii").stdout

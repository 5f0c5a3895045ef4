import json

import pytest

from pattarai.parser import Proofreader

TEXT = "என் நன்பன் வந்தான்.\n\n  அந்த பையன் ஆற்றை நோக்கி ஓடினான்.\nஅவன் வந்தாள்\n"


def test_findings_point_into_the_text(parser):
    findings = list(Proofreader(parser).check(TEXT))
    assert [(f.line, f.column, f.kind, f.word, f.suggestions[0]) for f in findings] == [
        (1, 5, "spelling", "நன்பன்", "நண்பன்"),
        (3, 3, "sandhi", "அந்த", "அந்தப்"),
        (4, 6, "agreement", "வந்தாள்", "வந்தான்"),
    ]
    assert all(TEXT[finding.start : finding.end] == finding.word for finding in findings)


def test_a_misspelling_does_not_hide_an_agreement_error(parser):
    assert [f.kind for f in Proofreader(parser).check("அவன் தமிள் படித்தாள்.")] == ["spelling", "agreement"]


def test_sandhi_crosses_a_wrapped_line_but_not_a_list_or_a_comma(morphology):
    check = Proofreader(morphology).check
    wrapped = "நேற்று மாலை நாங்கள் எல்லோரும் வீட்டுக்கு வந்தபோது அந்த\nபையன் ஓடினான்."
    assert [finding.kind for finding in check(wrapped)] == ["sandhi"]
    assert [*check(wrapped, by_line=True), *check("அந்த\nபையன்"), *check("அந்த, பையன்")] == []


def test_input_is_streamed_and_time_is_limited(morphology):
    proofreader = Proofreader(morphology, ["sandhi"])
    assert next(proofreader.check(iter(lambda: "அந்த பையன்", None))).line == 1
    with pytest.raises(TimeoutError):
        list(proofreader.check(TEXT, seconds=0))


def test_the_command(run, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text(TEXT)
    result = run("spell", path)
    assert result.exit_code == 1
    assert result.stdout.startswith(f"{path}:1:5: spelling: நன்பன் → நண்பன்")
    record = json.loads(run("spell", "--only", "sandhi", "--format", "json", input=TEXT).stdout)
    assert (record["word"], record["kind"], record["suggestions"]) == ("அந்த", "sandhi", ["அந்தப்"])
    assert run("spell", "அந்த", "பையன்").exit_code == 1
    assert run("spell", "அந்தப் பையன் வந்தான்.").exit_code == 0
    assert run("spell", tmp_path / "missing.txt").exit_code == 2


def test_a_word_list_accepts_inflections(run, tmp_path):
    (tmp_path / "words").write_text("ஜொனாதன்  # a name\n")
    assert run("spell", "--only", "spelling", "--names", "ஜொனாதனுக்கு").exit_code == 1
    assert run("spell", "--only", "spelling", "--names", "ஜொனாதனுக்கு", "--words", tmp_path / "words").exit_code == 0


def test_sandhi_rules_are_the_workspaces_own(run, workspace):
    path = workspace.folder("morphology") / "tools/sandhi.toml"
    path.write_text(path.read_text().replace('"அந்த இந்த', '"இந்த'))
    assert run("spell", "--only", "sandhi", "-w", workspace.root, "அந்த பையன்").exit_code == 0
    path.write_text(path.read_text().replace('last = "acc"', 'last = "ack"'))
    result = run("build", "-w", workspace.root)
    assert result.exit_code == 2
    assert "sandhi.toml:" in result.stderr
    assert "there is no label +ack" in result.stderr

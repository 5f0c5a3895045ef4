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


def test_several_errors_in_a_long_sentence_are_reported_only_when_strict(parser):
    short = "அவன் வந்தாள், அவள் போனான்."
    long = "அவன் நேற்று மாலை எங்கள் வீட்டுக்கு வந்தாள், அவள் இன்று காலை தன் ஊருக்குப் போனான்."

    def kinds(text, strict):
        return [finding.kind for finding in Proofreader(parser, ["grammar"], strict=strict).check(text)]

    assert kinds(short, False) == kinds(long, True) == ["agreement", "agreement"]
    assert kinds(long, False) == []
    assert kinds(long.replace("போனான்", "போனாள்"), False) == ["agreement"]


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


@pytest.mark.parametrize(
    ("text", "corrected"),
    [
        ("அவள் பருத்தி துணி வாங்கினாள்.", ["பருத்தித்"]),
        ("எட்டு குழந்தைகள் வந்தனர்.", ["எட்டுக்"]),
        ("கிளிப் பேசுகிறது.", ["கிளி"]),
        ("தம்பிச் சட்டை கிழிந்தது.", ["தம்பி"]),
        ("நீர் சலச் சல என்று ஓடியது.", ["சல"]),
        ("பூனைகுட்டி ஓடியது.", ["பூனைக்குட்டி"]),
        ("யானை கரும்பைத் தின்றது.", []),  # The parse shows that the two nouns are no compound.
        ("அழியாப் புகழ் பெற்றார்.", []),
        ("அவள் பாட்டுப் பாடினாள்.", []),
        ("அவன் திரும்பத் திரும்பக் கேட்டான்.", []),
    ],
)
def test_strict_sandhi_uses_the_parse(parser, text, corrected):
    assert [f.suggestions[0] for f in Proofreader(parser, ["sandhi"], strict=True).check(text)] == corrected


def test_a_correction_keeps_the_quotation_marks_inside_a_token(morphology):
    assert [f.suggestions for f in Proofreader(morphology).check("‘திமுக’வை பார்த்தான்")] == [["‘திமுக’வைப்"]]


@pytest.mark.parametrize(
    ("text", "certainties"),
    [
        ("கோபலி வந்தார்.", ["likely"]),
        ("அமைச்சர் கோபலி வந்தார்.", ["name"]),
        ("கோபலி வந்தார். கோபலிக்கு வயது அதிகம்.", ["name", "name"]),
        ("நன்பன் வந்தான். நன்பன் போனான்.", ["likely", "likely"]),
    ],
)
def test_a_name_is_known_by_its_place_or_by_its_other_endings(morphology, text, certainties):
    assert [f.certainty for f in Proofreader(morphology, ["spelling"], names=True).rate(text)] == certainties
    assert len(list(Proofreader(morphology, ["spelling"]).check(text))) == certainties.count("likely")


def test_fix_shows_a_diff_and_changes_only_what_is_sure(run, tmp_path):
    path, written = tmp_path / "a.txt", "\ufeffஅந்த பையன் வந்தாள்.\r\nவேலை செய்யபட்டது.\r\n".encode()
    path.write_bytes(written)
    shown = run("spell", "--fix", path)
    assert "-அந்த பையன் வந்தாள்.\n" in shown.stdout
    assert "+அந்தப் பையன் வந்தாள்.\n" in shown.stdout
    assert (shown.exit_code, path.read_bytes()) == (1, written)
    assert run("spell", "--fix", path, "-o", path).exit_code == 2
    assert run("spell", "--fix", "--yes", path).exit_code == 1  # The agreement is left to the writer.
    assert path.read_bytes() == "\ufeffஅந்தப் பையன் வந்தாள்.\r\nவேலை செய்யப்பட்டது.\r\n".encode()
    assert (tmp_path / "a.txt.orig").read_bytes() == written


def test_fix_keeps_markup_and_passes_a_stream_on(run, tmp_path):
    path = tmp_path / "a.html"
    path.write_text("<p class='அந்த பையன்'>அந்த <b>பையன்</b> வந்தான்.</p>")
    assert run("spell", "--fix", "--yes", "--only", "sandhi", path).exit_code == 0
    assert path.read_text() == "<p class='அந்த பையன்'>அந்தப் <b>பையன்</b> வந்தான்.</p>"
    assert run("spell", "--fix", "--only", "spelling", input="சாியான பதில்\n").stdout == "சரியான பதில்\n"


def test_a_word_list_accepts_inflections(run, tmp_path):
    (tmp_path / "words").write_text("ஜொக்ராதன்  # a name\n")
    assert run("spell", "--only", "spelling", "--names", "ஜொக்ராதனுக்கு").exit_code == 1
    assert run("spell", "--only", "spelling", "--names", "ஜொக்ராதனுக்கு", "--words", tmp_path / "words").exit_code == 0


def test_sandhi_rules_are_the_workspaces_own(run, workspace):
    path = workspace.folder("morphology") / "tools/sandhi.toml"
    path.write_text(path.read_text().replace('"அந்த இந்த', '"இந்த'))
    assert run("spell", "--only", "sandhi", "-w", workspace.root, "அந்த பையன்").exit_code == 0
    path.write_text(path.read_text().replace('last = "acc"', 'last = "ack"'))
    result = run("build", "-w", workspace.root)
    assert result.exit_code == 2
    assert "sandhi.toml:" in result.stderr
    assert "there is no label +ack" in result.stderr

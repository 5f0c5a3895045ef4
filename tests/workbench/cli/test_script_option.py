import json

import pytest


@pytest.mark.parametrize(("script", "word", "lemma"), [("iso", "vantāṉ", "vā"), ("ascii", "van'taan", "vaa")])
def test_words_are_written_and_read_in_the_script(run, script, word, lemma):
    for result in (
        run("analyse", "--script", script, "--format", "json", "வந்தான்"),
        run("analyse", "--script", script, "--format", "json", input=word),
    ):
        record = json.loads(result.stdout)
        assert (record["word"], record["analyses"][0]["lemma"]) == (word, lemma)
    analysis = record["analyses"][0]["analysis"]
    assert run("generate", "--script", script, "--best", analysis).stdout == word + "\n"
    assert word in run("paradigm", "--script", script, lemma).stdout.split()


def test_only_arguments_are_taken_as_romanised_unasked(run):
    typed = run("analyse", "van'taan")
    assert typed.stdout.startswith("வந்தான்\n")
    assert "read as romanised" in typed.stderr
    assert run("analyse", input="avan").stdout.startswith("avan\n")
    assert run("analyse", "--script", "native", "avan").stdout.startswith("avan\n")
    assert run("analyse", "hello").stdout.startswith("hello\n")


def test_an_unknown_scheme_is_refused(run):
    result = run("analyse", "--script", "isoo", "மரம்")
    assert result.exit_code == 2
    assert "Did you mean 'iso'" in result.stderr


def test_a_file_comes_back_whole(run):
    text = "அவன் mail அனுப்பினான்: {a} www.a.in அ+ஆ\n"
    latin = run("transliterate", "--to", "ascii", "--exact", input=text).stdout
    assert latin.isascii()
    assert run("transliterate", "--from", "ascii", "--exact", input=latin).stdout == text


def test_a_parse_has_offsets_into_its_romanised_text(run):
    record = json.loads(run("parse", "--script", "iso", "--format", "json", "avan viiTTukku van'taan.").stdout)
    assert record["complete"]
    assert record["tokens"] == ["avaṉ", "vīṭṭukku", "vantāṉ", "."]
    assert [record["text"][start:end] for start, end in record["offsets"]] == record["tokens"]


def test_the_other_commands_share_the_option(run, workspace):
    assert run("number", "--script", "iso", "3", "mūṉṟu").stdout.split() == ["mūṉṟu", "3"]
    assert run("lexicon", "find", "--script", "ascii", "maram").stdout.startswith("maram ")
    assert "jimpalakkaa" in run("coverage", "--script", "ascii", input="ஜிம்பலக்கா").stdout
    assert run("explain", "--script", "iso", "அவன் வந்தாள்").stdout.startswith("avaṉ vantāḷ")
    added = run("lexicon", "add", "-w", workspace.root, "--script", "iso", "--dry-run", "jimpam", "--like", "maram")
    assert "ஜிம்பம்" in added.stdout

"""analyse, generate, paradigm, coverage, labels and export, on the tiny morphology."""

import json
import shutil
import subprocess

import pytest

import pattarai.morphology
from pattarai.morphology import lemma_paradigms
from pattarai.morphology.transducers import libfoma as foma


@pytest.fixture
def command(run, folder):
    return lambda *arguments, **options: run(*arguments, "-w", folder.path.parent, **options)


def test_every_exported_name_exists():
    assert all(callable(getattr(pattarai.morphology, name)) for name in pattarai.morphology.__all__)


@pytest.mark.parametrize(
    ("output_format", "expected"),
    [
        ("text", "மரங்களை\n  மரம்|+noun|+pl=கள்|+acc=ஐ\n"),
        ("flookup", "மரங்களை\tமரம்|+noun|+pl=கள்|+acc=ஐ\n\n"),
        ("ud", "மரங்களை\tமரம்\tNOUN\tCase=Acc|Gender=Neut|Number=Plur\n\n"),
        ("unimorph", "மரம்\tமரங்களை\tN;NEUT;PL;ACC\n\n"),
    ],
)
def test_formats_of_an_analysis(command, output_format, expected):
    assert command("analyse", "மரங்களை", "--format", output_format).stdout == expected


def test_a_gloss_has_as_many_parts_as_its_word(command):
    lines = command("analyse", "அரசி படித்திருந்தான்", "--format", "gloss").stdout.splitlines()
    assert [line.split() for line in lines[1:3]] == [
        ["அரசி", "படி-த்த்-இரு-ந்த்-ஆன்"],
        ["queen", "read-CVB-PRF-PST-3SG.M"],
    ]


def test_guesses_are_marked_and_can_be_refused(command):
    found = [
        json.loads(line) for line in command("analyse", "--format", "json", input="எலி, பழத்தை\n").stdout.splitlines()
    ]
    assert [(row["word"], row["analyses"][0]["guessed"]) for row in found] == [
        ("எலி", False),
        (",", False),
        ("பழத்தை", True),
    ]
    assert command("analyse", "பழத்தை", "--format", "flookup", "--best").stdout.endswith("\tguess\n\n")
    assert command("analyse", "பழத்தை", "--format", "flookup", "--no-guess").stdout == "பழத்தை\t+?\n\n"


def test_with_a_mistake_in_the_files_a_command_answers_from_the_last_good_build(command, folder):
    folder.load()
    folder.append("rules/verbs.rules", "broken = root+\n")
    result = command("generate", "நட+past+1sg")
    assert (result.exit_code, result.stdout) == (2, "நடந்தேன்\n")
    assert "verbs.rules:6" in result.stderr


@pytest.mark.parametrize(
    ("request_", "forms"),
    [
        ("செய்|+verb|+fin|+sim|+past=த்|+3sgm=ஆன்", ["செய்தான்"]),
        ("செய்+past+3sgm", ["செய்தான்"]),
        ("செய் + 3SGM + past", ["செய்தான்"]),
        ("செய்+past", ["செய்தான்", "செய்தேன்"]),
        ("செய்+perf+fut+1sg", ["செய்திருப்பேன்"]),
        ("மரம்+acc", ["மரத்தை"]),
        ("எலி+cmp=இலை+loc", ["எலியிலையில்"]),
        ("பழம்+pl", ["பழங்கள்"]),
        ("மரம்+past+1sg", []),
    ],
)
def test_generate(tiny, request_, forms):
    assert [form.text for form in tiny.generate(request_)] == forms


def test_a_marked_style_gives_way_to_the_standard_forms_even_when_it_needs_fewer_suffixes(folder):
    folder.append("labels.tsv", "spoken\tspoken\t\t\t\t1\n")
    folder.write("morphs/spoken.json", '{"short": {"label": "+spoken+past", "marker": "சு"}}')
    folder.append("rules/verbs.rules", "clipped = root+short\n")
    morphology = folder.load()
    assert [form.text for form in morphology.generate("நட+past")] == ["நடந்தான்", "நடந்தேன்"]
    assert [form.text for form in morphology.generate("நட+spoken+past")] == ["நடசு"]


def test_a_bad_request_does_not_lose_the_other_answers(command):
    result = command("generate", input="எலி+acc\nஎலி+accc\n+pl\nஎலி+pl\n")
    assert (result.exit_code, result.stdout) == (2, "எலியை\nஎலிகள்\n")
    assert "Did you mean 'acc'" in result.stderr
    assert "has no lemma" in result.stderr


def test_a_lemma_has_a_paradigm_for_each_word_that_it_is(tiny):
    tables = {paradigm.upos: paradigm.tables[0] for paradigm in lemma_paradigms(tiny, "படி")}
    assert (tables["NOUN"].rows, tables["NOUN"].columns) == (["nom", "acc", "loc"], ["singular", "plural"])
    assert [[form.text for (form,) in row] for row in tables["VERB"].cells] == [
        ["படித்தேன்", "படிப்பேன்"],
        ["படித்தான்", "படிப்பான்"],
    ]


def test_the_formats_of_a_paradigm_hold_the_same_forms(command):
    def printed(output_format):
        return command("paradigm", "மரம்", "--format", output_format).stdout

    forms = ["மரம்", "மரத்தை", "மரத்தில்", "மரங்கள்", "மரங்களை", "மரங்களில்"]
    header, *rows = (line.split("\t") for line in printed("tsv").splitlines())
    assert printed("list").split() == json.loads(printed("json"))["forms"] == forms
    assert sorted(row[header.index("form")] for row in rows) == sorted(forms)
    assert set(forms) < set(printed("text").split())


def test_the_paradigm_of_an_unknown_lemma_is_called_a_guess(command):
    assert "guessed" in command("paradigm", "பழம்").stderr
    refused = command("paradigm", "மரத்தை", "--no-guess")
    assert (refused.exit_code, "a form of மரம்" in refused.stderr) == (2, True)


def test_coverage_counts_guesses_apart(command, tmp_path):
    (tmp_path / "text.txt").write_text("எலி எலி மரத்தை, கிளி பழம் பழம் க் word\n", "utf-8")
    found = json.loads(command("coverage", tmp_path / "text.txt", "--format", "json").stdout)
    tallies = {name: tuple(found[name].values()) for name in ("words", "lexicon", "guessed", "unanalysed", "other")}
    assert tallies == {"words": (7, 5), "lexicon": (3, 2), "guessed": (3, 2), "unanalysed": (1, 1), "other": (2, 2)}
    assert [(row["word"], row["count"]) for row in found["unknown"]] == [("பழம்", 2), ("கிளி", 1), ("க்", 1)]
    assert "42.9%" in command("coverage", tmp_path / "text.txt").stdout
    assert command("coverage", input="").exit_code == 0


def test_coverage_of_a_treebank_counts_written_tokens(command, tmp_path):
    (tmp_path / "gold.conllu").write_text("# text = x\n1-2\tஎலியை\t_\n1\tஎலி\t_\n2\tஐ\t_\n3\tமரம்\t_\n\n", "utf-8")
    found = json.loads(command("coverage", tmp_path / "gold.conllu", "--format", "json").stdout)
    assert found["words"] == found["lexicon"] == {"tokens": 2, "types": 2}


def test_labels_and_classes_are_listed(command):
    record = json.loads(command("labels", "+past", "--format", "json").stdout)
    assert (record["features"], record["morphs"]) == ({"Tense": "Past"}, ["த்", "த்த்", "ந்த்"])
    assert command("labels", "accusative").stdout.startswith("+acc")
    assert command("labels", "--classes", "v11").stdout.split() == ["v11", "+verb", "படி"]
    assert command("labels", "ergative").exit_code == 2


def test_the_exported_transducer_gives_the_same_analyses_and_forms(command, tiny, tmp_path):
    path = tmp_path / "tiny.fst"
    assert command("export", "-o", path).exit_code == 0
    words = [form.text for _, entry in tiny.entries() for p in lemma_paradigms(tiny, entry.lemma) for form in p.forms]
    words += ["செய்திருந்திருப்பேன்", "எலியிலைகளை", "எலிபடித்தான்", "பழத்தை", "மரமை"]
    expected = {(word, reading.analysis) for word in words for reading in tiny.analyse(word, guess=False)}
    network = foma.Transducer(path)
    assert {(word, analysis) for word in words for analysis in network.up(word)} == expected
    assert all(network.down(analysis) == [word] for word, analysis in expected)
    if shutil.which("flookup"):
        lines = subprocess.run(["flookup", path], input="\n".join(words), capture_output=True, encoding="utf-8").stdout
        assert {tuple(line.split("\t")) for line in lines.splitlines() if line and "+?" not in line} == expected


def test_an_exported_guesser_speaks_only_where_the_lexicon_is_silent_unless_asked(command, tmp_path):
    def readings(*options):
        command("export", "-o", tmp_path / "tiny.fst", "--layer", "core", "--layer", "guesser", *options)
        return [len(foma.Transducer(tmp_path / "tiny.fst").up(word)) for word in ("மரத்தை", "பழத்தில்")]

    assert readings() == [1, 1]
    assert readings("--every-reading") == [2, 1]


def test_a_failed_export_leaves_the_old_file(command, tmp_path):
    (tmp_path / "old.fst").write_text("old")
    assert command("export", "-o", tmp_path / "old.fst", "--layer", "none").exit_code == 2
    assert (tmp_path / "old.fst").read_text() == "old"

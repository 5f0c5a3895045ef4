import json
import re
from pathlib import Path

import pytest

from pattarai.morphology.text.transliteration import Transliteration
from pattarai.workbench import Workspace

ZWJ, ZWNJ = "\u200d", "\u200c"
SENTENCE = "ഞാൻ വാങ്ങിയ പുസ്തകം വീണു."


@pytest.fixture(scope="module")
def malayalam(tmp_path_factory):
    return Workspace.create(tmp_path_factory.mktemp("malayalam"), "malayalam")


@pytest.fixture(scope="module")
def words(malayalam):
    return malayalam.morphology()


def test_its_suites_pass(run, malayalam):
    result = run("test", "-w", malayalam.root)
    assert result.exit_code == 0, result.output
    assert int(re.search(r"(\d+) passed", result.output)[1]) > 150


def test_it_has_glossed_lemmas_in_every_class_and_no_warnings(words):
    entries = [entry for _, entry in words.entries()]
    assert len({entry.lemma for entry in entries}) >= 200
    assert all(entry.gloss for entry in entries)
    assert set(words.model.classes) - {entry.word_class for entry in entries} == {"digits"}
    assert words.warnings == []


def test_every_noun_and_verb_analyses_back_from_its_forms(words):
    requests = {"NOUN": ["dat", "loc", "pl+gen"], "VERB": ["past", "fut+neg", "past+rel"]}
    for _, entry in words.entries():
        for labels in requests.get(words.upos_of(entry), []) if "fin" not in words.labels_of(entry) else []:
            forms = words.generate(f"{entry.lemma}+{labels}", guess=False)
            assert forms, (entry.lemma, labels)
            assert forms[0].analysis in [reading.analysis for reading in words.analyse(forms[0].text, guess=False)]


@pytest.mark.parametrize(
    ("typed", "normal"),
    [
        (f"അവന്{ZWJ}", "അവൻ"),
        (f"അവര്{ZWJ}ക്ക്", "അവർക്ക്"),
        (f"അവന്{ZWNJ}", "അവന്"),
        ("അവൻ്റെ", "അവന്റെ"),
        (f"അവന്{ZWJ}റെ", "അവന്റെ"),
        ("കാടു്", "കാട്"),
        (f"കള്ളന്{ZWJ}മാര്{ZWJ}", "കള്ളന്മാർ"),
    ],
)
def test_other_spellings_are_one_token_and_the_same_word(words, typed, normal):
    assert [token.form for token in words.tokeniser.tokens(f"{typed}, {typed}")] == [normal, ",", normal]
    assert words.analyse(typed, guess=False) == words.analyse(normal, guess=False) != []


def test_the_anusvara_stays_with_its_letter(words):
    assert words.model.script.letters("മരം") == ["മ", "രം"]


@pytest.mark.parametrize(
    ("word", "lemma", "label"),
    [("നിർമ്മിച്ചു", "നിർമ്മിക്കുക", "past"), ("ബാങ്കുകളിൽ", "ബാങ്ക്", "loc"), ("സമുദ്രത്തിന്റെ", "സമുദ്രം", "gen")],
)
def test_unknown_words_are_guessed(words, word, lemma, label):
    best = words.analyse(word)[0]
    assert (best.guessed, best.lemma) == (True, lemma)
    assert label in best.labels


def test_iso_15919_tells_a_chillu_from_the_half_u_and_reads_back(words):
    iso = Transliteration(words).scheme("iso")
    assert iso.romanise("അവൻ അവന് കാട്, മരം നന്മ നൻമ കൃഷ്ണൻ") == "avan avanŭ kāṭŭ, maraṁ nanma nan:ma kr̥ṣṇan"
    text = " ".join(entry.lemma for _, entry in words.entries()) + " അവൻ: കാട്: അവൻ."
    assert iso.to_native(iso.romanise(text)) == text


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["paradigm", "പശു"], "പശുക്കൾക്ക്"),
        (["explain", SENTENCE], "വാങ്ങിയ"),
        (["parse", "--format", "conllu", SENTENCE], "acl:relcl"),
        (["analyse", "--script", "iso", "vīṭṭil"], "vīṭŭ"),
        (["transliterate", f"അവള്{ZWJ} വന്നു"], "avaḷ vannu"),
        (["lexicon", "find", "elephant"], "ആന"),
    ],
)
def test_commands_work_unchanged(run, malayalam, arguments, expected):
    result = run(*arguments, "-w", malayalam.root)
    assert result.exit_code == 0, result.output
    assert expected in result.stdout


def test_a_subject_is_found_for_each_clause(run, malayalam):
    parse = json.loads(run("parse", "-w", malayalam.root, "--format", "json", SENTENCE).stdout)["parses"][0]
    assert {(pair["predicate"], pair["subject"]) for pair in parse["subjects"]} == {(2, 1), (4, 3)}


def test_the_python_source_has_no_malayalam():
    root = Path(__file__).parents[2]
    packages = ("core", "morphology", "grammar", "parser", "testsuites", "workbench")
    sources = [path for package in packages for path in (root / package).rglob("*.py")]
    assert sources
    assert [path for path in sources if re.search("[\u0d00-\u0d7f]", path.read_text("utf-8"))] == []


def test_spell_needs_no_sandhi_rules(run, malayalam):
    assert run("spell", "-w", malayalam.root, SENTENCE).exit_code == 0
    result = run("spell", "-w", malayalam.root, "അവൾ പുസ്തഗം വായിച്ചു.")
    assert result.exit_code == 1
    assert "പുസ്തകം" in result.stdout


def test_a_tool_with_no_data_names_its_file(run, malayalam):
    result = run("number", "-w", malayalam.root, "25")
    assert result.exit_code == 2
    assert "numbers.foma" in result.stderr

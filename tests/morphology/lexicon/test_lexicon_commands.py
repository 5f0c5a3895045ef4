"""`pattarai lexicon`, on the tiny morphology."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from pattarai.morphology import add_entries, make_entry, propose_entries

ADDED = "lexicon/added.tsv"


@pytest.fixture
def lexicon(run, folder):
    return lambda *arguments, **options: run("lexicon", *arguments, "-w", folder.path.parent, **options)


def added(folder):
    path = folder.path / ADDED
    return [line.split("\t") for line in path.read_text("utf-8").splitlines()[1:]] if path.exists() else []


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_an_added_word_inflects_and_agrees_like_the_known_one_until_it_is_removed(lexicon, folder):
    assert lexicon("add", "தோழி", "--like", "அரசி", "--gloss", "friend").exit_code == 0
    (reading,) = folder.load().analyse("தோழியை")
    assert (reading.analysis, reading.guessed) == ("தோழி|+noun|+rat|+acc=ஐ", False)
    assert (reading.feats["Gender"], reading.gloss) == ("Fem", "friend")
    assert "already" in lexicon("add", "தோழி", "--like", "அரசி").stderr
    assert len(added(folder)) == 1
    assert lexicon("remove", "தோழி").exit_code == 0
    assert folder.load().analyse("தோழியை")[0].guessed


@pytest.mark.parametrize(
    ("arguments", "described"),
    [
        (["குடி", "--like", "படி", "--pos", "verb"], "குடி (VERB v11)"),
        (["குடி", "--like", "படி", "--pos", "noun"], "குடி (NOUN n-eli neut)"),
        (["பழம்", "--like", "எலி"], "பழம் (NOUN n-maram neut)"),  # its shape overrules the known word's class
        (["பற", "--class", "verb"], "பற (VERB v12)"),
    ],
)
def test_the_class_of_a_new_word(lexicon, folder, arguments, described):
    assert lexicon("add", *arguments, "--dry-run").stdout == f"would add {described}\n"
    assert added(folder) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["add", "கிளி"], "--like KNOWN or --class"),
        (["add", "கிளி", "--like", "மரத்தை"], "a form of மரம்"),
        (["add", "கிளி", "--like", "எலி", "--pos", "verb"], "only as: NOUN n-eli"),
        (["add", "கிளி", "kili", "--like", "எலி"], "not in the script"),
        (["add", "", "--like", "எலி"], "no letters"),
        (["add", "கிளி", "--class", "n-elli"], "Did you mean 'n-eli'"),
        (["add", "கிளி", "--class", "noun", "--labels", "fme"], "no label +fme"),
        (["remove", "எலி"], "not among the added words"),
        (["guess", "parrot"], "makes nothing of"),
        (["guess", "கிளியை", "--add", "99"], "no guess 99"),
        (["layers", "--off", "cor"], "Did you mean 'core'"),
        (["import", "none.csv"], "cannot read the file"),
    ],
)
def test_a_bad_request_says_why_and_writes_nothing(lexicon, folder, arguments, message):
    result = lexicon(*arguments)
    assert (result.exit_code, added(folder)) == (2, [])
    assert message in result.stderr


def test_the_built_in_lexicon_is_read_only(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in (["add", "கிளி", "--like", "எலி"], ["layers", "--off", "core"]):
        assert "pattarai init" in run("lexicon", *arguments).stderr


def test_words_added_at_once_are_all_kept(folder):
    morphology, lemmas = folder.load(), ["கிளி", "புலி", "நரி", "கோழி"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda lemma: add_entries(morphology, [make_entry(morphology, lemma, "noun")]), lemmas * 2))
    assert sorted(row[0] for row in added(folder)) == sorted(lemmas)


def test_a_guess_is_previewed_and_added(lexicon, folder, tiny):
    best = propose_entries(tiny, "பழத்தில்")[0]
    assert best.chief_forms == ["பழம்", "பழங்கள்", "பழத்தை", "பழங்களை", "பழத்தில்", "பழங்களில்"]
    assert lexicon("guess", "பழத்தில்").stdout.startswith("1. பழம் (NOUN n-maram): பழம்|+noun|+obl=த்து|+loc=இல்\n")
    lexicon("guess", "பழத்தில்", "--add", "1", "--labels", "neut", "--gloss", "fruit")
    assert added(folder) == [["பழம்", "n-maram", "neut", "fruit"]]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["படி"], [("படி", 3), ("படி", 7)]),
        (["படி", "--pos", "NOUN"], [("படி", 7)]),
        (["மரங்களை"], [("மரம்", 5)]),
        (["*லி"], [("எலி", 6)]),
        (["Queen"], [("அரசி", 8)]),
        (["--pos", "fem"], [("அரசி", 8)]),
        (["கிளி"], []),
    ],
)
def test_find(lexicon, arguments, expected):
    assert [(hit["lemma"], hit["line"]) for hit in records(lexicon("find", *arguments, "--format", "json"))] == expected


@pytest.mark.parametrize(
    ("name", "text", "options", "rows"),
    [
        ("list.txt", "# birds\nகிளி 12\n\nஎலி\nகிளி\n", ["--like", "எலி"], [["கிளி", "n-eli", "neut", ""]]),
        (
            "sheet.csv",
            '\ufeffWord;POS;Gender;English\r\nதோழி;NOUN;fem;"friend; ally"\r\nபற;verb;;fly\r\n',
            [],
            [["தோழி", "n-eli", "fem", "friend; ally"], ["பற", "v12", "", "fly"]],
        ),
        (
            "stems.lexc",
            'Multichar_Symbols +V\nLEXICON Root\nVerbs ;\nLEXICON Verbs\nகுடி+V:குடி C11 "drink" ; ! sure\n+V:0 # ;\n',
            ["--map", "C11=v11"],
            [["குடி", "v11", "", "drink"]],
        ),
    ],
)
def test_import(lexicon, folder, tmp_path, name, text, options, rows):
    (tmp_path / name).write_bytes(text.encode())
    assert lexicon("import", tmp_path / name, *options).exit_code == 0
    assert added(folder) == rows


def test_an_import_with_mistakes_names_each_line_and_adds_nothing_unless_told(lexicon, folder, tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("lemma,class\nkili,noun\nபுலி,noun\nநரி,nuon\n", "utf-8")
    result = lexicon("import", path)
    assert (result.exit_code, added(folder)) == (2, [])
    assert [line for line in (2, 3, 4) if f"words.csv:{line}: error" in result.stderr] == [2, 4]
    assert lexicon("import", path, "--skip-bad").exit_code == 0
    assert [row[0] for row in added(folder)] == ["புலி"]


def test_suggestions_gather_the_forms_of_one_lemma_and_can_be_imported(lexicon, folder, tmp_path):
    text = "பழத்தை எலி பழங்கள் குடித்தான், பழத்தை பழத்தில் குடிப்பேன்.\n"
    found = records(lexicon("suggest", "--format", "json", input=text))
    assert [(row["lemma"], row["class"], row["forms"]) for row in found] == [
        ("பழம்", "n-maram", {"பழத்தை": 2, "பழங்கள்": 1, "பழத்தில்": 1}),
        ("குடி", "v11", {"குடித்தான்": 1, "குடிப்பேன்": 1}),
    ]
    lexicon("suggest", "-o", tmp_path / "new.tsv", input=text)
    assert not lexicon("import", tmp_path / "new.tsv").stderr
    assert [row[:2] for row in added(folder)] == [["பழம்", "n-maram"], ["குடி", "v11"]]


def test_a_layer_is_switched_off_and_on_and_nothing_else_in_the_file_changes(lexicon, folder):
    folder.replace("morphology.toml", "weight = 0", "weight = 0  # trusted")
    before = (folder.path / "morphology.toml").read_text()
    listed = records(lexicon("layers", "--off", "core", "--format", "json"))
    assert {row["layer"]: row["enabled"] for row in listed} == {"added": True, "core": False, "guesser": True}
    assert folder.load().analyse("எலியை")[0].guessed
    assert "5 NOUN, 3 VERB" in lexicon("layers", "--on", "core").stdout
    assert (folder.path / "morphology.toml").read_text().replace("enabled = true\n", "") == before

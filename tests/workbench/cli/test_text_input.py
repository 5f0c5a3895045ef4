import json
from pathlib import Path

import pytest

DAMAGED = "அவா்கள் சாியான  பதிைலச் ெசான்னார்கள்; <b>ஊா்</b> தோ்வு மெளனம்."
MENDED = "அவர்கள் சரியான  பதிலைச் சொன்னார்கள்; <b>ஊர்</b> தேர்வு மௌனம்."
TREEBANK = """# newdoc id = story
# sent_id = s-7
# text = அவன் New York வந்திருந்தான்.
1	அவன்	_	_	_	_	_	_	_	Note=a
2	New York	_	_	_	_	_	_	_	_
3-4	வந்திருந்தான்	_	_	_	_	_	_	_	SpaceAfter=No
3	வந்து	_	_	_	_	_	_	_	_
4	இருந்தான்	_	_	_	_	_	_	_	_
5	.	_	_	_	_	_	_	_	_

"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_repair_changes_only_the_damaged_words(run):
    Path("a.html").write_text(f"{DAMAGED}\n\n", "utf-8")
    result = run("repair", "a.html")
    assert result.stdout == f"{MENDED}\n\n"
    assert "mended 4 words in which ா stands for ர" in result.stderr and "warning" not in result.stderr
    second = records(run("repair", "a.html", "--format", "json"))[0]["repairs"][1]
    assert (DAMAGED[second["start"] : second["end"]], second["mended"]) == ("சாியான", "சரியான")
    assert run("repair", input=json.dumps({"text": "அது ஊா்"})).stdout == json.dumps({"text": "அது ஊர்"}) + "\n"
    assert run("repair", "a.html", "-o", "a.html").exit_code == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("அவன் ேநற்று ெசன்ைனக்குச் ெசன்றான்.", "stands before its consonant"),
        ("அவன் நேற்று வந்தான்".encode().decode("cp1252", "ignore"), "read as Western text"),
        ("த\ufffdழ் ம\ufffdை அ\ufffdன் வந்தான்", "letters were lost"),
        ("\ue201\ue2a1\ue341 \ue210\ue291 \ue331\ue290\ue214", "private character codes"),
        ("jäœ ehL ïªÂahé‹ xU khãy« MF«. mj‹ jiyefu« br‹id.", "an old font"),
    ],
)
def test_a_badly_damaged_file_gets_one_warning(run, text, cause):
    warnings = run("analyse", "--best", input=f"{text}\n" * 300).stderr
    assert warnings.count("warning") == 1 and cause in warnings


@pytest.mark.parametrize(
    "text",
    [
        "அவா் வந்தார். " + "அவன் நேற்று வந்தான். " * 9,
        "The BBC and HTML5 aren't rhythms; McDonald's iPhone is.",
        "avan viiTTukku van'taan, avaL pooTTaaL, paLLikkuc cenRaaL",
        "Déjà vu, à côté; señor, ¿qué? «Grüße» ½",
        "Привет всем добрым людям",
    ],
)
def test_other_text_gets_none(run, text):
    assert run("analyse", "--best", input=f"{text}\n" * 5).stderr == ""


def test_a_folder_is_read_file_by_file(run):
    Path("texts/more").mkdir(parents=True)
    for name, text in {"a.md": "# அவன்", "more/b.txt": "வா\nஅவன் வந்தான்.", "c.png": "x", ".d.txt": "அவன்"}.items():
        Path("texts", name).write_text(text, "utf-8")
    parsed = run("parse", "-i", "texts", "--format", "json")
    found = [(record["file"], record["file_offsets"][0]) for record in records(parsed)]
    assert found == [("texts/a.md", [2, 6]), ("texts/more/b.txt", [0, 2])]
    assert "texts/c.png" in parsed.stderr
    assert run("search", "அவன்", "texts").stdout == "texts/a.md:1:3: [அவன்]\ntexts/more/b.txt:2:1: [அவன்] வந்தான்.\n"
    Path("empty").mkdir()
    assert "holds no text" in run("parse", "-i", "empty").stderr


def test_a_large_plain_file_keeps_its_offsets(run):
    text = "அவன் வந்தான்.\n" + " " * 70_000 + "\nஅவள் போனாள்.\n"
    Path("a.txt").write_text(text.replace(" " * 1000, " " * 999 + "\n"), "utf-8")
    spans = [record["file_offsets"][0] for record in records(run("parse", "a.txt", "--format", "json"))]
    assert [text[start:end] for start, end in spans] == ["அவன்", "அவள்"]


def test_a_treebank_keeps_its_tokens_ids_and_comments(run):
    Path("a.conllu").write_text(TREEBANK, "utf-8")
    written = run("parse", "-i", "a.conllu", "--format", "conllu").stdout
    rows = [line.split("\t") for line in written.split("\n") if line != "# complete = no"]
    assert [row[:2] for row in rows] == [line.split("\t")[:2] for line in TREEBANK.split("\n")]
    assert (rows[3][6], rows[3][9], rows[6][2], rows[6][6], rows[7][6:8]) == ("3", "Note=a", "வா", "0", ["3", "aux"])
    (record,) = records(run("parse", "--format", "json", input=TREEBANK))
    assert (record["sent_id"], record["tokens"]) == ("s-7", ["அவன்", "New York", "வந்திருந்தான்", "."])
    assert [TREEBANK[start:end] for start, end in record["file_offsets"]] == record["tokens"]

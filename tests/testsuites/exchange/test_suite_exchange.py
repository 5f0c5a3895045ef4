import csv
import io

import pytest
from delphin import commands, itsdb, tsdb, tsql

from pattarai.core import SourceError
from pattarai.testsuites import import_items

AWKWARD = """format 1
[=1+1] \\*a@b \\s “c”, "d"; e
    gloss: -PL 'x
    translation: '=2
    note: @home
    known: not yet
[m] ?\\# +cats
    has: NC cats
    has: N cats
"""


@pytest.fixture
def items(toy):
    toy.write("testsuites/odd.suite", AWKWARD)
    return [item for suite in toy.bench.load() for item in suite.items]


def test_pydelphin_reads_our_profile_and_we_read_it_back(items, run, tmp_path):
    folder = tmp_path / "profile"
    assert run("suite", "export", "--results", "-o", folder).exit_code == 0
    sentences, profile = [item for item in items if not item.pairing], itsdb.TestSuite(folder)
    assert [row["i-input"] for row in profile["item"]] == [item.text for item in sentences]
    assert [row["i-wf"] for row in profile["item"]] == [1, 1, 1, 0, 1, 2]
    assert [row["readings"] for row in profile["parse"]][:4] == [1, 1, 2, 0]
    assert list(tsql.select("i-input where p-name = 'object'", profile)) == [("dogs see cats.",)]
    assert import_items(folder) == sentences
    assert run("suite", "export", "-o", folder).exit_code == 2


def test_a_compressed_profile_that_pydelphin_made(toy, run, tmp_path):
    (tmp_path / "lines").write_text("dogs bark\n*dog @ bark\n")
    schema = {
        "item": [tsdb.Field(*field) for field in [("i-id", ":integer"), ("i-wf", ":integer"), ("i-input", ":string")]]
    }
    tsdb.write_schema(tmp_path, schema)
    commands.mkprof(tmp_path / "theirs", tmp_path / "lines", tmp_path / "relations", gzip=True, quiet=True)
    assert run("suite", "import", tmp_path / "theirs").exit_code == 0
    assert toy.read("testsuites/theirs.suite") == "format 1\n\n[1] dogs bark\n[2] *dog @ bark\n"
    assert run("suite", "import", tmp_path / "theirs").exit_code == 2


@pytest.mark.parametrize("name", ["items.csv", "items.tsv"])
def test_a_table_has_no_formulas_and_reads_back(toy, items, run, name):
    assert run("suite", "export", "-o", name).exit_code == 0
    rows = csv.reader(io.StringIO(toy.read(name)), delimiter="," if name.endswith("csv") else "\t")
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]
    assert run("suite", "import", name, "back").exit_code == 0
    assert toy.bench.load(["back"])[0].items == items


def test_a_table_as_a_spreadsheet_saves_it(toy):
    text = "My tests;;\r\n\r\nSentence;Grammatical;Phenomenon\r\n"
    text += '"dogs\r\nbark";yes;a, b\r\n;;\r\n*dog bark;;\r\ncats;0\r\n'
    items = import_items(toy.write("t.csv", text.encode("utf-16")))
    assert [(item.marked_text, item.tags, item.place.line) for item in items] == [
        ("dogs bark", ("a", "b"), 4),
        ("*dog bark", (), 7),
        ("*cats", (), 8),
    ]


GIELLALT = """
Config:
  hfst:
    Gen: ../generator.hfst
Tests:
  Noun - dog:
    dog+noun: dog
    dog+pl: [dogs, ~doges]
    dog+sg: []
    puppy+pl: ~puppys
    =>bark+noun+pl: barks
  no:
    cat+pl:
      - cats
      - no
"""


def test_giellalt_tests_run_as_they_are_and_import(toy, run):
    path = toy.write("tests.yaml", GIELLALT)
    assert toy.news(path) == {"cat+pl": "failed"}
    assert run("suite", "import", path).exit_code == 0
    written = [line.strip() for line in toy.read("testsuites/tests.suite").splitlines() if line]
    any_more = "also: ..."  # GiellaLT's runner ignores further analyses of a form
    assert written == [
        *("format 1", "tags: Noun-dog", "dog+noun <=> dog", any_more, "dog+pl <=> dogs, ~doges", any_more),
        *("dog+sg <=> none", "puppy+pl <=> ~puppys", any_more, "bark+noun+pl => barks"),
        *("tags:", "cat+pl <=> cats, no", "tags: no", any_more),
    ]


def row(number, form, head="_", relation="_", misc="_"):
    return f"{number}\t{form}\t_\t_\t_\t_\t{head}\t{relation}\t_\t{misc}\n"


def test_a_treebank_gives_sentences_with_their_subjects(toy):
    first = "# sent_id = s 1\n# text_en = Dogs see dogs.\n" + row("1-2", "dogs") + row(1, "dog", 3, "nsubj")
    first += (
        row(2, "s", 1, "dep") + row(3, "see", 0, "root") + row(4, "dogs", 3, "obj", "SpaceAfter=No") + row(5, ".", 3)
    )
    path = toy.write("t.conllu", first + "\n# text = cats bark\n" + row(1, "cats") + row(2, "bark"))
    one, two = import_items(path)
    assert (one.id, one.text, one.translation) == ("s-1", "dogs see dogs.", "Dogs see dogs.")
    assert (one.expected("subject"), two.text, two.expected("subject")) == (["dogs#1"], "cats bark", [])
    assert toy.news(path) == {}


@pytest.mark.parametrize(
    ("name", "text", "line", "message"),
    [
        ("a.csv", "a,b\n1,2\n", 1, "no header"),
        ("a.csv", "text,judgement\na,maybe\n", 2, "not a judgement"),
        ("a.csv", 'text\na\n"b\nc\n', 3, "cannot be read"),
        ("a.csv", "id,text\n1,a,b\n", 2, "more cells"),
        ("a.yaml", "Tests:\n  a: [\n", 3, "not valid YAML"),
        ("a.yaml", "- a\n", 1, "no 'Tests:'"),
        ("a.yaml", "Tests:\n  g:\n    a+pl: {b: c}\n", 3, "a list of forms"),
        ("a.yaml", "Tests:\n  g: text\n", 2, "analysis: form"),
        ("a.conllu", "# text = a\n1\ta\n", 2, "10 columns"),
        ("a.conllu", row("x", "a"), 1, "not valid CoNLL-U"),
        ("a.docx", "", 0, "format is not known"),
    ],
)
def test_mistakes_in_a_source_name_their_line(toy, name, text, line, message):
    with pytest.raises(SourceError, match=message) as raised:
        import_items(toy.write(name, text))
    assert raised.value.problems[0].place.line == line

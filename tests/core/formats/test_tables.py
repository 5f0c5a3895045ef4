import pytest

from pattarai.core import Place, SourceError
from pattarai.core.errors import Problems
from pattarai.core.formats.tables import Row, append_rows, read_table, remove_rows


def read(path):
    problems = Problems()
    rows = {row.place.line: row.cells for row in read_table(path, "lemma", problems)}
    return rows, [error.place.line for error in problems.errors]


@pytest.mark.parametrize("separator", "\t,;|")
def test_a_table_as_a_spreadsheet_saves_it(tmp_path, separator):
    text = 'My words//\n\n" Lemma"/GLOSS/\n# a remark\n a /"x/ ""y"""/\n//\nb\n'.replace("/", separator)
    (path := tmp_path / "words.csv").write_text(text)
    assert read(path) == ({5: {"lemma": "a", "gloss": f'x{separator} "y"'}, 7: {"lemma": "b"}}, [])


def test_each_bad_row_is_an_error_and_a_stray_quote_swallows_nothing(tmp_path):
    (path := tmp_path / "words.csv").write_text('lemma,gloss\na,x,y\n,x\nb,"open\nc,z\n')
    assert read(path) == ({4: {"lemma": "b", "gloss": "open"}, 5: {"lemma": "c", "gloss": "z"}}, [2, 3])


@pytest.mark.parametrize(("text", "errors"), [("", []), ("# nothing yet\n", []), ("a,b\n", [1])])
def test_only_an_empty_table_may_lack_its_header(tmp_path, text, errors):
    (path := tmp_path / "words.csv").write_text(text)
    assert read(path) == ({}, errors)


def test_numbers():
    assert [Row(Place("f"), {"weight": text}).number("weight") for text in ("", "0,5", "1.5E+01")] == [0, 0.5, 15]
    for text in ("-1", "nan", "1e999", "heavy"):
        with pytest.raises(SourceError, match="not a number"):
            Row(Place("f"), {"weight": text}).number("weight")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_adding_and_removing_rows_keeps_the_files_own_habits(tmp_path, encoding):
    (path := tmp_path / "words.csv").write_bytes("# mine\r\nLemma;note\r\nஅ;x".encode(encoding))
    assert append_rows(path, "lemma", [{"lemma": "ஆ", "gloss": "a;\nb", "stem": ""}]) == 4
    assert path.read_bytes() == '# mine\r\nLemma;note;gloss\r\nஅ;x\r\nஆ;;"a; b"\r\n'.encode(encoding)
    remove_rows(path, "lemma", {3})
    assert path.read_bytes() == '# mine\r\nLemma;note;gloss\r\nஆ;;"a; b"\r\n'.encode(encoding)


def test_rows_begin_a_new_table_but_are_not_put_into_some_other_file(tmp_path):
    assert append_rows(tmp_path / "new.tsv", "lemma", [{"lemma": "a", "class": "n"}]) == 2
    assert (tmp_path / "new.tsv").read_text() == "lemma\tclass\na\tn\n"
    (path := tmp_path / "notes.tsv").write_text("notes\n")
    with pytest.raises(SourceError, match="no header"):
        append_rows(path, "lemma", [{"lemma": "a"}])
    assert path.read_text() == "notes\n"

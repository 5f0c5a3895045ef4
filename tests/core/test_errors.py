import pickle

import pytest

from pattarai.core import Place, SourceError
from pattarai.core.errors import Problems, did_you_mean, mistake
from pattarai.core.formats.notation import Notation


def test_mistakes_come_once_each_in_file_order_and_cross_processes():
    problems = Problems()
    problems.raise_errors()
    for place in (Place("b", 10), Place("b", 9, 4), Place("a"), Place("b", 10)):
        with problems.collecting():
            raise mistake(place, "wrong", "Mend it." * (place.file == "a"))
    with pytest.raises(SourceError) as raised:
        problems.raise_errors()
    expected = "a: error: wrong\n  Mend it.\nb:9:4: error: wrong\nb:10: error: wrong"
    assert str(raised.value) == str(pickle.loads(pickle.dumps(raised.value))) == expected


def test_a_hint_names_only_a_close_name():
    assert did_you_mean("tesne", ["tense", "png"]) == "Did you mean 'tense'?"
    assert did_you_mean("mood", ["tense", "png"], "Define it.") == "Define it."


def test_a_notation_is_read_statement_by_statement(tmp_path):
    (tmp_path / "list.lark").write_text('start: NAME "=" NAME ("," NAME)*\nNAME: /[a-z]+/\n%ignore /\\s+/\n')
    (tmp_path / "source").write_text("a = b\n# remark\n  , c\nd = e\n  f\ng = h,\n\ni\nj = 1\nk = " + "(" * 999)
    problems = Problems()
    notation = Notation(tmp_path / "list.lark", {"NAME": "a name"}, "Write: a = b")
    statements = list(notation.read(tmp_path / "source", problems))
    assert [(s.line, s.tree.children) for s in statements if s.tree] == [(1, list("abc")), (6, list("ghi"))]
    assert [error.place[1:] for error in problems.errors] == [(5, 3), (9, 5), (10, 0)]

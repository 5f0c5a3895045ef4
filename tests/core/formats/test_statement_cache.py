import os
import pickle

from pattarai.core.cache import Cache
from pattarai.core.errors import Problems
from pattarai.core.formats.notation import Notation

GRAMMAR = 'start: NAME "=" NAME [NUMBER]\nNAME: /[a-z]+/\nNUMBER: /[0-9]+/\n%ignore /\\s+/\n'


def read(tmp_path, text):
    (tmp_path / "n.lark").write_text(GRAMMAR)
    (path := tmp_path / "x.txt").write_text(text)
    notation, problems = Notation(tmp_path / "n.lark", {"NAME": "a name"}, ""), Problems()
    statements = [statement for statement in notation.read(path, problems) if statement.tree]
    found = [(s.tree, [s.place(part)[1:] for part in s.tree.children if part]) for s in statements]
    return found, [error.place.line for error in problems.errors]


def test_remembered_statements_have_the_same_trees_and_their_new_places(tmp_path):
    (first, second), _ = read(tmp_path, "a = b\nc =\n  d 3\n")
    assert read(tmp_path, "a = b\nc =\n  d 3\n") == ([first, second], [])
    moved, errors = read(tmp_path, "e = =\nc =\n  d 3\n\na = b\n")
    assert moved == [(second[0], [(2, 1), (3, 3), (3, 5)]), (first[0], [(5, 1), (5, 5)])]
    assert errors == [1]


class MakesFolder:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_stored_tables_that_name_code_are_made_afresh(tmp_path, monkeypatch):
    monkeypatch.setenv("PATTARAI_CACHE", str(tmp_path / "cache"))
    read(tmp_path, "a = b\n")
    (tables,) = (tmp_path / "cache").glob("*.lark")
    Cache().store(tables.name, pickle.dumps(MakesFolder(tmp_path / "made")))
    assert len(read(tmp_path, "c = d\n")[0]) == 1
    assert not (tmp_path / "made").exists()

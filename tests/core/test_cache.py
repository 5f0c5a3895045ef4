import os

import pytest

from pattarai.core import cache
from pattarai.core.cache import Cache, digest, digest_files


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("PATTARAI_CACHE", str(tmp_path / "cache"))
    return Cache()


def test_a_digest_tells_where_its_parts_end():
    assert digest("ab", "c") == digest(b"ab", b"c") != digest("a", "bc")


def test_files_are_known_by_name_and_content_wherever_their_folder_is(tmp_path):
    def key(folder, name, text):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / name).write_text(text)
        return digest_files([tmp_path / folder / name], tmp_path / folder)

    first = key("1", "a", "x")
    assert [key(*case) == first for case in ("2ax", "3bx", "4ay")] == [True, False, False]


def test_a_damaged_file_counts_as_missing(store):
    store.store_json("value", {"அ": [1]})
    assert Cache().read_json("value") == {"அ": [1]}
    store.find("value").write_text("{}")
    assert store.read_json("value") is store.find("value") is store.find("other") is None


def test_a_cache_that_cannot_be_made_still_serves_the_process(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PATTARAI_CACHE", str(tmp_path / "file" / "cache"))
    Cache().store("name", b"data")
    assert Cache().read("name") == b"data"


def test_pruning_drops_only_our_own_stale_files(store, monkeypatch):
    monkeypatch.setattr(cache, "_BUDGET_BYTES", 5)
    for name in ("stale.fst", "used.fst", "new.fst"):
        store.store(name, b"0123456789")
    (store.folder / "theirs.txt").write_text("not built by us")
    for path in store.folder.iterdir():
        if not path.name.startswith("new"):
            os.utime(path, (0, 0))
    store.find("used.fst")
    store.prune()
    assert {path.name.partition(".")[0] for path in store.folder.iterdir()} == {"used", "new", "theirs"}

import re
import shutil
import unicodedata
from pathlib import Path

import pytest

from pattarai.core.errors import Problems
from pattarai.core.files import source_files
from pattarai.core.formats.tables import append_rows, read_table
from pattarai.core.formats.treebank import read_treebank
from pattarai.testsuites.exchange.cells import cells_of
from pattarai.testsuites.locating import items_in

SAMPLES = Path(__file__).with_name("samples")
SOILINGS = {
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16") + b"\x1a\0",
    "old mac": lambda text: text.replace("\n", " \r").encode(),
    "joined files": lambda text: text.replace("\n", "\n\ufeff").encode("utf-8-sig"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "soft hyphens": lambda text: text.replace("ா", "ா\u00ad").encode(),
    "direction marks": lambda text: re.sub("([ஂ-்]+)", "\u202a\\1\u202c", text).encode(),
    "hard spaces": lambda text: text.replace(" ", "\u00a0").encode(),
}


@pytest.mark.parametrize("soil", SOILINGS.values(), ids=SOILINGS)
def test_a_dirty_suite_or_treebank_reads_as_the_clean_one(tmp_path, soil):
    for name in ("suite.suite", "suite.csv", "suite.yaml", "gold.conllu"):
        clean, dirty = SAMPLES / name, tmp_path / name.upper()
        dirty.write_bytes(soil(clean.read_text("utf-8")))
        assert list(map(cells_of, items_in(dirty))) == list(map(cells_of, items_in(clean))) != []
    assert [found[1:4] for found in read_treebank(dirty)] == [found[1:4] for found in read_treebank(clean)]


def test_a_suffix_in_capitals_is_found(tmp_path):
    shutil.copy(SAMPLES / "suite.csv", tmp_path / "WORDS.CSV")
    assert source_files(tmp_path, "**/*.csv") == [tmp_path / "WORDS.CSV"]


def test_a_cell_is_never_a_formula_and_reads_back_the_same(tmp_path):
    path, glosses = tmp_path / "words.tsv", ["=1+1", "@SUM(A1)", "-ness", "'=x", "'tis"]
    append_rows(path, "lemma", [{"lemma": "a", "gloss": gloss} for gloss in glosses])
    assert not re.search(r"\t[=@+-]", path.read_text("utf-8"))
    assert [row.get("gloss") for row in read_table(path, "lemma", Problems())] == glosses

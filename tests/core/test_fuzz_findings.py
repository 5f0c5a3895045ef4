"""Inputs that once crashed a reader, most of them found by scripts/fuzz.py."""

import pytest

from pattarai.core import SourceError
from pattarai.core.files import read_toml
from pattarai.grammar.loading import load_grammar
from pattarai.testsuites.locating import items_in


def test_a_treebank_cut_short_in_its_last_column(tmp_path):
    path = tmp_path / "gold.conllu"
    path.write_text("1\ta\ta\tVERB\t_\t_\t0\troot\t_\t")
    with pytest.raises(SourceError, match=":1: error: expected 10 columns"):
        items_in(path)


@pytest.mark.parametrize("value", ["[" * 100_000, "9" * 5000], ids=["deep", "huge"])
def test_toml_past_pythons_own_limits(tmp_path, value):
    path = tmp_path / "settings.toml"
    path.write_text(f"format = 1\nx = {value}")
    with pytest.raises(SourceError, match="nested too deeply, or holds a huge number"):
        read_toml(path, 1)


@pytest.mark.parametrize("body", ["N? " * 3000, "(" * 3000, "N+ " * 3000], ids=["optional", "deep", "long"])
def test_a_vast_rule_is_refused(tmp_path, body):
    (tmp_path / "rules.grammar").write_text(f"format 1\nrule vast: S -> ^N {body}\n")
    with pytest.raises(SourceError, match=":2: error: the statement has too many"):
        load_grammar(tmp_path)

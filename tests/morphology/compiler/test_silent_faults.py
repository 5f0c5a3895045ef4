"""Mistakes that foma, or the notation, would let pass."""

import shutil
from pathlib import Path

import pytest

from pattarai.core import SourceError
from pattarai.core.cache import Cache
from pattarai.morphology import Morphology
from pattarai.morphology.compiler.build import Build
from pattarai.morphology.compiler.notation.settings import read_settings
from pattarai.morphology.transducers import file_names as foma_paths
from pattarai.morphology.transducers.libfoma import Transducer


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parents[1] / "tiny", tmp_path / "tiny")


def test_a_long_name_works_as_a_short_one(folder):
    forms = []
    for name in ("Short", "VowelFinalStemBeforeAVowelInitialSuffix12"):
        (folder / "spelling/0.foma").write_text(f"define {name} Vowel ;\nregex {{ம்}} -> {{ப்}} || _ {name} ;\n")
        forms.append([form.text for form in Morphology.load(folder).generate("மரம்+nom")])
    assert forms[0] == forms[1]
    assert forms[0][0].startswith("பர")


def test_a_marker_without_its_virama(workspace):
    path = workspace.folder("morphology") / "morphs/tense.json"
    path.write_text(path.read_text().replace('"கின்ற்"', '"ற"'))
    warning = Build(workspace.folder("morphology"), Cache()).problems.warnings[0]
    assert (warning.place.file, warning.hint) == (str(path), "For the consonants alone, write ற்")


def test_a_path_with_tamil_letters_reaches_foma_as_ascii_on_windows(morphology, tmp_path, monkeypatch):
    path = shutil.copyfile(Cache().find(morphology.model.layers[0].network), tmp_path / "வலை.fst")
    word = morphology.model.script.to_sounds("மரம்")
    expected = Transducer(path).up(word)
    monkeypatch.setattr(foma_paths, "_OPENS_ANY_PATH", False)
    with foma_paths.readable_by_foma(path) as name:
        assert name.isascii()
    assert Transducer(path).up(word) == expected != []


def test_no_list_under_the_gpl_is_read_unless_it_is_asked_for(morphology):
    assert {words.package for layer in read_settings(morphology.folder).layers for words in layer.lists} == {
        "solthiruthi"
    }


def test_a_class_that_is_misspelt_where_it_is_declared(workspace):
    path = workspace.folder("morphology") / "classes.tsv"
    path.write_text(path.read_text().replace("n-maram\t", "n-marm\t"))
    (warning,) = Morphology.load(path.parent).model.warnings
    assert warning.message == "the class 'n-maram' is not declared"
    assert warning.hint.startswith("Did you mean 'n-marm'?")


def test_a_lost_heading_is_one_mistake(workspace):
    path = workspace.folder("morphology") / "morphology.toml"
    path.write_text(path.read_text().replace("[ranking]\n", ""))
    with pytest.raises(SourceError) as raised:
        read_settings(path.parent)
    (problem,) = raised.value.problems
    assert "'margin', 'ceiling'" in problem.message
    assert "heading" in problem.hint

import shutil
from pathlib import Path

import pytest

from pattarai.core import SourceError
from pattarai.morphology import Morphology

TINY = Path(__file__).with_name("tiny")


class Folder:
    """An editable copy of the tiny morphology."""

    def __init__(self, path):
        self.path = path

    def write(self, name, text):
        (self.path / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def append(self, name, text):
        self.write(name, (self.path / name).read_text("utf-8") + text)

    def replace(self, name, old, new):
        text = (self.path / name).read_text("utf-8")
        assert old in text
        self.write(name, text.replace(old, new, 1))

    def load(self, report=None):
        return Morphology.load(self.path, report)

    def mistakes(self):
        """Each error of a build as 'file:line', with its message."""
        with pytest.raises(SourceError) as raised:
            self.load()
        return [
            (f"{Path(problem.place.file).relative_to(self.path).as_posix()}:{problem.place.line}", problem.message)
            for problem in raised.value.problems
        ]


@pytest.fixture(scope="session")
def tiny_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(scope="session")
def tiny(tiny_cache):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATTARAI_CACHE", str(tiny_cache))
        return Morphology.load(TINY)


@pytest.fixture
def folder(tiny, tiny_cache, tmp_path, monkeypatch):
    monkeypatch.setenv("PATTARAI_CACHE", str(tiny_cache))
    (tmp_path / "pattarai.toml").write_text("format = 1\n")
    return Folder(shutil.copytree(TINY, tmp_path / "morphology"))


class Tamil:
    """Short ways to question the built-in morphology."""

    def __init__(self, morphology):
        self._morphology = morphology

    def forms(self, request):
        return [form.text for form in self._morphology.generate(request, guess=False)]

    def first(self, request):
        return next(iter(self.forms(request)), None)

    def known(self, words):
        return [word for word in words.split() if self._morphology.analyse(word, guess=False)]

    def assert_reads(self, case):
        """`case` is a word, a lemma, a part of speech and features, which one lexicon reading must all have."""
        word, lemma, upos, *features = case.split()
        wanted = dict(feature.split("=") for feature in features).items()
        readings = self._morphology.analyse(word, guess=False)
        fitting = [r for r in readings if (r.lemma, r.upos) == (lemma, upos) and wanted <= r.feats.items()]
        assert fitting, f"{case}: {[reading.analysis for reading in readings]}"
        assert word in self.forms(fitting[0].analysis)


@pytest.fixture(scope="session")
def tamil(morphology):
    return Tamil(morphology)

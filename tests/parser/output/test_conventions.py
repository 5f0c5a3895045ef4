from types import SimpleNamespace

import pytest

from pattarai.core.errors import SourceError
from pattarai.parser.output.conventions import read_conventions


@pytest.fixture
def read(parser, tmp_path):
    def reading(text):
        if text is not None:
            (tmp_path / "tools").mkdir()
            (tmp_path / "tools" / "conllu.toml").write_text(f"format = 1\n{text}\n", "utf-8")
        return read_conventions(SimpleNamespace(folder=tmp_path, model=parser.morphology.model))

    return reading


def test_a_language_without_the_file_has_no_rules_and_no_limits(read):
    assert read(None) == ([], [], None, None)


def test_all_tests_of_a_condition_must_hold(read):
    ((condition, settings),) = read('[[change]]\nif = "+acc|dat !+pl Case!=Nom Tense=none"\nset = "Case="').changes
    cases = [(["dat"], {}), (["dat", "pl"], {}), (["gen"], {}), (["acc"], {"Case": "Nom"}), (["acc"], {"Tense": "Fut"})]
    assert [condition.holds(*case) for case in cases] == [True, False, False, False, False]
    assert settings == {"Case": ""}


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ('[[cut]]\nif = "+accc"\nwhole = true', 3, "Did you mean 'acc'"),
        ('[[cut]]\nif = "+acc"', 3, "either 'word' or 'whole = true'"),
        ('[[cut]]\nif = "+acc"\nword = "POST case"', 4, "a UPOS and a relation"),
        ('[[change]]\nif = "relaton=obl"\nset = "upos=ADV"', 3, "Did you mean 'relation'"),
        ('[[change]]\nif = "Case"\nset = "upos=ADV"', 3, "is not a test"),
        ('[[change]]\nset = "upos=THING"', 3, "cannot be set"),
        ('[features]\nNOUN = "Case"', 3, "needs its values"),
        ('[features]\nVERBS = "Case=Nom"', 3, "Did you mean 'VERB'"),
    ],
)
def test_a_mistake_is_told_with_its_line(read, text, line, message):
    with pytest.raises(SourceError, match=message) as raised:
        read(text)
    assert [problem.place.line for problem in raised.value.problems] == [line]

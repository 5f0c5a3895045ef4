"""The skeleton of `init --empty`, and the walk through docs/tutorials/new-language.md."""

import re
import shlex
from pathlib import Path

import pytest

from pattarai.core.errors import SourceError
from pattarai.workbench import Workspace

PAGE = Path(__file__).parents[2] / "docs/tutorials/new-language.md"
STEP = re.compile(r"(?:(Add to|Replace) `([^`]+)`[^`\n]*:\n\n)?^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.fixture
def skeleton(tmp_path):
    return Workspace.create(tmp_path / "new", "empty")


def write(workspace, name, text):
    (workspace.folder("morphology") / name).write_text(text, "utf-8")


def forms(morphology, request):
    return [form.text for form in morphology.generate(request)]


def test_every_step_of_the_page_does_what_it_says(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = []
    for action, name, kind, text in STEP.findall(PAGE.read_text("utf-8")):
        if action:
            before = Path(name).read_text("utf-8")
            Path(name).write_text(before + text if action == "Add to" else text, "utf-8")
            continue
        assert kind == "console", f"this block is neither a file nor a command:\n{text}"
        for session in text.split("$ ")[1:]:
            line, _, shown = session.partition("\n")
            program, *arguments = shlex.split(line)
            if program == "cd":
                monkeypatch.chdir(*arguments)
                continue
            result = run(*arguments)
            assert result.exit_code == 0, result.output
            assert result.stdout == shown or not shown
            commands.append(arguments[0])
    assert {"init", "generate", "parse", "test"} <= set(commands)

    # The suite must be able to fail.
    harmony = tmp_path / "finnish" / "morphology" / "spelling" / "joins.foma"
    harmony.write_text('regex "<A>" -> {a}, "<U>" -> {u} ;', "utf-8")
    assert run("test", "-w", tmp_path / "finnish").exit_code == 1


def test_the_skeleton_builds_and_tests_cleanly(run, skeleton):
    built = run("build", "-w", skeleton.root)
    assert built.exit_code == 0
    assert "warning:" not in built.output
    assert run("test", "-w", skeleton.root).exit_code == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--empty", "--language", "tamil"], "not both"),
        (["--language", "klingon"], "malayalam"),
        (["--language", ""], "tamil"),
    ],
)
def test_init_refuses_a_wrong_choice_and_makes_nothing(run, tmp_path, options, message):
    result = run("init", tmp_path / "new", *options)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not (tmp_path / "new").exists()


def test_an_alphabet_has_capitals_shapes_and_a_romanisation(run, skeleton):
    write(skeleton, "script.toml", 'format = 1\nconsonants = "д м н р т к"\nvowels = "а о ы"\nothers = "ь"\n')
    write(skeleton, "morphs/endings.json", '{"plural": {"label": "+pl", "marker": "ы"}}')
    write(skeleton, "rules/words.rules", "classes=noun\nform = root+plural?\n")
    write(skeleton, "spelling/joins.foma", 'regex Vowel -> 0 || _ "+" Vowel ;')
    write(skeleton, "lexicon/words.tsv", "lemma\tclass\nкарта\tnoun\nАнна\tnoun\n")
    letters = "".join(f'"{a}" = "{b}"\n' for a, b in zip("дмнрткаоыь", "dmnrtkaoyj", strict=True))
    write(skeleton, "transliteration.toml", f"format = 1\n[iso.letters]\n{letters}")
    morphology = skeleton.morphology()
    assert forms(morphology, "Анна+pl") == ["Анны"]
    assert [reading.lemma for reading in morphology.analyse("Карты")] == ["карта"]
    assert morphology.analyse("анны") == []
    assert morphology.model.script.letters("карта") == list("карта")
    assert run("transliterate", "-w", skeleton.root, "карты Анна").stdout == "karty Anna\n"


def test_latin_letters_in_a_shape_go_in_braces(skeleton):
    write(skeleton, "lexicon/words.tsv", "lemma\tclass\nsing\tword\nking\tword\n")
    write(skeleton, "shapes.tsv", "kind\tshape\tclass\nword\t{si} Consonant+\tverb\nword\t\tnoun\n")
    morphology = skeleton.morphology()
    assert [morphology.analyse(word)[0].upos for word in ("sing", "king")] == ["VERB", "NOUN"]

    write(skeleton, "shapes.tsv", "kind\tshape\tclass\nword\ting\tverb\n")
    write(skeleton, "spelling/joins.foma", "regex y -> {i} ;")
    with pytest.raises(SourceError) as caught:
        skeleton.morphology()
    assert "braces: {ing}" in str(caught.value)
    assert "braces: {y}" in str(caught.value)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ('consonants = "b +"\nvowels = "a"', "'+' is not a letter"),
        ('consonants = "क"\nvowels = { "अ" = "" }', "'virama' is missing"),
        ('consonants = "b"', "'vowels' is missing"),
    ],
)
def test_a_wrong_script_is_explained(skeleton, script, message):
    write(skeleton, "script.toml", f"format = 1\n{script}\n")
    with pytest.raises(SourceError, match=re.escape(message)):
        skeleton.morphology()

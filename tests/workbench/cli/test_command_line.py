"""The spellings that people try first."""

import re

import click
import pytest

from pattarai.workbench.cli.app import pattarai
from pattarai.workbench.cli.commands import tui


def command_paths(group=pattarai):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from ([name, *path] for path in command_paths(command))
        else:
            yield [name]
            yield from ([name, action] for action in getattr(command, "actions", ()))


def test_every_command_has_help_and_takes_a_workspace(run):
    for path in command_paths():
        assert "-w, --workspace DIR" in run("help", *path).stdout, path
    assert "..." not in run("help").stdout.partition("Commands:")[2]


@pytest.mark.parametrize("at", range(4))
def test_the_workspace_may_be_named_anywhere(run, workspace, at):
    words = ["lexicon", "find", "மரம்"]
    assert str(workspace.root) in run(*words[:at], "-w", workspace.root, *words[at:]).stdout


def test_options_alone_go_to_the_workbench(run, monkeypatch):
    given = {}
    monkeypatch.setattr(tui.command, "callback", given.update)
    run("-w", "mine", "--script", "iso")
    assert (str(given["folder"]), given["script_name"]) == ("mine", "iso")


def test_a_misspelt_command_gets_a_suggestion(run):
    result = run("prase")
    assert (result.exit_code, "Did you mean 'parse'?" in result.stderr) == (2, True)


@pytest.mark.parametrize("name", ["analyse", "parse", "explain", "transliterate"])
def test_a_file_may_be_given_without_i(run, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    for file in ("story.txt", "மரம்"):
        (tmp_path / file).write_text("அவன் வந்தான்.\n", "utf-8")
    assert run(name, "story.txt").stdout == run(name, "-i", "story.txt").stdout != run(name, "மரம்").stdout


def test_a_guess_is_added_and_removed_in_latin_letters(run, workspace):
    where = ["--script", "iso", "-w", workspace.root]
    assert "vavuccar" in run("lexicon", "guess", "vavuccarkaḷai", *where).stdout
    assert run("lexicon", "add", "ṭuvīṭṭu", "--like", "eḻutu", *where).exit_code == 0
    assert "removed டுவீட்டு" in run("lexicon", "remove", "ṭuvīṭṭu", *where).stdout


def test_a_latin_lemma_is_not_added_in_silence(run, workspace):
    added = run("lexicon", "add", "vavuccar", "--like", "கால்", "--dry-run", "-w", workspace.root)
    assert "--script" in added.stderr


@pytest.mark.parametrize(
    ("name", "file", "chosen"),
    [
        ("parse", "a.conllu", "conllu"),
        ("parse", "a.txt", "text"),
        ("analyse", "a.JSONL", "json"),
        ("paradigm", "a.tsv", "tsv"),
    ],
)
def test_the_suffix_of_the_output_chooses_its_format(run, tmp_path, name, file, chosen):
    for options, wanted in [([], chosen), (["--format", "text"], "text")]:
        run(name, "மரம்", "-o", tmp_path / file, *options)
        assert (tmp_path / file).read_text("utf-8") == run(name, "மரம்", "--format", wanted).stdout


def test_a_sentence_without_quotes_gets_a_note(run):
    assert "quotes" in run("parse", "அவன்", "வந்தான்").stderr
    assert "quotes" not in run("parse", "அவன் வந்தான்", "வா").stderr


def test_a_treebank_given_to_parse_is_read_by_its_tokens(run, tmp_path):
    (tmp_path / "gold.conllu").write_text("# text = வா\n1\tவா" + "\t_" * 8 + "\n", "utf-8")
    assert run("parse", "--format", "brackets", tmp_path / "gold.conllu").stdout == "(S (VC (V 1=வா)))\n"
    (tmp_path / "gold.conllu").write_text("# text = வா\n", "utf-8")
    assert "no line of words" in run("parse", tmp_path / "gold.conllu").stderr


def test_commands_on_files_take_typed_text_too(run):
    assert run("search", "வா", "அவன் வந்தான்").stdout == "<arguments>:1:6: அவன் [வந்தான்]\n"
    assert run("coverage", "அவன்", "வந்தான்").stdout == run("coverage", input="அவன் வந்தான்").stdout
    assert [run("coverage", name).exit_code for name in ("missing", "கதை.txt", "my story.txt")] == [2, 2, 2]


def test_romanised_arguments_are_turned_back(run):
    assert run("transliterate", "avaṉ vantāṉ").stdout == "அவன் வந்தான்\n"


def test_a_paradigm_is_not_made_up_for_a_form_or_an_analysis(run):
    assert run("paradigm", "மரங்களை").stdout == run("paradigm", "மரம்").stdout
    assert "(guess)" in run("paradigm", "மரங்களை", "--pos", "noun").stdout
    assert "pattarai generate" in run("paradigm", "மரம்+pl").stderr


def test_help_lists_every_command_once_under_its_task(run):
    shown = run("--help").stdout
    listed = re.findall(r"(?m)^  ([a-z]+)  ", shown.partition("Workspaces:")[2])
    assert sorted(listed) == pattarai.list_commands(None)
    assert re.search(r"\nSentences:\n  parse ", shown)

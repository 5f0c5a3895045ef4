"""No command destroys a user's file, and a workspace reaches nothing outside itself."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from pattarai.core import SourceError
from pattarai.workbench import Workspace

INPUTS = Path(__file__).parent / "inputs"
STORY = "அவன் வந்தான்.\n"


@pytest.fixture(autouse=True)
def story(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := Path("story.txt")).write_text(STORY)
    return path


@pytest.mark.parametrize("command", ["spell", "parse", "analyse", "coverage", "entities", "test", "explain"])
def test_the_output_cannot_replace_the_input(run, story, command):
    result = run(command, story, "-o", story)
    assert (result.exit_code, story.read_text()) == (2, STORY)
    assert "story.txt: error: the command reads this file" in result.stderr


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("output_format", ["json", "svg"])
def test_nor_by_way_of_a_link(run, story, link, output_format):
    link(Path("other"), story)
    assert run("parse", "-i", story, "-o", "other", "--format", output_format).exit_code == 2
    assert Path("other").read_text() == story.read_text() == STORY


def test_nor_can_it_replace_a_list_of_words_or_a_rule_file(run, story, workspace):
    rules = workspace.folder("grammar") / "settings.grammar"
    before = rules.read_text()
    assert run("parse", "-w", workspace.root, "அவன்", "-o", rules).exit_code == 2
    assert run("spell", "அவன்", "--words", story, "-o", story).exit_code == 2
    assert (rules.read_text(), story.read_text()) == (before, STORY)


def test_a_write_protected_file_stays_as_it_is(run, story, workspace):
    suite = workspace.folder("testsuites") / "basics.suite"
    before = suite.read_text()
    for path, arguments in ((story, ["parse", "வா", "-o", story]), (suite, ["suite", "add", "basics", "வா"])):
        path.chmod(0o444)
        assert "write-protected" in run(*arguments, "-w", workspace.root).stderr
    assert (story.read_text(), suite.read_text()) == (STORY, before)


def test_an_undo_log_writes_nothing_outside_the_suites(run, workspace):
    (log := workspace.root / ".pattarai/undo/00001.jsonl.gz").parent.mkdir(parents=True)
    shutil.copyfile(INPUTS / "undo-outside.jsonl.gz", log)
    result = run("accept", "--undo", "-w", workspace.root)
    assert result.exit_code == 2
    assert f"{log}: error: undoing this would write" in result.stderr
    assert not Path("planted.txt").exists()

    lines = [{"format": 1, "description": "accept"}, [[".git/hooks/pre-commit", "planted", None]]]
    log.write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
    assert run("accept", "--undo", "-w", workspace.root).exit_code == 2
    assert not (workspace.root / ".git").exists()


def test_ones_own_change_to_a_suite_elsewhere_can_be_undone(run, story, workspace):
    for copy in (None, Path("copy")):
        assert run("suite", "add", story.resolve(), "அவள் வந்தாள்.", "-w", workspace.root).exit_code == 0
        if copy:  # which is as a workspace from someone else
            shutil.copytree(workspace.root, copy)
            assert run("accept", "--undo", "-w", copy).exit_code == 2
        assert run("accept", "--undo", *([story, "-w", copy] if copy else ["-w", workspace.root])).exit_code == 0
        assert story.read_text() == STORY


@pytest.mark.parametrize("name", ["morphology/lexicon/mine.tsv", "testsuites/mine.txt", ".pattarai", "models"])
def test_a_link_out_of_the_workspace_is_refused_unless_it_is_trusted(workspace, story, name, monkeypatch):
    (workspace.root / name).symlink_to(story.resolve())
    with pytest.raises(SourceError, match=f"{name}: error: this link leads out of the workspace"):
        Workspace.open(workspace.root)
    monkeypatch.setenv("PATTARAI_TRUST", str(workspace.root))
    assert Workspace.open(workspace.root) == workspace


def test_a_link_may_stay_inside_but_not_leave_by_a_second_one(workspace, story):
    (workspace.root / "shared").mkdir()
    (workspace.root / "testsuites/shared").symlink_to("../shared")
    assert Workspace.open(workspace.root) == workspace
    (workspace.root / "shared/mine.txt").symlink_to(story.resolve())
    with pytest.raises(SourceError, match="leads out"):
        workspace.bench()


def test_a_word_list_stays_inside_its_package(run, workspace, story):
    settings = workspace.folder("morphology") / "morphology.toml"
    settings.write_text(settings.read_text().replace("data/nagarangal.txt", str(story.resolve())))
    assert "is not a file inside the package 'solthiruthi'" in run("build", "-w", workspace.root).stderr


def test_init_clears_away_or_finishes_a_killed_one(workspace):
    Path("early/.init-0123abcd/morphology").mkdir(parents=True)
    shutil.copytree(workspace.root, "late/.init-0123abcd")
    Path("late/.init-0123abcd/morphology").rename("late/morphology")
    for name in ("early", "late"):
        Workspace.create(name)
        assert {path.name for path in Path(name).iterdir()} == {path.name for path in workspace.root.iterdir()}

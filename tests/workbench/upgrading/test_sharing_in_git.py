"""Two people work on branches of one workspace, and plain git merges what they did."""

import subprocess
from pathlib import Path

import pytest

from pattarai.testsuites import parse_item
from pattarai.workbench import Workspace

SHARED_FIELDS = "\n  tags: shared\n  note: same\n  author: same\n  category: S\n  parses: >= 1"


def git(*arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run(["git", *identity, *arguments], check=True, capture_output=True)


def test_two_branches_that_add_words_items_and_results_merge_cleanly(workspace, run, monkeypatch):
    monkeypatch.chdir(workspace.root)
    git("init", "-b", "main")
    git("add", ".")
    git("commit", "-m", "start")
    texts = {}
    for branch, word, subject in (("one", "வவுச்சர்", "அவன்"), ("two", "கூப்பனி", "ராமன்")):
        git("switch", "-c", branch, "main")
        assert run("lexicon", "add", word, "--class", "noun").exit_code == 0
        texts[branch] = f"{subject} நேற்று பள்ளிக்கு வேகமாக வந்தான்."
        for suite in ("basics", "new"):
            workspace.bench().add(suite, [parse_item(texts[branch] + SHARED_FIELDS)])
        assert run("accept", "basics", "new").exit_code == 0
        git("add", ".")
        git("commit", "-m", branch)
    git("merge", "one")
    assert run("test", "basics", "new").exit_code == 0
    assert all(workspace.morphology().analyse(word, guess=False) for word in ("வவுச்சர்", "கூப்பனி"))
    for suite in workspace.bench().load(["basics", "new"]):
        items = suite.items[-2:]
        wanted = [parse_item(texts[branch] + SHARED_FIELDS) for branch in ("two", "one")]
        assert [(i.text, i.tags, i.note, i.expectations) for i in items] == [
            (i.text, i.tags, i.note, i.expectations) for i in wanted
        ]
        assert [len(suite.accepted[item.id].words) for item in items] == [6, 6]  # with the full stop


@pytest.mark.parametrize(
    "name",
    [
        "pattarai.toml",
        "morphology/lexicon/nouns.tsv",
        "morphology/labels.tsv",
        "morphology/morphs/case.json",
        "morphology/rules/nouns.rules",
        "morphology/spelling/2-joins.foma",
        "grammar/clauses.grammar",
        "testsuites/nouns.suite",
        "testsuites/nouns.accepted",
    ],
)
def test_conflict_marks_are_called_that(name, tmp_path, run):
    path = Path(Workspace.create(tmp_path, "malayalam").root, name)
    first, rest = path.read_text("utf-8").split("\n", 1)
    path.write_text(f"{first}\n<<<<<<< HEAD\n=======\n>>>>>>> other\n{rest}", "utf-8")
    assert f"{path}:2: error: here is a merge conflict" in run("test", "-w", tmp_path).stderr

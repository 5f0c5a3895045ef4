"""Programs written against a release keep working, and what a release stored still opens."""

import json
import runpy
import tarfile
from pathlib import Path

import pytest

from pattarai.workbench import Workspace
from pattarai.workbench.tui.drafts import Drafts, read_draft

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/surface.json"))
RECORDER = runpy.run_path(str(HERE.parents[1] / "scripts" / "record_release.py"))


@pytest.fixture(params=RELEASES)
def release(request, tmp_path, monkeypatch):
    """The release's folder. Its workspace is unpacked in the current one."""
    with tarfile.open(HERE / request.param / "workspace.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return HERE / request.param


def needs(facts):
    parts = (fact.partition(" needs") for fact in facts)
    return {name: set(needed.split()) for name, found, needed in parts if found}


def broken(promised, present):
    """The facts that no longer hold. What a call needs may become less, but not more."""
    gone = [fact for fact in promised if fact not in present and " needs" not in fact]
    before, now = needs(promised), needs(present)
    return gone + [f"{name} needs {sorted(now[name])}" for name in before if now.get(name, set()) - before[name]]


def test_a_lost_name_and_a_new_required_argument_are_breaks():
    promised = ["f takes a", "f needs a", "g", "g needs"]
    assert broken(promised, ["f takes a", "f takes b", "f needs", "g", "g needs"]) == []
    assert broken(promised, ["f takes a", "f needs a b"]) == ["g", "f needs ['a', 'b']"]


def test_the_first_release_is_recorded():
    assert "229d28a" in RELEASES


def test_the_public_surface_is_still_there(release):
    recorded = json.loads((release / "surface.json").read_text("utf-8"))
    present = RECORDER["surface"](recorded["run"])
    assert [fact for kind, facts in recorded["facts"].items() for fact in broken(facts, set(present[kind]))] == []


def test_every_stored_kind_opens_whole(release, run):
    workspace = Workspace.open(".")
    assert run("build").exit_code == 0
    assert workspace.morphology().analyse("வவுச்சரை", guess=False)[0].members[0].entry.gloss == "voucher"
    assert run("number", "232").stdout == "இருநூற்று முப்பத்திரண்டு\n"

    bench = workspace.bench()
    suites = {suite.name: suite for suite in bench.load()}
    assert [item.id for item in suites["mine"].items] == ["came", "clash", "மரம்+acc", "voucher", "undone"]
    assert suites["mine"].accepted["came"].subjects == [[3, 1]]
    assert len(suites["bare.txt"].accepted) == 2

    first, second = bench.history.load("first"), bench.history.load(2)
    assert [sum(outcome.status == "failed" for outcome in found.outcomes) for found in (first, second)] == [1, 0]
    assert "7 passed" in run("test", "mine", "bare.txt").stdout

    assert run("accept", "--undo").stdout == "undone: add mine:undone\n"
    assert "undone" not in Path("testsuites/mine.suite").read_text("utf-8")

    (draft,) = map(read_draft, Drafts(Path()).paths())
    assert (draft.name, draft.text) == ("testsuites/bare.txt", f"{draft.base}அவள் வந்தாள்.\n")

    assert run("tag", "அவன் நேற்று வந்தான்").stdout.startswith("அவன்/PRON ")
    assert run("segment", "--model", "models/segmenter.json", "வந்தான்").stdout.startswith("வந்தான்\t")


@pytest.mark.parametrize("release", [name for name in RELEASES if name != "229d28a"], indirect=True)
def test_the_kinds_that_the_first_release_lacks_open_whole(release, run):
    assert Workspace.open(".").parser().is_guided
    assert json.loads(run("treebank", "status", "--format", "json").stdout)["queued"] == 4
    mutate, dismissed = ["mutate", "-j", "1", "--all", "--format", "json"], "அவள் டிரோன்களை வாங்குவாள்."
    assert dismissed not in run(*mutate).stdout
    Path("testsuites/mutants.dismissed").unlink()
    assert dismissed in run(*mutate).stdout
    assert "+வவுச்சர்\t" in run("upgrade", "--diff").stdout

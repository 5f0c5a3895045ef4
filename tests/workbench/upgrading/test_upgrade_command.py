"""`upgrade` on real workspaces. Most tests use Malayalam, whose grammar builds quickly."""

import json
import shutil
import subprocess
import tarfile
from dataclasses import replace
from pathlib import Path

import pytest

from pattarai.workbench import Workspace
from pattarai.workbench.upgrading.base import BASE_FILE, Base
from pattarai.workbench.upgrading.journal import Step, UpgradeJournal
from pattarai.workbench.upgrading.upgrade import base_of, plan_upgrade, waiting_grammar

ROOT = Path(__file__).parents[3]
CLAUSES, NOUNS = "grammar/clauses.grammar", "morphology/lexicon/nouns.tsv"


def files_of(root):
    paths = (path for path in Path(root).rglob("*") if path.is_file() and ".pattarai" not in path.parts)
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths if path.suffix != ".tmp"}


def append(path, text):
    with Path(path).open("a", encoding="utf-8") as stream:
        stream.write(text)


@pytest.fixture
def old(tmp_path, monkeypatch):
    """A workspace from an earlier grammar, with other comments and a file that has since gone."""
    root, today = Workspace.create(tmp_path / "old", "malayalam").root, Base.built_in("malayalam")
    earlier = {name: "# earlier\n" + today.files[name] for name in (CLAUSES, NOUNS)}
    earlier["grammar/gone/old.grammar"] = "format 1\n"
    (root / "grammar/gone").mkdir()
    for name, text in earlier.items():
        (root / name).write_text(text, "utf-8")
    (root / BASE_FILE).write_bytes(replace(today, files=today.files | earlier).to_bytes())
    monkeypatch.chdir(root)
    return root


def test_a_workspace_of_the_first_release_keeps_its_edits_and_gains_the_new_grammar(tmp_path, run, monkeypatch):
    with tarfile.open(ROOT / "tests/releases/229d28a/workspace.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    append("grammar/clauses/subjects.grammar", 'preference my-own 0.01: subject[being=person] because "I say so"\n')
    append("testsuites/mine.suite", "\n*நான் பள்ளியை வந்தேன்.\n")
    done = run("upgrade")
    assert done.exit_code == 0, done.output
    assert "merged   grammar/clauses/subjects.grammar" in done.stdout
    assert "FIXED" in done.stdout
    assert "1 fixed, 0 broke" in done.stdout.splitlines()[-1]
    assert "my-own" in Path("grammar/clauses/subjects.grammar").read_text("utf-8")
    assert Workspace.open(".").morphology().analyse("வவுச்சரை", guess=False)[0].members[0].entry.gloss == "voucher"
    assert run("upgrade").stdout == "The workspace is up to date.\n"


def test_a_dry_run_shows_the_same_and_changes_nothing(old, run):
    append(CLAUSES, "# mine\n")
    before = files_of(old)
    shown = run("upgrade", "--dry-run", "--format", "json").stdout
    assert files_of(old) == before
    assert run("upgrade", "--format", "json").stdout == shown
    actions = {record["file"]: record["action"] for record in map(json.loads, shown.splitlines())}
    assert actions == {CLAUSES: "merged", NOUNS: "replaced", "grammar/gone/old.grammar": "removed"}
    assert Path(CLAUSES).read_text("utf-8") == Base.built_in("malayalam").files[CLAUSES] + "# mine\n"


def test_a_conflict_is_marked_named_and_reported_until_it_is_settled(old, run):
    Path(CLAUSES).write_text(Path(CLAUSES).read_text("utf-8").replace("# earlier", "# mine"), "utf-8")
    done = run("upgrade")
    assert (done.exit_code, done.stdout.splitlines()[0]) == (1, f"CONFLICT {CLAUSES}:1: # mine")
    assert f"{CLAUSES}:1: error: here is a merge conflict" in run("build").stderr


def test_undo_restores_every_byte_and_keeps_later_edits(old, run):
    Path(CLAUSES).write_bytes((Path(CLAUSES).read_bytes() + b"# mine\n").replace(b"\n", b"\r\n"))
    before = files_of(old)
    plan_upgrade(old).apply()
    assert Path(CLAUSES).read_bytes().endswith(b"\r\n# mine\r\n")
    append(NOUNS, "# later\n")
    assert run("upgrade", "--undo").exit_code == 0
    assert files_of(old) == before | {NOUNS: before[NOUNS] + b"# later\n"}
    assert "no upgrade to undo" in run("upgrade", "--undo").stderr


def test_a_kill_at_any_rename_leaves_the_old_workspace_or_the_new(old, tmp_path, monkeypatch):
    before, after = files_of(old), shutil.copytree(old, tmp_path / "after")
    snapshots, rename = [], Path.replace

    def noted(path, target):
        snapshots.append(shutil.copytree(after, tmp_path / f"killed-{len(snapshots)}"))
        return rename(path, target)

    upgrade = plan_upgrade(after)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", noted)
        upgrade.apply()
    states = [files_of(Workspace.open(snapshot).root) for snapshot in snapshots]
    assert len(states) > 3
    assert states == [before, *[files_of(after)] * (len(states) - 1)]


def test_a_protected_file_stops_the_upgrade_before_anything_changes(old, run):
    before = files_of(old)
    Path(NOUNS).chmod(0o444)
    assert "write-protected" in run("upgrade").stderr
    assert files_of(Workspace.open(old).root) == before


def test_a_log_or_a_base_from_someone_else_reaches_nothing_outside(old, run):
    UpgradeJournal(old).apply(Step({"../outside": None}, {"../outside": b"theirs"}))
    assert "damaged" in run("upgrade", "--undo").stderr
    assert (old.parent / "outside").read_bytes() == b"theirs"
    Path(BASE_FILE).write_bytes(Base("malayalam", {"grammar/../../outside": "theirs"}).to_bytes())
    assert "base is damaged" in run("upgrade").stderr


def test_an_earlier_pattarai_does_not_take_a_workspace_back(old, monkeypatch):
    earlier = base_of(old)
    assert waiting_grammar(earlier)
    plan_upgrade(old).apply()
    monkeypatch.setattr(Base, "built_in", lambda _: earlier)
    assert waiting_grammar(base_of(old)) is None


def test_the_users_changes_are_a_patch_for_the_projects_own_files(tmp_path, run):
    root = Workspace.create(tmp_path / "mine", "malayalam").root
    assert run("upgrade", "--diff", "-w", root).stdout == ""
    append(root / CLAUSES, "# mine\n")
    (root / "grammar/more.grammar").write_text("format 1\n")
    source = shutil.copytree(ROOT / "grammar/malayalam", tmp_path / "grammar/malayalam")
    subprocess.run(["git", "apply"], input=run("upgrade", "--diff", "-w", root).stdout_bytes, cwd=tmp_path, check=True)
    assert files_of(source) == files_of(root / "grammar")


def test_a_language_of_ones_own_has_nothing_to_bring_in(tmp_path, run):
    root = Workspace.create(tmp_path / "own", "empty").root
    (root / BASE_FILE).unlink()
    assert "your own" in run("upgrade", "-w", root).stdout

"""Unsaved text is never lost."""

import sys
from contextlib import nullcontext

import pytest

from pattarai.core.errors import PattaraiError, Place
from pattarai.workbench import Workspace
from pattarai.workbench.tui.app import Workbench
from pattarai.workbench.tui.drafts import Draft, Drafts, read_draft
from pattarai.workbench.tui.external import editor_command
from pattarai.workbench.tui.widgets.editor.open_files import OpenFiles
from pattarai.workbench.workspace import builtin_folder


@pytest.fixture
def grammar(small):
    return small.folder("grammar") / "all.grammar"


async def test_unsaved_text_outlives_a_crash_and_quitting_asks(start, small, grammar):
    async with start(small) as user:
        await user.press("f7", "enter")
        await user.type("# mine\n")
    assert "# mine" not in grammar.read_text()

    async with start(small) as user:
        assert "is back" in user.screen
        await user.press("ctrl+q")
        assert "grammar/all.grammar" in user.screen
        await user.press("escape", "ctrl+q")
        await user.pilot.press("enter")
        await user.until(lambda: user.app.return_code == 0)
    assert grammar.read_text().startswith("# mine\nformat 1")
    assert not list(small.root.glob(".pattarai/drafts/*"))


async def test_a_change_on_disk_is_followed_unless_there_is_unsaved_text(start, small, grammar):
    first = grammar.read_text().replace("\n", "\r\n")
    grammar.write_bytes(first.encode("utf-16"))
    async with start(small) as user:
        await user.press("f7", "enter")
        editor = user.app.focused
        grammar.write_bytes(f"{first}# theirs\r\n".encode("utf-16"))
        await user.until(lambda: "# theirs" in editor.text)
        assert not editor.is_unsaved

        await user.type("# mine\n")
        grammar.write_bytes(f"{first}# theirs again\r\n".encode("utf-16"))
        await user.until(lambda: "changed on disk" in user.screen)
        await user.press("ctrl+s", "enter")
        assert "# theirs again" in editor.text
        assert grammar.with_name("all.grammar.mine").read_bytes().decode("utf-16") == f"# mine\r\n{first}# theirs\r\n"

        await user.press("ctrl+z", "ctrl+s")
        assert grammar.read_bytes().decode("utf-16") == f"# mine\r\n{first}# theirs\r\n"


async def test_the_first_edit_of_the_built_in_grammar_offers_a_workspace(start, tmp_path, monkeypatch, parser):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pattarai.testsuites.Bench.load", lambda self: [])  # the built-in suites take long to run
    (tmp_path / "taken" / "grammar").mkdir(parents=True)
    async with start(Workspace()) as user:
        await user.press("f7", "enter")
        editor = user.app.focused
        name, text = editor.path.relative_to(builtin_folder("grammar")), editor.text
        await user.press("x", "escape")
        assert editor.text == text

        await user.type("# mine\n")
        await user.enter("taken")
        assert "already exists" in str(user.app.screen.query_one("#complaint").content)
        await user.press("ctrl+u")
        await user.enter("fresh")
        await user.press("ctrl+s")
    assert "# mine\n" in (tmp_path / "fresh" / "grammar" / name).read_text()
    assert (builtin_folder("grammar") / name).read_text() == text


async def test_a_new_table_takes_tabs_and_romanised_words_and_a_binary_file_is_refused(start, small):
    (small.folder("grammar") / "a.bin").write_bytes(b"\0")
    async with start(small) as user:
        await user.press("f7", "enter")
        assert "not a text file" in " ".join(note.message for note in user.app._notifications)
        await user.press("n")
        await user.enter("notes.tsv")
        await user.type("maram")
        await user.press("ctrl+n", "tab", "ctrl+s", "escape")
        assert user.app.focused.id == "files"
    assert (small.folder("grammar") / "notes.tsv").read_text() == "மரம்\t"


async def test_the_users_own_editor_is_given_the_rule(start, small, tmp_path, monkeypatch):
    script = tmp_path / "editor.py"
    script.write_text(
        "import sys, pathlib\npath = pathlib.Path(sys.argv[1])\n"
        "path.write_text(path.read_text().replace(':object', ':theme'))"
    )
    monkeypatch.setenv("VISUAL", f"{sys.executable} {script}")
    monkeypatch.setattr(Workbench, "suspend", lambda self: nullcontext())
    async with start(small) as user:
        await user.enter("அவன் வந்தான்")
        await user.press("down", "ctrl+e")
        assert "1 broke: read" in user.screen


@pytest.mark.parametrize(
    ("editor", "command"),
    [
        ("vim -p", ["vim", "-p", "+7", "/a b"]),
        ("code --wait", ["code", "--wait", "--goto", "/a b:7"]),
        ("'/my tools/ed'", ["/my tools/ed", "/a b"]),
    ],
)
def test_editors_are_told_the_line_in_their_own_way(monkeypatch, editor, command):
    monkeypatch.setenv("VISUAL", editor)
    assert editor_command(Place("/a b", 7)) == command


@pytest.mark.parametrize(("stored", "complaint"), [('{"format": 2}', "newer"), ("{", "damaged"), ("[]", "damaged")])
def test_a_draft_that_cannot_be_read_is_refused_and_kept(tmp_path, stored, complaint):
    (path := tmp_path / "draft.json").write_text(stored)
    with pytest.raises(PattaraiError, match=complaint):
        read_draft(path)
    assert path.read_text() == stored


async def test_no_escape_character_reaches_the_screen(start, small, grammar):
    grammar.write_text(f"# \x1b]0;title\x07\n{grammar.read_text()}")
    (grammar.parent / "a\x1b[2J.grammar").write_text("")
    async with start(small) as user:
        await user.press("f7")
        await user.app.edit.query_one(OpenFiles).open(grammar)
        await user.settle()
        assert "]0;title" in user.screen or "␛" in user.screen
        assert "[2J.grammar" in user.screen
        assert "\x1b" not in user.screen


async def test_a_draft_cannot_open_a_file_outside_the_workspace(start, small):
    (small.root.parent / "outside.txt").write_text("mine\n")
    Drafts(small.root).keep(Draft("../outside.txt", "planted\n", "mine\n"))
    async with start(small) as user:
        assert user.app.edit.query_one(OpenFiles).unsaved == []

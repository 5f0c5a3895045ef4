"""The loop that the workbench exists for: edit a rule, see the regression, fix it, accept."""

import threading

from pattarai.testsuites.running import worker
from pattarai.workbench.tui.widgets.editor.file_editor import FileEditor


async def replace_in_editor(user, old, new):
    await user.press("ctrl+f")
    await user.enter(old)
    await user.press("escape")
    await user.type(new)
    await user.press("ctrl+s")


async def test_edit_a_rule_see_the_regression_fix_it_and_accept(start, small):
    async with start(small) as user:
        assert user.statuses == {"came": "passed", "read": "passed"}
        await user.enter("அவன் புத்தகத்தை படித்தான்")
        assert "NC object" in user.sees("tree")

        await user.press("down", "enter")
        editor = user.app.focused
        assert isinstance(editor, FileEditor)
        assert editor.document[editor.cursor_location[0]].startswith("rule sentence:")

        await replace_in_editor(user, ":object", ":theme")
        assert "1 broke: read" in user.screen
        assert "NC theme" in user.app.parse.rows("tree").text

        await user.click("1 broke")
        assert [item.id for item in user.app.suites.shown] == ["read"]
        assert "- ├─ NC object" in user.screen
        assert "+ ├─ NC theme" in user.screen

        await user.press("f7")
        await replace_in_editor(user, ":theme", ":object")
        assert "1 fixed: read" in user.screen

        await user.press("f4", "f", "end", "a")
        assert set(small.bench().load()[0].accepted) == {"read"}

        await user.press("f5")
        assert [run.summary.statuses["failed"] for run in small.bench().history.runs()] == [0, 1, 0]
        assert user.sees("shifts").startswith("fixed")
        await user.press("down")
        assert user.sees("shifts").startswith("broke")


async def test_a_save_outside_changes_an_item_which_is_rejected_undone_and_accepted(start, small):
    grammar, suite = small.folder("grammar") / "all.grammar", small.folder("testsuites") / "small.suite"
    async with start(small) as user:
        await user.press("f4", "A", "enter")
        before = suite.read_text()
        grammar.write_text(grammar.read_text().replace("word V if", "word W if").replace("^V\n", "^W\n"))
        await user.until(lambda: "changed" in user.app.status.text)
        await user.settle()
        assert user.statuses["read"] == "changed"

        await user.press("end", "x")
        assert user.statuses["read"] == "failed"
        await user.press("u")
        assert (user.statuses["read"], suite.read_text()) == ("changed", before)
        await user.press("a")
        assert user.statuses["read"] == "passed"


async def test_an_error_leads_to_its_line_and_the_last_good_build_stays_in_use(start, small):
    grammar = small.folder("grammar") / "all.grammar"
    async with start(small) as user:
        grammar.write_text(grammar.read_text().replace("VC -> ^V", "VC -> -> ^V"))
        await user.until(lambda: "1 error" in user.app.status.text)
        await user.enter("அவன் வந்தான்")
        assert "Tree 1 of 1" in user.screen

        await user.press("f8")
        assert user.app.focused.cursor_location == (13, 17)
        await user.press("delete", "delete", "ctrl+s")
        assert not user.app.session.errors
        assert "error" not in user.app.status.text


async def test_sentences_report_while_the_word_items_run(start, small, monkeypatch):
    grammar, suite = small.folder("grammar") / "all.grammar", small.folder("testsuites") / "words.suite"
    may_go_on, observe_word = threading.Event(), worker.observe_word
    monkeypatch.setattr(worker, "observe_word", lambda *given: may_go_on.wait(60) and observe_word(*given))
    async with start(small) as user:
        grammar.write_text(grammar.read_text().replace(":object", ":theme"))
        suite.write_text("format 1\n[word] மரம்+pl+nom => மரங்கள், ...\n")
        user.app.engine.check_files()
        await user.until(lambda: "So far 1 broke: read" in user.app.status.text)
        assert user.statuses == {"came": "passed", "read": "failed"}
        may_go_on.set()
        await user.settle()
        assert (user.app.status.text, user.statuses["word"]) == ("1 broke: read", "passed")


async def test_the_palette_finds_an_action_by_its_footer_name_and_fields_need_no_indent(start, small):
    async with start(small) as user:
        await user.press("f4", "n")
        await user.type("[new] அவள் வந்தாள்\nsubject: அவள்")
        await user.press("ctrl+s")
        assert user.statuses["new"] == "passed"
        await user.press("ctrl+p")
        await user.type("reject")
        await user.until(lambda: "new result is wrong" in user.screen)

from threading import Event

import pytest

from pattarai.workbench import Workspace
from pattarai.workbench.tui.dialogs.item import ItemDialog
from pattarai.workbench.tui.palette import Actions, described_bindings

AMBIGUOUS = "மாணவன் புத்தகத்தை படித்தான்"


def has_tamil(text):
    return any("\u0b80" <= character <= "\u0bff" for character in text)


async def test_step_through_trees_then_choose_one_and_keep_it(start, small):
    async with start(small) as user:
        await user.enter(AMBIGUOUS)
        assert "Tree 1 of 2" in user.screen
        assert "மாணவன் of படித்தான்" in user.sees("subjects")
        assert "● புத்தகம்|+noun" in user.sees("readings")
        await user.press("pagedown", "pagedown")
        assert "Tree 2 of 2" in user.screen
        assert "subject" not in user.sees("tree")
        await user.press("down", "left")
        assert "Tree 1 of 2" in user.screen

        await user.press("f3")
        await user.move_to("NC subject")
        await user.press("n")
        assert "1 of 2 trees left" in user.screen
        assert "subject" not in user.sees("remaining")
        await user.click("✗ no")
        assert "2 of 2 trees left" in user.screen
        await user.click("yes no")
        await user.press("ctrl+s", "ctrl+s")
        (item,) = small.bench().load(["mine"])[0].items
        assert item.expected("tree") == ["(S (NC:object மாணவன் புத்தகத்தை) (VC படித்தான்))"]
        assert user.statuses[item.id] == "failed"  # the grammar ranks the other tree first


async def test_a_failure_is_explained_and_brackets_stay_text(start, small):
    async with start(small, size=(160, 50)) as user:
        await user.enter("புத்தகத்தை அவன் அவன் அவன் [b] [/]")
        assert "No complete parse" in user.screen
        assert "The largest pieces" in user.sees("tree")
        assert "2-3 அவன் அவன்\n  NC case=nom" in user.sees("why")
        await user.press("f4", "end")
        assert "note: [bold]not markup[/bold] [/]" in user.screen
        await user.press("f6")
        await user.enter("[/]+[@click=app.quit]")
        assert "[/]+[@click=app.quit]" in user.screen


async def test_one_key_romanises_every_pane_and_input_may_be_romanised(start, small):
    async with start(small, size=(160, 50)) as user:
        await user.enter("avaṉ vantāṉ")
        assert "1 அவன்" in user.sees("tree")
        await user.enter(AMBIGUOUS)
        await user.press("f6")
        await user.enter("மரங்கள்")
        await user.press("f4", "o", "ctrl+t")
        user.app.focused.move_cursor((0, 0))
        for key in ("f7", "f6", "f4", "f3", "f2"):
            await user.press(key)
            assert not has_tamil(user.screen)
            assert "ṉ" in user.screen or "ṅ" in user.screen
        assert not user.app.edit.files.unsaved
        await user.press("ctrl+t")
        assert AMBIGUOUS in user.screen


async def test_words_are_analysed_generated_found_and_added(start, small):
    async with start(small) as user:
        await user.press("f6")
        await user.enter("மரங்களை")
        assert "மரம்|+noun" in user.sees("found")
        assert "மரத்தில்" in user.sees("paradigm")
        await user.enter("maram+pl+acc")
        assert "மரங்களை" in user.sees("found")
        await user.enter("tree")
        assert "மரம் ‘tree" in user.sees("found")
        await user.enter("மரம்+nonsense")
        assert "nonsense" in user.sees("found")

        await user.enter("ஸ்ப்ரிங்குளங்களை")
        assert "Not in the lexicon" in user.sees("found")
        await user.press("down")
        await user.move_to("ஸ்ப்ரிங்குளம்")
        await user.press("enter")
        assert "ஸ்ப்ரிங்குளத்தை" in user.screen
        assert not (small.folder("morphology") / "lexicon" / "added.tsv").exists()
        await user.enter("sprinkler")
        assert "sprinkler" in user.sees("found")
        assert "Not in the lexicon" not in user.sees("found")


async def test_items_are_searched_added_edited_and_deleted(start, small):
    suite = small.folder("testsuites") / "small.suite"
    async with start(small) as user:
        await user.press("f4", "slash")
        await user.enter("puttak")
        assert [item.id for item in user.app.suites.shown] == ["read"]

        await user.press("e", "end", "enter")
        await user.type("    colour: red")
        await user.press("ctrl+s")
        assert isinstance(user.app.screen, ItemDialog)
        assert "Line 2" in user.screen
        await user.press("ctrl+z")
        await user.type("    parses: 7")
        await user.press("ctrl+q")
        assert "Unsaved item" in user.screen
        await user.press("enter")
        assert "parses: 7" in suite.read_text()
        assert user.statuses["read"] == "failed"

        await user.press("delete", "escape", "n")
        await user.type("[she] *avaḷ vantāḷ avaḷ")
        await user.press("ctrl+s")
        assert user.statuses == {"came": "passed", "she": "passed"}
        assert "[she] *அவள் வந்தாள் அவள்" in (small.folder("testsuites") / "mine.suite").read_text()


async def test_a_long_suite_is_cancelled_and_only_the_rows_in_view_are_made(start, small, monkeypatch):
    async with start(small) as user:
        (small.folder("testsuites") / "long.txt").write_text("".join(f"அவன் வந்தான் {n}\n" for n in range(10_000)))
        await user.until(lambda: "Running" in user.app.status.text)
        await user.press("ctrl+g", "f4")
        assert "Cancelled after" in user.screen
        assert len(small.bench().history.runs()) == 1

        table, made = user.app.focused, []
        row_at = table._row_at
        monkeypatch.setattr(table, "_row_at", lambda number: made.append(number) or row_at(number))
        await user.press("end", "up", "up", "pageup", "pagedown")
        assert "வந்தான் 9999" in user.screen
        assert len(set(made)) < 40

        await user.press("a")
        assert "Run the item first" in user.screen
        await user.press("r")
        assert user.app.status.text == "Ran 1: 1 failed"


async def test_a_run_that_a_save_cuts_short_is_made_up_for(start, small):
    async with start(small) as user:
        (small.folder("testsuites") / "more.txt").write_text("".join(f"*அவன் {n}\n" for n in range(300)))
        await user.until(lambda: "Running" in user.app.status.text or len(user.statuses) > 2)
        user.app.engine.start()
        await user.settle()
        assert len(user.statuses) == 302


async def test_the_palette_and_the_help_hold_every_action(start, small, monkeypatch):
    pages = []
    monkeypatch.setattr("pattarai.workbench.tui.panes.pane.open_in_browser", pages.append)
    async with start(small) as user:
        app = user.app
        actions = [binding.tooltip for node in (app, *app.panes) for binding in described_bindings(node)]
        commands = "\n".join(command.name for command in Actions(app.screen).commands())
        await user.enter("அவன் வந்தான்")
        await user.press("f1")
        assert [action for action in actions if action not in commands or action not in app.focused.text] == []

        await user.press("escape", "ctrl+l", "f4", "ctrl+p")
        assert not app.current_theme.dark
        await user.enter("Parse: Open this tree in the browser")
        await user.until(lambda: pages)
        assert "<svg" in pages[0]
        assert app.pane is app.parse


async def test_another_language_works_unchanged(start, tmp_path):
    workspace = Workspace.create(tmp_path / "malayalam", "malayalam")
    for name in ("nouns", "verbs"):
        (workspace.folder("testsuites") / f"{name}.suite").unlink()
    async with start(workspace) as user:
        await user.press("down", "enter")
        assert "Tree 1 of" in user.screen
        await user.press("ctrl+t")
        assert not any("\u0d00" <= character <= "\u0d7f" for character in user.screen)


@pytest.mark.parametrize("arguments", [(), ("tui",)])
def test_with_no_terminal_it_says_so(run, arguments):
    result = run(*arguments)
    assert result.exit_code == 2
    assert "needs a terminal" in result.stderr


async def test_keys_work_during_a_long_parse_and_one_cancels_it(small, start, monkeypatch):
    async with start(small) as user:
        parser, results = user.app.session.parser, []
        parse, entered, go_on = parser.parse, Event(), Event()

        def held_back(text, **options):
            entered.set()
            assert go_on.wait(60)
            results.append(parse(text, **options))
            return results[-1]

        monkeypatch.setattr(parser, "parse", held_back)
        user.app.parse.open("அவன் புத்தகத்தை படித்தான்")
        await user.until(entered.is_set)
        await user.pilot.press("ctrl+g")
        assert "cancelled" in user.screen
        go_on.set()
        await user.until(lambda: results)
        assert results[0].chart.timed_out
        assert user.app.parse.shown is None

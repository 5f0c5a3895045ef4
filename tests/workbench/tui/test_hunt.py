async def test_from_a_node_to_its_rules_samples_and_on_to_starring_and_dismissing(small, start):
    async with start(small) as user:
        app, suites = user.app, small.folder("testsuites")
        await user.enter("அவன் வந்தான்")
        await user.press("down", "down")
        assert "case=nom" in user.sees("features")
        await user.press("enter", "f9")
        finds = app.hunt.rows("finds")
        assert finds.title == "Sample: phrase" and finds.count > 9
        sentence = finds.row.value.sentence
        await user.press("s")
        assert f"*{sentence}" in (suites / "mine.suite").read_text("utf-8")

        app.hunt.rows("tools").move_to(2)
        await user.press("slash", "enter")
        assert "sentence lets in" in user.sees("finds")
        sentence = finds.row.value.sentence
        await user.press("d", "enter")
        assert sentence in (suites / "mutants.dismissed").read_text("utf-8")
        assert app.pane is app.parse and app.parse.shown.result.text == sentence

async def test_from_a_rule_to_its_samples_and_on_to_a_starred_item(small, start):
    async with start(small) as user:
        await user.enter("அவன் வந்தான்")
        await user.press("down", "down")
        assert "case=nom" in user.sees("features")
        await user.press("enter", "f9")
        finds = user.app.hunt.rows("finds")
        assert finds.title == "Sample: phrase" and finds.count == 30
        sentence = finds.row.value.sentence
        await user.press("s")
        assert f"*{sentence}" in (small.folder("testsuites") / "mine.suite").read_text("utf-8")
        await user.press("enter")
        assert user.app.pane is user.app.parse and user.app.parse.shown.result.text == sentence


async def test_a_mutant_is_dismissed_and_a_corpus_is_mined(small, start):
    (small.root / "corpus.txt").write_text("அவன் வந்தான்.\nஅவன் வேகமாக வந்தான்.\n", "utf-8")
    async with start(small) as user:
        await user.press("f10", "down", "down", "enter", "enter")
        assert "sentence lets in" in user.sees("finds")
        sentence = user.app.hunt.rows("finds").row.value.sentence
        await user.press("d")
        assert sentence in (small.folder("testsuites") / "mutants.dismissed").read_text("utf-8")
        await user.press("escape", "escape", "end", "enter", "enter")
        assert "2 of 2 sentences fail" in user.sees("finds")

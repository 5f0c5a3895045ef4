from pattarai.testsuites.treebanking.decisions import state_of

TEXTS = ["மாணவன் புத்தகத்தை படித்தான்", "தம்பி பழத்தை தின்றான்", "வந்தான் வந்தான்"]


async def test_the_queue_is_walked_by_skipping_accepting_and_rejecting(start, small, run):
    run("treebank", "add", "-w", small.root, *TEXTS)
    async with start(small, size=(120, 30)) as user:
        await user.press("f3")
        assert "0 of 3 done" in user.sees("questions")
        await user.press("t")
        assert TEXTS[1] in user.sees("questions")
        await user.move_to("NC subject")
        await user.press("n", "a")
        assert "1 of 3 done" in user.sees("questions")
        await user.press("x")
        await user.enter("two verbs")
        await user.press("a")
        assert "2 trees are still left" in user.screen
        await user.press("enter")
        assert "The queue is empty. 3 of 3 done: 2 accepted, 1 rejected." in user.sees("questions")

        first, second, third = small.bench().load(["treebank"])[0].items
        assert [state_of(item) for item in (first, second, third)] == ["accepted", "accepted", "rejected"]
        assert len(first.expected("decision")) == 1  # what accepting the best tree implied
        assert (second.expected("decision"), third.note) == (["no NC:subject தம்பி"], "two verbs")

        await user.press("f2")
        await user.enter(TEXTS[1])
        await user.press("f3")
        await user.move_to("NC subject")
        await user.press("y", "a")
        assert "already has a tree" in user.screen
        await user.press("right", "enter")
        assert small.bench().load(["treebank"])[0].items[1].expected("decision") == ["yes NC:subject தம்பி"]

async def test_a_word_is_offered_as_it_is_typed_and_can_be_taken(start, small):
    async with start(small) as user:
        box = user.app.focused
        await user.type("avan palam")
        await user.until(lambda: "பாலம்" in user.screen)
        second = box._offers[1]
        await user.press("ctrl+y", "right")
        assert box.value == second and second.startswith("அவன் ப")
        assert "→" not in box.border_subtitle

from rich.cells import cell_len

from pattarai.workbench.clipping import clip, letters


def test_clipping_keeps_letters_whole():
    text = "கொண்டிருக்கிறான் kr̥ṣṇa 日本"
    assert letters("கொண்டு") == ["கொ", "ண்", "டு"]
    whole = {"".join(letters(text)[:count]) + "…" for count in range(len(text))}
    for width in range(1, cell_len(text)):
        assert clip(text, width) in whole
        assert width - 2 <= cell_len(clip(text, width)) <= width
    assert clip(text, cell_len(text)) == text
    assert clip(text, 0) == ""

import unicodedata

import pytest
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.strip import Strip

from pattarai.workbench.tui.lettering import Lettering
from pattarai.workbench.tui.widgets.editor.highlighting import highlights
from pattarai.workbench.tui.widgets.styled_text import clipped, letter_after, letter_before, with_whole_letters, wrapped

TEXT = "கொண்டுவந்திருக்கிறார்களாமே புத்தகம்|+noun|+irra|+acc=ஐ അവൻ വന്നു"


def is_sign(character):
    return unicodedata.category(character)[0] == "M"


@pytest.mark.parametrize("width", [10, 11, 13, 17, 30])
def test_wrapping_and_clipping_cut_no_letter_and_wrapping_loses_none(width):
    lines = list(wrapped(Text(TEXT), width, Text("  ")))
    assert len(lines) > 1
    assert all(line.cell_len <= width and not is_sign(line.plain.lstrip()[0]) for line in lines)
    assert "".join(line.plain for line in lines).replace(" ", "") == TEXT.replace(" ", "")
    cut = clipped(Text(TEXT), width)
    assert cut.cell_len <= width
    assert not is_sign(TEXT[len(cut) - 1])


def test_a_cursor_takes_in_the_whole_letter():
    cursor = Style(reverse=True)
    strip = with_whole_letters(Strip([Segment("அ"), Segment("க", cursor), Segment("ொடு")]))
    assert list(strip) == [Segment("அ"), Segment("கொ", cursor), Segment("டு")]
    assert (letter_after("அகொடு", 1), letter_before("அகொடு", 3)) == (3, 1)


def test_control_characters_do_not_reach_the_terminal():
    assert Lettering().show("a\x1b[2Jb\u202ec") == "a [2Jb c"


@pytest.mark.parametrize(
    ("suffix", "line", "inked"),
    [
        (".grammar", 'rule r: S -> NC:subject because "a # b" # c', {"rule": "keyword", ":subject": "role"}),
        (".grammar", 'because "a # b" # c', {'"a # b"': "text", "# c": "comment"}),
        (".foma", 'regex {உ} -> 0 || "#" _ ; # why', {"{உ}": "text", '"#"': "text", "# why": "comment"}),
        (".suite", "[id] *அவன் வந்தாள்", {"[id]": "word", "*": "bad"}),
        (".rules", "dative = dat+end @ 1", {"dative": "word", "@ 1": "warn"}),
    ],
)
def test_highlighting(suffix, line, inked):
    assert inked.items() <= {line[start:end]: ink for start, end, ink in highlights(suffix, line, 1)}.items()

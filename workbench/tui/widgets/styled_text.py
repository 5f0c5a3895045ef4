"""Text in named inks, and fitting it to a width without cutting a letter. workbench.tcss colours the inks."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import ClassVar, NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget

from ...clipping import clip, letters

_NAMES = "muted line heading strong phrase word role subject good bad warn comment keyword text"
_NARROWEST_WRAP = 8


class Span(NamedTuple):
    """A stretch of text in one ink, which is a named style. A click on it runs `action`, if it has one."""

    text: str
    ink: str = ""
    action: str = ""


class Inkwell(Widget):
    """An unseen widget that holds the inks' styles. Styling every list with them would slow each change of focus."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"ink--{name}" for name in _NAMES.split()}


def ink_style(widget: Widget, ink: str) -> Style:
    """The style of an ink. It has no background, so that a cursor shows through it."""
    if not ink:
        return Style()
    style = widget.app.query_one(Inkwell).get_component_rich_style(f"ink--{ink}")
    return Style(color=style.color, bold=style.bold, italic=style.italic)


def inked(widget: Widget, spans: Iterable[Span]) -> Text:
    text = Text(end="", no_wrap=True)
    for span in spans:
        style = ink_style(widget, span.ink)
        text.append(span.text, style + Style(meta={"action": span.action}) if span.action else style)
    return text


def clipped(text: Text, width: int) -> Text:
    if text.cell_len <= width:
        return text
    return text[: len(clip(text.plain, width - 1, ""))] + "…"


def wrapped(text: Text, width: int, hang: Text) -> Iterator[Text]:
    """The text cut into lines.

    Lines break after a space, or before a label of an analysis. `hang` begins each line but the first.
    """
    if width - hang.cell_len < _NARROWEST_WRAP:
        yield clipped(text, width)
        return
    while text.cell_len > width:
        plain, start = text.plain, len(hang) + 1
        most = max(len(clip(plain[: width * 8], width, "")), start)
        end = max(plain.rfind(" ", start, most + 1), plain.rfind("|+", start, most + 2))
        end = end if end > 0 and cell_len(plain[:end]) > width // 3 else most
        yield text[:end]
        if not (rest := plain[end:].lstrip(" ")):
            return
        text = hang + text[len(plain) - len(rest) :]
    yield text


def padded(text: str, width: int) -> str:
    text = clip(text, width)
    return text + " " * (width - cell_len(text))


def with_whole_letters(strip: Strip) -> Strip:
    """The line with each letter in one piece. A cursor may cover part of a letter, which a terminal cannot draw."""
    segments: list[Segment] = []
    for segment in strip:
        if segments and segment.text and unicodedata.category(segment.text[0])[0] == "M":
            signs = letters(segment.text)[0]
            segments[-1] = segments[-1]._replace(text=segments[-1].text + signs)
            segment = segment._replace(text=segment.text[len(signs) :])
        if segment.text:
            segments.append(segment)
    return Strip(segments, strip.cell_length)


def letter_before(line: str, column: int) -> int:
    """The column at which the letter before `column` begins."""
    return column - len(letters(line[:column])[-1]) if column else 0


def letter_after(line: str, column: int) -> int:
    return column + len(letters(line[column:])[0]) if column < len(line) else column

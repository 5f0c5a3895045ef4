"""Keeping control characters from the terminal, whichever file, name or message they came in."""

import re

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class WithoutEscapes(LineFilter):
    """A filter that drops control characters. The line is already laid out, so it has no room for signs of them."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [s._replace(text=_CONTROL.sub("", s.text)) if _CONTROL.search(s.text) else s for s in segments]

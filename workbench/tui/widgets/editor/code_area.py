"""A highlighted editor for any of the workspace's notations."""

import re
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.strip import Strip
from textual.widgets import TextArea
from textual.widgets.text_area import DocumentNavigator, Location

from ...lettering import Lettering
from ..styled_text import ink_style, letter_after, letter_before, with_whole_letters
from .documents import QuickDocument, QuickWrapping
from .highlighting import highlights

_TABLE_COLUMN = 12
_MOST_LINES_WRAPPED = 1500
_LAST_WORD = re.compile(r"[^\s+|=:,()\[\]{}\"]*$")


class CodeArea(TextArea):
    """A text area with highlighting.

    Romanising never changes the text. It is a view of every line but the one that is being edited.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+n", "to_script", "To script"),
        Binding("ctrl+a", "select_all", show=False),
    ]

    def __init__(self, lettering: Lettering, text: str, suffix: str) -> None:
        self._lettering, self._suffix = lettering, suffix
        super().__init__(soft_wrap=False, show_line_numbers=True, max_checkpoints=500)
        self.cursor_blink = False
        if suffix == ".tsv":
            self.tab_behavior, self.indent_type, self.indent_width = "indent", "tabs", _TABLE_COLUMN
        self.document = QuickDocument(text)
        self.wrapped_document = QuickWrapping(self.document, tab_width=self.indent_width)
        self.navigator = DocumentNavigator(self.wrapped_document)
        self.soft_wrap = self._wraps

    @property
    def _wraps(self) -> bool:
        """Whether lines are wrapped. They are not while romanised, since the wrapping was worked out for the script."""
        return self._suffix != ".tsv" and self.document.line_count <= _MOST_LINES_WRAPPED and not self._lettering.scheme

    def redraw(self) -> None:
        self.soft_wrap = self._wraps
        self.virtual_size = self.virtual_size
        self.notify_style_update()
        self.refresh()

    def validate_virtual_size(self, size: Size) -> Size:
        if not self._lettering.scheme:
            return size
        return size.with_width(self.document.get_size(self.indent_width).width * 3 // 2 + self.gutter_width + 1)

    def get_line(self, line_index: int) -> Text:
        line = self.document.get_line(line_index)
        first, last = sorted(row for row, _ in self.selection)
        if not first <= line_index <= last:
            line = self._lettering.romanised(line)
        text = Text(line, end="", no_wrap=True)
        for start, end, ink in highlights(self._suffix, line, line_index):
            text.stylize(ink_style(self, ink), start, end)
        return text

    def render_line(self, y: int) -> Strip:
        return with_whole_letters(super().render_line(y))

    def get_cursor_left_location(self) -> Location:
        row, column = self.cursor_location
        return (row, letter_before(self.document[row], column)) if column else super().get_cursor_left_location()

    def get_cursor_right_location(self) -> Location:
        row, column = self.cursor_location
        after = letter_after(self.document[row], column)
        return (row, after) if after > column else super().get_cursor_right_location()

    def action_delete_left(self) -> None:
        """Delete one character and not the whole letter, so that a wrong vowel sign can be mended alone."""
        row, column = self.cursor_location
        if column and self.selection.is_empty:
            self.delete((row, column - 1), (row, column), maintain_selection_offset=False)
        else:
            super().action_delete_left()

    def action_to_script(self) -> None:
        start, end = sorted(self.selection)
        if start == end and (word := _LAST_WORD.search(self.document[end[0]][: end[1]])):
            start = (end[0], word.start())
        typed = self.get_text_range(start, end)
        if (native := self._lettering.read_native(typed)) != typed:
            self.replace(native, start, end, maintain_selection_offset=False)

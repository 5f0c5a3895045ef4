"""Textual's documents, made quick enough for a lexicon. Its own measure every line at each key and each resize."""

from textual.geometry import Size
from textual.widgets.text_area import Document, WrappedDocument


class QuickDocument(Document):
    def get_size(self, tab_width: int) -> Size:
        """Measure by characters, which is quick. In an Indic script there are never fewer of them than cells."""
        return Size(max(len(line.expandtabs(tab_width)) for line in self.lines), self.line_count)


class QuickWrapping(WrappedDocument):
    _wrapped_for: tuple[int, int | None] | None = None

    def wrap(self, width: int, tab_width: int | None = None) -> None:
        """Wrap the text only when the width changes, since edits keep the wrapping up to date by themselves."""
        if self._wrapped_for != (width, tab_width):
            self._wrapped_for = (width, tab_width)
            super().wrap(width, tab_width)

    @property
    def height(self) -> int:
        return super().height if self._wrapped_for and self._wrapped_for[0] else self.document.line_count

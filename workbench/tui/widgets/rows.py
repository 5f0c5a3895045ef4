"""The list that every pane shows its content in.

It romanises, never reads text as markup, never cuts a letter, and draws only the lines in view.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.cache import LRUCache
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from ....core.errors import Place
from ...clipping import clip
from ..messages import GoTo
from ..session import Session
from .styled_text import Span, clipped, inked, wrapped

_LINES_KEPT = 256


class Row(NamedTuple):
    """One entry of a list.

    Enter leads to its `place`, which `about` names. `hang` begins its further lines if it is wrapped.
    """

    spans: Sequence[Span] = ()
    place: Place | None = None
    value: Any = None
    about: str = ""
    hang: str = "  "


def heading(text: str) -> Row:
    return Row([Span(text, "heading")], hang="")


def remark(text: str, ink: str = "muted") -> Row:
    return Row([Span(text, ink)], hang="")


class RowList(ScrollView, can_focus=True, inherit_bindings=False):
    COMPONENT_CLASSES: ClassVar[set[str]] = {"row-list--cursor"}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1)", show=False),
        Binding("down,j", "move(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("home", "jump(0)", show=False),
        Binding("end", "jump(-1)", show=False),
        Binding("enter", "follow", show=False),
    ]

    @dataclass
    class Highlighted(Message):
        rows: "RowList"

        @property
        def control(self) -> "RowList":
            return self.rows

    @dataclass
    class Chosen(Message):
        """The user pressed Enter or double-clicked on a row that has a value and no place."""

        rows: "RowList"
        value: Any

        @property
        def control(self) -> "RowList":
            return self.rows

    def __init__(self, session: Session, title: str, *, id: str, classes: str = "") -> None:
        super().__init__(id=id, classes=classes)
        self._session, self.title, self.cursor, self.count = session, title, 0, 0
        self._row_at: Callable[[int], Row] = lambda _: Row()
        self._lay_out: Callable[[int], Sequence[Row]] | None = None
        self._header: Callable[[], Row] | None = None
        self._laid_out_for = 80  # the width
        self._styles_now = Style(), Style()  # of a row, and of the cursor's
        self._strips: LRUCache[tuple[int, Style], Strip] = LRUCache(_LINES_KEPT)
        self._starts: Sequence[int] = [0]  # each row's first line, and the end

    def show(self, rows: Sequence[Row] | Callable[[int], Sequence[Row]], title: str = "", cursor: int = 0) -> None:
        """Show rows, wrapped to fit. A function gets the width, and is asked again when it or the script changes."""
        self._lay_out, self._header = rows if callable(rows) else lambda _: rows, None
        self._shown(title, cursor)

    def show_table(
        self, count: int, row_at: Callable[[int], Row], header: Callable[[], Row], title: str = "", cursor: int = 0
    ) -> None:
        """Any number of rows of one line each, which are made only as they come into view."""
        self._lay_out, self._header, self._row_at, self.count = None, header, row_at, count
        self._shown(title, cursor)

    @property
    def row(self) -> Row:
        return self._row_at(self.cursor) if self.cursor < self.count else Row()

    @property
    def rows(self) -> list[Row]:
        return list(map(self._row_at, range(self.count)))

    @property
    def text(self) -> str:
        """The text of all the rows, in the script or romanisation that is in use."""
        return "\n".join(self._text(row).plain for row in self.rows)

    def _shown(self, title: str, cursor: int) -> None:
        self.title = title or self.title
        self.redraw()
        self.move_to(cursor)

    def redraw(self) -> None:
        self._strips.clear()
        self._laid_out_for = width = self._width or self._laid_out_for
        if self._lay_out:
            rows = self._lay_out(width)
            self._row_at, self.count = rows.__getitem__, len(rows)
            self._starts = [0, *accumulate(self._height_of(row, width) for row in rows)]
        else:
            self._starts = range(self.count + 1)
        self.cursor = max(0, min(self.cursor, self.count - 1))
        self.virtual_size = Size(0, self._starts[-1] + bool(self._header))
        self.border_title = Content(clip(self._session.lettering.show(self.title), width - 1))
        self._name_place()
        self.refresh(layout=self.styles.is_auto_height)

    def _height_of(self, row: Row, width: int) -> int:
        plain = "".join(self._session.lettering.show(span.text) for span in row.spans)
        return 1 if cell_len(plain) <= width else len(list(wrapped(Text(plain), width, Text(row.hang))))

    @property
    def _width(self) -> int:
        return max(0, self.scrollable_content_region.width)

    def _text(self, row: Row) -> Text:
        show = self._session.lettering.show
        return inked(self, (span._replace(text=show(span.text)) for span in row.spans))

    def _name_place(self) -> None:
        row = self.row if self.has_focus else Row()
        where = f"⏎ {Path(row.place.file).name}:{row.place.line}" if row.place else ""
        about = self._session.lettering.show(row.about)
        if about and where and len(about) + len(where) >= self._width - 1:
            about, where = f"⏎ {about}", ""
        self.border_subtitle = Content(clip(f"{about} {where}".strip(), self._width - 1))

    def on_mount(self) -> None:
        self.redraw()

    def on_resize(self) -> None:
        if self._width != self._laid_out_for:
            self.redraw()
        self._scroll_to_cursor()

    def watch_has_focus(self, _has_focus: bool) -> None:
        super().watch_has_focus(_has_focus)
        self._name_place()

    def render_lines(self, crop: Region) -> list[Strip]:
        style = self.rich_style  # too slow to ask for at each line
        self._styles_now = style, style + Style(bgcolor=self.get_component_rich_style("row-list--cursor").bgcolor)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = -1 if self._header and y == 0 else y + self.scroll_offset.y - bool(self._header)
        number, width = bisect_right(self._starts, line) - 1, self._laid_out_for
        if number >= self.count:
            return Strip.blank(width, self._styles_now[0])
        style = self._styles_now[number == self.cursor]
        if (key := (line, style)) not in self._strips:
            row = self._header() if self._header and line < 0 else self._row_at(number)
            text = self._text(row)
            if not self._header:
                lines = wrapped(text, width, inked(self, [Span(row.hang, "line")]))
                text = next(islice(lines, line - self._starts[number], None), Text())
            strip = Strip(clipped(text, width).render(self.app.console))
            self._strips[key] = strip.apply_style(style).extend_cell_length(width, style)
        return self._strips[key]

    def move_to(self, number: int) -> None:
        self.cursor = max(0, min(number, self.count - 1))
        self._scroll_to_cursor()
        self._name_place()
        self.refresh()
        self.post_message(self.Highlighted(self))

    def _scroll_to_cursor(self) -> None:
        height = self.scrollable_content_region.height - bool(self._header)
        if self.count and height > 0:
            first, end = self._starts[self.cursor], self._starts[self.cursor + 1]
            top = min(first, max(self.scroll_offset.y, end - height))
            self.scroll_to(y=top, animate=False, force=True, immediate=True)

    def action_move(self, step: int) -> None:
        number = self.cursor + step
        self.move_to(number + step if 0 <= number < self.count and not self._row_at(number).spans else number)

    def action_page(self, step: int) -> None:
        line = self._starts[self.cursor] + step * max(1, self.scrollable_content_region.height - 1)
        self.move_to(bisect_right(self._starts, line) - 1)

    def action_jump(self, number: int) -> None:
        self.move_to(number % max(1, self.count))

    def action_follow(self) -> None:
        if (row := self.row).place:
            self.post_message(GoTo(row.place))
        elif row.value is not None:
            self.post_message(self.Chosen(self, row.value))

    async def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or (self._header and offset.y == 0):
            return
        line = offset.y + self.scroll_offset.y - bool(self._header)
        if line < self._starts[-1]:
            self.move_to(bisect_right(self._starts, line) - 1)
            if action := event.style.meta.get("action"):
                owner = next(node for node in self.ancestors_with_self if hasattr(node, f"action_{action}"))
                await self.app.run_action(action, owner)
            elif event.chain == 2:
                self.action_follow()

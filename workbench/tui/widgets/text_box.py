"""A line to type in, in the script or romanised."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.strip import Strip
from textual.widgets import Input

from ..lettering import Lettering
from .styled_text import letter_after, letter_before, with_whole_letters


class TextBox(Input):
    """The cursor moves by whole letters, and Up recalls what was entered before."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "recall(-1)", show=False),
        Binding("down", "recall(1)", show=False),
    ]

    def __init__(self, lettering: Lettering, placeholder: str, *, id: str, title: str = "") -> None:
        super().__init__(placeholder=placeholder, id=id, compact=not title)
        self.border_title, self.cursor_blink, self._lettering = title, False, lettering
        self._put = ("", "")  # as it is shown, and as it is meant
        self._entered: list[str] = []
        self._recalled = 0

    @property
    def meant(self) -> str:
        """The value, but in the script if it was this box that romanised it."""
        return self._put[1] if self.value == self._put[0] else self.value

    def put(self, text: str) -> None:
        scheme = self._lettering.scheme
        self._put = (scheme.romanise(text, exact=True) if scheme and scheme.romanise(text) != text else text, text)
        self.value = self._put[0]
        self.cursor_position = len(self.value)

    def redraw(self) -> None:
        if self.value:
            self.put(self.meant)

    def on_input_submitted(self) -> None:
        if self.value.strip():
            self._entered = [*(text for text in self._entered if text != self.meant), self.meant]
            self._recalled = len(self._entered) - 1
            self.redraw()
            self.select_all()

    def action_recall(self, step: int) -> None:
        is_recalled = bool(self._entered) and self.meant == self._entered[self._recalled]
        number = self._recalled + step if is_recalled else len(self._entered) - (step < 0)
        if 0 <= number < len(self._entered):
            self._recalled = number
            self.put(self._entered[number])
        elif step > 0:
            self.screen.focus_next("RowList, TextBox")

    def action_cursor_left(self, select: bool = False) -> None:
        position = self.cursor_position
        for _ in range(position - letter_before(self.value, position) if select or self.selection.is_empty else 1):
            super().action_cursor_left(select)

    def action_cursor_right(self, select: bool = False) -> None:
        position = self.cursor_position
        for _ in range(letter_after(self.value, position) - position if select or self.selection.is_empty else 1):
            super().action_cursor_right(select)

    def render_line(self, y: int) -> Strip:
        return with_whole_letters(super().render_line(y))

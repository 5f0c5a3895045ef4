"""A line to type in, in the script or romanised."""

from dataclasses import dataclass
from typing import ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.strip import Strip
from textual.widgets import Input

from ..background.jobs import start_job
from ..lettering import Lettering
from .styled_text import letter_after, letter_before, with_whole_letters

_TYPING_PAUSE = 0.08  # seconds


@dataclass
class _Offered(Message, bubble=False):
    typed: str
    offers: list[str]


class TextBox(Input):
    """The cursor moves by whole letters, and Up recalls what was entered before.

    A box with a title offers words of the language for the Latin word at its end. Right takes the first of them.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "recall(-1)", show=False),
        Binding("down", "recall(1)", show=False),
        Binding("ctrl+y", "next_offer", "Next spelling", show=False, tooltip="Put the next offered word first"),
    ]

    def __init__(self, lettering: Lettering, placeholder: str, *, id: str, title: str = "") -> None:
        super().__init__(placeholder=placeholder, id=id, compact=not title)
        self.border_title, self.cursor_blink, self._lettering = title, False, lettering
        self._put = ("", "")  # as it is shown, and as it is meant
        self._entered: list[str] = []
        self._recalled = 0
        self._offers: list[str] = []
        self._awaited = ""  # the value whose offers are still wanted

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

    def on_input_changed(self) -> None:
        self._offer([])
        self._awaited = self.value if self.border_title and self.value != self._put[0] else ""
        if self._awaited[-1:].isalpha():
            self.set_timer(_TYPING_PAUSE, lambda typed=self.value: self._look_for_offers(typed))

    def _look_for_offers(self, typed: str) -> None:
        if typed == self._awaited:
            start_job(self, "offers", lambda: _Offered(typed, self._lettering.offers(typed)))

    @on(_Offered)
    def _offered(self, found: _Offered) -> None:
        if found.typed == self._awaited:
            self._offer(found.offers)

    def _offer(self, offers: list[str]) -> None:
        if offers:
            first, *others = (offer.split()[-1] for offer in offers)
            self.border_subtitle = Content(f"→ {first}" + f"   ^Y {' · '.join(others)}" * bool(others))
        elif self._offers:
            self.border_subtitle = ""
        self._offers = offers

    def action_next_offer(self) -> None:
        self._offer(self._offers[1:] + self._offers[:1])

    def on_input_submitted(self) -> None:
        self._awaited = ""
        self._offer([])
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
        if self._offers and self.cursor_at_end and self.selection.is_empty and not select:
            self.put(self._offers[0])
            return
        position = self.cursor_position
        for _ in range(letter_after(self.value, position) - position if select or self.selection.is_empty else 1):
            super().action_cursor_right(select)

    def render_line(self, y: int) -> Strip:
        return with_whole_letters(super().render_line(y))

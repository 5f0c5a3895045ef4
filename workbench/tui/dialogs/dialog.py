"""The frame that dialogs share, and the two plainest: a question with buttons, and one with a line to fill in."""

from collections.abc import Callable, Mapping
from typing import ClassVar, TypeVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Label

from ....core.errors import PattaraiError
from ..messages import Failed

_Answer = TypeVar("_Answer")
CANCEL = "cancel"


class Dialog(ModalScreen[_Answer | None]):
    """The frame of a dialog.

    A button runs the action that it is named for. What fails is shown in the dialog, which stays open.
    """

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", CANCEL, show=False)]

    @property
    def is_unsaved(self) -> bool:
        return False

    def frame(self, title: str) -> Vertical:
        frame = Vertical(classes="frame")
        frame.border_title = Content(title)
        return frame

    def buttons(self, labels: Mapping[str, str]) -> ComposeResult:
        yield Label(id="complaint", markup=False)
        with Horizontal(classes="buttons"):
            for number, (name, label) in enumerate({**labels, CANCEL: "Cancel"}.items()):
                yield Button(label, "default" if number else "primary", id=name, compact=True)

    def complain(self, text: str) -> None:
        label = self.query_one("#complaint", Label)
        label.update(text)
        label.display = bool(text)

    def on_failed(self, failed: Failed) -> None:
        failed.stop()
        self.complain(failed.text)

    @on(Button.Pressed)
    async def _pressed(self, event: Button.Pressed) -> None:
        await self.press(event.button.id or CANCEL)

    async def press(self, name: str) -> None:
        await self.run_action(name)

    def action_cancel(self) -> None:
        self.dismiss(None)


class Question(Dialog[str]):
    """A question with a button for each answer.

    Its result is the name of the answer. The first answer is the default, so it must lose nothing.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "app.focus_previous", show=False),
        Binding("right", "app.focus_next", show=False),
    ]

    def __init__(self, title: str, text: str, answers: Mapping[str, str]) -> None:
        super().__init__()
        self._heading, self._text, self._answers = title, text, answers

    def compose(self) -> ComposeResult:
        with self.frame(self._heading):
            yield Label(self._text, markup=False)
            yield from self.buttons(self._answers)

    async def press(self, name: str) -> None:
        self.dismiss(None if name == CANCEL else name)


class Prompt(Dialog[_Answer]):
    """A question with a line to fill in.

    Its result is what `read` makes of the line. If that raises `PattaraiError`, the user can try again.
    """

    def __init__(self, title: str, text: str, value: str, verb: str, read: Callable[[str], _Answer]) -> None:
        super().__init__()
        self._heading, self._text, self._value, self._verb, self._read = title, text, value, verb, read

    def compose(self) -> ComposeResult:
        with self.frame(self._heading):
            yield Label(self._text, markup=False)
            yield Input(self._value, select_on_focus=not self._value.endswith("/"))
            yield from self.buttons({"submit": self._verb})

    @on(Input.Submitted)
    def action_submit(self) -> None:
        try:
            self.dismiss(self._read(self.query_one(Input).value.strip()))
        except (PattaraiError, OSError) as error:
            self.complain(str(error))

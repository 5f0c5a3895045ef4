"""Every key, taken from the bindings themselves."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from ..session import Session
from ..widgets.rows import Row, RowList, heading, remark
from ..widgets.styled_text import Span
from .dialog import Dialog

_KEY_COLUMN = 14
_COMMON = {
    "↑ ↓ j k": "Move in a list; also PgUp, PgDn, Home and End",
    "⏎": "Follow the row to its rule, entry or item; also a double click",
    "tab": "Go to the next box",
    "↑": "In a text box, recall what was entered before",
    "pgup pgdn": "In the sentence box, step through the trees",
}
_INTRO = """Parse a sentence, follow a node to its rule, change the rule and save. Every save, here or in another \
program, rebuilds the grammar and reruns the suites, and the status line says what was fixed and what broke."""


class Help(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,q,question_mark", "cancel", show=False)]

    def __init__(self, session: Session, sections: Sequence[tuple[str, Sequence[Binding]]]) -> None:
        super().__init__()
        self._session, self._sections = session, sections

    def compose(self) -> ComposeResult:
        yield RowList(self._session, "Help · Esc closes it", id="help")

    def on_mount(self) -> None:
        self.query_one(RowList).show(list(self._rows()))

    def _rows(self) -> Iterator[Row]:
        yield remark(_INTRO, "")
        for title, bindings in self._sections:
            yield from (Row(), heading(title))
            for binding in bindings:
                keys = (self.app.get_key_display(binding.with_key(key)) for key in binding.key.split(","))
                yield _key_row(" ".join(keys), binding.tooltip)
        yield from (Row(), heading("Lists and boxes"))
        yield from (_key_row(*pair) for pair in _COMMON.items())


def _key_row(keys: str, text: str) -> Row:
    return Row([Span(f"{keys:<{_KEY_COLUMN - 1}} ", "keyword"), Span(text)], hang=" " * _KEY_COLUMN)

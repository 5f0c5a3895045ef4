"""Writing a suite item, new or old, in the suite format."""

import re
from dataclasses import dataclass, replace
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message
from textual.suggester import SuggestFromList
from textual.widgets import Input, Label

from ....core.errors import PattaraiError, SourceError
from ....testsuites import Item, format_item, parse_item
from ..background.jobs import start_job
from ..messages import Wrote
from ..session import Session
from ..widgets.editor.code_area import CodeArea
from .dialog import Dialog, Question

_HINT = """A sentence (* before one that is wrong), or LEMMA+label <=> FORM, FORM.
Below it, one a line: tags: note: has: lacks: tree: subject: reading: parses:
^s saves. ^n turns a romanised word into the script."""


def _with_fields_indented(text: str) -> str:
    """The text with its fields indented. The box holds one item, so every later line belongs to that item."""
    indent = re.search(r"(?m)^[ \t]+(?=\S)", text)
    return re.sub(r"\n(?=[a-z]+:)", "\n" + (indent[0] if indent else "    "), text)


@dataclass
class _Saved(Message, bubble=False):
    note: str


class ItemDialog(Dialog[None]):
    """A box for writing a suite item.

    An `item` that has a suite is changed where it stands; any other is added to one.
    """

    AUTO_FOCUS = "CodeArea"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", show=False)]

    def __init__(self, session: Session, item: Item | None = None) -> None:
        super().__init__()
        self._session, self._old = session, item if item and item.suite else None
        self._first_text = format_item(item) if item else ""
        self._is_saving = False

    def compose(self) -> ComposeResult:
        with self.frame(f"Edit {self._old.key}" if self._old else "New suite item"):
            if not self._old:
                with Horizontal(classes="field"):
                    yield Label("Suite")
                    names = SuggestFromList(suite.name for suite in self._session.standing.suites)
                    yield Input(self._session.usual_suite, suggester=names, compact=True, id="suite")
            yield CodeArea(self._session.lettering, self._first_text, ".suite")
            yield Label(_HINT, classes="hint", markup=False)
            yield from self.buttons({"save": "Save"})

    @property
    def is_unsaved(self) -> bool:
        return self.query_one(CodeArea).text != self._first_text

    @on(Input.Submitted)
    def action_save(self) -> None:
        session, old = self._session, self._old
        try:
            item = parse_item(_with_fields_indented(self.query_one(CodeArea).text))
            suite = old.suite if old else self._suite_name()
        except SourceError as error:
            self.complain("\n".join(f"Line {max(p.place.line, 1)}: {p.message}. {p.hint}" for p in error.problems[:3]))
            return
        except PattaraiError as error:
            self.complain(str(error))
            return

        def save() -> _Saved:
            bench, new = session.workspace.bench(), item
            if not (item.pairing or (old and old.text == item.text)):
                new = replace(item, text=session.lettering.read(item.text))
                new = replace(new, id=new.default_id) if item.id == item.default_id else new
            if old:
                return _Saved(f"Edited {bench.edit(session.own_item(old), new).key}. u in Suites takes it back.")
            return _Saved(f"Added {bench.add(suite, [new])[0].key}.")

        if not self._is_saving:
            self._is_saving = True
            session.usual_suite = session.usual_suite if old else suite
            start_job(self, "save item", save)

    def _suite_name(self) -> str:
        name = self.query_one("#suite", Input).value.strip()
        if not name or any(part[:1] in ("", ".") for part in name.split("/")):
            raise PattaraiError("Name the suite, such as 'relative-clauses'. If it is new, it is made.")
        return name

    def on_failed(self, failed: object) -> None:
        self._is_saving = False

    @on(_Saved)
    def _saved(self, saved: _Saved) -> None:
        self.app.post_message(Wrote(saved.note))
        self.dismiss(None)

    def action_cancel(self) -> None:
        def answered(answer: str | None) -> None:
            if answer == "save":
                self.action_save()
            elif answer == "discard":
                self.dismiss(None)

        if self.is_unsaved:
            answers = {"save": "Save", "discard": "Discard"}
            self.app.push_screen(
                Question("Unsaved item", "The item has changes that are not saved.", answers), answered
            )
        else:
            self.dismiss(None)

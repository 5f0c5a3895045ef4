"""Adding a word to the lexicon, with a preview of its forms."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.message import Message
from textual.widgets import Label

from ....core.errors import PattaraiError
from ....morphology import Entry, Morphology, Precedent, add_entries, entry_paradigm, make_entry
from ....morphology.tools.paradigms import Paradigm
from ..background.jobs import start_job
from ..messages import Wrote
from ..session import Session
from ..widgets.paradigm_rows import paradigm_rows
from ..widgets.rows import RowList
from ..widgets.text_box import TextBox
from .dialog import Dialog

_FIELDS = {"lemma": "", "class": "a class, or a lemma that it is like", "labels": "", "gloss": "its meaning"}
_TABLES_PREVIEWED = 2


@dataclass
class _Previewed(Message, bubble=False):
    paradigm: Paradigm


@dataclass
class _Added(Message, bubble=False):
    entry: Entry


class WordDialog(Dialog[Entry]):
    AUTO_FOCUS = "#gloss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "add", show=False)]

    def __init__(self, session: Session, morphology: Morphology, guess: Entry) -> None:
        super().__init__()
        self._session, self._morphology, self._guess = session, morphology, guess

    def compose(self) -> ComposeResult:
        with self.frame("Add a word to the lexicon"):
            with Grid():
                for name, hint in _FIELDS.items():
                    yield Label(name.title())
                    yield TextBox(self._session.lettering, hint, id=name)
            yield Label("Class may also be a known lemma that the word inflects like.", classes="hint")
            yield RowList(self._session, "Preview", id="preview")
            yield from self.buttons({"add": "Add"})

    def on_mount(self) -> None:
        guess = self._guess
        for name, value in zip(_FIELDS, (guess.lemma, guess.word_class, " ".join(guess.labels), ""), strict=True):
            self.query_one(f"#{name}", TextBox).put(value)

    def _values(self) -> list[str]:
        return [self.query_one(f"#{name}", TextBox).meant.strip() for name in _FIELDS]

    def _entry(self, lemma: str, word_class: str, labels: str, gloss: str) -> Entry:
        morphology, read = self._morphology, self._session.lettering.read_native
        lemma, names = read(lemma), labels.replace(",", " ").replace("+", " ").split()
        if word_class not in morphology.model.classes and morphology.generator.entries(read(word_class), guess=False):
            like = Precedent(morphology, read(word_class)).apply(lemma).entry
            word_class, names = like.word_class, [*like.labels, *names]
        return make_entry(morphology, lemma, word_class, names, gloss)

    @on(TextBox.Changed)
    def _preview(self) -> None:
        values = self._values()

        def preview() -> _Previewed:
            return _Previewed(entry_paradigm(self._morphology, self._entry(*values), most_tables=_TABLES_PREVIEWED))

        start_job(self, "preview", preview)

    @on(_Previewed)
    def _previewed(self, previewed: _Previewed) -> None:
        paradigm = previewed.paradigm
        self.complain("")
        title = f"Preview: {paradigm.upos}, class {paradigm.entry.word_class}"
        self.query_one(RowList).show(partial(paradigm_rows, paradigm, self._session.lettering), title)

    def on_failed(self, failed: object) -> None:
        self.query_one(RowList).show([], "Preview")

    @on(TextBox.Submitted)
    def action_add(self) -> None:
        values, workspace = self._values(), self._session.workspace

        def add() -> _Added:
            # Load the morphology again, since its files may be newer than the build that the panes have.
            morphology = Morphology.last_good(workspace.folder("morphology")) or workspace.morphology()
            added, existing = add_entries(morphology, [self._entry(*values)])
            if not added:
                raise PattaraiError(f"This word is in the lexicon already, at {existing[0].place}.")
            return _Added(added[0])

        start_job(self, "add word", add, latest_only=False)

    @on(_Added)
    def _added(self, added: _Added) -> None:
        entry = added.entry
        self.notify(f"Added {entry.lemma} to {self._session.name_of(entry.place.file if entry.place else '')}.")
        self.app.post_message(Wrote())
        self.dismiss(entry)

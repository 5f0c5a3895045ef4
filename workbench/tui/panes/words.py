"""Words: analyse, generate, search the lexicon, see paradigms, and add what is missing."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.message import Message

from ....core.errors import PattaraiError
from ....morphology import Entry, entry_paradigm, lemma_paradigms
from ....morphology.tools.paradigms import Paradigm
from ..background.jobs import start_job
from ..dialogs.word import WordDialog
from ..session import Session
from ..widgets.paradigm_rows import paradigm_rows
from ..widgets.rows import Row, RowList, remark
from ..widgets.styled_text import Span
from ..widgets.text_box import TextBox
from .pane import Pane
from .word_rows import Word, guess_rows, query_rows

_USES = {
    "WORD": "its readings and paradigm, or guesses to add",
    "LEMMA+pl+acc": "the forms of an analysis",
    "PATTERN*": "the lemmas that match, with * and ?",
    "tree": "the lemmas with this word in their gloss",
}


@dataclass
class _Found(Message, bubble=False):
    rows: list[Row]


@dataclass
class _Inflected(Message, bubble=False):
    paradigm: Paradigm


class WordsPane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Words", "f6", "#query"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s,a", "add", "Add word", tooltip="Add the guessed word to the lexicon, after a preview"),
        Binding("v", "variants", "Variants", tooltip="Show or hide the rare and literary forms"),
        Binding("escape,slash", "enter_query", "Word", tooltip="Go to the word box", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._query, self._with_variants = "", False
        self._word: Word | None = None

    def compose(self) -> ComposeResult:
        hint = "A word, LEMMA+label+label, a pattern with *, or a gloss"
        yield TextBox(self.session.lettering, hint, id="query", title="Word")
        with Container():
            yield RowList(self.session, "Found", id="found", classes="-steers")
            yield RowList(self.session, "Paradigm", id="paradigm")

    def on_mount(self) -> None:
        self._search()

    def grammar_changed(self) -> None:
        self._search()

    def open(self, text: str) -> None:
        self.query_one(TextBox).put(text)
        self._submitted()

    @on(TextBox.Submitted)
    def _submitted(self) -> None:
        self._query = self.query_one(TextBox).meant.strip()
        self._search()

    def _search(self) -> None:
        parser, query = self.session.parser, self._query
        if not query:
            uses = [Row([Span(f"{use:<14}", "keyword"), Span(text)], hang=" " * 14) for use, text in _USES.items()]
            self._show(_Found(uses))
        elif parser is None:
            self._show(_Found(self.waiting_rows()))
        else:

            def search() -> _Found:
                try:
                    return _Found(query_rows(parser.morphology, self.session.lettering, query))
                except PattaraiError as error:
                    return _Found([remark(str(error), "bad")])

            start_job(self, "search", search)

    @on(_Found)
    def _show(self, found: _Found) -> None:
        self._word = None
        self.rows("paradigm").show([], "Paradigm")
        self.rows("found").show(found.rows, cursor=next((n for n, row in enumerate(found.rows) if row.value), 0))

    @on(RowList.Highlighted, "#found")
    def _highlighted(self) -> None:
        if (word := self.rows("found").row.value) and word != self._word:
            self._word = word
            self._inflect()

    def _inflect(self) -> None:
        if not (self.session.parser and self._word):
            return
        morphology, entry, variants = self.session.parser.morphology, self._word.entry, self._with_variants

        def inflect() -> _Inflected:
            # Look the paradigm up by its lemma, so that a suppletive word has all its stems.
            whole = lemma_paradigms(morphology, entry.lemma, guess=False, variants=variants)
            same = (p for p in whole if (p.entry.word_class, p.entry.labels) == (entry.word_class, entry.labels))
            return _Inflected(next(same, None) or entry_paradigm(morphology, entry, variants=variants))

        start_job(self, "paradigm", inflect)

    @on(_Inflected)
    def _inflected(self, inflected: _Inflected) -> None:
        paradigm = inflected.paradigm
        title = f"{paradigm.upos}, class {paradigm.entry.word_class}, {len(paradigm.forms):,} forms: "
        rows = partial(paradigm_rows, paradigm, self.session.lettering)
        self.rows("paradigm").show(rows, title + paradigm.entry.lemma)

    @on(RowList.Chosen, "#found")
    def _chosen(self, event: RowList.Chosen) -> None:
        if event.value.is_guess:
            self.action_add()
        else:
            self.notify("This word comes from a word list or a pattern, not from a line of the workspace's files.")

    def action_add(self) -> None:
        parser, word = self.session.parser, self._word
        if not (parser and self._query):
            self.notify("Look the word up first. Its guesses can then be added.")
            return
        if not (word and word.is_guess):  # the lexicon has another word that is written the same
            typed = self.session.lettering.read_native(self._query)
            word = next((row.value for row in guess_rows(parser.morphology, typed)), Word(Entry(typed, "", "", ())))
        dialog = WordDialog(self.session, parser.morphology, word.entry)
        self.when_writable(lambda: self.app.push_screen(dialog))

    def action_variants(self) -> None:
        self._with_variants = not self._with_variants
        self._inflect()

    def action_enter_query(self) -> None:
        self.enter()

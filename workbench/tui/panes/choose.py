"""Choose: narrow a sentence's forest down to one tree by yes and no, and walk the treebank's queue."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message

from ....parser import Claim, Discriminant, Parse, Parser, Result, discriminants
from ....testsuites import Item
from ....testsuites.treebanking.decisions import accepted, answers_of, narrowed, rejected, remark_of, state_of
from ....testsuites.treebanking.replaying import whole_forest
from ...drawing import parse_page
from ...reports.figures import amount
from ..background.jobs import start_job
from ..dialogs.dialog import Prompt, Question
from ..dialogs.item import ItemDialog
from ..messages import Wrote
from ..session import Session
from ..treebank_queue import TreebankQueue
from ..widgets.rows import Row, RowList, heading, remark
from ..widgets.styled_text import Span
from ..widgets.tree_rows import parse_rows
from .pane import Pane
from .parse_rows import span_name, span_words, subject_rows

_MOST_DIGITS = 3  # in a larger forest a question shows its share of the trees, and not their number
_NOTHING_TO_CHOOSE = "Parse a sentence (F2), or queue a text with `pattarai treebank add`. Then choose its tree here."


@dataclass
class Narrowed(Message, bubble=False):
    result: Result
    best: Parse
    questions: list[Discriminant]


@dataclass
class Opened(Message, bubble=False):
    """A sentence of the queue has been parsed."""

    item: Item
    parser: Parser
    result: Result


@dataclass
class Drafted(Message, bubble=False):
    item: Item


@dataclass
class Decided(Message, bubble=False):
    old: Item
    new: Item


class ChoosePane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Choose", "f3", "#questions"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y", "yes", "Yes", tooltip="Keep only the trees that have this constituent or reading"),
        Binding("n", "no", "No", tooltip="Drop the trees that have this constituent or reading"),
        Binding("u,backspace", "undo", "Undo", tooltip="Take back the answer under the cursor, or else the last one"),
        Binding("r", "reset", "Reset", tooltip="Take back every answer", show=False),
        Binding("w", "widen", "Rare", tooltip="Let in the trees that the grammar marks as rare", show=False),
        Binding("a,ctrl+s,s", "save_item", "Accept", tooltip="Save the best remaining tree with the answers"),
        Binding("x", "reject", "Reject", tooltip="Say that no tree is right, with a note"),
        Binding("t", "next", "Next", tooltip="Skip to the next sentence in the treebank's queue"),
        Binding("f9,b", "browser", "Browser", tooltip="Open the best remaining tree in the browser", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.answers: dict[Claim, bool] = {}
        self.left: Narrowed | None = None
        self.queue = TreebankQueue(session)
        self._whole: tuple[Parser, Result] | None = None
        self._offered_text = ""  # the sentence in Parse
        self._is_behind = False

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield RowList(self.session, "Questions", id="questions")
            yield RowList(self.session, "Best tree left", id="remaining")

    def on_mount(self) -> None:
        self.rows("questions").show([remark(_NOTHING_TO_CHOOSE)])

    def offer(self, parser: Parser, result: Result) -> None:
        """Show the sentence that Parse has. Answers outlast a change of the grammar, but not of the sentence."""
        is_again, self._offered_text = result.text == self._offered_text, result.text
        if (self._whole and self._whole[1] is result) or (is_again and self.queue.current):
            return
        self.queue.leave(self.answers)
        if not (self._whole and self._whole[1].text == result.text):
            self.answers = {}
        self._show(parser, result)

    def _show(self, parser: Parser, result: Result) -> None:
        self._whole, self.left, self._is_behind = (parser, result), None, True
        if self.display:
            self._narrow()

    def enter(self) -> None:
        super().enter()
        if self._is_behind:
            self._narrow()
        self._begin_queue()

    def grammar_changed(self) -> None:
        if item := self.queue.current:
            self.queue.leave(self.answers)
            self._open(item)

    def results_changed(self) -> None:
        self.queue.catch_up()
        if self.display:
            self._begin_queue()

    def _begin_queue(self) -> None:
        if not (self._whole or self.queue.current) and (item := self.queue.following()):
            self._open(item)

    def action_next(self) -> None:
        if item := self.queue.following():
            self.queue.leave(self.answers)
            self._open(item)
        else:
            self.notify("The queue is empty. `pattarai treebank add -i FILE` fills it.")

    def _open(self, item: Item) -> None:
        if parser := self.session.parser:
            self.queue.current, self.left, self._whole = item, None, None
            self.answers = self.queue.unsaved_answers(item)
            start_job(self, "narrow", lambda: Opened(item, parser, whole_forest(parser, item)))

    def on_opened(self, opened: Opened) -> None:
        if opened.item is self.queue.current:
            self.answers = self.answers or answers_of(opened.item, opened.result)
            self._show(opened.parser, opened.result)

    def _narrow(self) -> None:
        if self._whole is None:
            return
        whole, answers, self._is_behind = self._whole[1], dict(self.answers), False

        def work() -> Narrowed:
            result = narrowed(whole, answers)
            return Narrowed(result, result.best, discriminants(result))

        self.left = None
        start_job(self, "narrow", work)

    def on_narrowed(self, left: Narrowed) -> None:
        if self._whole is None or self._whole[1].sentence is not left.result.sentence:
            return
        (parser, whole), self.left = self._whole, left
        rows = list(self._question_rows(whole, left))
        first = next((n for n, row in enumerate(rows) if row.value and row.value not in self.answers), 0)
        self.rows("questions").show(rows, f"{amount(left.result.count)} of {amount(whole.count)} trees left", first)
        tree = [*parse_rows(left.best, parser), Row(), *subject_rows(left.best)] if left.result.complete else []
        self.rows("remaining").show(tree, "The chosen tree" if left.result.count == 1 else "Best tree left")

    def _question_rows(self, whole: Result, left: Narrowed) -> Iterator[Row]:
        if item := self.queue.current:
            yield remark(self.queue.describe())
            yield heading(item.text)
            if why := remark_of(item):
                yield remark(f"It is back in the queue, since {why}.")
            yield Row()
        for claim, holds in self.answers.items():
            mark = Span("✓ yes ", "good", "undo") if holds else Span("✗ no  ", "bad", "undo")
            yield Row([mark, *_claimed(claim, whole)], value=claim, about="u takes it back", hang=" " * 6)
        if self.answers:
            yield Row()
        if not whole.complete:
            yield remark("The sentence has no complete parse. Parse (F2) says why, and x rejects it.", "bad")
        elif not left.result.complete:
            yield remark(
                "No tree fits the answers now. Take one back (u), let in rare trees (w) or reject (x).",
                "bad",
            )
        elif left.result.count == 1:
            yield remark("One tree is left. Accept it (a), let in rare trees (w) or reject it (x).", "good")
        elif not left.questions:
            yield remark("These trees have the same constituents and readings. Accept the best with a.")
        else:
            yield heading("Is this right?  ● is in the best tree")
        yield from (remark(f"{found.code} error: {found.message}", "bad") for found in left.best.diagnostics)
        digits = min(len(str(total := left.result.count)), _MOST_DIGITS)
        for claim, _, trees, in_best in left.questions:
            buttons = [Span("yes", "good", "yes"), Span(" "), Span("no", "bad", "no")]
            share = str(trees) if total < 10**_MOST_DIGITS else f"{min(max(trees * 100 // total, 1), 99)}%"
            count = Span(f" {share:>{digits}} {'●' if in_best else ' '} ", "muted")
            about = f"true of {amount(trees)} tree{'s' * (trees != 1)}"
            yield Row([*buttons, count, *_claimed(claim, whole)], value=claim, about=about, hang=" " * (10 + digits))

    def _answer(self, holds: bool) -> None:
        claim = self.rows("questions").row.value
        if claim and self.left and self.answers.get(claim) is not holds:
            self.answers[claim] = holds
            self._narrow()

    def action_yes(self) -> None:
        self._answer(True)

    def action_no(self) -> None:
        self._answer(False)

    def action_undo(self) -> None:
        if self.answers:
            claim = self.rows("questions").row.value
            del self.answers[claim if claim in self.answers else next(reversed(self.answers))]
            self._narrow()

    def action_reset(self) -> None:
        self.answers = {}
        self._narrow()

    def action_widen(self) -> None:
        if self._whole:
            self._show(self._whole[0], self._whole[1].with_rare())

    def action_save_item(self) -> None:
        if not (self._whole and (left := self.left) and left.result.complete):
            return
        make = partial(accepted, whole=self._whole[1], answers=dict(self.answers), left=left.result)
        if not left.questions:
            self._save(make)
            return
        text = f"{amount(left.result.count)} trees are still left. Is the best of them, on the right, the gold tree?"
        question = Question("Several trees are left", text, {"accept": "Accept the best"})
        self.app.push_screen(question, lambda answer: self._save(make) if answer else None)

    def action_reject(self) -> None:
        def noted(note: str | None) -> None:
            if note is not None:
                self._save(partial(rejected, whole=whole, answers=answers, note=note))

        if self._whole and self.left:
            whole, answers, item = self._whole[1], dict(self.answers), self.queue.current
            prompt = Prompt("No tree is right", "What is wrong or missing?", item.note if item else "", "Reject", str)
            self.app.push_screen(prompt, noted)

    def _save(self, make: Callable[[Item], Item]) -> None:
        """`make` decides an item: the queue's, else one that has this sentence already, else a new one."""
        assert self._whole
        text = self._whole[1].text.strip()
        item, twin = self.queue.current or self.queue.waiting_with(text), self.queue.other_tree_for(text)

        def answered(answer: str | None) -> None:
            if target := {"add": item, "replace": twin}.get(answer or ""):
                self.when_writable(lambda: start_job(self, "save", partial(decide, target), latest_only=False))
            elif answer:
                self.when_writable(lambda: start_job(self, "save", lambda: Drafted(make(Item(text)))))

        def decide(old: Item) -> Decided:
            return Decided(old, self.session.workspace.bench().edit(self.session.own_item(old), make(old)))

        if twin:
            answers = {"add": "Keep both"} | ({} if item else {"replace": "Replace it"})
            said = f"{twin.key} already has a tree for this sentence, and only one tree can come first."
            self.app.push_screen(Question("A second tree", said, answers), answered)
        else:
            answered("add")

    def on_drafted(self, drafted: Drafted) -> None:
        # A single sentence is saved as a test that should fail until the grammar is right.
        self.app.push_screen(ItemDialog(self.session, replace(drafted.item, known=None)))

    def on_decided(self, decided: Decided) -> None:
        self.queue.record(decided.new)
        self.post_message(Wrote(f"{decided.new.key} is {state_of(decided.new)}. u in Suites takes it back."))
        if decided.old is not self.queue.current:
            return
        if item := self.queue.following():
            self._open(item)
        else:
            self.queue.current, self.left, self._whole = None, None, None
            self.rows("questions").show([remark(f"The queue is empty. {self.queue.describe()}", "good")], "Questions")
            self.rows("remaining").show([], "Best tree left")

    def action_browser(self) -> None:
        if self.left:
            self.show_in_browser(partial(parse_page, self.left.result, self.left.best))


def _claimed(claim: Claim, result: Result) -> list[Span]:
    where = Span(f"{span_name(claim.first, claim.last)} ", "muted")
    if claim.analysis:
        return [where, Span(claim.analysis)]
    label = claim.name.removesuffix(claim.role)
    return [Span(label, "phrase"), Span(f"{claim.role} ", "role"), where, Span(span_words(result, *claim[:2]))]

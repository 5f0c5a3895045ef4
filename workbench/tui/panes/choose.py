"""Choose: narrow the whole forest down to one tree, by yes and no."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message

from ....parser import Claim, Discriminant, Parse, Parser, Result, discriminants, narrow
from ...drawing import parse_page
from ...reports.figures import amount
from ..background.jobs import start_job
from ..session import Session
from ..widgets.rows import Row, RowList, heading, remark
from ..widgets.styled_text import Span
from ..widgets.tree_rows import parse_rows
from .pane import Pane
from .parse_rows import span_name, span_words, subject_rows

_MOST_DIGITS = 3  # of a larger forest, a question shows its share


@dataclass
class Narrowed(Message, bubble=False):
    result: Result
    best: Parse
    questions: list[Discriminant]


class ChoosePane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Choose", "f3", "#questions"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y", "yes", "Yes", tooltip="Keep only the trees that have this constituent or reading"),
        Binding("n", "no", "No", tooltip="Drop the trees that have this constituent or reading"),
        Binding("u,backspace", "undo", "Undo", tooltip="Take back the answer under the cursor, or else the last one"),
        Binding("r", "reset", "Reset", tooltip="Take back every answer", show=False),
        Binding("ctrl+s,s", "save_item", "Keep", tooltip="Save the best remaining tree as a suite item"),
        Binding("f9,b", "browser", "Browser", tooltip="Open the best remaining tree in the browser"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.answers: dict[Claim, bool] = {}
        self.left: Narrowed | None = None
        self._whole: tuple[Parser, Result] | None = None
        self._is_behind = False

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield RowList(self.session, "Questions", id="questions")
            yield RowList(self.session, "Best tree left", id="remaining")

    def on_mount(self) -> None:
        self.rows("questions").show([remark("Parse a sentence first (F2). Here you can then choose among its trees.")])

    def offer(self, parser: Parser, result: Result) -> None:
        """Answers outlast a change of the grammar, but not of the sentence."""
        if self._whole and self._whole[1] is result:
            return
        if not (self._whole and self._whole[1].text == result.text):
            self.answers = {}
        self._whole, self.left, self._is_behind = (parser, result), None, True
        if self.display:
            self._narrow()

    def enter(self) -> None:
        super().enter()
        if self._is_behind:
            self._narrow()

    def _narrow(self) -> None:
        if self._whole is None:
            return
        whole, answers, self._is_behind = self._whole[1], dict(self.answers), False

        def work() -> Narrowed:
            result = narrow(whole, answers) if answers else whole
            return Narrowed(result, result.best, discriminants(result))

        self.left = None
        start_job(self, "narrow", work)

    def on_narrowed(self, left: Narrowed) -> None:
        assert self._whole
        (parser, whole), self.left = self._whole, left
        rows = list(self._question_rows(whole, left))
        first = next((n for n, row in enumerate(rows) if row.value and row.value not in self.answers), 0)
        self.rows("questions").show(rows, f"{amount(left.result.count)} of {amount(whole.count)} trees left", first)
        tree = [*parse_rows(left.best, parser), Row(), *subject_rows(left.best)] if left.result.complete else []
        self.rows("remaining").show(tree, "The chosen tree" if left.result.count == 1 else "Best tree left")

    def _question_rows(self, whole: Result, left: Narrowed) -> Iterator[Row]:
        for claim, holds in self.answers.items():
            mark = Span("✓ yes ", "good", "undo") if holds else Span("✗ no  ", "bad", "undo")
            yield Row([mark, *_claimed(claim, whole)], value=claim, about="u takes it back", hang=" " * 6)
        if self.answers:
            yield Row()
        if not whole.complete:
            yield remark("The sentence has no complete parse. Parse (F2) says why.", "bad")
        elif not left.result.complete:
            yield remark("No tree fits these answers now. Take one back with u.", "bad")
        elif left.result.count == 1:
            yield remark("One tree is left. ^s saves it as a suite item.", "good")
        elif not left.questions:
            yield remark("These trees have the same constituents and readings. ^s saves the best.")
        else:
            yield heading("Is this right?  ● is in the best tree")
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

    def action_save_item(self) -> None:
        if self.left and self.left.result.complete:
            self.save_as_item(self.left.result, self.left.best, readings=any(c.analysis for c in self.answers))

    def action_browser(self) -> None:
        if self.left:
            self.show_in_browser(partial(parse_page, self.left.result, self.left.best))


def _claimed(claim: Claim, result: Result) -> list[Span]:
    where = Span(f"{span_name(claim.first, claim.last)} ", "muted")
    if claim.analysis:
        return [where, Span(claim.analysis)]
    label = claim.name.removesuffix(claim.role)
    return [Span(label, "phrase"), Span(f"{claim.role} ", "role"), where, Span(span_words(result, *claim[:2]))]

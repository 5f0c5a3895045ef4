"""Parse: a sentence, its ranked trees, its words, and why it came out so."""

from dataclasses import dataclass
from functools import partial
from itertools import islice
from threading import Lock
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.message import Message

from ....parser import Parse, Parser, Result, explain
from ...drawing import parse_page
from ...reports.figures import amount
from ..background.jobs import start_job
from ..messages import LookUp
from ..session import Session
from ..widgets.rows import Row, RowList, heading, remark
from ..widgets.styled_text import Span
from ..widgets.text_box import TextBox
from ..widgets.tree_rows import feature_rows, parse_rows
from .pane import Pane
from .parse_rows import chart_rows, failure_rows, reason_rows, source_rows, subject_rows, word_rows

_EXAMPLES = 4
_NEED_A_TREE = ("step", "browser", "save_item", "chart")


@dataclass
class Parsed(Message):
    """The tree of one `rank`, counted from 1. The chart is drawn only if it is wanted."""

    parser: Parser
    result: Result
    parse: Parse
    rank: int
    reasons: list[Row]
    chart: list[Row] | None


def _stepping(back: str, forth: str) -> list[BindingType]:
    group = Binding.Group("Trees")
    return [
        Binding(back, "step(-1)", "Back", tooltip="Show the tree before this one", group=group),
        Binding(forth, "step(1)", "Next", tooltip="Show the next tree in the ranking", group=group),
    ]


class SentenceBox(TextBox):
    """Left and Right move its cursor, so here other keys step through the trees."""

    BINDINGS: ClassVar[list[BindingType]] = _stepping("pageup", "pagedown")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "step" or self.query_ancestor(ParsePane).check_action(action, parameters)

    def action_step(self, step: int) -> None:
        self.query_ancestor(ParsePane).action_step(step)


class ParsePane(Pane):
    TITLE, KEY, FIRST_FOCUS = "Parse", "f2", "#sentence"
    BINDINGS: ClassVar[list[BindingType]] = [
        *_stepping("left", "right"),
        Binding("ctrl+s", "save_item", "Keep", tooltip="Save this tree as a suite item"),
        Binding("f9,b", "browser", "Browser", tooltip="Open this tree in the browser"),
        Binding("c", "chart", "Chart", tooltip="Switch between the reasons and the chart's pieces"),
        Binding("escape,slash", "enter_sentence", "Sentence", tooltip="Go to the sentence box", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.shown: Parsed | None = None
        self._text, self._rank, self._wants_chart = "", 1, False
        self._unpacking = Lock()  # A forest hands out its trees to one thread at a time.

    def compose(self) -> ComposeResult:
        hint = "Type a sentence, in its script or romanised, and press Enter"
        yield SentenceBox(self.session.lettering, hint, id="sentence", title="Sentence")
        with Horizontal():
            with Vertical():
                yield RowList(self.session, "Welcome", id="tree")
                yield RowList(self.session, "Features", id="features")
                yield RowList(self.session, "Subjects", id="subjects")
                yield RowList(self.session, "Rule", id="rule")
            with Vertical(id="beside-tree"):
                yield RowList(self.session, "Words", id="readings")
                yield RowList(self.session, "Why", id="why")

    def on_mount(self) -> None:
        self._welcome()

    def _welcome(self) -> None:
        self.add_class("-empty")
        rows = [
            remark("Type a sentence above and press Enter.", ""),
            remark("↓ moves into its tree, where Enter opens the rule behind any node.", ""),
            Row(),
            remark("If the letters overlap in this terminal, ^t shows them romanised."),
            remark("F1 lists every key, and ^p searches every command."),
        ]
        sentences = (item.text for item in self.session.standing.items if not (item.pairing or item.judgement.mark))
        if examples := list(islice(sentences, _EXAMPLES)):
            rows += [Row(), heading("Or try one from the suites:")]
        first = len(rows) if examples else 0
        rows += [Row([Span(f"  {text}", action="follow")], value=text) for text in examples]
        self.rows("tree").show(rows, "Welcome", first)

    def results_changed(self) -> None:
        if not self._text:
            self._welcome()
        elif self.session.parser is None:
            self._parse()

    def grammar_changed(self) -> None:
        self._rank = 1
        self._parse()

    def open(self, text: str) -> None:
        self.query_one(TextBox).put(text)
        self._submitted()

    @on(TextBox.Submitted)
    def _submitted(self) -> None:
        self._text, self._rank = self.query_one(TextBox).meant.strip(), 1
        if not self._text:
            self.workers.cancel_group(self, "parse")
            self.shown, self.query_one(TextBox).border_subtitle = None, ""
            self._welcome()
        self._parse()

    @on(RowList.Chosen)
    def _chosen(self, event: RowList.Chosen) -> None:
        if event.rows.id == "readings":
            self.post_message(LookUp(event.value))
        elif isinstance(event.value, str):
            self.open(event.value)

    @on(RowList.Highlighted, "#tree")
    def _show_rule(self) -> None:
        self.rows("features").show(feature_rows(self.rows("tree").row.value))
        place = self.rows("tree").row.place
        self.rows("rule").show(
            source_rows(place) if place else [], self.session.name_of(place.file) if place else "Rule"
        )

    def _parse(self, known: Result | None = None) -> None:
        parser, text, rank, wants_chart = self.session.parser, self._text, self._rank, self._wants_chart
        if not text:
            return
        if parser is None:
            self.rows("tree").show(self.waiting_rows(), "Tree")
            return

        def parse() -> Parsed:
            result = known or parser.parse(self.session.lettering.read(text, parser))
            with self._unpacking:
                parses = list(islice(result.parses(), rank))
                explanation = explain(parser, result, max(rank, 2))
            reasons = reason_rows(explanation, parses[-1], parser) if result.complete else failure_rows(explanation)
            chart = list(chart_rows(parser, result)) if wants_chart or not result.complete else None
            return Parsed(parser, result, parses[-1], len(parses), list(reasons), chart)

        self.query_one(TextBox).border_subtitle = "parsing…"
        start_job(self, "parse", parse)

    def cancel(self) -> None:
        if self.workers.cancel_group(self, "parse"):
            self.query_one(TextBox).border_subtitle = "cancelled"

    def on_failed(self) -> None:
        self.query_one(TextBox).border_subtitle = ""

    def on_parsed(self, parsed: Parsed) -> None:
        result, parse = parsed.result, parsed.parse
        is_same = self.shown is not None and self.shown.result.text == result.text
        self.shown, self._rank = parsed, parsed.rank
        self.remove_class("-empty")
        self.set_class(not result.complete, "-failed")
        self.query_one(TextBox).border_subtitle = "read as romanised" * (result.text != self._text)
        tree, rows = self.rows("tree"), parse_rows(parse, parsed.parser)
        if result.complete:
            title = f"Tree {parsed.rank:,} of {amount(result.count)} · weight {parse.score:g}"
        else:
            title, rows = "No complete parse", [*parsed.reasons, heading("The best fragments:"), *rows]
        tree.show(rows, title, tree.cursor if is_same else 0)
        subjects = list(subject_rows(parse))
        self.set_class(not (subjects and result.complete), "-bare")
        self.set_class(parsed.chart is not None, "-charted")
        self.rows("subjects").show(subjects, "Errors and subjects" if parse.diagnostics else "Subjects and arguments")
        self.rows("readings").show(list(word_rows(result, parse)))
        if parsed.chart is None:
            self.rows("why").show(parsed.reasons, "Why")
        else:
            self.rows("why").show(parsed.chart, "Chart, by span")
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self.shown is not None or action not in _NEED_A_TREE

    def action_step(self, step: int) -> None:
        if (
            self.shown
            and self.shown.parser is self.session.parser
            and 1 <= self._rank + step <= self.shown.result.count
        ):
            self._rank += step
            self._parse(self.shown.result)

    def action_chart(self) -> None:
        self._wants_chart = not self._wants_chart
        self._parse()

    def action_browser(self) -> None:
        if self.shown:
            self.show_in_browser(partial(parse_page, self.shown.result, self.shown.parse))

    def action_save_item(self) -> None:
        if self.shown:
            self.save_as_item(self.shown.result, self.shown.parse)

    def action_enter_sentence(self) -> None:
        self.enter()

"""One item's result: what is wrong with it, and the expected and actual trees side by side."""

from collections.abc import Iterator

from textual.app import ComposeResult
from textual.containers import Container

from ....testsuites import Item, Outcome, Status
from ..session import Session
from .rows import Row, RowList, remark
from .styled_text import Span
from .tree_rows import node_rows

_MISSING, _EXTRA = Span("- ", "bad"), Span("+ ", "good")
_ADVICE = {
    Status.FAILED: "Fails. Accepting makes it a known failure.",
    Status.CHANGED: "Changed. Accept it or reject it.",
    Status.FIXED: "A known failure that now passes. Accept it.",
    Status.KNOWN: "A known failure.",
    Status.PASSED: "Passes.",
}


class OutcomeView(Container):
    ALLOW_MAXIMIZE = True

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def compose(self) -> ComposeResult:
        for title in ("Findings", "Expected", "Actual"):
            yield RowList(self._session, title, id=title.lower())

    def show(self, item: Item | None, outcome: Outcome | None, verdict: str = "") -> None:
        findings, expected, actual = self.query(RowList)
        verdict = verdict or (_ADVICE[outcome.status] if outcome else "Not run yet." if item else "Findings")
        findings.show(list(_findings(item, outcome)) if item else [], verdict)
        if not (item and outcome):
            expected.show(_assertions(item) if item else [], "Expected")
            actual.show([], "Actual")
        elif item.pairing:
            wanted, forms = item.pairing.forms, outcome.actual.forms
            rows = [_form(form, _MISSING, form not in forms) for form in wanted]
            expected.show(rows + [remark(f"  not {form}") for form in item.pairing.forbidden], "Expected forms")
            rows = [_form(form, _EXTRA, form not in wanted) for form in forms]
            readings = dict.fromkeys(reading for word in outcome.actual.words for reading in word.readings)
            actual.show(rows + [Row([Span(f"  {reading}", "muted")], hang="    ") for reading in readings], "Actual")
        else:
            missing, extra = outcome.difference
            if tree := outcome.expected_tree:
                _show_marked(
                    expected, node_rows(tree, missing, _MISSING), "Expected" if outcome.asserts_tree else "Before"
                )
            else:
                expected.show(_assertions(item), "Expected")
            count = outcome.actual.count
            title = f"Actual · {count:,} parse{'s' * (count != 1)}" if count else "Actual · no complete parse"
            _show_marked(actual, node_rows(outcome.actual_tree, extra, _EXTRA) if outcome.actual_tree else [], title)


def _show_marked(box: RowList, rows: list[Row], title: str) -> None:
    box.show(rows, title, next((number for number, row in enumerate(rows) if row.spans[0].ink), 0))


def _form(form: str, mark: Span, differs: bool) -> Row:
    return Row([mark, Span(form, mark.ink)] if differs else [Span(f"  {form}")])


def _field(name: str, value: str) -> Row:
    return Row([Span(f"{name}: ", "muted"), Span(value)])


def _assertions(item: Item) -> list[Row]:
    return [_field("judgement", item.judgement.value), *(_field(*expectation) for expectation in item.expectations)]


def _findings(item: Item, outcome: Outcome | None) -> Iterator[Row]:
    if outcome:
        for line in dict.fromkeys([*outcome.faults, *outcome.changes]):
            yield Row([Span(line, {"-": "bad", "+": "good"}.get(line.lstrip()[:1], ""))], item.place)
        if outcome.cause:
            yield _field("cause", f"a change in the {outcome.cause}")
    texts = {"known": item.known, "translation": item.translation, "gloss": item.gloss, "note": item.note}
    for name, value in {**texts, "tags": ", ".join(item.tags), "item": item.key}.items():
        if value:
            yield _field(name, value)._replace(place=item.place)

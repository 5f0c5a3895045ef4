"""The line that says what is being built or run, and what the last save fixed and broke."""

from collections import Counter

from rich.text import Text
from textual import events
from textual.widget import Widget

from ....testsuites import Item, Status
from ..background.engine import Engine
from ..item_statuses import News
from ..session import Session
from .styled_text import Span, clipped, inked

MARKS = {
    Status.FAILED: Span("✗", "bad"),
    Status.CHANGED: Span("≠", "warn"),
    Status.FIXED: Span("↑", "good"),
    Status.KNOWN: Span("○", "muted"),
    Status.PASSED: Span("✓", "good"),
}
_SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"
_BAR = 12
_MOST_NAMED = 3


class StatusLine(Widget):
    """The line at the foot of the screen. A click cancels the work in hand, or leads to what the line speaks of."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._ticks = session, 0
        self.progress: Engine.Progress | None = Engine.Progress("Starting")
        self._said: list[Span] = []
        self._counts: list[Span] = []

    def on_mount(self) -> None:
        self.set_interval(0.2, self._tick)

    def _tick(self) -> None:
        if self.progress:
            self._ticks += 1
            self.refresh()

    @property
    def text(self) -> str:
        return "".join(span.text for span in self._left())

    def show_progress(self, progress: Engine.Progress) -> None:
        self.progress = progress
        self.refresh()

    def show_end(self, news: News | None, note: str) -> None:
        self.progress, standing = None, self._session.standing
        counts = Counter(outcome.status for outcome in standing.outcomes.values())
        self._counts = [
            Span(f" {mark.text} {counts[status]:,}", mark.ink, "app.show('suites')")
            for status, mark in MARKS.items()
            if counts[status]
        ]
        if errors := self._session.errors:
            count = f"{len(errors)} error{'s' * (len(errors) != 1)}"
            where = errors[0].place._replace(file=errors[0].place.file.rpartition("/")[2], column=0)
            spans = [Span(f"✗ {count} (F8) ", "bad"), Span(f"{where}: {errors[0].message}")]
            self._said = [span._replace(action="app.next_problem") for span in spans]
        elif note:
            self._said = [Span(note)]
        else:
            self._said = _told(news) if news else [Span("Built; no item needs a run." if standing.items else "Built.")]
        self.refresh()

    def _left(self) -> list[Span]:
        if self.progress is None:
            return self._said
        spinner, news = Span(_SPINNER[self._ticks % len(_SPINNER)] + " ", "keyword"), self.progress.news
        if news and (news.broke or news.changed or news.fixed):
            return [spinner, Span("So far "), *_told(news)]
        return [spinner, Span(self.progress.text)]

    def _right(self) -> list[Span]:
        if self.progress is None:
            return self._counts
        bar = []
        if self.progress.total:
            filled = _BAR * self.progress.done // self.progress.total
            bar = [Span(" " + "━" * filled, "keyword"), Span("━" * (_BAR - filled), "line")]
        return [*bar, Span(" ^g", "keyword", "app.cancel"), Span(" Cancel", "", "app.cancel")]

    def render(self) -> Text:
        show, right = self._session.lettering.show, inked(self, self._right())
        room = self.size.width - right.cell_len
        left = clipped(inked(self, (span._replace(text=show(span.text)) for span in self._left())), room - 1)
        return left + " " * (room - left.cell_len) + right

    async def on_click(self, event: events.Click) -> None:
        if action := event.style.meta.get("action"):
            await self.run_action(action)


def _told(news: News) -> list[Span]:
    """The news in words. The counts come first, since a narrow terminal may have no room for the names."""
    kinds = [("broke", "bad", news.broke), ("changed", "warn", news.changed), ("fixed", "good", news.fixed)]
    kinds = [kind for kind in kinds if kind[2]]
    if not kinds:
        differ = Span(f"; {len(news.differ):,} with a new result (F5)", "warn", "app.show('history')")
        ran = Span(f"Ran {news.summary.items:,}: {news.summary.describe()}", "", "app.show('suites')")
        return [ran, differ] if news.differ else [ran]
    spans = [Span(f"{', ' * bool(n)}{len(items):,} {name}", ink) for n, (name, ink, items) in enumerate(kinds)]
    spans += [Span(f"{';' if n else ':'} {_named(items)}", ink) for n, (_, ink, items) in enumerate(kinds)]
    return [span._replace(action="app.show_alarms") for span in spans]


def _named(items: list[Item]) -> str:
    names = [item.text if item.id == item.default_id and not item.pairing else item.id for item in items[:_MOST_NAMED]]
    return ", ".join(names) + ", …" * (len(items) > _MOST_NAMED)

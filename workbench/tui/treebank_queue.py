"""Where Choose stands in the treebank's queue."""

from ...parser import Claim
from ...testsuites import Item
from ...testsuites.treebanking.queue import progress_of, waiting
from .session import Session


class TreebankQueue:
    """`current` is the queued item that Choose shows, if it shows one."""

    def __init__(self, session: Session) -> None:
        self.current: Item | None = None
        self._session = session
        # The suites are read again in the background, so for a moment the session lacks what was just saved.
        self._just_saved: dict[str, Item] = {}
        self._answers: dict[str, dict[Claim, bool]] = {}

    @property
    def _items(self) -> list[Item]:
        return [self._just_saved.get(item.key, item) for item in self._session.standing.items]

    def following(self) -> Item | None:
        """The next queued item in the order of the suites. After the last come those that were skipped."""
        items = self._items
        after = next((n for n, item in enumerate(items, 1) if self.current and item.key == self.current.key), 0)
        return next(iter(waiting([*items[after:], *items[:after]])), None)

    def waiting_with(self, text: str) -> Item | None:
        return next((item for item in waiting(self._items) if item.text == text), None)

    def other_tree_for(self, text: str) -> Item | None:
        """An item that is not in the queue, and asserts a tree for this sentence."""
        twins = [item for item in self._items if item.text == text and item.expected("tree")]
        return next((item for item in twins if not waiting([item])), None)

    def leave(self, answers: dict[Claim, bool]) -> None:
        """The answers are remembered until the workbench is closed, in case the linguist comes back."""
        if self.current:
            self._answers[self.current.key], self.current = answers, None

    def unsaved_answers(self, item: Item) -> dict[Claim, bool]:
        return self._answers.pop(item.key, {})

    def record(self, item: Item) -> None:
        self._just_saved[item.key] = item

    def catch_up(self) -> None:
        """Take in the suites as they have now been read."""
        for item in self._session.standing.items:
            if self._just_saved.get(item.key) == item:
                del self._just_saved[item.key]

    def describe(self) -> str:
        counts = progress_of(self._items)
        return f"{counts.done:,} of {counts.total:,} done: {counts.accepted:,} accepted, {counts.rejected:,} rejected."

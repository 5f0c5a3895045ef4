"""How each suite item stands, which items are owed a run, and what a run fixed and broke."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ...testsuites import Item, Outcome, Status, Suite, Summary, summarise
from ...testsuites.running.changes import changes


class News(NamedTuple):
    """Which items a run fixed and broke. Those that `differ` have another result and the same status."""

    broke: list[Item]
    changed: list[Item]
    fixed: list[Item]
    differ: list[Item]
    summary: Summary


@dataclass(frozen=True)
class Standing:
    """Each item's last outcome. It is `stale` if the grammar or the item has changed, and `owed` if a rerun is due."""

    suites: Sequence[Suite] = ()
    grammar: tuple[str, ...] = ()
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
    stale: frozenset[str] = frozenset()
    owed: frozenset[str] = frozenset()

    @cached_property
    def items(self) -> list[Item]:
        return [item for suite in self.suites for item in suite.items]

    def status(self, item: Item) -> Status | None:
        outcome = self.outcomes.get(item.key)
        return outcome.status if outcome else None

    def reloaded(self, suites: Sequence[Suite], grammar: tuple[str, ...]) -> "Standing":
        before, now = _inputs(self.suites) if grammar == self.grammar else {}, _inputs(suites)
        touched = {key for key in now if before.get(key) != now[key]}
        outcomes = {
            item.key: replace(outcome, item=item)
            for suite in suites
            for item in suite.items
            if (outcome := self.outcomes.get(item.key)) and outcome.item.text == item.text
        }
        stale, owed = (keys.intersection(now) | touched for keys in (self.stale, self.owed))
        return Standing(suites, grammar, outcomes, stale, owed)

    def after(self, outcomes: Iterable[Outcome]) -> "Standing":
        """The statuses after a run. Even a cancelled run leaves nothing owed, or it would start again at once."""
        new = {outcome.item.key: outcome for outcome in outcomes}
        return replace(self, outcomes={**self.outcomes, **new}, stale=self.stale.difference(new), owed=frozenset())

    def news(self, outcomes: Sequence[Outcome]) -> News:
        news = News([], [], [], [], summarise(outcomes))
        for new in outcomes:
            if (old := self.outcomes.get(new.item.key)) is None:
                continue
            if new.status is old.status:
                if changes(old.actual, new.actual):
                    news.differ.append(new.item)
            elif new.status is Status.FAILED:
                news.broke.append(new.item)
            elif new.status is Status.CHANGED:
                news.changed.append(new.item)
            elif new.status is Status.FIXED or (old.status.is_alarm and changes(old.actual, new.actual)):
                news.fixed.append(new.item)
        return news


def _inputs(suites: Sequence[Suite]) -> dict[str, object]:
    """All that an item's status rests on, beside the grammar."""
    return {item.key: (item, item.homographs, suite.accepted.get(item.id)) for suite in suites for item in suite.items}

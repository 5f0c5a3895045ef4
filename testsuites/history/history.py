"""The runs of one workspace, numbered from 1."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from ...core.errors import PattaraiError, SourceError
from ..format.items import Item
from ..format.observations import Observation
from ..running.outcomes import Outcome, Status
from .runs import Run, RunInfo, Summary
from .store import DamagedError, Store, read_stored, reading

RUNS_KEPT_WHOLE = 200  # of older runs with no name, only the summary stays
_RUNS_SEARCHED = 12
_RELATIVE = re.compile(r"last(?:~([0-9]{1,9}))?")


class History:
    def __init__(self, folder: Path) -> None:
        self._store = Store(folder)

    def runs(self) -> list[RunInfo]:
        """The stored runs, oldest first, without any whose file is damaged."""
        return list(self._newest_first())[::-1]

    def add(self, run: Run) -> Run:
        """Keep a run, and return it with its number."""
        header, body = run.info._asdict(), list(map(_stored, run.outcomes))
        del header["number"]
        with self._store.lock():
            number = max(self._store.numbers(), default=0) + 1
            self._store.write(number, header, body)
            with suppress(SourceError):
                old, _ = read_stored(self._store.path(number - RUNS_KEPT_WHOLE), with_body=False)
                if not old.get("name"):
                    self._store.write(number - RUNS_KEPT_WHOLE, old, None)
        return replace(run, info=run.info._replace(number=number))

    def load(self, reference: int | str = "last") -> Run:
        """A run by its number, its name, its grammar's hash, `last`, `previous` or `last~N`."""
        number = self._find(str(reference))
        header, body = read_stored(path := self._store.path(number))
        if body is None:
            raise PattaraiError(f"Of run {number} only the summary is kept. A run made with --name is kept whole.")
        with reading(path):
            return Run(_info(number, header), list(map(_outcome, body)))

    def latest(self, items: Collection[Item]) -> dict[str, Outcome]:
        """By key, each item's outcome in the last of the recent runs that had it."""
        wanted, found = {item.key: item for item in items}, {}
        with suppress(SourceError):
            suites = {item.suite for item in items}
            for info in islice((i for i in self._newest_first() if suites.intersection(i.suites)), _RUNS_SEARCHED):
                if not wanted:
                    break
                with suppress(DamagedError), reading(path := self._store.path(info.number)):
                    for stored in read_stored(path)[1] or []:
                        item = wanted.get(f"{stored['item']['suite']}:{stored['item']['id']}")
                        if item and item.text == stored["item"]["text"]:
                            found[wanted.pop(item.key).key] = _outcome(stored)
        return found

    def _newest_first(self) -> Iterator[RunInfo]:
        for number in reversed(self._store.numbers()):
            try:
                with reading(path := self._store.path(number)):
                    info = _info(number, read_stored(path, with_body=False)[0])
            except DamagedError:
                continue
            yield info

    def _find(self, reference: str) -> int:
        numbers = self._store.numbers()
        if match := _RELATIVE.fullmatch({"previous": "last~1", "latest": "last"}.get(reference, reference)):
            found = islice((info.number for info in self._newest_first()), int(match[1] or 0), None)
        elif reference in map(str, numbers):
            return int(reference)
        else:
            found = islice((i.number for i in self._newest_first() if reference in (i.name, i.grammar)), None)
        if number := next(found, 0):
            return number
        advice = "`pattarai history` lists the runs." if len(numbers) > 1 else "Each `pattarai test` makes one."
        raise PattaraiError(f"There is no run '{reference}'. {advice}")


def _info(number: int, header: dict[str, Any]) -> RunInfo:
    info = RunInfo(number, **header)
    return info._replace(summary=Summary(*info.summary))


def _stored(outcome: Outcome) -> dict[str, Any]:
    stored = {"item": outcome.item.to_json(), "status": outcome.status, "actual": outcome.actual.to_json()}
    is_news = outcome.status not in (Status.PASSED, Status.KNOWN)
    return stored | ({"before": outcome.before.to_json()} if outcome.before and is_news else {})


def _outcome(stored: dict[str, Any]) -> Outcome:
    before = Observation.from_json(stored["before"]) if "before" in stored else None
    return Outcome(
        Item.from_json(stored["item"]), Status(stored["status"]), Observation.from_json(stored["actual"]), before
    )

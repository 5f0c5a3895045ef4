"""A folder of suites with its history and undo log: the object that the CLI, the TUI and other programs hold."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from threading import Event

from ..core.errors import PattaraiError, Problem
from ..parser import Parser
from ..parser.parser import SECONDS_PER_SENTENCE
from .editing.journal import Change, Journal
from .editing.suite_files import SuiteFiles
from .format.items import Item, Suite
from .format.observations import Observation
from .history.history import History
from .history.runs import Run, RunInfo, summarise
from .locating import Library
from .reuse.stored_results import StoredResults
from .running.assertions import rejecting
from .running.changes import changes
from .running.outcomes import Outcome, Status, status_of
from .running.pool import observe_all
from .running.word_memo import WordMemo


class Bench:
    """Get one from `Workspace.bench`. It keeps nothing in memory, so threads and processes can share its folders.

    Each method that changes a suite is one step for `undo`, and keeps the file's comments and order.
    """

    def __init__(self, folder: Path, state_folder: Path, *, read_only: bool = False) -> None:
        self.folder, self.read_only = folder, read_only
        self.history = History(state_folder / "runs")
        self._library, self._journal = Library(folder), Journal(state_folder / "undo", folder)

    def load(self, names: Iterable[str | Path] = ()) -> list[Suite]:
        """Suites by name or path; by default, all in the folder. Raises `SourceError` with every mistake in them."""
        return self._library.load(names)

    def unread_files(self) -> list[Problem]:
        """A warning for each file in the folder that `load` passes over."""
        return self._library.unread()

    def run(
        self,
        parser: Parser,
        suites: Sequence[Suite],
        items: Sequence[Item] | None = None,
        *,
        progress: Callable[[Outcome], None] | None = None,
        cancel: Event | None = None,
        seconds: float = SECONDS_PER_SENTENCE,
        jobs: int | None = None,
        name: str = "",
        keep: bool = True,
        memo: WordMemo | None = None,
        after_sentences: Callable[[list[Outcome]], None] | None = None,
        reuse: bool = False,
    ) -> Run:
        """Run the suites, or only some `items` of them, and with `keep`, add the run to the history.

        `progress` gets each outcome as it comes, in the calling thread. `seconds` is the limit for one item.
        Sentences run first, and `after_sentences` gets their outcomes if word items have still to be run.
        With `reuse`, an item keeps its result from an earlier such run if no edit since then can have touched it.
        """
        items = [item for suite in suites for item in suite.items] if items is None else items
        accepted = {f"{suite.name}:{key}": result for suite in suites for key, result in suite.accepted.items()}
        started, outcomes = time.monotonic(), dict[int, Outcome]()
        key = parser.morphology.model.key

        def settle(index: int, actual: Observation) -> None:
            item, before = items[index], accepted.get(items[index].key)
            outcomes[index] = Outcome(item, status_of(item, actual, before), actual, before)
            if memo:
                memo.keep(key, item, actual)
            if progress:
                progress(outcomes[index])

        # A model that a program has set to work by itself has no hash, so its results cannot be told apart.
        stored = StoredResults(self.folder, parser) if reuse and (parser.learned_key or not parser.is_guided) else None
        for index, item in enumerate(items):
            if recalled := (memo and memo.recall(key, item)) or (stored and stored.recall(item, seconds)):
                settle(index, recalled)
        sentences = [index for index, item in enumerate(items) if not item.pairing]
        words = [index for index, item in enumerate(items) if item.pairing and index not in outcomes]
        queue = [index for index in sentences if index not in outcomes] + words
        waiting = set(sentences).intersection(queue)
        with closing(observe_all(parser, [items[i] for i in queue], seconds, jobs, cancel or Event())) as results:
            for turn, (actual, footprint) in results:
                if stored:
                    stored.keep(items[queue[turn]], actual, footprint)
                settle(queue[turn], actual)
                if after_sentences and waiting == {queue[turn]} and len(outcomes) < len(items):
                    after_sentences(self._explained([outcomes[index] for index in sentences]))
                waiting.discard(queue[turn])
        if stored:
            stored.save(item for suite in suites for item in suite.items)
        ordered = self._explained([outcomes[index] for index in sorted(outcomes)])
        info = RunInfo(
            number=0,
            time=datetime.now().astimezone().isoformat(timespec="seconds"),
            name=name,
            morphology=parser.morphology.model.key,
            syntax=parser.syntax_key,
            suites=list(dict.fromkeys(item.suite for item in items)),
            whole=len(ordered) == sum(len(suite.items) for suite in suites),
            seconds=round(time.monotonic() - started, 3),
            summary=summarise(ordered),
        )
        run = Run(info, ordered, cancelled=len(ordered) < len(items))
        return self.history.add(run) if keep and ordered and not run.cancelled else run

    def _explained(self, outcomes: list[Outcome]) -> list[Outcome]:
        """Set each failure or change beside the item's last good result in the history, or else its accepted one."""
        latest = self.history.latest([outcome.item for outcome in outcomes if outcome.status.is_alarm])

        def last_good(outcome: Outcome) -> Observation | None:
            last, accepted = latest.get(outcome.item.key), outcome.before
            good = last and (last.before if last.status.is_alarm else last.actual)
            return good if good and not (accepted and changes(accepted, good)) else accepted

        return [replace(o, before=last_good(o)) if o.status.is_alarm else o for o in outcomes]

    def accept(self, outcomes: Sequence[Outcome], reason: str = "") -> list[Outcome]:
        """Record the results, and return the outcomes as they now stand.

        A failure becomes a known failure, for `reason`, and an item that is fixed is no longer one.
        """
        reason = reason or f"accepted on {date.today()}"
        with self._journal.changing(f"accept {_named([outcome.item for outcome in outcomes])}") as change:
            opened: dict[str, SuiteFiles] = {}
            for item, actual in ((outcome.item, outcome.actual) for outcome in outcomes):
                if item.suite not in opened:
                    opened[item.suite] = self._open(change, Path(item.place.file))
                opened[item.suite].accept(item, actual, reason)
            fresh = {(suite, item.id): item for suite, files in opened.items() for item in files.save()}
        done = []
        for outcome in outcomes:
            item = replace(fresh[outcome.item.suite, outcome.item.id], suite=outcome.item.suite)
            done.append(
                Outcome(item, Status.KNOWN if outcome.faults else Status.PASSED, outcome.actual, outcome.actual)
            )
        return done

    def reject(self, outcomes: Sequence[Outcome]) -> None:
        """Say that the results are wrong, so that the items fail until the grammar is mended.

        A changed item comes to assert what it had before. A known failure loses its mark.
        """
        with self._journal.changing(f"reject {_named([outcome.item for outcome in outcomes])}") as change:
            for outcome in outcomes:
                files = self._open(change, Path(outcome.item.place.file))
                present = files.present(outcome.item)
                if (item := rejecting(replace(outcome, item=present))) != present:
                    files.editor.replace(present.id, item)
                files.forget_failure(present)
                files.save()

    def add(self, suite: str | Path, items: Sequence[Item]) -> list[Item]:
        """Put items at the end of a suite, which is made if need be. Returns them with their ids and places."""
        path = self._library.path_of(suite)
        with self._journal.changing("") as change:
            files = self._open(change, path)
            count = len(files.editor.add_all(items))
            added = (
                [replace(item, suite=self._library.name_of(path)) for item in files.save()[-count:]] if count else []
            )
            change.description = f"add {_named(added)}"
        return added

    def edit(self, item: Item, new: Item) -> Item:
        """Put `new` in the place of an item that was loaded or run, and return it as it now stands."""
        with self._journal.changing(f"edit {item.key}") as change:
            files = self._open(change, Path(item.place.file))
            position = list(files.editor.items).index(files.present(item).id)
            files.editor.replace(item.id, new)
            return replace(files.save()[position], suite=item.suite)

    def edit_all(
        self,
        edits: Iterable[tuple[Item, Item]],
        description: str,
        mend: Callable[[Observation], Observation] | None = None,
    ) -> None:
        """Put the second item of each pair in the place of the first. `mend` changes their accepted results too."""
        with self._journal.changing(description) as change:
            opened: dict[str, SuiteFiles] = {}
            for item, new in (pair for pair in edits if mend or pair[0] != pair[1]):
                if item.suite not in opened:
                    opened[item.suite] = self._open(change, Path(item.place.file))
                opened[item.suite].rewrite(item, new, mend)
            for files in opened.values():
                files.save()

    def remove(self, item: Item) -> None:
        with self._journal.changing(f"remove {item.key}") as change:
            files = self._open(change, Path(item.place.file))
            files.editor.remove(files.present(item).id)
            files.save()

    def undo(self, allowed: Iterable[str | Path] = ()) -> str:
        """Take back the last accept, reject, add, edit or remove, and say which it was.

        A suite outside the folder must be named in `allowed`, unless it was changed on this machine.
        """
        return self._journal.undo(list(map(Path, allowed)))

    def _open(self, change: Change, path: Path) -> SuiteFiles:
        if self.read_only and self._library.holds(path):
            raise PattaraiError(
                "The built-in suites are read-only. Make a workspace with `pattarai init DIR`, "
                "then run this inside it or with -w DIR."
            )
        return SuiteFiles(change, path)


def _named(items: Sequence[Item]) -> str:
    return items[0].key if len(items) == 1 else f"{len(items):,} items"

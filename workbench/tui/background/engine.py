"""The loop behind the panes: watch the files, build, load the suites, and run the items that need it."""

import time
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from threading import Event, Lock

from textual import on
from textual.message import Message
from textual.widget import Widget

from ....core.errors import PattaraiError, Place, Problem, Problems
from ....morphology import Transliteration
from ....parser import Parser
from ....testsuites import Bench, Outcome
from ...upgrading.upgrade import base_of, waiting_grammar
from ...workspace import PARTS
from ..item_statuses import News, Standing
from ..session import Session
from .building import CancelledError, build, keys_of, settings_files
from .jobs import start_job
from .watching import Watcher, stamps

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass
class _Round:
    """One pass of building and running. `asked` are the items that the user wants run, even if nothing changed."""

    asked: frozenset[str] = frozenset()
    note: str = ""
    cancel: Event = field(default_factory=Event)
    superseded: bool = False


class Engine(Widget):
    """An unseen widget that builds and runs in the background. A new round cancels the one before it."""

    @dataclass
    class Progress(Message):
        text: str
        done: int = 0
        total: int = 0
        news: News | None = None  # of the sentences, while the word items run

    @dataclass
    class SentencesDone(Message):
        standing: Standing

    @dataclass
    class Built(Message):
        parser: Parser | None
        transliteration: Transliteration | None
        problems: list[Problem]
        standing: Standing

    @dataclass
    class Finished(Message):
        """A round has ended. `news` is None if it ran nothing."""

        standing: Standing | None = None
        news: News | None = None
        note: str = ""

    class FilesChanged(Message):
        pass

    class UpgradeWaiting(Message):
        pass

    class _Hint(Message, bubble=False):
        pass

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._turn = session, Lock()
        self._round: _Round | None = None
        self._watcher: Watcher | None = None
        self._stamps: dict[Path, tuple[int, int, int]] = {}

    def open_workspace(self) -> None:
        workspace = self._session.workspace
        if workspace.root:
            self._watcher = Watcher([workspace.folder(part) for part in PARTS], self._look)
            self._watcher.start()
            start_job(self, "look for an upgrade", partial(self._look_for_upgrade, workspace.root))
        self.start()

    def _look_for_upgrade(self, root: Path) -> Message | None:
        return self.UpgradeWaiting() if waiting_grammar(base_of(root)) else None

    def on_unmount(self) -> None:
        self.cancel()
        if self._watcher:
            self._watcher.stop()

    def _present_stamps(self) -> dict[Path, tuple[int, int, int]]:
        return stamps([*self._session.files(), *settings_files(self._session.workspace)])

    def _look(self) -> None:
        if self._present_stamps() != self._stamps:
            self.post_message(self._Hint())

    @on(_Hint)
    def check_files(self) -> None:
        if self._present_stamps() != self._stamps:
            self.start()

    def start(self, asked: frozenset[str] = frozenset(), note: str = "") -> None:
        if self._round:
            self._round.superseded = True
            self.cancel()
        before, self._stamps = self._stamps, self._present_stamps()
        if before != self._stamps:
            self.post_message(self.FilesChanged())
        self._round = this = _Round(asked, note)
        self.post_message(self.Progress("Building"))
        start_job(self, "build and run", lambda: self._take_turn(this), stoppable=False)  # It stops between items.

    def cancel(self) -> None:
        if self._round:
            self._round.cancel.set()

    def _take_turn(self, this: _Round) -> Message | None:
        with self._turn:
            try:
                ending = None if this.superseded else self._build_and_run(this)
            except CancelledError:
                ending = self.Finished(note="The build was cancelled. ^r starts it again.")
            except Exception:
                self.post_message(self.Finished(note="The run could not be finished."))
                raise
        # A superseded round reports nothing. The next round runs the items that it left undone.
        return None if this.superseded else ending

    def _build_and_run(self, this: _Round) -> Message:
        session, problems = self._session, Problems()
        parser, bench = self._build(this, problems), session.workspace.bench()
        transliteration, standing = session.lettering.transliteration, session.standing
        keys = keys_of(parser, session.workspace) if parser else ()
        if parser:
            if session.parser and (session.parser.folder, standing.grammar) == (parser.folder, keys):
                parser = session.parser  # the panes need not work out again what they show
            problems.warnings += [] if problems.errors else [*parser.warnings, *self._session.workspace.unread_files()]
            with problems.collecting():
                transliteration = Transliteration(parser.morphology)
        with problems.collecting():
            standing = standing.reloaded(bench.load(), keys)
        if not session.standing.suites:
            standing = replace(standing, outcomes=bench.history.latest(standing.items))
        self.post_message(self.Built(parser, transliteration, problems.errors + problems.warnings, standing))
        if parser is None or standing.grammar != keys or not (standing.owed or this.asked):
            return self.Finished(note=this.note)
        return self._run(this, parser, bench, standing)

    def _build(self, this: _Round, problems: Problems) -> Parser | None:
        workspace, present = self._session.workspace, self._session.parser
        doing = "Building" if present else "First build (kept for next time)"

        def report(step: str) -> None:
            self.post_message(self.Progress(f"{doing}: {step}"))

        try:
            with problems.collecting():
                return build(workspace, present, report, this.cancel)
        except PattaraiError as error:
            problems.error(Place(str(workspace.folder("morphology"))), str(error))
        return present or Parser.last_good(workspace.folder("morphology"), workspace.folder("grammar"))

    def _run(self, this: _Round, parser: Parser, bench: Bench, standing: Standing) -> Message:
        items = [item for item in standing.items if item.key in standing.owed or item.key in this.asked]
        done, alarms, reported = 0, 0, 0.0
        news: News | None = None

        def report() -> None:
            text = f"Running {done:,} of {len(items):,}" + (f", {alarms:,} to look at" if alarms else "")
            self.post_message(self.Progress(text, done, len(items), news))

        def after_sentences(outcomes: list[Outcome]) -> None:
            nonlocal news
            news = standing.news(outcomes)
            self.post_message(self.SentencesDone(replace(standing.after(outcomes), owed=standing.owed)))
            report()

        def progress(outcome: Outcome) -> None:
            nonlocal done, alarms, reported
            done, alarms = done + 1, alarms + outcome.status.is_alarm
            if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                report()

        report()
        keep = len(items) == len(standing.items) and not this.note and (bool(this.asked) or _is_new(bench, standing))
        run = bench.run(
            parser,
            standing.suites,
            items,
            progress=progress,
            cancel=this.cancel,
            keep=keep,
            reuse=not this.asked,
            after_sentences=after_sentences,
        )
        note = f"Cancelled after {len(run.outcomes):,} of {len(items):,} items." if run.cancelled else this.note
        return self.Finished(standing.after(run.outcomes), standing.news(run.outcomes), note)


def _is_new(bench: Bench, standing: Standing) -> bool:
    """Whether the grammar or the items differ from the last run's. Merely reopening the workbench adds no run."""
    runs = bench.history.runs()
    this = (*standing.grammar[:2], len(standing.items))
    return not runs or (runs[-1].morphology, runs[-1].syntax, runs[-1].summary.items) != this

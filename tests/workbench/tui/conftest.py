import asyncio
import gc
import time
from contextlib import asynccontextmanager

import pytest
from rich.cells import cell_len
from textual import events

from pattarai.workbench import Workspace
from pattarai.workbench.tui.app import Workbench

GRAMMAR = """\
format 1
start S
clause S
subject subject
feature case: nom acc
category N NC: case
set case=nom if Case=Nom
set case=acc if Case=Acc
word N if upos=NOUN|PRON
word V if upos=VERB
rule phrase: NC[case=?c] -> ^N[case=?c]
rule compound: NC[case=?c] -> N[case=nom] ^N[case=?c] @ 1
rule sentence: S -> NC[case=nom]:subject? NC[case=acc]:object? ^VC
rule verb: VC -> ^V
"""
SUITE = """\
format 1

[came] அவன் வந்தான்
    tree: (S (NC:subject அவன்) (VC வந்தான்))

[read] அவன் புத்தகத்தை படித்தான்
    tags: case
    note: [bold]not markup[/bold] [/]
    has: NC:object புத்தகத்தை
"""


class User:
    """Someone at the keyboard, who waits for the work to end before looking."""

    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, self.screen
            await asyncio.sleep(0.02)

    async def settle(self):
        def is_idle():
            return not self.app.status.progress and all(worker.is_finished for worker in self.app.workers)

        calm = 0
        while calm < 2:
            await self.pilot.pause(0.01)
            calm = calm + 1 if is_idle() else 0
            await self.until(is_idle)

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            await self.settle()

    async def type(self, text):
        """As a paste, which is quicker than key by key."""
        self.app.post_message(events.Paste(text))
        await self.settle()

    async def enter(self, text):
        await self.type(text)
        await self.press("enter")

    async def click(self, text, times=1):

        y, line = next((y, line) for y, line in enumerate(self.screen.split("\n")) if text in line)
        await self.pilot.click(offset=(cell_len(line[: line.index(text)]), y), times=times)
        await self.settle()

    async def move_to(self, text):
        box = self.app.focused
        box.move_to(next(n for n, line in enumerate(box.text.split("\n")) if text in line))
        await self.settle()

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    def sees(self, box):
        return self.app.pane.rows(box).text

    @property
    def statuses(self):
        return {outcome.item.id: outcome.status.value for outcome in self.app.session.standing.outcomes.values()}


@pytest.fixture
def small(workspace, morphology):
    """The Tamil words, which are built already, with a small grammar and suite."""
    for part, pattern, name, text in [("grammar", "*.grammar", "all", GRAMMAR), ("testsuites", "*", "small", SUITE)]:
        for path in [path for path in workspace.folder(part).rglob(pattern) if path.is_file()]:
            path.unlink()
        (workspace.folder(part) / name).with_suffix(".grammar" if part == "grammar" else ".suite").write_text(text)
    workspace.parser()
    return Workspace(workspace.root.resolve())


@pytest.fixture
def start():
    gc.freeze()  # or the collector goes through all that other tests have loaded, again and again

    @asynccontextmanager
    async def started(workspace, size=(80, 24), **options):
        app = Workbench(workspace, **options)
        app.animation_level = "none"
        async with app.run_test(size=size, notifications=True) as pilot:
            user = User(pilot)
            await user.settle()
            yield user
            assert not [note.message for note in app._notifications if "has a fault" in note.message]

    yield started
    gc.unfreeze()

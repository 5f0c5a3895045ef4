"""Workers, limits, watching, several programs at once, and kills."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from threading import Event, Timer

import pytest

from pattarai.testsuites import Item
from pattarai.testsuites.running import pool

PATTARAI = [sys.executable, "-m", "pattarai.workbench.cli"]
pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses signals")


def results(run):
    return [(outcome.item.id, outcome.status, replace(outcome.actual, seconds=0)) for outcome in run.outcomes]


@pytest.fixture
def workers(monkeypatch):
    """The worker processes that the pool starts."""
    started, start = [], subprocess.Popen

    def recorded(command, **options):
        process = start(command, **options)
        if "testsuites.running.worker" in command[-1]:
            started.append(process)
        return process

    monkeypatch.setattr(subprocess, "Popen", recorded)
    return started


def test_workers_started_from_a_thread_give_the_same_results(toy, workers):
    seen = []
    with ThreadPoolExecutor() as threads:
        parallel = threads.submit(toy.run, jobs=2, progress=seen.append).result()
    assert (len(workers), len(seen)) == (2, 5)
    assert results(parallel) == results(toy.run(jobs=1))


def test_an_item_that_times_out_fails_even_if_it_is_starred(toy):
    toy.write("testsuites/slow.txt", f"*{'dogno ' * 250}\ndogs bark\n")
    slow, quick = toy.run("slow", seconds=0.05).outcomes
    assert (slow.status, quick.status) == ("failed", "passed")
    assert "stopped after" in slow.actual.limit


@pytest.mark.parametrize(("blow", "reason"), [(signal.SIGKILL, "died"), (signal.SIGSTOP, "was stopped")])
def test_a_worker_that_dies_or_hangs_costs_one_item(toy, workers, monkeypatch, blow, reason):
    toy.write("testsuites/many.txt", f"{'dogno ' * 25}dog barks\n" * 6)
    take, calls = pool._Pool._take, count()

    def take_and_strike(self):
        if next(calls) == 0:
            self._patience = 1.0 if blow == signal.SIGSTOP else 60.0
            workers[0].send_signal(blow)
        return take(self)

    monkeypatch.setattr(pool._Pool, "_take", take_and_strike)
    monkeypatch.setattr(pool._Pool, "results", lambda self, _, cancel, run=pool._Pool.results: run(self, 1, cancel))
    limits = [outcome.actual.limit for outcome in toy.run("many", jobs=2).outcomes]
    assert reason in limits[0]
    assert limits[1:] == [""] * 5


def test_if_no_worker_starts_the_items_run_here(toy, monkeypatch):
    toy.workspace.parser()
    monkeypatch.setattr(sys, "executable", "no-such-python")
    assert toy.run(jobs=2).summary.statuses["passed"] == 5


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_cancelled_run_is_not_kept_and_leaves_no_worker(toy, workers, jobs):
    toy.write("testsuites/many.txt", "dogno dogno dog barks\n" * 500)
    cancel = Event()
    run = toy.run(jobs=jobs, cancel=cancel, progress=lambda _: cancel.set())
    assert (run.cancelled, len(run.outcomes), toy.bench.history.runs()) == (True, 1, [])
    assert all(worker.wait(30) is not None for worker in workers)


def test_programs_at_once_lose_nothing(toy):
    toy.workspace.parser()
    commands = [["test"], ["test"], ["accept", "--id", "see"], ["accept", "--id", "bark"]]
    processes = [subprocess.Popen([*PATTARAI, *command], stdout=subprocess.DEVNULL) for command in commands]
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda n: (toy.bench.add("basics", [Item("cats bark", f"n{n}")]), toy.run()), range(12)))
    assert [process.wait() for process in processes] == [0] * 4
    (suite,) = toy.bench.load()
    assert (len(suite.items), set(suite.accepted)) == (17, {"see", "bark"})
    assert [toy.bench.history.load(number).ok for number in range(1, 15)] == [True] * 14


# Each child is killed at one more of the calls by which files are opened, renamed, made or removed.
KILLER = """
import itertools, os, shutil, signal, sys
from pathlib import Path
from pattarai.workbench import Workspace
import filelock
parser = Workspace(Path(".")).parser()
for step in itertools.count():
    root = shutil.copytree(".", Path(sys.argv[1], str(step)))
    bench = Workspace(root).bench()
    if not (child := os.fork()):
        calls = itertools.count()
        def strike(event, arguments):
            writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
            writes = writes or event in ("os.rename", "os.remove")
            if writes and str(root) in str(arguments[0]) and next(calls) == step:
                os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(strike)
        bench.accept(bench.run(parser, bench.load()).outcomes, "why")
        bench.undo()
        os._exit(0)
    if not os.WIFSIGNALED(status := os.waitpid(child, 0)[1]):
        sys.exit(os.WEXITSTATUS(status))
"""


def test_a_kill_at_any_write_leaves_suites_and_history_whole(toy, tmp_path):
    original = toy.read("testsuites/basics.suite")
    toy.break_objects()
    subprocess.run([sys.executable, "-c", KILLER, tmp_path / "killed"], check=True)
    states = set()
    for root in (tmp_path / "killed").iterdir():
        killed = type(toy)(root)
        (suite,) = killed.bench.load()
        states.add((suite.items[1].known, len(suite.accepted)))
        assert all(killed.bench.history.load(path.name[:5].lstrip("0")) for path in root.glob(".pattarai/runs/0*"))
        if list(root.glob(".pattarai/undo/0*")):
            killed.bench.undo()
        assert killed.read("testsuites/basics.suite") == original
        killed.bench.accept(killed.run().outcomes)
        assert killed.news() == {"see": "known"}
        assert not list(root.rglob("*.tmp"))
    assert states == {(None, 0), ("why", 0), ("why", 4), (None, 4)}


def test_watch_reruns_on_each_save_and_outlives_a_mistake(toy):
    command = [*PATTARAI, "test", "--watch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        (timer := Timer(90, process.kill)).start()

        def report():
            return "".join(iter(lambda: (line := process.stdout.readline()) * ("watching" not in line), ""))

        try:
            assert "5 passed" in report()
            toy.break_objects()
            assert "since the last run: 1 broke, 1 lost" in report()
            toy.write("grammar/more.grammar", "rule ->\n")
            assert "more.grammar:1" in report()
            (toy.root / "grammar/more.grammar").unlink()
            assert "1 failed" in report()
            toy.replace("morphology/spelling/joins.foma", "{y} -> {ie}", "{y} -> {i}")
            sentences, words = report().split("sentences: 3 passed, 1 failed; the word items are running")
            assert ("[see]" in sentences, "[see]" in words, "puppy+pl" in words) == (True, False, True)
            process.send_signal(signal.SIGINT)
            assert process.wait() == 130
        finally:
            timer.cancel()
            process.kill()

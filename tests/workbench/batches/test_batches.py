"""--jobs and --scheduler give what one process gives, whatever happens to the workers."""

import io
import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest

from pattarai.workbench.batches import memo
from pattarai.workbench.batches.job import Reply, WorkerLostError
from pattarai.workbench.batches.ordering import write_in_order
from pattarai.workbench.cli import batches

PATTARAI = [sys.executable, "-P", "-m", "pattarai.workbench.cli"]
SENTENCES = ["அவன் வந்தான்.", "அவள்  இரண்டு பழங்களைத் தந்தாள்!", "திரு. க. ராமன் 3.5 கி.மீ. ஓடினார்.", "“வா” xyz அ."]
TEXT = "\n".join(SENTENCES * 10) + "\n"


class FakePool:
    """Doubles each item, and dies of one that is in `fatal`."""

    size = 2

    def __init__(self, fatal=()):
        self.fatal, self.asked = set(fatal), []

    def submit(self, items):
        self.asked += items

        def wait():
            if self.fatal.intersection(items):
                raise WorkerLostError
            return Reply([f"{item}{item} " for item in items], [])

        return wait

    def close(self):
        pass


def job(recur=False):
    return SimpleNamespace(batch_size=4, items_recur=recur, name_of=str)


def test_an_item_that_kills_its_workers_is_named_and_costs_no_other():
    stream, notes = io.StringIO(), []
    assert write_in_order(job(), "abcdefghij", FakePool("f"), stream, notes.append) == 1
    assert stream.getvalue() == "aa bb cc dd ee gg hh ii jj "
    assert notes[-1].startswith("f is left out")


def test_an_item_that_recurs_is_sent_once():
    stream, pool = io.StringIO(), FakePool()
    write_in_order(job(recur=True), "abc" * 50, pool, stream, print)
    assert (stream.getvalue(), pool.asked) == ("aa bb cc " * 50, [*"abc"])


def test_reading_stays_close_to_writing_and_stops_when_the_pipe_closes():
    numbers, written = count(), []

    def write(text):
        time.sleep(0.002)
        written.extend(text.split())
        if len(written) > 100:
            raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        write_in_order(job(), numbers, FakePool(), SimpleNamespace(write=write, flush=lambda: None), print)
    assert next(numbers) < 200


def test_what_comes_before_a_bad_line_is_written():
    def items():
        yield from "abcde"
        raise ValueError

    stream = io.StringIO()
    with pytest.raises(ValueError):
        write_in_order(job(), items(), FakePool(), stream, print)
    assert stream.getvalue() == "aa bb cc dd ee "


def test_a_memo_is_bounded(monkeypatch):
    monkeypatch.setattr(memo, "MOST_REMEMBERED", 5)
    lengths = memo.Memo(len)
    assert [lengths["x" * n] for n in range(100)] == list(range(100))
    assert len(lengths) <= 5


def test_analyse_finds_the_tokenisers_tokens(run, morphology):
    records = run("analyse", "--format", "json", input=TEXT).stdout.splitlines()
    forms = [token.form for line in TEXT.splitlines() for token in morphology.tokeniser.tokens(line)]
    assert [json.loads(record)["word"] for record in records] == forms


@pytest.mark.parametrize(
    "command",
    ["analyse --format json", "analyse --format gloss --script iso", "parse --lines -n 2 --format conllu"],
)
def test_jobs_give_the_same_output_and_messages(run, command):
    text = TEXT + "xyz " * 400
    alone, together = (run(*command.split(), *jobs, input=text) for jobs in ([], ["--jobs", 2]))
    assert (together.exit_code, together.stdout, together.stderr) == (0, alone.stdout, alone.stderr)
    assert len(alone.stdout) > len(text)


@contextmanager
def conversation(*arguments):
    """A running command that has answered one line."""
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with psutil.Popen([*PATTARAI, *arguments, "--format", "json"], encoding="utf-8", **pipes) as process:
        try:
            assert "அவன்" in ask(process, "அவன்")
            yield process
        finally:
            if process.poll() is None:
                process.kill()


def ask(process, line):
    print(line, file=process.stdin, flush=True)
    return process.stdout.readline()


@pytest.mark.parametrize("command", ["analyse", "parse --lines", "analyse -j 2"])
def test_a_pipe_is_answered_line_by_line(command):
    with conversation(*command.split()) as process:
        assert "அவள்" in ask(process, "அவள்")


def test_a_killed_worker_is_replaced_and_ctrl_c_leaves_none():
    with conversation("parse", "--lines", "-j", "2") as process:
        for worker in process.children():
            worker.kill()
        assert json.loads(ask(process, SENTENCES[0]))["complete"]
        workers = process.children()
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        assert process.stderr.read().splitlines()[-1:] == ["pattarai: interrupted"]
        assert workers and not any(worker.is_running() for worker in workers)


def test_progress_passes_every_line_on(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(batches, "_QUIET_SECONDS", -1)
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    (path := tmp_path / "text").write_text("a\nb\nc\n")
    assert list(batches._with_progress(iter("abc"), path)) == [*"abc"]
    assert "lines" in capsys.readouterr().err


def test_a_cluster_needs_no_shared_files_and_outlives_a_worker(run, workspace, tmp_path):
    distributed = pytest.importorskip("distributed")
    expected = run("analyse", "--format", "json", input="அவன்\n" + TEXT * 2).stdout.partition("\n")[2]
    settings = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    settings["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    own_files = {"env": {"PATTARAI_CACHE": str(tmp_path / "far")}, "local_directory": str(tmp_path)}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings, **own_files) as cluster,
        conversation("analyse", "--scheduler", cluster.scheduler_address, "-w", workspace.root) as process,
    ):
        workspace.root.rename(tmp_path / "gone")
        process.stdin.write(TEXT)
        process.stdin.flush()
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert process.communicate(TEXT, timeout=120) == (expected, "")
        assert process.returncode == 0
        assert not any(name.startswith("pattarai") for name in cluster.scheduler.worker_plugins)
    assert '"value": 2' in expected
    assert any((tmp_path / "far").iterdir())


def test_the_kit_is_sent_again_if_a_worker_dies_as_it_comes(monkeypatch):
    pytest.importorskip("distributed")
    from pattarai.workbench.batches import cluster

    client = Mock(**{"register_plugin.side_effect": [OSError, None], "nthreads.return_value": {"worker": 1}})
    monkeypatch.setattr(cluster, "Client", lambda *_, **__: client)
    monkeypatch.setattr(cluster, "_POLL_SECONDS", 0)
    cluster.Cluster(Mock(), "mock", print)
    assert client.register_plugin.call_count == 2


def test_a_scheduler_that_is_not_there_is_reported(run, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("pattarai.workbench.batches.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        result = run("analyse", "xyz", "--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert (result.exit_code, "cannot reach a Dask scheduler" in result.stderr) == (2, True)


@pytest.mark.parametrize("options", ["--scheduler x", "--format svg"])
def test_options_that_do_not_go_with_jobs_are_refused(run, options):
    result = run("parse", "xyz", "--jobs", 2, *options.split())
    assert (result.exit_code, "--jobs" in result.stderr) == (2, True)

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import click
import pytest

from pattarai.workbench import Workspace
from pattarai.workbench.cli.app import pattarai

COMMAND = [sys.executable, "-P", "-m", "pattarai.workbench.cli"]
BAMINI = "mtd; te;jhd;."
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc and /dev/full")


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A workspace with the tiny morphology, which is the current folder and has a cache of its own."""
    shutil.copytree(Path(__file__).parent.parent / "morphology" / "tiny", tmp_path / "morphology")
    (tmp_path / "pattarai.toml").write_text("format = 1\n")
    monkeypatch.setenv("PATTARAI_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def start(*arguments, **options):
    return subprocess.Popen([*COMMAND, *arguments], **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options)


def test_every_command_with_an_input_file_takes_an_encoding():
    def walk(command):
        yield {option for parameter in command.params for option in parameter.opts}
        for name in command.list_commands(None) if isinstance(command, click.Group) else ():
            yield from walk(command.get_command(None, name))

    reading = [options for options in walk(pattarai) if "-i" in options]
    assert len(reading) > 10 and all("--encoding" in options for options in reading)


@pytest.mark.parametrize("command", ["analyse -i", "parse -i", "coverage", "search வா"])
def test_a_file_in_a_font_is_named_and_then_read(run, tmp_path, command):
    path = tmp_path / "text.txt"
    path.write_text("அவன் வந்தான்.", "utf-8")
    clean = run(*command.split(), path).stdout
    path.write_text(BAMINI)
    refused = run(*command.split(), path)
    assert (refused.exit_code, refused.stdout) == (2, "") and "--encoding bamini" in refused.stderr
    assert run(*command.split(), path, "--encoding", "Bamini").stdout == clean != ""


def test_a_word_list_in_a_font_is_imported(run, workspace, tmp_path):
    (path := tmp_path / "words.txt").write_text("lg;gh^\n")
    result = run(
        "lexicon", "import", path, "--class", "noun", "--dry-run", "--encoding", "bamini", "-w", workspace.root
    )
    assert "would add டப்பாடூ" in result.stdout


def test_offsets_count_a_files_own_line_ends(run, tmp_path):
    text = "அவன் வந்தான்.\r\n\r\nஅவள் சென்\u00adனையில் இருந்தாள்.\r\n"
    (path := tmp_path / "text.txt").write_bytes(text.encode("utf-16"))
    found = json.loads(run("search", "சென்னை", path, "--format", "json").stdout)
    assert text[found["start"] : found["end"]] == "சென்\u00adனையில்"
    for options in ([], ["--lines"], ["--jobs", 2]):
        parsed = json.loads(run("parse", "-i", path, "--format", "json", *options).stdout.splitlines()[1])
        assert [text[start:end] for start, end in parsed["file_offsets"]] == ["அவள்", "சென்\u00adனையில்", "இருந்தாள்", "."]


def test_past_a_limit_the_file_goes_on(run):
    result = run("parse", "--lines", "--format", "json", input=f"{'a' * 1_000_001}\n{'கா' * 61}\n{'. ' * 400}\nவந்தான்\n")
    assert result.exit_code == 0 and json.loads(result.stdout.splitlines()[-1])["complete"]
    for message in (":1: warning: the line has over", ":2:1: warning: a word of over 120"):
        assert message in result.stderr


@pytest.mark.parametrize("command", ["analyse", "parse", "explain", "generate", "number", "transliterate"])
def test_escape_sequences_do_not_reach_the_terminal(run, command):
    text = "அவன் \x1b]0;title\x07 \x9b2J வந்தான்"
    for result in (run(command, text), run(command, input=text)):
        assert "␛" in result.output and not re.search("[\x1b\x07\x9b]", result.output)


def test_init_adds_to_a_gitignore(tmp_path):
    (tmp_path / ".gitignore").write_text("mine")
    Workspace.create(tmp_path, "empty")
    assert {"mine", "/.pattarai/", ".*.lock"} <= set((tmp_path / ".gitignore").read_text().splitlines())


@on_linux
def test_two_builds_at_once_then_a_corrupt_cache_a_full_disk_a_closed_pipe_and_an_old_locale(tiny):
    first, second = (child.communicate()[0] for child in [start("analyse", "எலி"), start("analyse", "எலி")])
    assert first == second and b"+noun" in first
    for path in (tiny / "cache").glob("*.fst"):
        path.write_bytes(b"spoilt")
    old_locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert start("analyse", "எலி", env=old_locale).communicate()[0] == first
    with Path("/dev/full").open("wb") as full:
        child = start("analyse", "எலி", stdout=full)
    assert (child.communicate()[1], child.returncode) == (b"pattarai: No space left on device\n", 2)
    reader, writer = os.pipe()
    os.close(reader)
    child = start("analyse", "எலி", stdout=writer)
    os.close(writer)
    assert (child.communicate()[1], child.returncode) == (b"", 141)


def soon(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def state(pid):
    """Its state, its parent and the clock ticks that it has used."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return "Z", 0, 0
    return fields[0], int(fields[1]), int(fields[11])


@on_linux
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
def test_a_build_that_is_stopped_leaves_no_compiler_running(tiny, sent):
    (tiny / "morphology" / "spelling" / "slow.foma").write_text("regex ?* Vowel ?^22 ;\n")
    child = start("analyse", "எலி", env=os.environ | {"TMPDIR": str(tiny)})

    def is_busy(pid):
        _, parent, ticks = state(pid)
        return parent == child.pid and ticks > 30

    try:
        busy = soon(lambda: [p.name for p in Path("/proc").glob("[0-9]*") if is_busy(p.name)])
        child.send_signal(getattr(signal, sent))
        errors = child.communicate(timeout=60)[1]
    finally:
        child.kill()
    soon(lambda: state(busy[0])[0] == "Z")
    if sent == "SIGINT":
        assert child.returncode == 130 and errors.endswith(b"pattarai: interrupted\n")
        assert not list(tiny.glob("pattarai-*"))


@on_linux
def test_a_signal_ends_a_call_that_never_comes_back_to_python():
    program = """if True:
        import ctypes, os, signal, threading
        from pattarai.workbench.cli import signals
        signals._PATIENCE_SECONDS = 0.1
        signals.end_on_signals(130)
        library, lock = ctypes.CDLL(None), ctypes.create_string_buffer(64)
        library.pthread_mutex_lock(lock)
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGTERM]).start()
        library.pthread_mutex_lock(lock)
    """
    assert subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, timeout=60).returncode == 130


def test_joiners_in_a_treebank_cost_no_score(run, tmp_path):
    clean = Path(__file__).parent.parent / "core" / "samples" / "gold.conllu"
    (dirty := tmp_path / "gold.conllu").write_text(clean.read_text("utf-8").replace("்", "்\u200c"), "utf-8")
    assert run("evaluate", dirty).stdout == run("evaluate", clean).stdout != ""

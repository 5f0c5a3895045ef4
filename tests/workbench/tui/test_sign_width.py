"""Under tmux the workbench measures Tamil as tmux does."""

import os
import subprocess
import sys

from pattarai.workbench.tui.sign_width import VARIABLE, terminal_gives_signs_a_cell


def test_a_spacing_vowel_sign_gets_a_cell_and_the_virama_does_not():
    script = (
        "from textual._cells import cell_len; from pattarai.workbench.tui.sign_width import give_signs_a_cell;"
        "word = 'வந்தான்'; before = cell_len(word); give_signs_a_cell(); print(before, cell_len(word), cell_len('語'))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=os.environ | {"PYTHONUTF8": "1"})
    assert done.stdout.split() == [b"4", b"5", b"2"]


def test_the_users_setting_overrules_the_guess_from_the_terminal(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    monkeypatch.setenv("TERM", "tmux-256color")
    assert terminal_gives_signs_a_cell()
    monkeypatch.setenv(VARIABLE, "0")
    assert not terminal_gives_signs_a_cell()

"""The compiled modules and the plain ones give the same results, and the command says which are running."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from pattarai.core import compiled
from pattarai.workbench import Workspace

HAS_COMPILER = shutil.which((sysconfig.get_config_var("CC") or "cc").split()[0])
HAS_HEADERS = Path(sysconfig.get_path("include"), "Python.h").exists()


def printed(switch, *arguments, text=""):
    command = [sys.executable, "-P", "-m", "pattarai.workbench.cli", *arguments]
    environment = os.environ | {compiled.SWITCH: switch}
    return subprocess.run(
        command, input=text, env=environment, capture_output=True, encoding="utf-8", check=True
    ).stdout


@pytest.mark.skipif(not (HAS_COMPILER and HAS_HEADERS), reason="needs a C compiler and Python's headers")
def test_both_give_the_same_parses_and_say_which_they_are(parser):
    assert printed("1", "--version").endswith(" (compiled)\n"), "install again: pip install -e ."
    assert printed("0", "--version").endswith(" (plain Python)\n")
    suites = Workspace().bench().load(["news", "agreement"])
    text = "\n".join(item.text for suite in suites for item in suite.items[::3])
    one, other = (printed(switch, "parse", "--lines", "-n", "3", "--format", "json", text=text) for switch in "10")
    assert one.count("\n") > 20
    assert one == other


def test_machine_code_is_not_used_once_its_source_has_changed(tmp_path, monkeypatch):
    for name in (f"{module}{suffix}" for module in compiled.MODULES for suffix in (".py", ".pxd")):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(compiled.ROOT / name, tmp_path / name)
    monkeypatch.setattr(compiled, "ROOT", tmp_path)
    before = compiled.build_folder.__wrapped__()
    (tmp_path / f"{compiled.MODULES[0]}.py").write_text("")
    assert compiled.build_folder.__wrapped__() != before

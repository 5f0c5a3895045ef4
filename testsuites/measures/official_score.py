"""The scores of the CoNLL 2018 shared task. Their scorer is under the GPL, so it is run as a program."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from ...core.errors import PattaraiError

_ROW = re.compile(r"^(\w+)\s*\|[^|]*\|[^|]*\|\s*([\d.]+)", re.MULTILINE)  # a metric, and its F1


def find_scorer() -> str:
    if program := shutil.which("udeval", path=sysconfig.get_path("scripts")) or shutil.which("udeval"):
        return program
    raise PattaraiError("The CoNLL 2018 score needs the official scorer: pip install udtools")


def official_scores(program: str, gold: str, system: str) -> dict[str, float]:
    """Each metric's F1, for two texts in CoNLL-U."""
    with tempfile.TemporaryDirectory(prefix="pattarai-") as scratch:
        for name, text in (("gold", gold), ("system", system)):
            Path(scratch, name).write_bytes(text.encode())
        command, environment = [program, "--verbose", "gold", "system"], os.environ | {"PYTHONUTF8": "1"}
        done = subprocess.run(command, cwd=scratch, env=environment, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise PattaraiError(f"The official scorer refused the treebank: {done.stderr.rpartition('Error: ')[2].strip()}")
    return {name: round(float(score), 1) for name, score in _ROW.findall(done.stdout)}

"""The wheel holds everything and runs outside the checkout, and it brings in no code under the GPL."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
UNDER_GPL = ("tamil", "tamilsandhi", "udapi", "udtools")
PACKAGES = ("core", "morphology", "grammar", "parser", "testsuites", "workbench")


def shipped_files():
    paths = (path.relative_to(ROOT) for package in PACKAGES for path in (ROOT / package).rglob("*") if path.is_file())
    return {
        path.as_posix()
        for path in paths
        if not any(part.startswith((".", "__pycache__", "_compiled")) for part in path.parts)
    }


def test_a_wheel_built_without_a_compiler_holds_every_file_and_parses_with_either_libfoma(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in (*shipped_files(), "pyproject.toml", "setup.py", "README.md"):
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, source / name)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source]
    no_compiler = os.environ | {"CC": "no-such-compiler"}
    built = subprocess.run(build, capture_output=True, text=True, cwd=tmp_path, env=no_compiler)
    assert built.returncode == 0, built.stdout + built.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        held = {name for name in wheel.namelist() if ".dist-info/" not in name}
        wheel.extractall(site)
    assert held == {f"pattarai/{name}" for name in shipped_files()}

    # -S leaves out the editable install's import hook, so only the wheel's files can answer.
    path = os.pathsep.join([str(site), *(entry for entry in sys.path if entry.endswith("site-packages"))])
    for libfoma in ("", "bundled"):
        command = [sys.executable, "-S", "-m", "pattarai.workbench.cli", "parse", "--format", "brackets", "அவன் வந்தான்"]
        environment = {**os.environ, "PYTHONPATH": path, "PATTARAI_LIBFOMA": libfoma}
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path, env=environment)
        assert done.stdout == "(S (NC:subject (N 1=அவன்)) (VC (V 2=வந்தான்)))\n", done.stderr


def test_the_development_install_has_all_that_a_build_needs():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    assert set(settings["build-system"]["requires"]) <= set(settings["project"]["optional-dependencies"]["dev"])


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_exists(package):
    module = import_module(f"pattarai.{package}")
    assert all(getattr(module, name) for name in module.__all__)


def test_no_code_under_the_gpl_is_imported():
    for path in (path for folder in (*PACKAGES, "tests", "scripts") for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            assert {name.partition(".")[0] for name in names}.isdisjoint(UNDER_GPL), f"{path}:{node.lineno}"


def test_the_page_of_licences_names_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = [
        *project["dependencies"],
        *(name for extra in project["optional-dependencies"].values() for name in extra),
    ]
    page = next((ROOT / "docs").rglob("licences.md")).read_text("utf-8").lower()
    assert [name for name in needed if f"`{re.match(r'[A-Za-z0-9._-]+', name)[0].lower()}`" not in page] == []

"""The packages and sub-packages import one another in one direction, and each says what it is for."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from pattarai.core.cache import code_files
from pattarai.morphology.compiler.fingerprint import COMPILER_CODE

ROOT = Path(__file__).parents[1]
# The folders inside each folder. One may import only those that stand before it.
ORDER = {
    "": "core morphology grammar parser testsuites workbench",
    "core": "encodings formats",
    "morphology": "text transducers compiler tools lexicon learned",
    "morphology/compiler": "notation foma",
    "morphology/tools": "numbers names spelling",
    "morphology/learned": "segmenter tagger",
    "parser": "engine building output explaining generating ranking",
    "testsuites": "format reuse running history exchange editing measures treebanking",
    "workbench": "documents drawing reports batches upgrading integrations web tui cli",
    "workbench/tui": "background widgets dialogs panes",
}
MOST_MODULES_IN_A_FOLDER = 14
MODULES = [path for package in ORDER[""].split() for path in sorted((ROOT / package).rglob("*.py"))]


@cache
def imported_by(path, on_loading_only=False):
    return list(_imports(path, on_loading_only))


def _imports(path, on_loading_only):
    """The project's own modules that a module imports."""
    tree = ast.parse(path.read_text("utf-8"))
    for node in tree.body if on_loading_only else ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for name in node.names:
                candidates = (base / f"{name.name}.py", base / name.name / "__init__.py", base / "__init__.py")
                yield next((file for file in candidates if file.is_file()), base.with_suffix(".py"))


@pytest.mark.parametrize("folder", ORDER)
def test_a_folder_imports_only_those_before_it(folder):
    top, order = ROOT / folder, ORDER[folder].split()

    def rank(path):
        inside = path.relative_to(top).parts if path.is_relative_to(top) else ()
        return order.index(inside[0]) if len(inside) > 1 else None

    upwards = [
        f"{path.relative_to(ROOT)} imports {other.relative_to(ROOT)}"
        for path in MODULES
        for other in imported_by(path)
        if None not in (rank(path), rank(other)) and rank(other) > rank(path)
    ]
    assert upwards == []


def test_the_syntax_notation_knows_nothing_of_the_morphology():
    imported = {other for path in (ROOT / "grammar").rglob("*.py") for other in imported_by(path)}
    assert [other for other in imported if other.is_relative_to(ROOT / "morphology")] == []


def test_no_modules_import_each_other_in_a_circle():
    order = TopologicalSorter({path: set(imported_by(path, on_loading_only=True)) for path in MODULES})
    assert set(order.static_order()) == set(MODULES)


def test_each_folder_says_what_it_is_for_and_holds_few_modules():
    for folder in {path.parent for path in MODULES}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
        if folder.name != "commands":
            assert len(list(folder.glob("[!_]*.py"))) <= MOST_MODULES_IN_A_FOLDER, folder


@pytest.mark.parametrize(
    ("start", "covered"), [("morphology/compiler/build.py", COMPILER_CODE), ("grammar/compiler.py", ["grammar"])]
)
def test_a_cache_key_covers_all_the_code_that_its_compiler_imports(start, covered):
    reached, waiting = set(), {ROOT / start}
    while waiting:
        reached |= waiting
        waiting = {other for path in waiting for other in imported_by(path)} - reached
    assert {path.resolve() for path in reached} - {path.resolve() for path in code_files(*covered)} == set()

import itertools
import textwrap

import pytest
from click.testing import CliRunner

from pattarai.core.processes import collect_garbage_seldom
from pattarai.grammar.loading import load_grammar
from pattarai.morphology import Morphology
from pattarai.parser import Parser
from pattarai.workbench import Workspace
from pattarai.workbench.cli.app import pattarai

collect_garbage_seldom()  # As the command does. Searching the parser's tables again and again is wasted time.

# These drive a whole terminal UI, a browser, a cluster or a build, or train for long. `./check -m ""` runs them too.
SLOW = (
    "workbench/tui/test_choose_queue.py",
    "workbench/tui/test_editing.py",
    "workbench/tui/test_hunt.py",
    "workbench/tui/test_loop.py",
    "workbench/tui/test_panes.py",
    "workbench/web/test_web_page.py",
    "testsuites/running/test_suite_processes.py",
    "test_a_cluster_needs_no_shared_files",
    "test_a_wheel_built_without_a_compiler",
    "test_examples_compile",
    "test_it_cuts_words_whose_stems_it_never_saw",
    "test_two_builds_at_once",
    "docs/guides/treebanking.md",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(part in item.nodeid for part in SLOW):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def morphology():
    return Morphology.load()


@pytest.fixture(scope="session")
def parser():
    return Workspace().parser()


@pytest.fixture
def workspace(tmp_path):
    """A fresh copy of the Tamil grammar. Until it is edited, it shares the built-in one's build."""
    return Workspace.create(tmp_path / "workspace")


@pytest.fixture
def run():
    """Run the command line in this process. The result has `exit_code`, `stdout` and `stderr`."""

    def invoke(*arguments, input=None):
        return CliRunner().invoke(pattarai, [str(argument) for argument in arguments], input, catch_exceptions=False)

    return invoke


@pytest.fixture
def parser_for(morphology, tmp_path):
    """A parser for a grammar given as text, over the Tamil morphology. Latin words serve as terminals."""
    folders = (tmp_path / f"grammar-{number}" for number in itertools.count())

    def build(text):
        folder = next(folders)
        folder.mkdir()
        (folder / "rules.grammar").write_text(f"format 1\n{textwrap.dedent(text).strip()}\n", "utf-8")
        return Parser(morphology, load_grammar(folder), folder)

    return build

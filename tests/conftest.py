import pytest
from click.testing import CliRunner

from pattarai.morphology import Morphology
from pattarai.workbench import Workspace
from pattarai.workbench.cli.app import pattarai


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

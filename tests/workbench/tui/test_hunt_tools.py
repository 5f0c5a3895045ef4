"""The Hunt pane's tools, without the screen."""

import pytest

from pattarai.core.errors import PattaraiError
from pattarai.workbench import Workspace
from pattarai.workbench.tui.lettering import Lettering
from pattarai.workbench.tui.panes import hunt_tools
from pattarai.workbench.tui.session import Session


@pytest.fixture
def run_tool(parser_for):
    parser = parser_for("word N if upos=PRON\nword V if upos=VERB\nrule s: S -> N ^V\nrule again: S -> N:topic ^V @ 1")

    def texts(tool, target):
        request = hunt_tools.Request(Session(Workspace(), Lettering(None)), parser, str(target), 0, lambda _: None)
        return ["".join(span.text for span in row.spans).strip() for row in tool(request)]

    return texts


def test_a_corpus_is_mined_and_its_ambiguity_counted(run_tool, tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text("அவன் வந்தான்\n\nஅவன் வேகமாக வந்தான்\n", "utf-8")
    mined = run_tool(hunt_tools.mine_rows, corpus)
    assert mined[0] == "1 of 2 sentences fail." and "அவன் வேகமாக வந்தான்" in mined
    assert "100.0% s / again rules, ×2.0 in 1" in run_tool(hunt_tools.ambiguity_rows, corpus)
    with pytest.raises(PattaraiError, match="cannot read the file"):
        run_tool(hunt_tools.mine_rows, tmp_path / "missing.txt")


def test_changes_are_typed_after_the_sentence(run_tool):
    assert run_tool(hunt_tools.realise_rows, "அவன் வந்தான் 2+fut") == ["அவன் வருவான்"]

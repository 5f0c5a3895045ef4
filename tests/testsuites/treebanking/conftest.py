import pytest

from pattarai.parser import discriminants
from pattarai.testsuites.treebanking.decisions import accepted
from pattarai.workbench import Workspace

GRAMMAR = """\
format 1
clause S
feature case: nom acc
set case=nom if Case=Nom
set case=acc if Case=Acc
word N if upos=NOUN|PRON guessed=no
word V if upos=VERB VerbForm=Fin
punctuation if upos=PUNCT
rule phrase: NC -> N
rule compound: NC -> N[case=nom]:modifier ^N @ 0.3
rule verb: VC -> V
rule sentence: S -> NC[case=nom]:subject? NC[case=acc]:object? ^VC
relation nsubj for subject
relation obj for object
relation nmod for modifier
"""


class Linguist:
    """Someone with a small grammar over the Tamil words."""

    def __init__(self, workspace, run):
        self.workspace, self.root, self._run = workspace, workspace.root, run

    def run(self, *arguments, **options):
        return self._run(*arguments, "-w", self.root, **options)

    def edit(self, old, new):
        path = self.root / "grammar" / "all.grammar"
        assert old in path.read_text("utf-8")
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")

    @property
    def items(self):
        return self.workspace.bench().load(["treebank"])[0].items

    def treebank(self, texts, role):
        """Queue the sentences, and accept for each the tree in which something has this role."""
        self.run("treebank", "add", *texts)
        parser, edits = self.workspace.parser(), []
        for item in (item for item in self.items if item.text in texts):
            result = parser.parse(item.text)
            claims = [question.claim for question in discriminants(result) if question.claim.role == role]
            edits.append((item, accepted(item, result, dict.fromkeys(claims[:1], True))))
        self.workspace.bench().edit_all(edits, "choose")


@pytest.fixture
def linguist(tmp_path, morphology, run, monkeypatch):
    root = tmp_path / "workspace"
    for part in ("grammar", "testsuites"):
        (root / part).mkdir(parents=True)
    (root / "pattarai.toml").write_text("format = 1  # mine\n", "utf-8")
    (root / "grammar" / "all.grammar").write_text(GRAMMAR, "utf-8")
    monkeypatch.setattr(type(morphology), "load", lambda *_: morphology)  # loading it for each command is slow
    return Linguist(Workspace.open(root), run)

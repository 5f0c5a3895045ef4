"""A toy language, so that these tests do not move when the Tamil grammar is tuned."""

import json
import shutil

import pytest

from pattarai.workbench import Workspace

FILES = {
    "morphology/classes.tsv": "class\tgroups\tlabels\nnoun\t\tnoun\nverb\t\tverb\n",
    "morphology/labels.tsv": (
        "label\tfeatures\nnoun\tupos=NOUN Number=Sing\nverb\tupos=VERB Number=Plur\npl\tNumber=Plur\nsg\tNumber=Sing\n"
        "gen\tCase=Gen\npunct\tupos=PUNCT\nsym\tupos=SYM\nforeign\tupos=X\n"
    ),
    "morphology/lexicon/words.tsv": "lemma,class\ndog,noun\ncat,noun\npuppy,noun\nbark,noun\nbark,verb\nsee,verb\n",
    "morphology/morphs/endings.json": json.dumps(
        {
            "plural": {"label": "+pl", "marker": "s"},
            "genitive": {"label": "+gen", "marker": "no"},
            "bare": {"label": "+pl", "marker": ""},
            "singular": {"label": "+sg", "marker": "s"},
        }
    ),
    "morphology/rules/words.rules": (
        "classes=noun\nnoun-form = root+plural?+genitive?\nclasses=verb\nverb-form = root+(singular|bare)\n"
    ),
    "morphology/spelling/joins.foma": 'regex {y} -> {ie} || Consonant _ "+" {s} ;\nregex {q} -> {k} ;\n',
    "grammar/words.grammar": (
        "punctuation if upos=PUNCT\nword N if upos=NOUN\nword V if upos=VERB\n"
        "feature number: sg pl\nfeature case: nom gen\ncategory N NC V VC: number\ncategory N NC: case\n"
        "set number=pl if Number=Plur\nset number=sg if Number=Sing\n"
        "set case=gen if Case=Gen\nset case=nom if Case!=Gen\n"
    ),
    "grammar/sentences.grammar": (
        "rule noun: NC -> N\n"
        "rule possessed: NC -> NC[case=gen]:possessor ^NC\n"
        "rule verb: VC -> V\n"
        "rule intransitive: S -> NC[number=?n, case=nom]:subject ^VC[number=?n]\n"
        "rule transitive: S -> NC[number=?n, case=nom]:subject ^VC[number=?n] NC[case=nom]:object\n"
        "rule disagreeing: S -> NC[number=?n, case=nom]:subject ^VC[number!=?n] @ 5\n"
        '    error agreement "{head} does not agree with {subject}" fix head[number=?n]\n'
    ),
    "testsuites/basics.suite": """\
# The toy suite.
format 1

tags: clause

[bark] dogs bark.
    subject: dogs

# A comment between items.
[see] dogs see cats.
    tags: object
    # A comment within one.
    tree: (S (NC:subject dogs) (VC see)
        (NC:object cats))

[chain] dogno catno puppy barks.

[number] *dog bark.
    diagnostic: agreement

tags: word
puppy+pl <=> puppies, ~puppys
""",
}


class Toy:
    def __init__(self, root):
        self.root, self.workspace = root, Workspace(root)
        self.bench = self.workspace.bench()

    def read(self, name):
        return (self.root / name).read_text("utf-8")

    def write(self, name, text):
        (self.root / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.root / name

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def break_objects(self):
        self.replace("grammar/sentences.grammar", "rule transitive", "# rule transitive")

    def mend_objects(self):
        self.replace("grammar/sentences.grammar", "# rule transitive", "rule transitive")

    def rename_possessors(self):
        """A change that no item's assertions notice."""
        self.replace("grammar/sentences.grammar", ":possessor", ":owner")

    def run(self, *names, **options):
        return self.bench.run(self.workspace.parser(), self.bench.load(names), **options)

    def outcomes(self, *names):
        return {outcome.item.id: outcome for outcome in self.run(*names).outcomes}

    def news(self, *names):
        return {name: outcome.status for name, outcome in self.outcomes(*names).items() if outcome.status != "passed"}

    def faults(self, text):
        """Those of a suite's first item."""
        self.write("testsuites/one.suite", f"format 1\n{text}\n")
        return self.run("one", keep=False).outcomes[0].faults


@pytest.fixture(scope="session")
def toy_source(tmp_path_factory):
    root = Workspace.create(tmp_path_factory.mktemp("toy") / "workspace", "empty").root
    for name, text in FILES.items():
        (root / name).write_text(text, "utf-8")
    return root


@pytest.fixture
def toy(toy_source, tmp_path, monkeypatch):
    """A fresh workspace, which is also the working directory."""
    monkeypatch.setenv("PATTARAI_CACHE", str(toy_source.parent / "cache"))
    monkeypatch.chdir(root := shutil.copytree(toy_source, tmp_path / "toy"))
    return Toy(root)

"""The kinds of change that make near misses of good sentences, as `mutations.toml` lists them."""

from pathlib import Path
from typing import NamedTuple

from ...core.errors import did_you_mean
from ...morphology.compiler.notation.sections import Section
from ...morphology.model import Model
from ..locating import MUTATIONS_FILE

FORMAT = 1
SWAP, MOVE, DOUBLE, DROP = ACTIONS = "swap", "move", "double", "drop"
_NOTHING = "none"
_DEFAULT_FILE = Path(__file__).parent / "assets" / MUTATIONS_FILE
_KEYS = "name action suspicion most labels without relation with from into clear"


class MutationKind(NamedTuple):
    """The fields from `labels` to `dependents` choose the words to change; an empty one allows any word."""

    name: str
    action: str
    suspicion: float  # the chance that the changed sentence is bad
    most: int  # mutants of one sentence
    labels: frozenset[str]
    without: frozenset[str]
    relations: frozenset[str]
    dependents: frozenset[str]
    old: list[str]  # for a swap: the labels that it replaces
    new: list[list[str]]  # the runs of labels that it may put in their place
    cleared: frozenset[str]  # and the labels that go with the old one


def read_mutation_kinds(suites_folder: Path, model: Model) -> list[MutationKind]:
    """A workspace with no such file gets kinds that suit any language. Raises `SourceError` with every mistake."""
    own = suites_folder / MUTATIONS_FILE
    top = Section.read(own if own.is_file() else _DEFAULT_FILE, FORMAT, "format change")
    kinds = [_kind(row, model) for row in top.sections("change", _KEYS)]
    if not kinds:
        top.error("format", "the file lists no change", f"Add a [[change]]; {_DEFAULT_FILE} has examples.")
    top.problems.raise_errors()
    return kinds


def _kind(row: Section, model: Model) -> MutationKind:
    action, suspicion = row.get("action", SWAP), row.get("suspicion", 0.5)
    if action not in ACTIONS:
        row.error("action", f"there is no action '{action}'", f"The actions are {', '.join(ACTIONS)}.")
    if suspicion > 1:
        row.error("suspicion", "'suspicion' is a chance, from 0 to 1")
    if action == SWAP and not row.get("from", ""):
        row.error("name", "a swap must say which labels it replaces", 'Add: from = "LABEL LABEL"')
    old, new = _runs(row, "from", model), _runs(row, "into", model)

    def labels(key: str) -> frozenset[str]:
        return frozenset(label for run in _runs(row, key, model) for label in run)

    return MutationKind(
        name=row.required("name"),
        action=action,
        suspicion=suspicion,
        most=row.get("most", 1),
        labels=labels("labels"),
        without=labels("without"),
        relations=frozenset(row.get("relation", "").split()),
        dependents=frozenset(row.get("with", "").split()),
        old=[label for run in old for label in run],
        new=new or old,
        cleared=labels("clear"),
    )


def _runs(row: Section, key: str, model: Model) -> list[list[str]]:
    """Each item is a label, a run such as past+rel, or `none`. A feature such as Case stands for all its labels."""
    runs: list[list[str]] = []
    for item in row.get(key, "").split():
        if item == _NOTHING:
            runs.append([])
        elif item[0].isupper() and item not in model.labels:
            runs += ([name] for name, label in model.labels.items() if label.features.get(item) and not label.hidden)
        else:
            runs.append(item.strip("+").split("+"))
            for name in (name for part in runs[-1] if (name := part.partition("=")[0]) not in model.labels):
                row.error(key, f"there is no label +{name}", did_you_mean(name, model.labels, "See labels.tsv."))
    return runs

"""The file of trained weights: one named weight a line, for a linguist to read, compare and overrule."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from ...core.errors import Place, Problem, Problems, did_you_mean, mistake
from ...core.files import as_seen, read_lines
from ...grammar.model import Grammar
from .arcs import ROOT
from .features import mark_feature

FORMAT = 1
_NUMBER = r"[-+]?(?:[0-9]{1,6}(?:\.[0-9]*)?|\.[0-9]+)"
_LINE = re.compile(rf"(?P<name>.+?)\s*:\s+(?P<weight>{_NUMBER})(?P<keep>\s+keep)?(?:\s+#.*)?")
_NAME = re.compile(
    rf"weight=\S+ was={_NUMBER}|scale=(rare|reading|tagger|encoder-(head|relation|upos))|rule=\S+"
    r"|word=\S+( (lemma|label|layer)=.+)?|role=\S+( [^\s=]+=.+)?"
)
_TITLE = """\
# Written by `pattarai train`. Weights are costs: a tree weighs the sum of those that fit it, and the lightest wins.
# Change any number, or delete its line. Write `keep` after a number, and training will leave it as it is."""
_SECTIONS = {
    "scale": "What the morphology's weights and an encoder's are multiplied by, and what each rare mark weighs.",
    "weight": "The grammar's own weights. A line counts only while the grammar still gives the number after `was`.",
    "rule": "Added for each use of a rule.",
    "word": "Added for each word of a category.",
    "role": "Added for each dependent with a role.",
}


@dataclass
class Weights:
    """`values` are by the features' names, and `kept` are those that training must not change."""

    values: dict[str, float] = field(default_factory=dict)
    kept: set[str] = field(default_factory=set)
    places: dict[str, Place] = field(default_factory=dict, compare=False)

    @classmethod
    def read(cls, path: Path) -> "Weights":
        """Raises `SourceError` with every mistake."""
        weights, problems = cls(), Problems()
        numbered = (
            (Place(str(path), n), " ".join(as_seen(line).split())) for n, line in enumerate(read_lines(path), 1)
        )
        lines = [(place, line) for place, line in numbered if line and not line.startswith("#")]
        _check_format(*(lines[0] if lines else (Place(str(path), 1), "")))
        for place, line in lines[1:]:
            if not (match := _LINE.fullmatch(line)):
                problems.error(place, "expected a name, a colon and a number", "Such as: role=subject lemma=X: -0.5")
            elif (name := match["name"]) in weights.places:
                problems.error(place, f"this weight is already given on line {weights.places[name].line}", "Keep one.")
            elif not _NAME.fullmatch(name):
                hint = "A name is rule=RULE, word=CATEGORY, role=ROLE, weight=NAME was=NUMBER or scale=reading."
                problems.error(place, f"'{name}' is not the name of a weight", hint)
            else:
                weights.values[name], weights.places[name] = float(match["weight"]), place
                weights.kept |= {name} if match["keep"] else set()
        problems.raise_errors()
        return weights

    @property
    def needs_encoder(self) -> bool:
        return any(weight for name, weight in self.values.items() if name.startswith("scale=encoder-"))

    def text(self, about: str = "") -> str:
        """The file, in an order that depends only on the names, so that two trainings can be compared line by line."""
        lines = [_TITLE, *(f"# {line}" for line in about.splitlines()), f"format {FORMAT}"]
        order = list(_SECTIONS)
        for kind, names in groupby(sorted(self.values, key=lambda name: (order.index(_kind(name)), name)), _kind):
            lines += ["", f"# {_SECTIONS[kind]}"]
            lines += [f"{name}: {self.values[name]:g}{' keep' * (name in self.kept)}" for name in names]
        return "\n".join(lines) + "\n"

    def unused(self, grammar: Grammar) -> Iterator[Problem]:
        """One warning for each rule, role, category or weight that the file names and the grammar does not have."""
        marks = [preference.mark for preference in grammar.preferences]
        marks += [mark for rule in grammar.rules for mark in rule.marks]
        marks += [mark for word in grammar.words for mark in word.marks]
        known = {mark_feature(mark).name for mark in marks} | {f"rule={rule.name}" for rule in grammar.rules}
        known |= {f"word={word.name}" for word in grammar.words} | {f"role={ROOT}"}
        known |= {f"role={element.role or 'none'}" for rule in grammar.rules for element in rule.elements}
        told = set()
        for name, place in self.places.items():
            subject = name if _kind(name) == "weight" else name.partition(" ")[0]
            if _kind(name) != "scale" and subject not in known and subject not in told:
                told.add(subject)
                hint = did_you_mean(subject, known, "Run `pattarai train` again, or delete the line.")
                yield Problem(place, f"the grammar has no '{subject}', so this counts for nothing", hint, "warning")


def _kind(name: str) -> str:
    return name.partition("=")[0]


def _check_format(place: Place, line: str) -> None:
    if not (match := re.fullmatch("format ([1-9][0-9]{0,8})", line)):
        raise mistake(place, "the format version is missing", f"Begin with: format {FORMAT}")
    if int(match[1]) > FORMAT:
        message = f"format {match[1]} is newer than this Pattarai, which reads up to {FORMAT}"
        raise mistake(place, message, "Upgrade Pattarai.")

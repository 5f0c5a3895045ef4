"""The fields in which an item records its treebanking: its state, the decisions, and its gold dependencies.

They assert nothing, so `test` passes over them. Each reader raises `ValueError` with what is wrong.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

TREEBANK, DECISION, CONLLU = "treebank", "decision", "conllu"
_COLUMNS = 10
_SPACE = "␣"  # stands for a space inside a column, since spaces part the columns
_WORD_NUMBER = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
_CONSTITUENT = re.compile(r"(yes|no) ([^\s:]+)(?::(\S+))? (\S+)(?: \.\. (\S+))?")
_READING = re.compile(r"(yes|no) (\S+) = (\S+)")


class State(StrEnum):
    QUEUED = "queued"
    ACCEPTED = "accepted"
    REJECTED = "rejected"  # none of its trees is right


class Decision(NamedTuple):
    """A yes or a no to a constituent, or with an `analysis` to a reading. `first` and `last` name words."""

    holds: bool
    first: str
    last: str
    label: str = ""
    role: str = ""
    analysis: str = ""

    def __str__(self) -> str:
        answer = "yes" if self.holds else "no"
        if self.analysis:
            return f"{answer} {self.first} = {self.analysis}"
        name = f"{self.label}:{self.role}" if self.role else self.label
        return f"{answer} {name} {self.first}" + f" .. {self.last}" * (self.last != self.first)


def read_state(value: str) -> tuple[State, str]:
    """The state, and the remark after its comma."""
    name, _, remark = value.partition(",")
    if name.strip() not in list(State):
        raise ValueError(f"write {', '.join(State)}, and after a comma any remark")
    return State(name.strip()), remark.strip()


def read_decision(value: str) -> Decision:
    value = " ".join(value.split())
    if match := _READING.fullmatch(value):
        return Decision(match[1] == "yes", match[2], match[2], analysis=match[3])
    if match := _CONSTITUENT.fullmatch(value):
        return Decision(match[1] == "yes", match[4], match[5] or match[4], match[2], match[3] or "")
    raise ValueError("write yes or no, and then LABEL:role FIRST .. LAST, or WORD = ANALYSIS")


def conllu_values(lines: str) -> Iterator[str]:
    """The values of an item's `conllu:` fields, for the lines of one sentence in CoNLL-U."""
    for line in filter(None, lines.split("\n")):
        yield " ".join(line.split() if line[0] == "#" else (re.sub(r"\s", _SPACE, c) or "_" for c in line.split("\t")))


def conllu_lines(values: Sequence[str]) -> list[str]:
    """The lines of CoNLL-U again: the comments, and then the words in the order of their numbers."""
    ordered = sorted(values, key=_row_order)
    return [value if value[0] == "#" else "\t".join(value.split()).replace(_SPACE, " ") for value in ordered]


def _row_order(value: str) -> tuple[int, int]:
    if value.startswith("#"):
        return -1, 0
    columns = value.split()
    if len(columns) != _COLUMNS or not (number := _WORD_NUMBER.fullmatch(columns[0])):
        raise ValueError(
            f"write a line of CoNLL-U: the word's number and {_COLUMNS - 1} more columns, parted by spaces"
        )
    return int(number[1]), -1 if number[2] == "-" else int(number[3] or 0)


def _naming_no_word(read: Callable[[str], object]) -> Callable[[str], Sequence[str]]:
    def check(value: str) -> Sequence[str]:
        read(value)
        return []

    return check


# For each field, what checks its notation and gives the words that it names.
TREEBANK_FIELDS: dict[str, Callable[[str], Sequence[str]]] = {
    TREEBANK: _naming_no_word(read_state),
    DECISION: lambda value: list(dict.fromkeys(read_decision(value)[1:3])),
    CONLLU: _naming_no_word(_row_order),
}

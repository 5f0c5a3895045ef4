"""Giving a role, a phrase's label or a morph's label a new name, in items and in their accepted results."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ...core.errors import PattaraiError, did_you_mean
from ...parser import Parser
from ..format.annotations import DECISION, read_decision
from ..format.items import Expectation, Item
from ..format.observations import Observation
from .replaying import names_in

_PAIR = re.compile(r"([^\s=:()|]+)=([^\s=:()|]+)")
_NODE_NAME = re.compile(r"(?<=\()[^\s()]+")
_MORPH_LABEL = re.compile(r"\+[^\s+=|,]+")


class Renaming:
    """`names` gives the new name for each old one. The label of a morph begins with '+'."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names

    @classmethod
    def read(cls, pairs: Sequence[str], parser: Parser) -> "Renaming":
        """From texts such as goal=destination. Each new name must be one that the grammar has."""
        known = names_in(parser.grammar) | {f"+{label}" for label in parser.morphology.model.labels}
        names = {}
        for pair in pairs:
            match = _PAIR.fullmatch(pair)
            if not match or match[1].startswith("+") != match[2].startswith("+"):
                raise PattaraiError(f"'{pair}' is not a renaming. Write OLD=NEW: goal=target, NC=NP or +dat=+dative.")
            if match[2] not in known:
                hint = did_you_mean(match[2], known, "Rename it in the grammar first.")
                raise PattaraiError(f"The grammar has no role or label '{match[2]}'. {hint}")
            names[match[1]] = match[2]
        return cls(names)

    def of_item(self, item: Item) -> Item:
        new = replace(item, expectations=tuple(map(self._of_field, item.expectations)))
        if item.pairing:
            pairing = item.pairing._replace(analysis=self._in_analysis(item.pairing.analysis))
            new = replace(new, pairing=pairing, text=str(pairing))
        return replace(new, id=new.default_id) if item.id == item.default_id else new

    def of_result(self, result: Observation) -> Observation:
        words = [
            word._replace(chosen=self._in_analysis(word.chosen), readings=sorted(map(self._in_analysis, word.readings)))
            for word in result.words
        ]
        return replace(result, brackets=self._in_brackets(result.brackets), words=words)

    def of_weights(self, text: str) -> str:
        """The text of a file of trained weights."""
        named = r"(?m)(?:(?<=^role=)|(?<=^word=)|(?<=[ .]category=)|(?<=[ .]label=))[^\s:]+"
        return re.sub(named, lambda name: self._name(name[0]), text)

    def _of_field(self, field: Expectation) -> Expectation:
        mend: dict[str, Callable[[str], str]] = {
            "tree": self._in_brackets,
            "has": self._in_first_word,
            "lacks": self._in_first_word,
            "argument": self._in_first_word,
            "reading": self._in_analysis,
            "also": self._in_analysis,
            DECISION: self._in_decision,
        }
        return field._replace(value=mend.get(field.name, str)(field.value))

    def _name(self, name: str) -> str:
        """A label, a role, or both with a colon between them."""
        return ":".join(self.names.get(part, part) for part in name.split(":"))

    def _in_brackets(self, text: str) -> str:
        return _NODE_NAME.sub(lambda name: self._name(name[0]), text)

    def _in_first_word(self, text: str) -> str:
        return re.sub(r"^\S+", lambda name: self._name(name[0]), text)

    def _in_analysis(self, text: str) -> str:
        return _MORPH_LABEL.sub(lambda label: self._name(label[0]), text)

    def _in_decision(self, text: str) -> str:
        old = read_decision(text)
        new = old._replace(label=self._name(old.label), role=self._name(old.role))
        new = new._replace(analysis=self._in_analysis(old.analysis))
        return text if new == old else str(new)

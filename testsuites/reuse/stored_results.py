"""The last result of each item, kept in the user's cache with what it rested on.

They are not kept in the workspace, since one that came from someone else could then claim any result.
"""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ...core.cache import Cache, code_key, digest
from ...core.errors import PattaraiError
from ...grammar.loading import cached_grammar
from ...parser import Parser
from ..format.items import Item
from ..format.observations import Observation
from .footprints import Footprint, Reach, lattice_key
from .lexicon_edits import cues_of_changed_words, description_of
from .syntax_edits import SyntaxEdit


class _Record(NamedTuple):
    """A result and its footprint, as JSON. Without a footprint `reach` is empty."""

    result: dict[str, Any]
    reach: str = ""
    lattice: str = ""
    states: str = "0"  # A hexadecimal number, with a bit for each of the suite's states that the item built.
    sounds: str = ""  # Of the item's text and of the forms that were analysed for it.
    is_doubted: bool = False  # It holds only if the lattice is still the same.


@dataclass
class _Shelf:
    """The records of one suite, by a hash of their item."""

    records: dict[str, _Record] = field(default_factory=dict)
    states: dict[str, int] = field(default_factory=dict)  # The bit of each category with its features.
    has_changed: bool = False


class StoredResults:
    """For one run: `recall` each item, `keep` what had to be run, and `save`."""

    def __init__(self, folder: Path, parser: Parser) -> None:
        self._parser, self._store, self._shelves = parser, Cache(), dict[str, _Shelf]()
        code = code_key("morphology", "grammar", "parser", "testsuites")
        self._owner = digest(code, str(folder.resolve()), parser.learned_key)
        self._syntax_edit = cache(self._edit_since)
        self._keys: dict[str, tuple[Item, str]] = {}
        self._cues: dict[str, Callable[[str], object] | None] = {}

    def recall(self, item: Item, seconds: float) -> Observation | None:
        shelf, key = self._shelf(item.suite), self._key_of(item)
        record = shelf.records.get(key)
        if record is None or record.result.get("seconds", 0) > seconds:
            return None
        if record.is_doubted:
            tokens = self._parser.morphology.tokeniser.sentence(item.text).tokens
            if lattice_key(self._parser.lattice(tokens)) != record.lattice:
                return None
            shelf.records[key], shelf.has_changed = record._replace(is_doubted=False), True
        syntax = {"syntax": self._parser.syntax_key} if "syntax" in record.result else {}
        return Observation.from_json(record.result | syntax)

    def keep(self, item: Item, seen: Observation, footprint: Footprint | None) -> None:
        shelf, record = self._shelf(item.suite), _Record(seen.to_json())
        if footprint:
            names = (f"{category} {features:x}" for category, features in footprint.states)
            bits = sum(1 << shelf.states.setdefault(name, len(shelf.states)) for name in names)
            script = self._parser.morphology.model.script
            sounds = script.to_sounds(script.normalise(" ".join([item.text, *footprint.forms])))
            record = _Record(record.result, footprint.reach, footprint.lattice, f"{bits:x}", sounds)
        if not seen.limit:
            shelf.records[self._key_of(item)], shelf.has_changed = record, True

    def save(self, items: Iterable[Item]) -> None:
        """`items` are all that the suites have, so that the records of any others can be dropped."""
        present = {self._key_of(item) for item in items if self._shelves.get(item.suite, _Shelf()).has_changed}
        for suite, shelf in self._shelves.items():
            if shelf.has_changed:
                records = {key: record for key, record in shelf.records.items() if key in present}
                stored = [self._parser.grammar.key, self._morphology, list(shelf.states), records]
                with suppress(PattaraiError):  # With a full disk, the next run is only slower.
                    self._store.store_json(self._name(suite), stored)

    @cached_property
    def _morphology(self) -> dict[str, Any]:
        return description_of(self._parser.morphology)

    def _key_of(self, item: Item) -> str:
        known, key = self._keys.get(item.key, (None, ""))
        if known is not item:
            key = digest(repr((item.text, item.judgement.value, item.expectations, item.pairing, item.homographs)))
            self._keys[item.key] = item, key
        return key

    def _name(self, suite: str) -> str:
        return f"{digest(self._owner, suite.encode(errors='replace'))}.results"

    def _shelf(self, suite: str) -> _Shelf:
        if suite not in self._shelves:
            stored = self._store.read_json(self._name(suite))
            self._shelves[suite] = self._brought_up_to_date(*stored) if stored else _Shelf()
        return self._shelves[suite]

    def _brought_up_to_date(
        self, syntax_key: str, morphology: dict[str, Any], states: list[str], stored: dict[str, list[Any]]
    ) -> _Shelf:
        """Drop the records that the edits since they were stored can touch."""
        records = {key: _Record(*fields) for key, fields in stored.items()}
        same_syntax, same_words = (
            syntax_key == self._parser.grammar.key,
            morphology["key"] == self._parser.morphology.model.key,
        )
        if not same_words:
            records = self._after_morphology_edit(records, morphology)
        if not same_syntax:
            records = self._after_syntax_edit(records, syntax_key, states)
        in_use = (
            {state: bit for bit, state in enumerate(states)} if any(r.states != "0" for r in records.values()) else {}
        )
        return _Shelf(records, in_use, has_changed=not (same_syntax and same_words))

    def _after_morphology_edit(self, records: dict[str, _Record], old: dict[str, Any]) -> dict[str, _Record]:
        if old["labels"] != self._morphology["labels"]:
            return {}
        if old["key"] not in self._cues:
            script = self._parser.morphology.model.script
            # A trained model may weigh any word differently once the lexicon has changed.
            cues = None if self._parser.learned_key else cues_of_changed_words(old, self._morphology, script)
            self._cues[old["key"]] = (
                None if cues is None else re.compile("|".join(map(re.escape, cues)) or "(?!)").search
            )
        has_cue = self._cues[old["key"]]
        kept = {key: record for key, record in records.items() if record.reach}
        return _doubted(kept, lambda record: not has_cue or has_cue(record.sounds))

    def _after_syntax_edit(self, records: dict[str, _Record], old_key: str, states: list[str]) -> dict[str, _Record]:
        words = {key: record for key, record in records.items() if "syntax" not in record.result}
        edit = self._syntax_edit(old_key) if len(words) < len(records) else None
        if edit is None or edit.touches_everything:
            return words
        test = edit.test_for([(name, int(features, 16)) for name, features in map(str.split, states)])
        sentences = {key: record for key, record in records.items() if record.reach and key not in words}
        kept = {key: r for key, r in sentences.items() if not test.touches(Reach(r.reach), int(r.states, 16))}
        return words | _doubted(kept, lambda _: edit.touches_words)

    def _edit_since(self, old_key: str) -> SyntaxEdit | None:
        old = cached_grammar(old_key, self._store)
        return SyntaxEdit(old, self._parser.grammar) if old else None


def _doubted(records: dict[str, _Record], may_differ: Callable[[_Record], object]) -> dict[str, _Record]:
    """A record whose words may differ is kept only if its lattice can settle that."""
    checked = ((key, record, may_differ(record)) for key, record in records.items())
    return {
        key: r._replace(is_doubted=True) if differs else r for key, r, differs in checked if r.lattice or not differs
    }

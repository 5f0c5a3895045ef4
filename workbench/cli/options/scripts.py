"""--script: reading and writing words in Latin letters."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any

import click

from ....core.errors import PattaraiError
from ....morphology import Morphology, Transliteration
from ....morphology.text.transliteration import EVERYDAY, may_be_romanised
from ...workspace import DEFAULT_LANGUAGE
from ..loading import loaded_language, note

_HINTED_WORDS = 12

script_option = click.option(
    "--script",
    "script_name",
    metavar="NAME",
    envvar="PATTARAI_SCRIPT",
    help="Write and read words in Latin letters: iso (ISO 15919) or ascii. With everyday, they are read as people "
    "type them; with native, they are foreign.",
)


class RespeltLine(str):
    """A line that was read as romanised, so that places in it are no longer places in its file."""

    __slots__ = ()


class ScriptChoice:
    """What --script means for a command. Input that is `typed`, as arguments, may be in any scheme."""

    def __init__(self, name: str | None, morphology: Morphology, typed: bool = False) -> None:
        self._morphology = morphology
        is_native, self._is_everyday = name in ("native", DEFAULT_LANGUAGE), name == EVERYDAY
        self._detects = typed and not is_native
        self._may_hint = not (name or typed)
        self.scheme = self._transliteration.scheme(name) if name and not (is_native or self._is_everyday) else None

    @cached_property
    def _transliteration(self) -> Transliteration:
        return Transliteration(self._morphology)

    @property
    def reads_latin(self) -> bool:
        return bool(self.scheme) or self._detects or self._is_everyday

    def _hint_once(self, line: str) -> None:
        """Latin words in a file are foreign, which must not go unsaid if its first such line is plainly romanised."""
        if len(words := line.split(maxsplit=_HINTED_WORDS)[:_HINTED_WORDS]) > 1:
            self._may_hint = False
            with suppress(PattaraiError):  # a fault in the tables is reported when they are really needed
                everyday = self._morphology.everyday
                is_english = everyday and not everyday.foreign.isdisjoint(map(str.lower, words))
                if not is_english and (typed := self._transliteration.interpret(" ".join(words))).how:
                    name = next(
                        (s.name for s in self._transliteration.schemes.values() if s.title == typed.how), EVERYDAY
                    )
                    note(f"the input looks romanised, but its Latin words are read as foreign; give --script {name}")

    def read(self, line: str) -> str:
        if self._may_hint and may_be_romanised(line, self._morphology.model.script):
            self._hint_once(line)
        if not (self.reads_latin and may_be_romanised(line, self._morphology.model.script)):
            return line
        scripts = self._transliteration
        if not (self._detects or self._is_everyday):
            return RespeltLine(scripts.read(line, self.scheme))
        typed = scripts.read_everyday(line) if self._is_everyday else scripts.interpret(line, self.scheme)
        if typed.words and (parser := loaded_language()) and not isinstance(parser, Morphology):
            from ....parser.typed import as_parsed

            typed = as_parsed(parser, typed)
        if typed.how and not self._is_everyday and typed.how != (self.scheme and self.scheme.title):
            shown = f": {typed.text}" if typed.words else ""
            note(f"read as romanised ({typed.how}){shown}; --script native keeps Latin words")
        return RespeltLine(typed.text) if typed.how else line

    def show(self, text: str) -> str:
        return self.scheme.romanise(text) if self.scheme else text

    def with_offsets(self, record: dict[str, Any]) -> dict[str, Any]:
        """A JSON record whose `offsets` will still point into its `text` once that is romanised."""
        if self.scheme is None:
            return record
        text = record["text"]
        return record | {"offsets": [[len(self.show(text[:at])) for at in span] for span in record["offsets"]]}

    def show_rows(self, rows: Iterable[Iterable[str]]) -> list[list[str]]:
        """A table's cells, which must be in their final letters before they are aligned."""
        return [[self.show(cell) for cell in row] for row in rows]

"""--script: reading and writing words in Latin letters."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import click

from ....morphology import Morphology, Transliteration
from ....morphology.text.transliteration import may_be_romanised
from ...workspace import DEFAULT_LANGUAGE

script_option = click.option(
    "--script",
    "script_name",
    metavar="NAME",
    envvar="PATTARAI_SCRIPT",
    help="Write and read words in Latin letters: iso (ISO 15919) or ascii. With native, Latin words are foreign.",
)


class RespeltLine(str):
    """A line that was read as romanised, so that places in it are no longer places in its file."""

    __slots__ = ()


class ScriptChoice:
    """What --script means for a command. Input that is `typed`, as arguments, may be in any scheme."""

    def __init__(self, name: str | None, morphology: Morphology, typed: bool = False) -> None:
        self._morphology = morphology
        is_native = name in ("native", DEFAULT_LANGUAGE)
        self._detects = typed and not is_native
        self.scheme = self._transliteration.scheme(name) if name and not is_native else None

    @cached_property
    def _transliteration(self) -> Transliteration:
        return Transliteration(self._morphology)

    def read(self, line: str) -> str:
        if not ((self.scheme or self._detects) and may_be_romanised(line, self._morphology.model.script)):
            return line
        scheme = self._transliteration.detect(line, self.scheme) if self._detects else self.scheme
        if scheme and scheme is not self.scheme:
            click.echo(f"pattarai: read as romanised ({scheme.title}); --script native keeps Latin words", err=True)
        return RespeltLine(self._transliteration.read(line, scheme)) if scheme else line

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

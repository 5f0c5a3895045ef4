"""`spell --fix`: the sure corrections of a text, shown as a diff and then applied."""

import difflib
import sys
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

import click

from .....core.errors import Place, mistake, printable
from .....core.files import read_as_written, read_bytes, refuse_if_protected, replacing
from .....parser.proofreading import RatedFinding


class Fixed(NamedTuple):
    before: str
    after: str
    applied: int
    left: int  # The number of findings that the writer must decide.

    def diff(self, name: str) -> str:
        old, new = ([line.removesuffix("\r") for line in text.split("\n")] for text in (self.before, self.after))
        lines = difflib.unified_diff(old, new, name, f"{name} (fixed)", n=0, lineterm="")
        return "".join(f"{printable(line, one_line=True)}\n" for line in lines)


def fixed(text: str, findings: Iterable[RatedFinding]) -> Fixed:
    """A word that does not stand whole at its place, as when markup runs through it, is left for the writer."""
    pieces, position, left = [], 0, 0
    for finding in findings:
        is_in_place = finding.start >= position and text[finding.start : finding.end] == finding.word
        if finding.certainty == "sure" and finding.suggestions and is_in_place:
            pieces.append(text[position : finding.start] + finding.suggestions[0])
            position = finding.end
        else:
            left += 1
    return Fixed(text, "".join(pieces) + text[position:], len(pieces), left)


class TextFile:
    """A file of Unicode text, which is written back with the line ends, encoding and byte-order mark that it had."""

    def __init__(self, path: Path) -> None:
        self.path, self._bytes = path, read_bytes(path)
        try:
            self._bytes.decode("utf-16" if self._bytes[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8")
        except UnicodeDecodeError:
            hint = "Run `spell` without --fix, or first write it as text with `pattarai repair`."
            raise mistake(Place(str(path)), "only a file of Unicode text can be fixed", hint) from None
        self.text, self._encoding = read_as_written(path)

    def replace(self, text: str) -> Path:
        """Writes the text in the file's place, and returns where the file as it was has been kept."""
        refuse_if_protected(self.path)
        if read_bytes(self.path) != self._bytes:
            raise mistake(Place(str(self.path)), "the file has changed since it was checked", "Run the command again.")
        copies = (self.path.with_name(f"{self.path.name}.orig{number or ''}") for number in count())
        copy = next(path for path in copies if not (path.exists() or path.is_symlink()))
        for path, data in ((copy, self._bytes), (self.path, text.encode(self._encoding))):
            with replacing(path) as scratch:
                scratch.chmod(self.path.stat().st_mode)
                scratch.write_bytes(data)
        return copy


def is_approved(name: str, fix: Fixed) -> bool:
    """Asks at the keyboard. Where nobody can answer, the answer is no."""
    return sys.stdin.isatty() and click.confirm(f"Make {corrections(fix.applied)} in {name}?", err=True)


def corrections(number: int) -> str:
    return f"{number} correction{'s' * (number != 1)}"

"""The mutants that a linguist has judged to be good sentences, so that `mutate` never lists them again."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ...core.errors import Place, SourceError, mistake
from ...core.files import as_seen, locked, read_as_written, read_lines, write_text
from ...morphology.text.tokens import Tokeniser
from ..format.items import Suite
from ..locating import DISMISSALS_FILE
from ..suite_folder import Bench
from .mutants import Mutant

FORMAT = 1
_HEADING = f"""\
# Mutants that are good sentences, one a line. `pattarai mutate` does not list them.
# A line such as `all tense by adverb` dismisses every mutant of one kind of change that one rule lets in.
format {FORMAT}
"""
_GROUP = re.compile(r"all (\S+) by (.+)")


def group_line(change: str, rule: str) -> str:
    return f"all {change} by {rule}"


class Dismissals:
    """The file is plain text, so that it can be edited by hand and merged by version control."""

    def __init__(self, suites_folder: Path, tokeniser: Tokeniser, judged: Iterable[str] = ()) -> None:
        """`judged` are the suites' own sentences, good or bad, which need no second judgement."""
        self.path, self._tokeniser = suites_folder / DISMISSALS_FILE, tokeniser
        self._keys = {self._key(line) for line in [*self._lines(), *judged]}

    @classmethod
    def beside(cls, bench: Bench, tokeniser: Tokeniser, loaded: Iterable[Suite] = ()) -> "Dismissals":
        """With the sentences of all the folder's suites as judged, and those of the `loaded` ones wherever they are."""
        suites = list(loaded)
        with suppress(SourceError):  # A mistake in a suite that was not asked for is for `test` to report.
            suites += bench.load()
        return cls(bench.folder, tokeniser, (item.text for suite in suites for item in suite.items if not item.pairing))

    def covers(self, mutant: Mutant) -> bool:
        return not self._keys.isdisjoint([self._key(mutant.text), group_line(mutant.change, mutant.rules[0])])

    def add(self, lines: Sequence[str]) -> int:
        """Store sentences, or lines from `group_line`, and say how many were new."""
        with locked(self.path):
            stored = set(map(self._key, self._lines()))
            new = {self._key(line): " ".join(line.split()) for line in lines if line.strip()}
            new = {key: line for key, line in new.items() if key not in stored}
            if new:
                text, encoding = read_as_written(self.path) if self.path.exists() else ("", "utf-8")
                text = text if re.search(r"(?m)^\W*format ", text) else _HEADING + text
                # A sentence that begins with # would be read back as a comment, and its key ignores the sign.
                added = "".join(f"{line.lstrip('# ')}\n" for line in new.values())
                write_text(self.path, text + "\n" * (not text.endswith("\n")) + added, encoding)
        self._keys.update(new)
        return len(new)

    def _key(self, line: str) -> str:
        """A sentence counts by its words, whatever its spacing and the punctuation at its ends."""
        if _GROUP.fullmatch(line := " ".join(line.split())):
            return line
        return " ".join(token.form for token in self._tokeniser.tokens(line)).strip(" .?!#")

    def _lines(self) -> list[str]:
        numbered = enumerate((as_seen(line).strip() for line in read_lines(self.path)), 1) if self.path.exists() else ()
        lines = [(number, line) for number, line in numbered if line and not line.startswith("#")]
        if not lines:
            return []
        place, version = Place(str(self.path), lines[0][0]), re.fullmatch(r"format ([0-9]{1,9})", lines[0][1])
        if not version:
            raise mistake(place, "the format version is missing", f"Begin with: format {FORMAT}")
        if int(version[1]) > FORMAT:
            message = f"format {version[1]} is newer than this Pattarai, which reads up to {FORMAT}"
            raise mistake(place, message, "Upgrade Pattarai.")
        return [line for _, line in lines[1:]]

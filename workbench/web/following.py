"""A workspace that is loaded again whenever its files have changed."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from ...core.errors import PattaraiError, SourceError
from ...core.files import source_files
from ...morphology import EntityFinder, Transliteration
from ...morphology.compiler.notation.sections import Section
from ...parser import Parser, Proofreader
from ..workspace import Workspace

_PARTS = ("morphology", "grammar")
_EXAMPLES_FORMAT = 1


class Build:
    """One good state of the workspace. Each tool reads its own data file when it is first used."""

    def __init__(self, parser: Parser) -> None:
        self.parser, self.morphology = parser, parser.morphology

    @cached_property
    def proofreader(self) -> Proofreader:
        return Proofreader(self.parser)

    @cached_property
    def entity_finder(self) -> EntityFinder:
        return EntityFinder(self.morphology)

    @cached_property
    def transliteration(self) -> Transliteration:
        return Transliteration(self.morphology)

    @cached_property
    def examples(self) -> list[str]:
        path = self.morphology.folder / "tools" / "examples.toml"
        if not path.is_file():
            return []
        top = Section.read(path, _EXAMPLES_FORMAT, "format sentences")
        sentences = top.texts("sentences")
        top.problems.raise_errors()
        return sentences


class Follower:
    """While the files have mistakes, the last good build stays, and `problems` says what they are."""

    def __init__(self, workspace: Workspace, report: Callable[[str], None]) -> None:
        self.workspace, self._report = workspace, report
        self.revision = 0
        self.problems: list[str] = []
        self._loading = threading.Lock()
        self._seen = self._stamps()
        try:
            self._build = Build(workspace.parser(report))
        except SourceError as error:
            last_good = Parser.last_good(*map(workspace.folder, _PARTS))
            if last_good is None:
                raise
            self._build = Build(last_good)
            self._note(error)

    def current(self) -> Build:
        """Looking at the files on each request, and not watching them, means no answer can lag behind a save."""
        with self._loading:
            if (stamps := self._stamps()) != self._seen:
                try:
                    self._build, self.problems = Build(self.workspace.parser(self._report)), []
                except PattaraiError as error:
                    self._note(error)
                self._seen = stamps
                self.revision += 1
            return self._build

    def _note(self, error: PattaraiError) -> None:
        self.problems = list(map(str, error.problems)) if isinstance(error, SourceError) else [str(error)]
        self._report(f"answering from the last good build, because of:\n{error}")

    def _stamps(self) -> list[tuple[object, ...]]:
        stamps: list[tuple[object, ...]] = []
        for part in _PARTS if self.workspace.root else ():
            with suppress(OSError):  # an editor is replacing a file; the next request will see the result
                for path in source_files(self.workspace.folder(part), "**/*"):
                    status = path.stat()
                    stamps.append((path, status.st_mtime_ns, status.st_ctime_ns, status.st_size))
        return stamps

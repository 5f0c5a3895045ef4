"""What all the panes share. Only the UI's thread changes it; workers read it and post messages."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from ...core.errors import Place, Problem
from ...core.files import source_files
from ...parser import Parser
from ...testsuites import Item
from ..workspace import PARTS, Workspace, builtin_folder
from .item_statuses import Standing
from .lettering import Lettering


@dataclass
class Session:
    """The workspace and its present state.

    With errors among the `problems`, `parser` is the last good build, if there ever was one.
    """

    workspace: Workspace
    lettering: Lettering
    parser: Parser | None = None
    problems: list[Problem] = field(default_factory=list)
    standing: Standing = field(default_factory=Standing)
    usual_suite: str = "mine"  # where new items go

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity == "error"]

    def files(self) -> list[Path]:
        """The workspace's files, without hidden ones and editors' backup copies."""
        return [
            path
            for folder in (self.workspace.folder(part) for part in sorted(PARTS))
            for path in sorted(source_files(folder, "**/*"), key=lambda path: (path.parent.parts, path.name))
            if not path.name.endswith("~") and not any(part[0] == "." for part in path.relative_to(folder).parts)
        ]

    def name_of(self, file: Path | str) -> str:
        """A file's path from the workspace's root."""
        inside = self._split(Path(file))
        return (inside[0] / inside[1]).as_posix() if inside else str(file)

    def own(self, place: Place) -> Place:
        """The same place in this workspace, for one that was noted in the built-in grammar before the copy was made."""
        inside = self._split(Path(place.file))
        return place._replace(file=str(self.workspace.folder(inside[0].name) / inside[1])) if inside else place

    def own_item(self, item: Item) -> Item:
        return replace(item, place=self.own(item.place))

    def _split(self, path: Path) -> tuple[Path, Path] | None:
        for part in PARTS:
            for folder in (self.workspace.folder(part), builtin_folder(part)):
                if path.is_relative_to(folder):
                    return Path(part), path.relative_to(folder)
        return None

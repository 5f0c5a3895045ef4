"""A workspace: the folders that hold one language's morphology, grammar and suites."""

import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.cache import Cache
from ..core.containment import check_links
from ..core.errors import PattaraiError, Place, Problem, mistake
from ..core.files import read_toml
from ..morphology import Morphology
from .git_files import GIT_FILES, completed
from .learned import MODELS, Learned
from .upgrading.base import BASE_FILE, PENDING_FOLDER, Base, is_built_in
from .upgrading.base import DEFAULT_LANGUAGE as DEFAULT_LANGUAGE
from .upgrading.base import PARTS as PARTS
from .upgrading.base import builtin_folder as builtin_folder

if TYPE_CHECKING:
    from ..parser import Parser
    from ..testsuites import Bench

FORMAT = 1
MARKER = "pattarai.toml"


@dataclass(frozen=True)
class Workspace:
    """A folder with one grammar and its suites. `root` is None for the built-in Tamil one, which is read-only."""

    root: Path | None = None

    @classmethod
    def open(cls, folder: Path | str) -> "Workspace":
        root = Path(folder)
        if not (root / MARKER).is_file():
            raise mistake(Place(str(root)), f"not a workspace: it has no {MARKER}", f"Make one: pattarai init {root}")
        _check_links(root)
        read_toml(root / MARKER, FORMAT)
        if any((root / PENDING_FOLDER).glob("*.gz")):
            from .upgrading.journal import UpgradeJournal

            UpgradeJournal(root).finish_interrupted()
        return cls(root)

    @classmethod
    def nearest(cls, start: Path | str = ".") -> "Workspace":
        """The workspace that holds `start`, else the built-in one."""
        here = Path(start).resolve()
        root = next((folder for folder in (here, *here.parents) if (folder / MARKER).is_file()), None)
        return cls.open(os.path.relpath(root)) if root else cls()

    @classmethod
    def create(cls, folder: Path | str, language: str = DEFAULT_LANGUAGE) -> "Workspace":
        """Copy a built-in grammar into `folder`, which may exist but must not hold a workspace's files."""
        root = Path(folder)
        if not is_built_in(language):
            known = sorted(path.parent.name for path in builtin_folder(PARTS[0], "").glob("*/morphology.toml"))
            raise PattaraiError(f"There is no built-in grammar called '{language}'. There are: {', '.join(known)}.")
        if _finish_killed_init(root):
            return cls(root)
        if taken := [name for name in (MARKER, BASE_FILE, *PARTS) if os.path.lexists(root / name)]:
            raise mistake(Place(str(root / taken[0])), "this already exists", "Choose a new or empty folder.")
        try:
            _fill(root, language)
        except OSError as error:
            cause = (error.strerror or str(error)).lower()
            raise mistake(Place(str(root)), f"cannot make the workspace: {cause}", "Choose another folder.") from None
        return cls(root)

    def folder(self, part: str) -> Path:
        """Where "morphology", "grammar" or "testsuites" is."""
        return self.root / part if self.root else builtin_folder(part)

    def require_writable(self) -> Path:
        """The root, for a command that changes files."""
        if self.root is None:
            raise PattaraiError(
                "The built-in grammar is read-only. Make a workspace with `pattarai init DIR`, "
                "then run this inside it or with -w DIR."
            )
        return self.root

    def morphology(self, report: Callable[[str], None] | None = None) -> Morphology:
        """The morphology as its files are now. Raises `SourceError` with every mistake in them."""
        _check_links(self.root)
        return self.learned().guide_guesser(Morphology.load(self.folder("morphology"), report), report)

    def parser(self, report: Callable[[str], None] | None = None) -> "Parser":
        """The parser as the files are now. Raises `SourceError` with every mistake in both folders."""
        from ..parser import Parser

        _check_links(self.root)
        parser = Parser.load(self.folder("morphology"), self.folder("grammar"), report)
        return self.learned().guide_parser(parser, report)

    def unread_files(self) -> list[Problem]:
        """A warning for each file that seems to be part of the grammar or the suites, and that nothing reads."""
        from ..grammar.loading import unread_in_grammar
        from ..morphology.tools.unread_files import unread_in_morphology

        in_grammar = unread_in_morphology(self.folder("morphology")) + unread_in_grammar(self.folder("grammar"))
        return in_grammar + self.bench().unread_files()

    def learned(self) -> Learned:
        """The workspace's segmenter and tagger, and what pattarai.toml now puts them to."""
        return Learned.read(self.root / MARKER, FORMAT) if self.root else Learned()

    def bench(self) -> "Bench":
        """The suites, with their history. The built-in workspace keeps its history in the cache."""
        from ..testsuites import Bench

        if self.root is None:
            return Bench(self.folder("testsuites"), Cache().target / "suites", read_only=True)
        _check_links(self.root)
        return Bench(self.folder("testsuites"), self.root / ".pattarai")


def _check_links(root: Path | None) -> None:
    if root:
        check_links(root, (MARKER, BASE_FILE, *PARTS, MODELS, ".pattarai"))


def _finish_killed_init(root: Path) -> bool:
    """Clear away what a killed `init` left. If it had begun to move its files into place, move the rest."""
    finished = False
    for scratch in (path for path in root.glob(".init-" + "[0-9a-f]" * 8) if not path.is_symlink()):
        if (scratch / MARKER).exists() and not (scratch / PARTS[0]).exists():
            _move_in(scratch, root)
            finished = True
        shutil.rmtree(scratch, ignore_errors=True)
    return finished


def _move_in(scratch: Path, root: Path) -> None:
    for name in (*PARTS, BASE_FILE, MARKER):
        if (scratch / name).exists():
            (scratch / name).rename(root / name)
    for path in (root / name for name in GIT_FILES if not (root / name).is_symlink()):
        present = path.read_bytes() if path.exists() else b""
        with path.open("ab") as stream:
            stream.write(completed(path.name, present)[len(present) :])


def _fill(root: Path, language: str) -> None:
    """Gather the files in a hidden folder and then move them, so that a failure leaves no half-made workspace."""
    scratch = root / f".init-{os.urandom(4).hex()}"
    scratch.mkdir(parents=True)
    try:
        base = Base.built_in(language)
        for part in PARTS:
            (scratch / part).mkdir()
        for name, text in base.files.items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).write_bytes(text.encode())
        (scratch / BASE_FILE).write_bytes(base.to_bytes())
        (scratch / MARKER).write_text(f"format = {FORMAT}\n", "utf-8")
        _move_in(scratch, root)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)

"""A loaded workspace, packed for a worker, and the worker's use of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core.cache import Cache
from ...core.errors import PattaraiError
from ...core.files import read_bytes, source_files
from ...morphology import Morphology
from ...morphology.model import Model
from ..learned import MODELS, Learned
from .job import Engine, Job, Reply

if TYPE_CHECKING:
    from ...grammar import Grammar

# These files of a morphology are read when they are needed, so no build holds them.
_READ_WHEN_NEEDED = ["transliteration.toml", "tools/**/*"]


@dataclass(frozen=True)
class Kit:
    """All that a worker needs for a job.

    The build is sent, not its sources, which may have been saved again or have mistakes in them.
    """

    job: Job
    folder: Path
    model: Model
    syntax: "tuple[Grammar, Path] | None"
    learned: Learned
    built: dict[str, bytes] = field(default_factory=dict)  # by name in the cache
    files: dict[str, bytes] = field(default_factory=dict)  # by path in a workspace

    @classmethod
    def of(cls, job: Job, engine: Engine, learned: Learned) -> "Kit":
        """A kit for a worker that shares this machine's files."""
        morphology, parser = engine
        syntax = (parser.grammar, parser.folder) if parser else None
        return cls(job, morphology.folder, morphology.model, syntax, learned)

    def packed(self) -> "Kit":
        """A kit that also carries the files, for a worker that shares none."""
        store, built = Cache(), {}
        for name in (name for layer in self.model.layers for name in (layer.network, layer.entries) if name):
            if (data := store.read(name)) is None:
                raise PattaraiError(f"{store.folder / name} was removed while in use. Run the command again.")
            built[name] = data
        paths = {
            f"morphology/{path.relative_to(self.folder).as_posix()}": path
            for pattern in _READ_WHEN_NEEDED
            for path in source_files(self.folder, pattern)
        }
        paths |= {f"{MODELS}/{path.name}": path for path in self.learned.files_in_use()}
        return replace(self, built=built, files={name: read_bytes(path) for name, path in paths.items()})

    def unpacked(self, root: Path) -> "Kit":
        """The kit with its build in this machine's cache and its other files under `root`."""
        store = Cache()
        for name, data in self.built.items():
            if not store.find(name):
                store.store(name, data)
        for name, data in self.files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(data)
        return replace(self, folder=root / "morphology", learned=replace(self.learned, root=root), built={}, files={})

    def engine(self) -> Engine:
        morphology = Morphology(self.folder, self.model, Cache())
        if self.syntax is None:
            return Engine(self.learned.guide_guesser(morphology))
        from ...parser import Parser

        return Engine(morphology, self.learned.guide_parser(Parser(morphology, *self.syntax)))


class Runner:
    """Runs a kit's job on one batch at a time."""

    def __init__(self, kit: Kit) -> None:
        self._notes: list[str] = []
        self._render = kit.job.renderer(kit.engine(), self._notes.append)

    def run(self, items: Sequence[Any]) -> Reply:
        self._notes.clear()
        return Reply([self._render(item) for item in items], self._notes.copy())

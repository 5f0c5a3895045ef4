"""What `segment` and `tag` share: a default action beside `train` and `evaluate`, and the files of their models."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...core.errors import PattaraiError, Place, mistake
from ...morphology import Morphology
from .loading import find_workspace, note

if TYPE_CHECKING:
    from ...morphology.learned.segmenter import Segmenter

# numpy reads these when it is imported. Training has only short vectors, so further threads would just spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

FILE = click.Path(path_type=Path, readable=False)
model_option = click.option(
    "-m", "--model", "model_file", type=FILE, metavar="FILE", help="Use this model, not the workspace's."
)
target_option = click.option(
    "-o",
    "--output",
    "--model",
    "target",
    type=FILE,
    metavar="FILE",
    help="Write the model here, not into the workspace's models/.",
)


class WithActions(click.Command):
    """A command whose first argument may name one of its `actions` instead of being its input."""

    actions: dict[str, click.Command]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.actions = {}

    def action(self, name: str) -> Callable[[Callable[..., None]], click.Command]:
        return lambda function: self.actions.setdefault(name, click.command(name)(function))

    def make_context(
        self, info_name: str | None, args: list[str], parent: click.Context | None = None, **extra: Any
    ) -> click.Context:
        at = 2 if args[:1] in (["-w"], ["--workspace"]) else 0
        if action := self.actions.get("".join(args[at : at + 1])):
            return action.make_context(f"{info_name} {action.name}", args[:at] + args[at + 1 :], parent, **extra)
        return super().make_context(info_name, args, parent, **extra)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, action.get_short_help_str(80)) for name, action in self.actions.items()])


def model_target(kind: str, target: Path | None, folder: Path | None, sources: tuple[Path, ...]) -> Path:
    """Where a new model goes. Asked before training, so that a wrong path wastes no time."""
    if target is None:
        target = find_workspace(folder).learned().path(kind)
        if target is None:
            raise PattaraiError(
                f"The built-in grammar is read-only, so say where the {kind} goes with -o FILE, "
                "or make a workspace with `pattarai init DIR` and train it there."
            )
        target.parent.mkdir(exist_ok=True)
    if target.is_dir() or not target.parent.is_dir():
        raise mistake(Place(str(target)), "no file can be written here", "Name a file in a folder that exists.")
    if target.exists() and any(source.exists() and target.samefile(source) for source in sources):
        raise mistake(Place(str(target)), "the model would replace the file that it learns from", "Name another.")
    return target


def load_segmenter(model_file: Path | None, folder: Path | None, morphology: Morphology) -> "Segmenter":
    from ...morphology.learned.segmenter import Segmenter

    if model_file:
        return Segmenter.load(model_file, morphology)
    return find_workspace(folder).learned().segmenter(morphology, note)

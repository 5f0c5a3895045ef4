"""The grammar as it was at a git revision."""

import io
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..core.errors import PattaraiError, SourceError
from ..parser import Parser
from .workspace import Workspace

_PARTS = ("morphology", "grammar")


def parser_at(workspace: Workspace, revision: str, report: Callable[[str], None] | None = None) -> Parser:
    """The parser of an earlier commit. Its files go to a temporary folder, so git's own files are not touched."""
    with tempfile.TemporaryDirectory(prefix="pattarai-") as scratch:
        for part in _PARTS:
            _copy(workspace.folder(part), revision, Path(scratch, part))
        try:
            parser = Parser.load(Path(scratch, "morphology"), Path(scratch, "grammar"), report)
        except SourceError as error:
            places = [
                p.place._replace(file=p.place.file.replace(f"{scratch}/", f"{revision}:")) for p in error.problems
            ]
            raise SourceError(replace(p, place=at) for p, at in zip(error.problems, places, strict=True)) from None
    return workspace.learned().guide_parser(parser, report)


def _git(folder: Path, *arguments: str, given: bytes = b"", otherwise: str = "") -> bytes:
    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], input=given, capture_output=True)
    except OSError:
        raise PattaraiError("Comparing with a revision needs the program `git`. Install it.") from None
    if done.returncode:
        raise PattaraiError(otherwise or f"git: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def _copy(folder: Path, revision: str, target: Path) -> None:
    advice = "Run `git init`, `git add .` and `git commit` in the workspace."
    _git(folder, "rev-parse", "--git-dir", otherwise=f"{folder} is not in a git repository. {advice}")
    unknown = f"git knows no revision '{revision}' here. Name a commit, a branch or a tag, such as HEAD."
    tree = _git(folder, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{tree}}", otherwise=unknown)
    listed = [
        entry.split(b"\t", 1) for entry in _git(folder, "ls-tree", "-rz", tree.decode().strip()).split(b"\0") if entry
    ]
    files = [
        (about.split()[2], Path(name.decode(errors="replace"))) for about, name in listed if about.startswith(b"100")
    ]
    if not files:
        raise PattaraiError(f"The revision '{revision}' has no files under {folder}. Commit them first.")
    contents = io.BytesIO(_git(folder, "cat-file", "--batch", given=b"".join(blob + b"\n" for blob, _ in files)))
    for _, name in files:
        data = contents.read(int(contents.readline().split()[2]) + 1)[:-1]
        if ".." not in name.parts:
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (target / name).write_bytes(data)

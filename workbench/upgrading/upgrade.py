"""Planning an upgrade, making it, and taking it back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from ...core.encodings.decoding import marked_encoding
from ...core.errors import PattaraiError, Place, Problems, mistake
from ...core.files import read_as_written, refuse_conflict_marks
from ..git_files import GIT_FILES, completed
from .base import BASE_FILE, SKELETON, Base, Files, first_release_bases, is_built_in, is_grammar_path
from .journal import Contents, Step, UpgradeJournal, contents_of
from .merging import Action, FileChange, merge_files


@dataclass(frozen=True)
class Upgrade:
    root: Path
    base: Base
    today: Base
    changes: list[FileChange]
    step: Step

    @property
    def conflicts(self) -> list[FileChange]:
        return [change for change in self.changes if change.action is Action.CONFLICT]

    def apply(self) -> None:
        if self.step.after:
            UpgradeJournal(self.root).apply(self.step)


def base_of(root: Path) -> Base:
    """A workspace of the first release records none, so its base is the grammar of that release most like it."""
    if (root / BASE_FILE).exists():
        return Base.read(root / BASE_FILE)

    def likeness(base: Base) -> float:
        names = [name for name in base.files if not name.startswith("testsuites/")]
        present = {line for name in names for line in _plain(contents_of(root / name) or b"").split("\n")}
        lines = {line for name in names for line in base.files[name].split("\n")}
        return len(lines & present) / len(lines)

    share, base = max(((likeness(base), base) for base in first_release_bases()), key=lambda pair: pair[0])
    return base if share > 0.1 else Base(SKELETON, {})


def waiting_grammar(base: Base) -> Base | None:
    """Today's built-in grammar, if the workspace has never had it. Someone with a later Pattarai may be ahead."""
    today = Base.built_in(base.language) if base.language != SKELETON and is_built_in(base.language) else None
    return today if today and today.fingerprint not in (base.fingerprint, *base.earlier) else None


def plan_upgrade(root: Path) -> Upgrade:
    """Changes nothing. Raises `SourceError` if a file that must be merged cannot be read."""
    base = base_of(root)
    today = waiting_grammar(base)
    if today:
        today = replace(today, earlier=(*base.earlier, base.fingerprint))
    old, new = _differing(base.files, (today or base).files)
    before = {name: contents_of(root / name) for name in (*old, *new, BASE_FILE, *GIT_FILES)}
    changes = merge_files(old, read_files(root, {*old, *new}), new)
    after = _contents(changes, before)
    after |= {name: completed(name, before[name] or b"") for name in GIT_FILES if not (root / name).is_symlink()}
    if today or (before[BASE_FILE] is None and base.files):
        after[BASE_FILE] = (today or base).to_bytes()
    return Upgrade(root, base, today or base, changes, _step(before, after))


def undo_upgrade(root: Path) -> None:
    """Edits that were made since the upgrade are kept, unless they touch what it brought in."""

    def reverse(done: Step) -> Step:
        present = {name: contents_of(root / name) for name in done.after}
        edited = [name for name in present if is_grammar_path(name) and present[name] != done.after[name]]
        upgraded, now, original = (
            {name: _plain(data) for name in edited if (data := side[name]) is not None}
            for side in (done.after, present, done.before)
        )
        problems, changes = Problems(), merge_files(upgraded, now, original)
        for change in (change for change in changes if change.clashes):
            message = "cannot undo the upgrade: lines that it changed have been edited since"
            problems.error(Place(str(root / change.name)), message, "Take back that edit, or go back with git.")
        problems.raise_errors()
        restored = [name for name in present if present[name] == done.after[name] or name == BASE_FILE]
        return _step(present, {name: done.before[name] for name in restored} | _contents(changes, present))

    UpgradeJournal(root).undo(reverse)


def read_files(root: Path, names: Iterable[str]) -> Files:
    """Those of the files that the workspace has. Raises `SourceError` for every one that is not fit to merge."""
    problems, files = Problems(), {}
    for name in sorted(names):
        with problems.collecting():
            if (path := root / name).is_dir():
                raise mistake(Place(str(path)), "the built-in grammar has a file of this name", "Rename the folder.")
            if path.exists():
                files[name] = _unix_text(read_as_written(path)[0])
                refuse_conflict_marks(files[name], str(path))
    problems.raise_errors()
    return files


def require_base(root: Path) -> Base:
    if (base := base_of(root)).language == SKELETON:
        raise PattaraiError("This workspace did not begin as a copy of a built-in language, so it has no base.")
    return base


def _differing(old: Files, new: Files) -> tuple[Files, Files]:
    return (
        {name: text for name, text in old.items() if new.get(name) != text},
        {name: text for name, text in new.items() if old.get(name) != text},
    )


def _step(before: Contents, after: Contents) -> Step:
    names = [name for name in after if after[name] != before[name]]
    return Step({name: before[name] for name in names}, {name: after[name] for name in names})


def _contents(changes: Iterable[FileChange], present: Contents) -> Contents:
    """Each file keeps its encoding and its line ends."""
    contents: Contents = {}
    for change in changes:
        data, text = present[change.name] or b"", change.text
        encoding = marked_encoding(data) or "utf-8"
        ending = "\r\n" if "\r\n" in data.decode(encoding, "replace") else "\n"
        contents[change.name] = None if text is None else text.replace("\n", ending).encode(encoding)
    return contents


def _plain(data: bytes) -> str:
    return _unix_text(data.decode(marked_encoding(data) or "utf-8", "replace"))


def _unix_text(text: str) -> str:
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")

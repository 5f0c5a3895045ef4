"""The lexicon file that commands write to: adding entries to it, and taking them out again."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ...core.errors import PattaraiError, Place, Problems, mistake
from ...core.files import is_under_git, locked, place_of
from ...core.formats.tables import append_rows, read_table, remove_rows
from ..compiler.notation.lexicon import PLAIN_COLUMNS
from ..compiler.notation.settings import read_settings
from ..model import Entry
from ..morphology import BUILTIN_FOLDER, Morphology
from .making_entries import make_entry

_COLUMNS = ("lemma", "class", "labels", "gloss", "stem", "weight")


class Additions(NamedTuple):
    """Entries with the full paths of their rows. Load the morphology again to use the new ones."""

    added: list[Entry]
    existing: list[Entry]  # those that the lexicon had already, in place of the ones offered


def additions_file(morphology: Morphology) -> Path:
    folder = morphology.folder
    if folder.resolve().parent == BUILTIN_FOLDER.resolve().parent:
        raise PattaraiError("The built-in lexicon is read-only. Make a workspace with `pattarai init DIR`.")
    settings = read_settings(folder)
    name = Path(settings.additions)
    patterns = [Path(pattern) for layer in settings.layers for pattern in layer.files]
    if not any(len(pattern.parts) == len(name.parts) and name.match(str(pattern)) for pattern in patterns):
        place = place_of(folder / "morphology.toml", "additions")
        raise mistake(place, f"no layer reads {name}, so new words would be lost", "Add it to the files of a layer.")
    return folder / name


def add_entries(morphology: Morphology, entries: Iterable[Entry], *, dry_run: bool = False) -> Additions:
    """Write the entries that the lexicon's own files lack, all of them or none."""
    path = additions_file(morphology)
    if dry_run:
        return _sorted_out(morphology, path, entries)
    path.parent.mkdir(parents=True, exist_ok=True)
    with locked(path):
        new, existing = _sorted_out(morphology, path, entries)
        blank = dict.fromkeys(_COLUMNS, "") if is_under_git(path) else {}  # so that two branches write one header
        first = append_rows(path, "lemma", [blank | row_of(morphology, entry) for entry in new]) if new else 0
    return Additions([entry._replace(place=Place(str(path), first + n)) for n, entry in enumerate(new)], existing)


def remove_lemma(morphology: Morphology, lemma: str, pos: str = "") -> list[Entry]:
    """Take a lemma's rows out of the additions file, and return them. Other files are the linguist's to edit."""
    path, lemma = additions_file(morphology), morphology.model.script.normalise(lemma.strip())
    if not path.exists():
        return []
    with locked(path):
        written = [entry for entry in _written(morphology, path) if entry.lemma == lemma]
        removed = [entry for entry in written if not pos or morphology.is_a(entry, pos)]
        if removed:
            remove_rows(path, "lemma", {entry.place.line for entry in removed if entry.place})
    return removed


def row_of(morphology: Morphology, entry: Entry) -> dict[str, str]:
    script = morphology.model.script
    row = {"lemma": entry.lemma, "class": entry.word_class, "labels": " ".join(entry.labels), "gloss": entry.gloss}
    if entry.stem != script.to_sounds(entry.lemma):
        row["stem"] = script.from_sounds(entry.stem)
    if entry.weight:
        row["weight"] = f"{entry.weight:.2f}"
    return row


def _sorted_out(morphology: Morphology, path: Path, entries: Iterable[Entry]) -> Additions:
    # The file is read afresh: it may have changed since the morphology was built.
    in_file: dict[str, list[Entry]] = {}
    for entry in _written(morphology, path):
        in_file.setdefault(entry.lemma, []).append(entry)
    sorted_out = Additions([], [])
    for entry in entries:
        built = (known for stems in morphology.layers if stems.from_files for known in stems.with_lemma(entry.lemma))
        located = (known._replace(place=morphology.locate(known.place)) for known in built if known.place)
        elsewhere = [known for known in located if known.place and known.place.file != str(path)]
        rows = in_file.setdefault(entry.lemma, [])
        found = next((known for known in rows + elsewhere if _covers(morphology, known, entry)), None)
        if found is None:
            rows.append(entry)
            sorted_out.added.append(entry)
        elif found.place:
            sorted_out.existing.append(found)
    return sorted_out


def _covers(morphology: Morphology, known: Entry, new: Entry) -> bool:
    """Whether `new` would give no reading that differs from one of `known` in its labels or its UD features."""
    model = morphology.model
    shown = (name for name in new.labels if not model.label(name).hidden)
    had, wanted = model.features_of(known.labels), model.features_of(new.labels)
    return (
        (known.stem, known.word_class) == (new.stem, new.word_class)
        and morphology.upos_of(known) == morphology.upos_of(new)
        and all(name in known.labels for name in shown)
        and all(had.get(name) == value for name, value in wanted.items() if name[0].isupper())
    )


def _written(morphology: Morphology, path: Path) -> list[Entry]:
    entries = []
    for row in read_table(path, "lemma", Problems()) if path.exists() else ():
        cells = [cell for column, cell in row.cells.items() if column not in PLAIN_COLUMNS]
        labels = " ".join(cells).replace(",", " ").replace("+", " ").split()
        try:
            entry = make_entry(
                morphology, row.get("lemma"), row.get("class"), labels, row.get("gloss"), row.get("stem")
            )
        except PattaraiError:
            continue  # the next build reports it
        entries.append(entry._replace(place=row.place))
    return entries

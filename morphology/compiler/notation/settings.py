"""morphology.toml, script.toml and paradigms.toml, checked key by key."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from ....core.errors import Place, did_you_mean
from ...model import ParadigmLayout, Ranking
from ...text.script import Script
from .sections import Section

FORMAT = 1


@dataclass(frozen=True)
class FileDefaults:
    """What a lexicon file's rows have unless they say otherwise."""

    files: str = "*"
    word_class: str = ""
    labels: tuple[str, ...] = ()
    weight: float = 0.0


@dataclass(frozen=True)
class WordList:
    """A plain list of words inside an installed package."""

    package: str
    file: str
    heading: str  # only the words below a line that holds this
    shape: str  # only words of this shape
    unless: str  # and not of this one
    endings: dict[str, str]  # citation endings to take off, each with what replaces it
    word_class: str
    labels: tuple[str, ...]
    weight: float
    place: Place = field(compare=False, repr=False)


@dataclass(frozen=True)
class LayerSettings:
    name: str
    weight: float
    files: list[str]
    lists: list[WordList]
    shapes: str
    guess: bool


@dataclass(frozen=True)
class Settings:
    ranking: Ranking
    rank_spread: float
    token_labels: dict[str, str]
    defaults: list[FileDefaults]
    layers: list[LayerSettings]
    additions: str  # the file that `lexicon add` writes to


NO_SETTINGS = Settings(Ranking(), 0.0, {}, [], [], "")  # for checking the other files when these cannot be read


def read_settings(folder: Path) -> Settings:
    top = Section.read(folder / "morphology.toml", FORMAT, "format additions ranking tokens defaults layer")
    ranking = top.section("ranking", " ".join([*Ranking._fields, "rank_spread"]))
    layers = top.sections("layer", "name enabled weight files list shapes guess")
    settings = Settings(
        Ranking(*(ranking.get(name, default) for name, default in Ranking._field_defaults.items())),
        ranking.get("rank_spread", 0.0),
        top.mapping("tokens"),
        [
            FileDefaults(row.required("files"), row.get("class", ""), _labels(row), row.get("weight", 0.0))
            for row in top.sections("defaults", "files class labels weight")
        ],
        [_layer(section) for section in layers if section.get("enabled", True)],
        top.get("additions", "lexicon/added.tsv"),
    )
    _check_inside(top, "additions", settings.additions)
    names = [layer.get("name", "") for layer in layers]
    for number, layer in enumerate(layers):
        if names[number] and names[number] in names[:number]:
            layer.error("name", f"two layers are called '{names[number]}'", "Rename one of them.")
    top.problems.raise_errors()
    return settings


def _check_inside(section: Section, key: str, pattern: str) -> None:
    path = Path(pattern)
    if not path.parts or path.is_absolute() or ".." in path.parts or "**" in pattern:
        section.error(key, f"'{pattern}' must name files inside the morphology folder")
    elif path.suffix.lower() not in (".tsv", ".csv", ".txt", ".xlsx"):  # the cache would miss an edit to any other
        section.error(key, f"'{pattern}' must end in .tsv, .csv or .txt, or in .xlsx if it is only read")
    elif key == "additions" and path.suffix.lower() == ".xlsx":
        section.error(key, "new words cannot be written into a workbook", "Name a .tsv or .csv file.")


def _labels(section: Section) -> tuple[str, ...]:
    return tuple(section.get("labels", "").split())


def _layer(section: Section) -> LayerSettings:
    lists = [
        WordList(
            row.required("package"),
            row.required("file"),
            row.get("heading", ""),
            row.get("shape", ""),
            row.get("unless", ""),
            row.mapping("endings"),
            row.required("class"),
            _labels(row),
            row.get("weight", 0.0),
            row.place("file"),
        )
        for row in section.sections("list", "package file heading shape unless endings class labels weight")
    ]
    files = section.texts("files")
    for pattern in files:
        _check_inside(section, "files", pattern)
    if shapes := section.get("shapes", ""):
        _check_inside(section, "shapes", shapes)
    return LayerSettings(
        section.required("name"),
        section.get("weight", 0.0),
        files,
        lists,
        shapes,
        section.get("guess", False),
    )


def read_script(folder: Path) -> Script:
    keys = "format consonants virama others abbreviations vowels sets spellings repairs"
    top = Section.read(folder / "script.toml", FORMAT, keys)
    # An alphabet lists its vowels as it does its consonants. Vowel signs come in a table, and need a virama.
    is_alphabet = not (top.is_table("vowels") or top.get("virama", ""))
    script = Script(
        consonants="".join(top.required("consonants").split()),
        vowels={v: v for v in "".join(top.required("vowels").split())} if is_alphabet else top.mapping("vowels"),
        virama="" if is_alphabet else top.required("virama"),
        others="".join(top.get("others", "").split()),
        sets={name: members.split() for name, members in top.mapping("sets").items()},
        spellings=top.mapping("spellings"),
        repairs=top.mapping("repairs"),
        abbreviations=top.get("abbreviations", "").split(),
    )
    top.problems.raise_errors()
    signs = [sign for sign in script.vowels.values() if sign]
    singles = [*script.vowels, *signs, script.virama, *script.consonants, *script.others]
    if is_alphabet:
        if stray := [s for s in dict.fromkeys(singles) if s and unicodedata.category(s)[0] not in "LM"]:
            top.error("consonants", f"{stray[0]!r} is not a letter", "Put other characters in a set, under [sets].")
        script = _with_capitals(script)
    elif (wrong := [symbol for symbol in singles if len(symbol) != 1 or symbol.isascii()]) or not script.vowels:
        hint = f"{wrong[0]!r} is not. If it is no vowel, a [heading] may be missing above it." if wrong else ""
        top.error("vowels", "each vowel, vowel sign and virama must be one character, and not ASCII", hint)
    for key, table in (("spellings", script.spellings), ("repairs", script.repairs)):
        if "" in table:
            top.error(key, f"an entry of '{key}' has nothing on its left")
    top.problems.raise_errors()
    for name, members in script.sound_sets.items():
        if not (name.isascii() and name.isalpha() and members) or any(
            len(m) != 1 or m in '+#<>"%|§\\' for m in members
        ):
            hint = "Name it in Latin letters, put spaces between its members, and write a consonant with its virama."
            top.error(name, f"the set {name} must list single sounds", hint)
    top.problems.raise_errors()
    return script


def _with_capitals(script: Script) -> Script:
    """A capital that is listed nowhere goes wherever its small letter is, so that rules apply to names too."""
    listed = script.alphabet

    def widened(letters: Iterable[str]) -> list[str]:
        capitals = [letter.upper() for letter in letters if script.is_native(letter)]
        return [*letters, *(capital for capital in capitals if len(capital) == 1 and capital not in listed)]

    return replace(
        script,
        consonants="".join(widened(script.consonants)),
        vowels={vowel: vowel for vowel in widened(script.vowels)},
        others="".join(widened(script.others)),
        sets={name: widened(members) for name, members in script.sets.items()},
    )


def read_paradigms(folder: Path, known_labels: set[str] | None) -> list[ParadigmLayout]:
    """`known_labels` is None where other mistakes leave them in doubt."""
    path = folder / "paradigms.toml"
    if not path.exists():
        return []
    top = Section.read(path, FORMAT, "format table")
    layouts = [_layout(table, known_labels) for table in top.sections("table", "title for unless labels rows columns")]
    top.problems.raise_errors()
    return layouts


def _layout(table: Section, known_labels: set[str] | None) -> ParadigmLayout:
    def checked(key: str, labels: str) -> str:
        for name in (item.partition("=")[0] for item in labels.replace("+", " ").split()):
            if known_labels is not None and name not in known_labels:
                table.error(key, f"there is no label +{name}", did_you_mean(name, known_labels))
        return "+".join(labels.replace("+", " ").split())

    def headed(key: str) -> list[list[str]]:
        parts = (text.rpartition(":") for text in table.texts(key) or [""])
        return [[(heading or labels).strip(), checked(key, labels)] for heading, _, labels in parts]

    wanted, unwanted = checked("for", table.required("for")), checked("unless", table.get("unless", ""))
    labels = checked("labels", table.get("labels", ""))
    return ParadigmLayout(
        table.required("title"), wanted.split("+"), unwanted.split("+"), labels, headed("rows"), headed("columns")
    )

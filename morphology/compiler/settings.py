"""morphology.toml, script.toml and paradigms.toml, checked key by key."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from ...core.errors import Place, did_you_mean, mistake
from ...core.files import place_of, read_toml
from ..model import ParadigmLayout, Ranking
from ..script import Script

FORMAT = 1
_T = TypeVar("_T")
_TYPE_NAMES = {str: "text in quotes", float: "a number", int: "a whole number", bool: "true or false"}


class Section:
    """A TOML table whose wrong and unknown keys are reported at their line."""

    def __init__(self, path: Path, values: dict[str, Any], keys: str) -> None:
        self.path, self._values = path, values
        for key in values:
            if key not in keys.split():
                raise mistake(
                    self.place(key), f"unknown setting '{key}'", did_you_mean(key, keys.split(), f"Known: {keys}.")
                )

    def place(self, text: str) -> Place:
        return place_of(self.path, text)

    def get(self, key: str, default: _T) -> _T:
        value = self._values.get(key, default)
        if isinstance(default, float) and type(value) is int:
            value = float(value)
        if type(value) is not type(default):
            kind = _TYPE_NAMES.get(type(default), "a list" if isinstance(default, list) else "a table")
            raise mistake(self.place(key), f"'{key}' must be {kind}")
        if isinstance(value, float | int) and not 0 <= value < 1e6:
            raise mistake(self.place(key), f"'{key}' must be 0 or more, and below a million")
        return value

    def required(self, key: str) -> str:
        if not self.get(key, ""):
            raise mistake(self.place(next(iter(self._values), "")), f"'{key}' is missing")
        return self.get(key, "")

    def texts(self, key: str) -> list[str]:
        values: list[Any] = self.get(key, [])
        if not all(isinstance(value, str) for value in values):
            raise mistake(self.place(key), f"'{key}' must be a list of texts in quotes")
        return values

    def mapping(self, key: str) -> dict[str, str]:
        values: dict[str, Any] = self.get(key, {})
        if not all(isinstance(value, str) for value in values.values()):
            raise mistake(self.place(key), f"every value in '{key}' must be text in quotes")
        return values

    def section(self, key: str, keys: str) -> "Section":
        return Section(self.path, self.get(key, {}), keys)

    def sections(self, key: str, keys: str) -> list["Section"]:
        values: list[Any] = self.get(key, [])
        if not all(isinstance(value, dict) for value in values):
            raise mistake(self.place(key), f"'{key}' must be a list of tables, each under [[{key}]]")
        return [Section(self.path, value, keys) for value in values]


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


def read_settings(folder: Path) -> Settings:
    path = folder / "morphology.toml"
    top = Section(path, read_toml(path, FORMAT), "format additions ranking tokens defaults layer")
    ranking = top.section("ranking", " ".join([*Ranking._fields, "rank_spread"]))
    layers = top.sections("layer", "name enabled weight files list shapes guess")
    return Settings(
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
            row.place(row.required("file")),
        )
        for row in section.sections("list", "package file heading shape unless endings class labels weight")
    ]
    files = section.texts("files")
    for pattern in [*files, section.get("shapes", "-")]:
        if not pattern or Path(pattern).is_absolute() or ".." in Path(pattern).parts or "**" in pattern:
            raise mistake(section.place(f'"{pattern}"'), f"'{pattern}' must name files inside the morphology folder")
    return LayerSettings(
        section.required("name"),
        section.get("weight", 0.0),
        files,
        lists,
        section.get("shapes", ""),
        section.get("guess", False),
    )


def read_script(folder: Path) -> Script:
    path = folder / "script.toml"
    top = Section(
        path, read_toml(path, FORMAT), "format consonants virama others abbreviations vowels sets spellings repairs"
    )
    script = Script(
        consonants="".join(top.required("consonants").split()),
        vowels=top.mapping("vowels"),
        virama=top.required("virama"),
        others="".join(top.get("others", "").split()),
        sets={name: members.split() for name, members in top.mapping("sets").items()},
        spellings=top.mapping("spellings"),
        repairs=top.mapping("repairs"),
        abbreviations=top.get("abbreviations", "").split(),
    )
    signs = [sign for sign in script.vowels.values() if sign]
    singles = [*script.vowels, *signs, script.virama, *script.consonants, *script.others]
    if not script.vowels or any(len(symbol) != 1 or symbol.isascii() for symbol in singles):
        raise mistake(top.place("vowels"), "each vowel, vowel sign and virama must be one character, and not ASCII")
    for name, members in script.sound_sets.items():
        if not (name.isascii() and name.isalpha() and members) or any(len(m) != 1 or m in '+#<>"%|§' for m in members):
            hint = "Name it in Latin letters, put spaces between its members, and write a consonant with its virama."
            raise mistake(top.place(name), f"the set {name} must list single sounds", hint)
    return script


def read_paradigms(folder: Path) -> list[ParadigmLayout]:
    path = folder / "paradigms.toml"
    if not path.exists():
        return []
    tables = Section(path, read_toml(path, FORMAT), "format table").sections("table", "for title rows columns")
    return [
        ParadigmLayout(
            table.required("for"), table.required("title"), table.texts("rows"), table.texts("columns") or [""]
        )
        for table in tables
    ]

"""Reading other people's word lists, spreadsheets and lexc stem lists as entries."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...core.errors import PattaraiError, Place, Problem, Problems, mistake
from ...core.files import plain_quotes
from ...core.formats.tables import Row, find_header, list_rows, read_table, table_lines
from ..compiler.notation.lexicon import NOTE_COLUMNS, PLAIN_COLUMNS
from ..model import Entry
from ..morphology import Morphology
from .making_entries import Precedent, make_entry

_LEMMA_COLUMNS = ("lemma", "word", "headword", "root")
_OTHER_NAMES = {"meaning": "gloss", "english": "gloss", "upos": "pos", "category": "pos", "part of speech": "pos"}
# `forms` and `count` are the evidence that `lexicon suggest` writes.
_NOT_LABELS = PLAIN_COLUMNS | {"like", "pos", "forms", "count"}
_LEXC_TOKEN = re.compile(r'!.*|"[^"\n]*"|;|(?:%.|[^\s;!"%])+')
_LEXC_TAGS = re.compile(r"%?[|+].*|@.*?@|%<.*?%>|%>|%\{.*?%\}")
_LEXC_LINE = re.compile(r'\s*(LEXICON\s+\S+\s*(!.*)?$|[^\s,;]+\s+[^\s,;]+\s*("[^"]*"\s*)?;\s*(!.*)?$)')


@dataclass(frozen=True)
class ImportDefaults:
    """What a word has where the file does not say."""

    word_class: str = ""  # a class or a kind of word
    like: str = ""
    pos: str = ""  # which of the words with the lemma `like`
    labels: tuple[str, ...] = ()
    classes: Mapping[str, str] = field(default_factory=dict)  # the file's names for classes, with ours


class Imported(NamedTuple):
    entries: list[Entry]  # the sound rows
    errors: list[Problem]  # one for each other row
    warnings: list[Problem]


def read_entries(morphology: Morphology, file: Path | str, defaults: ImportDefaults | None = None) -> Imported:
    """Read a word list, a table or a lexc stem list. Nothing is written: give the entries to `add_entries`."""
    path, defaults, problems = Path(file), defaults or ImportDefaults(), Problems()
    lines = list(map(plain_quotes, table_lines(path, problems)))
    maker = _Maker(morphology, defaults)
    if key := next((name for name in _LEMMA_COLUMNS if find_header(lines, name)), None):
        rows = _table_rows(morphology, path, key, problems)
    elif path.suffix.lower() == ".lexc" or any(map(_LEXC_LINE.match, lines)):
        rows = list(_lexc_rows(str(path), lines, problems))
    else:
        rows = list(list_rows(str(path), lines, "lemma", problems))
    if rows and not (defaults.word_class or defaults.like or any(map(_says_class, rows))):
        hint = "Say what they are with --class (such as noun or verb) or --like, or add a column class, pos or like."
        raise mistake(Place(str(path)), "the file does not give its words' classes", hint)
    entries: dict[Entry, list[str]] = {}  # each with its glosses, since a word may have a row for each sense
    for row in rows:
        with problems.collecting():
            entry = maker.entry(row)
            entries.setdefault(entry._replace(gloss=""), []).append(entry.gloss)
    glossed = [
        entry._replace(gloss="; ".join(dict.fromkeys(filter(None, glosses)))) for entry, glosses in entries.items()
    ]
    return Imported(glossed, problems.errors, problems.warnings)


def _says_class(row: Row) -> bool:
    return any(map(row.get, ("class", "pos", "like", "continuation")))


def _table_rows(morphology: Morphology, path: Path, key: str, problems: Problems) -> list[Row]:
    """Rows with their labels gathered in one cell. A column holds labels if most of its cells do."""
    names = _OTHER_NAMES | {key: "lemma"}
    rows = [
        Row(row.place, {names.get(column, column): cell for column, cell in row.cells.items()})
        for row in read_table(path, key, problems)
    ]
    for column in NOTE_COLUMNS:
        if noted := next((row for row in rows if row.get(column)), None):
            hint = "To keep it, put the file itself into morphology/lexicon/ instead of importing it."
            problems.warn(noted.place, f"the column '{column}' is not imported", hint)
    label_columns = []
    for column in dict.fromkeys(column for row in rows for column in row.cells if column not in _NOT_LABELS):
        words = [word for row in rows for word in _words(row.get(column))]
        if column == "labels" or 2 * sum(word.lower() in morphology.model.labels for word in words) >= len(words):
            label_columns.append(column)
        else:
            problems.warn(Place(str(path)), f"the column '{column}' does not hold labels, and is left out")
    return [Row(row.place, row.cells | {"labels": " ".join(map(row.get, label_columns))}) for row in rows]


def _words(cell: str) -> list[str]:
    return cell.replace(",", " ").replace("+", " ").split()


def _lexc_rows(file: str, lines: list[str], problems: Problems) -> Iterator[Row]:
    """Entries of the form `lemma:stem Continuation "gloss" ;`. Those that hold only tags are suffixes, not stems."""
    tokens = [(token, Place(file, n)) for n, line in enumerate(lines, 1) for token in _LEXC_TOKEN.findall(line)]
    tokens = [(token, place) for token, place in tokens if not token.startswith("!")]
    start = next((number for number, (token, _) in enumerate(tokens) if token == "LEXICON"), 0)
    entry: list[tuple[str, Place]] = []
    remaining = iter([*tokens[start:], ("END", Place(file))])
    declaring = False  # in a section of symbols or definitions, which joined files may have more than once
    for token, place in remaining:
        declaring = token in ("Multichar_Symbols", "Definitions") or (declaring and token not in ("LEXICON", "END"))
        if declaring:
            continue
        if token not in ("LEXICON", "END", ";"):
            entry.append((token, place))
            continue
        parts = [text for text, _ in entry if not text.startswith('"')]
        if entry and (token != ";" or len(parts) > 2):
            problems.error(entry[0][1], "the entry does not end in ';'", "Write: lemma Continuation ;")
        elif len(parts) == 2:
            upper, _, lower = parts[0].partition(":")
            gloss = next((text.strip('"') for text, _ in entry if text.startswith('"')), "")
            if lemma := _lexc_text(upper):
                cells = {"lemma": lemma, "stem": _lexc_text(lower), "continuation": parts[1], "gloss": gloss}
                yield Row(entry[0][1], cells)
        entry = []
        if token == "END":
            return
        if token == "LEXICON":
            next(remaining, None)


def _lexc_text(side: str) -> str:
    return re.sub(r"%(.)|0", r"\1", _LEXC_TAGS.sub("", side))


class _Maker:
    def __init__(self, morphology: Morphology, defaults: ImportDefaults) -> None:
        self._morphology, self._model, self._defaults = morphology, morphology.model, defaults
        self._precedents: dict[tuple[str, str], Precedent] = {}
        if defaults.like:
            self._precedent(defaults.like, defaults.pos)  # a mistake in an option is told once, not for each row

    def _precedent(self, like: str, pos: str) -> Precedent:
        if (like, pos) not in self._precedents:
            self._precedents[like, pos] = Precedent(self._morphology, like, pos)
        return self._precedents[like, pos]

    def entry(self, row: Row) -> Entry:
        weight = row.number("weight")
        try:
            return self._entry(row)._replace(weight=weight)
        except PattaraiError as error:
            message, _, hint = str(error).partition(". ")
            raise mistake(row.place, message[0].lower() + message[1:].removesuffix("."), hint) from None

    def _entry(self, row: Row) -> Entry:
        defaults, lemma, stem = self._defaults, row.get("lemma"), row.get("stem")
        word_class, labels = self._class_named(row)
        like = row.get("like") or ("" if word_class else defaults.like)
        if like:
            pos = row.get("pos") if row.get("like") else defaults.pos
            copied = self._precedent(like, pos).apply(lemma).entry
            own_class = row.get("class") and word_class
            word_class, labels = own_class or copied.word_class, list(copied.labels)
        if row.get("continuation") and row.get("continuation") not in self._model.starts:
            stem = ""  # the lower side was cut to fit another grammar's suffixes
        if not (word_class := word_class or defaults.word_class):
            name = row.get("continuation") or row.get("pos")
            advice = f"Say which it is with --map {name}=CLASS, or give --class or --like."
            raise PattaraiError(f"'{name}' is not one of our classes. {advice}" if name else "The word has no class.")
        labels = [*labels, *defaults.labels, *_words(row.get("labels"))]
        return make_entry(self._morphology, lemma, word_class, labels, row.get("gloss"), stem)

    def _class_named(self, row: Row) -> tuple[str, list[str]]:
        """The class or kind that the row itself names, with any labels that its part of speech calls for."""
        model, renamed = self._model, self._defaults.classes
        if row.get("class"):
            return renamed.get(row.get("class"), row.get("class")), []
        name = row.get("continuation") or row.get("pos")
        for spelling in (renamed.get(name, name), name.lower()):
            if name in renamed or spelling in model.starts or spelling in model.default_classes:
                return spelling, []
        # A UPOS tag: the guesser's shapes show how the language makes a new word of that kind.
        for shape in (shape for layer in model.layers if layer.kind == "guesser" for shape in layer.shapes):
            by_shape = model.default_classes.get(shape.word_class)
            own = model.classes[by_shape[0].word_class if by_shape else shape.word_class].labels
            if model.features_of([*own, *shape.labels]).get("upos") == name.upper():
                return shape.word_class, shape.labels
        return "", []

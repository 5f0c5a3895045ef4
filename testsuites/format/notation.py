"""Reading the suite format, and the bare file of sentences that is its simplest case."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...core.errors import Place, Problems, did_you_mean, mistake
from ...core.files import as_seen, refuse_conflict_marks
from .expectations import SENTENCE_EXPECTATIONS, mistakes_in
from .items import ANALYSIS, AND_OTHERS, FORBIDDEN, NOTHING, Expectation, Item, Judgement, Pairing

FORMAT = 1
DESCRIPTIVE_FIELDS = ("gloss", "translation", "note", "author", "date", "category")
TEXT_FIELDS = (*DESCRIPTIVE_FIELDS, "known")
FIELDS = ("tags", *TEXT_FIELDS, *SENTENCE_EXPECTATIONS, "also")
_ONCE = (*TEXT_FIELDS, "tree", "parses", "within")
_FORMAT_LINE = re.compile(r"format\s*[:=]?\s*([0-9]{1,9})")
ID = re.compile(r"[^\s\[\]]+")
_HEAD = re.compile(rf"(?:\[\s*({ID.pattern})\s*\]\s*)?(.*)")
FIELD = re.compile(r"([a-z]+)\s*:\s*(.*)")
PAIRING = re.compile(r"(\S+?)\s*(<=>|=>|<=)\s*(.*)")
# The fields that no sentence could be mistaken for. A sentence may well begin with "date:" or "author:".
_TELLING_FIELDS = [name for name in FIELDS if name not in ("author", "date", "category")]
_NEEDS_FORMAT = re.compile(rf"\s*({'|'.join(_TELLING_FIELDS)})\s*:|\S+\+\S+\s*(<=>|=>|<=)")
_MARKS = {judgement.mark: judgement for judgement in Judgement if judgement.mark}


@dataclass
class Field:
    name: str
    value: str
    line: int
    last_line: int


@dataclass
class Block:
    """An item's lines: the first, and the indented ones after it. `shared` are the settings above it."""

    head: str
    line: int
    shared: list[Field] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)

    @property
    def last_line(self) -> int:
        return self.fields[-1].last_line if self.fields else self.line


def statements(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(map(as_seen, lines), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line.rstrip()


def is_bare(lines: Sequence[str]) -> bool:
    return not _FORMAT_LINE.fullmatch(next(statements(lines), (0, ""))[1].strip())


def check_format(lines: Sequence[str], file: str, newest: int = FORMAT) -> None:
    number, line = next(statements(lines), (1, ""))
    match = _FORMAT_LINE.fullmatch(line.strip())
    if not match or not int(match[1]):
        raise mistake(Place(file, number), "the format version is missing", f"Begin with: format {newest}")
    if int(match[1]) > newest:
        message = f"format {match[1]} is newer than this Pattarai, which reads up to {newest}"
        raise mistake(Place(file, number), message, "Upgrade Pattarai.")


def read_blocks(lines: Sequence[str], file: str, problems: Problems) -> list[Block]:
    refuse_conflict_marks("\n".join(lines), file)
    if is_bare(lines):
        if any(_NEEDS_FORMAT.match(line) for _, line in statements(lines)):
            check_format(lines, file)
        return [Block(line.strip(), number) for number, line in statements(lines)]
    check_format(lines, file)
    blocks: list[Block] = []
    shared: dict[str, Field] = {}
    block, depth = None, 0
    for number, line in list(statements(lines))[1:]:
        text = line.lstrip()
        indent, match = len(line.expandtabs(4)) - len(text.expandtabs(4)), FIELD.fullmatch(text)
        if not line[0].isspace():
            block = None
            if match and match[1] in ("tags", "also"):
                shared[match[1]] = Field(match[1], match[2], number, number)
            elif match and match[1] in _TELLING_FIELDS:
                problems.error(Place(file, number), f"'{match[1]}:' must be indented under its item")
            else:
                blocks.append(block := Block(text, number, list(shared.values())))
        elif block is None:
            problems.error(Place(file, number), "this indented line follows no item", "Begin an item in column 1.")
        elif block.fields and indent > depth and not (match and match[1] in _TELLING_FIELDS):
            last = block.fields[-1]
            last.value, last.last_line = f"{last.value} {text}".strip(), number
        elif match:
            block.fields.append(Field(match[1], match[2], number, number))
            depth = indent
        else:
            hint = "To go on with the line above, indent further. An item begins in column 1."
            problems.error(Place(file, number), "expected 'name: value'", hint)
    return blocks


def read_items(lines: Sequence[str], file: str) -> list[Item]:
    """The items of a suite's lines. Raises `SourceError` with every mistake."""
    problems, bare = Problems(), is_bare(lines)
    items = [read_item(block, file, problems, bare) for block in read_blocks(lines, file, problems)]
    items = completed(items, problems)
    problems.raise_errors()
    return items


def read_item(block: Block, file: str, problems: Problems, bare: bool = False) -> Item:
    place, match = Place(file, block.line), _HEAD.fullmatch(block.head)
    assert match
    name, text = ("", block.head) if bare else (match[1] or "", match[2])
    if not bare and (pair := PAIRING.fullmatch(text)) and not text.startswith(("\\", *_MARKS)):
        pairing = read_pairing(*pair.groups(), place=place, problems=problems)
        item = Item(str(pairing), name, pairing=pairing, place=place)
    else:
        judgement = _MARKS.get(text[:1], Judgement.GRAMMATICAL)
        text = text.removeprefix(judgement.mark).lstrip()
        item = Item(text if bare else text.removeprefix("\\"), name, judgement, place=place)
        if not item.text:
            problems.error(place, "the item has no sentence", "Write it on this line.")
    shared = [entry for entry in block.shared if entry.value and (item.pairing or entry.name == "tags")]
    return with_fields(item, [*shared, *block.fields], problems)


def read_pairing(analysis: str, arrow: str, listed: str, *, place: Place, problems: Problems) -> Pairing:
    written = split_list(listed)
    forms = tuple(form for form in written if form not in (NOTHING, AND_OTHERS) and not form.startswith(FORBIDDEN))
    forbidden = tuple(form[1:] for form in written if form.startswith(FORBIDDEN))
    if not (forms or forbidden or NOTHING in written) or "" in forbidden:
        problems.error(place, "the word item has no forms", f"List them, or write '{NOTHING}' if there are none.")
    elif set(forms) & set(forbidden) or (forms and NOTHING in written):
        problems.error(place, "the word item both wants and forbids a form")
    elif analysis == NOTHING and (arrow != ANALYSIS or not forms):
        problems.error(place, f"a form that must have no reading is written: {NOTHING} {ANALYSIS} FORM")
    exact = AND_OTHERS not in written and (bool(forms) or NOTHING in written)
    return Pairing(analysis, forms, forbidden, exact, arrow)


def split_list(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, re.split(r",?\s+|(?<![0-9]),|,(?![0-9])", text))))


def with_fields(item: Item, fields: Iterable[Field], problems: Problems) -> Item:
    texts: dict[str, Any] = {}
    tags, expectations, seen = list(item.tags), list(item.expectations), set()
    for entry in fields:
        name, value, place = entry.name, entry.value, item.place._replace(line=entry.line)
        if name not in FIELDS:
            hint = did_you_mean(name, FIELDS) or f"The fields are {', '.join(FIELDS)}."
            problems.error(place, f"there is no field '{name}'", hint)
        elif name in _ONCE and name in seen:
            problems.error(place, f"the item has '{name}:' twice")
        elif name == "tags":
            tags += split_list(value)
        elif name in TEXT_FIELDS:
            texts[name] = value
        else:
            expectations.append(Expectation(name, value))
            for message in _mistakes(item, expectations[-1]):
                problems.error(place, message)
        seen.add(name)
    return replace(item, tags=tuple(dict.fromkeys(tags)), expectations=tuple(expectations), **texts)


def _mistakes(item: Item, expectation: Expectation) -> Iterator[str]:
    name = expectation.name
    if not expectation.value:
        yield f"'{name}:' has no value"
    elif (name == "also") != bool(item.pairing):
        yield f"'{name}:' is not for {'word items' if item.pairing else 'sentences'}"
    elif name in ("diagnostic", "correction") and item.judgement is Judgement.GRAMMATICAL:
        if expectation.value != NOTHING:
            yield f"a grammatical sentence can have no {name}; put * before it"
    elif not item.pairing:
        yield from mistakes_in(expectation, item.text)


def completed(items: Sequence[Item], problems: Problems) -> list[Item]:
    """A file's items, each with an id of its own, and each word item with the other analyses of its forms."""
    taken: dict[str, Place] = {}
    analyses: dict[str, list[str]] = {}
    for item in items:
        if item.id in taken:
            problems.error(item.place, f"the id '{item.id}' is already used on line {taken[item.id].line}")
        elif item.id:
            taken[item.id] = item.place
        if item.pairing:
            for form in item.pairing.forms:
                analyses.setdefault(form, []).append(item.pairing.analysis)
    done, repeats = [], dict[str, int]()
    for item in items:
        name = item.id
        while not name or (not item.id and name in taken):
            base = item.default_id
            repeats[base] = repeats.get(base, 0) + 1
            name = base if repeats[base] == 1 else f"{base}-{repeats[base]}"
        taken[name] = item.place
        homographs = {form: analyses.get(form, []) for form in item.pairing.forms} if item.pairing else {}
        done.append(replace(item, id=name, homographs=homographs))
    return done

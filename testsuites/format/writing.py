"""Writing items in the suite format, and editing a suite's lines so that all else in it stays as it was."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...core.errors import PattaraiError, Place, Problems, mistake
from ...core.files import is_under_git
from .items import Item
from .merge_guards import with_guards
from .notation import (
    DESCRIPTIVE_FIELDS,
    FIELD,
    FORMAT,
    ID,
    PAIRING,
    Block,
    is_bare,
    read_blocks,
    read_item,
    read_items,
    split_list,
    statements,
)

_INDENT = "    "


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _head(item: Item) -> str:
    text = str(item.pairing) if item.pairing else item.text.replace("\n", " ").replace("\r", " ").strip()
    if not item.pairing and (text.startswith(tuple("*?[#\\")) or PAIRING.fullmatch(text) or FIELD.fullmatch(text)):
        text = "\\" + text
    return (f"[{item.id}] " if item.id not in ("", item.default_id) else "") + item.judgement.mark + text


def _fields(item: Item, shared: Sequence[tuple[str, str]] = ()) -> Iterator[tuple[str, str]]:
    """The item's fields as names and values, without those that its section's `shared` settings already give it."""
    given = [tag for name, value in shared if name == "tags" for tag in split_list(value)]
    tags = ", ".join("-".join(tag.split()) for tag in item.tags if tag not in given)
    texts = {"tags": tags} | {name: getattr(item, name) for name in DESCRIPTIVE_FIELDS}
    yield from ((name, _one_line(value)) for name, value in texts.items() if value.strip())
    yield from ((name, _one_line(value)) for name, value in item.expectations if (name, value) not in shared)
    if item.known is not None:
        yield "known", _one_line(item.known)


def _field_line(name: str, value: str, indent: str = _INDENT) -> str:
    return f"{indent}{name}: {value}".rstrip()


def format_item(item: Item) -> str:
    """An item as its lines in a suite, for a user to edit. `parse_item` reads it back."""
    return "\n".join([_head(item), *(_field_line(*field) for field in _fields(item))])


def parse_item(text: str) -> Item:
    """One item in the suite format. Raises `SourceError`, with lines counted within `text`."""
    problems, lines = Problems(), [f"format {FORMAT}", *text.split("\n")]
    items = [read_item(block, "item", problems) for block in read_blocks(lines, "item", problems)]
    problems.errors = [replace(e, place=e.place._replace(line=e.place.line - 1)) for e in problems.errors]
    problems.raise_errors()
    if len(items) != 1:
        raise mistake(Place("item"), f"expected one item, but found {len(items)}", "Indent every line but the first.")
    return items[0]


def _item_lines(items: Sequence[Item], shared: str) -> list[str]:
    """The lines of these items.

    Tags that a run of items has in common stand once, above them. `shared` are those in force at the start.
    """
    lines: list[str] = []
    for before, item, after in zip([None, *items], items, [*items[1:], None], strict=False):
        tags = dict(_fields(item)).get("tags", "")
        fits = set(split_list(shared)) <= set(item.tags)
        wanted = tags if after and after.tags == item.tags else shared if fits else ""
        if wanted != shared:
            lines += ["", f"tags: {wanted}".rstrip(), ""]
        elif not before or lines[-1].startswith(_INDENT):
            lines.append("")
        shared = wanted
        lines += [_head(item), *(_field_line(*field) for field in _fields(item, [("tags", shared)]))]
    return lines


class SuiteEditor:
    """Changes a suite's items and leaves its other lines alone.

    Edits are gathered by line, and `lines` gives the result. A bare file is given a format only if it needs one.
    """

    def __init__(self, lines: Sequence[str], file: str) -> None:
        self._file, self._is_bare = file, is_bare(lines) and any(statements(lines))
        self.items = {item.id: item for item in read_items(lines, file)}
        self._blocks = dict(zip(self.items, read_blocks(lines, file, Problems()), strict=True))
        self._lines = {number: [line] for number, line in enumerate(lines, 1)}
        self._added: list[str] = []
        self._needs_format = is_bare(lines) and not self._is_bare
        self._heads: dict[int, str] = {}
        self._is_shared, self._to_guard = is_under_git(Path(file)), set[str]()

    @property
    def is_bare(self) -> bool:
        return self._is_bare and not self._needs_format

    def add_all(self, items: Sequence[Item]) -> list[Item]:
        """Put items at the end, and return them with their ids."""
        added = [self._named(_checked(item)) for item in items]
        self._needs_format |= self._is_bare and any(format_item(item) != item.marked_text for item in added)
        if self.is_bare:
            self._added += map(format_item, added)
        elif added:
            # The new items must not fall under the settings of the file's last section.
            written = [line for _, line in statements([*self._old_lines(), *self._added])]
            last = {match[1]: match[2] for line in written if (match := FIELD.fullmatch(line)) and not self._is_bare}
            self._added += ["", "also:"] if last.get("also") else []
            if self._is_shared:
                # Another branch may add items at this place too, so each item carries its own tags.
                self._added += ["", "tags:"] if last.get("tags") else []
                self._added += [line for item in added for line in ("", *format_item(item).split("\n"))]
                self._to_guard.update(item.id for item in added)
            else:
                self._added += _item_lines(added, last.get("tags", ""))
        return added

    def _named(self, item: Item) -> Item:
        if item.id in self.items:
            raise PattaraiError(f"{self._file} already has an item '{item.id}'. Choose another id.")
        if not item.id:
            base, number = item.default_id, 1
            while (name := base if number == 1 else f"{base}-{number}") in self.items:
                number += 1
            item = replace(item, id=name)
        self.items[item.id] = item
        return item

    def replace(self, name: str, item: Item) -> Item:
        """Put an item in the place of the one with this id.

        Only the lines that differ are touched. An item with no id keeps the old one.
        """
        block, old = self._block(name), self.items[name]
        item = _checked(item)
        item = replace(item, id=item.id or name)
        if item.id != name and item.id in self.items:
            raise PattaraiError(f"{self._file} already has an item '{item.id}'. Choose another id.")
        if self.is_bare and item.id == name and item.text != old.text:
            item = replace(item, id=item.default_id)
        self._needs_format |= self._is_bare and format_item(item) != item.marked_text
        if _head(item) != _head(old):
            self._lines[block.line] = [_head(item)]
            self._heads[block.line] = _head(item)
        shared = [(field.name, field.value) for field in block.shared]
        wanted, had = list(_fields(item, shared)), list(_fields(old, shared))
        indent = _INDENT
        for field in block.fields:
            line = self._lines[field.line][0]
            indent, written = line[: len(line) - len(line.lstrip())], (field.name, _one_line(field.value))
            if field.name == "tags" and dict(wanted).get("tags") == dict(had).get("tags"):
                wanted, had = ([pair for pair in pairs if pair[0] != "tags"] for pairs in (wanted, had))
            elif written in wanted:
                wanted.remove(written)
            else:
                self._lines |= {number: [] for number in range(field.line, field.last_line + 1)}
                if successor := next((pair for pair in wanted if pair[0] == field.name and pair not in had), None):
                    self._lines[field.line] = [_field_line(*successor, indent)]
                    wanted.remove(successor)
        self._lines[block.last_line] += [_field_line(*field, indent) for field in wanted]
        if self._is_shared and not block.fields:  # it may be new on this branch, and it needed no guard so far
            self._to_guard.add(item.id)
        self.items[item.id] = item
        return item

    def remove(self, name: str) -> None:
        block = self._block(name)
        self._lines |= {number: [] for number in range(block.line, block.last_line + 1)}
        if self._lines.get(block.line - 1) == [""] and self._lines.get(block.last_line + 1, [""]) == [""]:
            self._lines[block.line - 1] = []

    def lines(self) -> list[str]:
        return with_guards(self._edited_lines(), self._file, self._to_guard)

    def _edited_lines(self) -> list[str]:
        if not self._needs_format:
            return [*self._old_lines(), *self._added]
        for name, block in self._blocks.items():
            if self._lines[block.line]:
                self._lines[block.line][0] = self._heads.get(block.line) or _head(self.items[name])
        return [f"format {FORMAT}", *self._old_lines(), *self._added]

    def _old_lines(self) -> list[str]:
        return [line for lines in self._lines.values() for line in lines]

    def _block(self, name: str) -> Block:
        if name not in self._blocks:
            raise mistake(Place(self._file), f"the item '{name}' is no longer here", "Run the suite again.")
        return self._blocks[name]


def _checked(item: Item) -> Item:
    """The item as it will read once it is written."""
    if item.id and not ID.fullmatch(item.id):
        raise PattaraiError(f"'{item.id}' cannot be an id. Leave out spaces and square brackets.")
    return replace(parse_item(format_item(item)), id=item.id, suite=item.suite, place=item.place)

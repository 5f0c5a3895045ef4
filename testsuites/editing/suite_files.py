"""One suite and its accepted results, open for a change."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ...core.errors import Place, mistake
from ..exchange import foreign_format, import_items
from ..format.accepted import accepted_path, needs_record, read_records, record_lines, recordable
from ..format.items import Item
from ..format.notation import read_items
from ..format.observations import Observation
from ..format.writing import SuiteEditor
from .journal import Change


class SuiteFiles:
    def __init__(self, change: Change, path: Path) -> None:
        self._change, self._path, self._sidecar = change, path, accepted_path(path)
        self._editor = None if foreign_format(path) else SuiteEditor(change.lines(path), str(path))
        self._items = self._editor.items if self._editor else {item.id: item for item in import_items(path)}
        self._records = read_records(change.lines(self._sidecar), str(self._sidecar))

    @property
    def editor(self) -> SuiteEditor:
        if self._editor is None:
            hint = "Make a suite of it with `pattarai suite import`."
            raise mistake(Place(str(self._path)), "Pattarai runs files of this kind, but does not edit them", hint)
        return self._editor

    def present(self, item: Item) -> Item:
        """The item as the file has it now."""
        found = self._items.get(item.id)
        if not found or (found.marked_text, found.expectations) != (item.marked_text, item.expectations):
            raise mistake(item.place, f"the item '{item.id}' has been changed or removed", "Run the suite again.")
        return replace(found, suite=item.suite)

    def accept(self, item: Item, actual: Observation, reason: str) -> None:
        item = self.present(item)
        can_mark = self._editor is not None and not self._editor.is_bare
        if can_mark and bool(actual.faults) != (item.known is not None):
            self.editor.replace(item.id, replace(item, known=reason if actual.faults else None))
        if needs_record(item, actual):
            self._records[item.id] = (item.text, recordable(actual, with_faults=not can_mark))
        else:
            self._records.pop(item.id, None)

    def rewrite(self, item: Item, new: Item, mend: Callable[[Observation], Observation] | None = None) -> None:
        """Put `new` in the item's place. With `mend`, its accepted result is mended too, and goes with it."""
        if new != item:
            self.editor.replace(self.present(item).id, new)
        if mend and item.id in self._records:
            self._records[new.id] = (new.text, mend(self._records.pop(item.id)[1]))

    def forget_failure(self, item: Item) -> None:
        if item.id in self._records and self._records[item.id][1].faults:
            del self._records[item.id]

    def save(self) -> list[Item]:
        """Record the files' new texts in the change, and return the items that the suite then has."""
        items = list(self._items.values())
        if self._editor:
            items = read_items(lines := self._editor.lines(), str(self._path))
            self._change.write(self._path, lines)
        if self._records or self._change.lines(self._sidecar):
            self._change.write(self._sidecar, record_lines(self._records, (item.id for item in items)))
        return items

"""Suites as they were last read, kept in the cache, since checking thousands of items takes longer than a rerun."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...core.cache import Cache, code_key, digest, digest_files
from ...core.errors import PattaraiError
from ..format.accepted import SUITE_SUFFIX, accepted_path
from ..format.items import Item, Suite
from ..format.observations import Observation

_SMALLEST = 2000  # In bytes. A smaller file is as quick to read afresh.


def read_once(path: Path, name: str, read: Callable[[], Suite]) -> Suite:
    """What `read` gives, or gave when the suite and its accepted results last had these contents."""
    if path.suffix != SUITE_SUFFIX or not path.is_file() or path.stat().st_size < _SMALLEST:
        return read()

    def key() -> str:
        return digest_files(filter(Path.is_file, [path, accepted_path(path)]), path.parent)

    place = repr((str(path), str(path.resolve()), name)).encode(errors="replace")
    store, file, before = Cache(), f"{digest(code_key('testsuites', 'morphology/text'), place)}.suite", key()
    if (stored := store.read_json(file)) and stored[0] == before:
        accepted = {item_id: Observation.from_json(result) for item_id, result in stored[2].items()}
        return Suite(name, path, list(map(Item.from_json, stored[1])), accepted)
    suite = read()
    if key() == before:  # Otherwise a file was saved while it was being read.
        items = [item.to_json() | {"homographs": item.homographs} for item in suite.items]
        with suppress(PattaraiError, UnicodeError):
            store.store_json(
                file, [before, items, {item_id: seen.to_json() for item_id, seen in suite.accepted.items()}]
            )
    return suite

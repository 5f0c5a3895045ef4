"""Getting a folder's model: from the cache if nothing has changed, else by building it."""

import errno
from collections.abc import Callable
from pathlib import Path

from ..core.cache import Cache
from ..core.errors import Place, mistake
from .compiler.fingerprint import compiler_key, source_key
from .model import Model


def load_model(folder: Path, store: Cache, report: Callable[[str], None]) -> Model:
    key = source_key(folder)
    model = _cached(key, store)
    if model is None:
        from .compiler.build import Build  # with Lark, too slow to import when there is nothing to build

        try:
            model = Build(folder, store, key).compile(report)
        except RecursionError:
            hint = "Shorten the longest chain of rules that go on into one another."
            raise mistake(Place(str(folder / "rules")), "the rules are nested too deeply", hint) from None
        except OSError as error:
            if error.errno != errno.ENAMETOOLONG:
                raise
            raise mistake(Place(str(folder / "morphology.toml")), "a file's name here is too long") from None
        if source_key(folder) != key:  # a file was saved while the build was reading
            return load_model(folder, store, report)
        store.store_json(f"{key}.model", model.to_json())
        store.prune()
    store.mark_good(compiler_key(), folder, key)
    return model


def last_good_model(folder: Path, store: Cache) -> Model | None:
    key = store.last_good(compiler_key(), folder)
    return _cached(key, store) if key else None


def _cached(key: str, store: Cache) -> Model | None:
    stored = store.read_json(f"{key}.model")
    if stored is None:
        return None
    model = Model.from_json(stored)
    files = [*model.spelling, *(name for layer in model.layers for name in (layer.network, layer.entries) if name)]
    return model if all(map(store.find, files)) else None

"""Getting a folder's grammar: from the cache if nothing has changed, else by compiling it."""

from pathlib import Path
from typing import Any

from ..core.cache import Cache, code_key, digest, digest_files
from ..core.errors import Place, Problem, mistake
from ..core.files import source_files, unread_files
from .model import Grammar, grammar_from_json

BUILTIN_FOLDER = Path(__file__).parent / "tamil"
_PATTERN = "**/*.grammar"


def load_grammar(folder: Path) -> Grammar:
    """The folder's grammar, with places relative to the folder. Raises `SourceError` with every mistake."""
    store, paths = Cache(), source_files(folder, _PATTERN)
    if not paths:
        raise mistake(Place(str(folder)), "there is no .grammar file here", "`pattarai init DIR` makes a set to copy.")
    key = digest(code_key("grammar"), digest_files(paths, folder))
    grammar = cached_grammar(key, store)
    if grammar is None:
        # The compiler needs Lark, which is too slow to import when there is nothing to compile.
        from .compiler import compile_grammar

        grammar = _relative(compile_grammar(folder, paths, key), folder)
        if digest(code_key("grammar"), digest_files(paths, folder)) != key:
            return load_grammar(folder)  # A file was saved while it was being read.
        store.store_json(f"{key}.grammar", grammar)
    store.mark_good(code_key("grammar"), folder, key)
    return grammar


def unread_in_grammar(folder: Path) -> list[Problem]:
    return unread_files(folder, source_files(folder, _PATTERN), "The name of a file of syntax rules ends in .grammar.")


def last_good_grammar(folder: Path) -> Grammar | None:
    store = Cache()
    key = store.last_good(code_key("grammar"), folder)
    return cached_grammar(key, store) if key else None


def cached_grammar(key: str, store: Cache) -> Grammar | None:
    stored = store.read_json(f"{key}.grammar")
    return grammar_from_json(stored) if stored else None


def _relative(value: Any, folder: Path) -> Any:
    """The value with every place in it made relative, since copies of a folder share one build."""
    if isinstance(value, Place):
        return value.relative_to(folder)
    if isinstance(value, list | tuple):
        return getattr(value, "_make", type(value))(_relative(part, folder) for part in value)
    return value

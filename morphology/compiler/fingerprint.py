"""The content hash under which a build is cached. Every start-up computes it, so it imports no reader."""

from functools import cache
from pathlib import Path

from ...core.cache import digest, digest_files
from ...core.files import source_files

_SOURCE_SUFFIXES = frozenset([".toml", ".tsv", ".csv", ".xlsx", ".txt", ".json", ".rules", ".foma"])
_NOT_COMPILED = frozenset(["transliteration.toml"])  # read when needed, so editing one rebuilds nothing


@cache
def compiler_key() -> str:
    """A new release of the compiler must not be served an old one's builds."""
    package = Path(__file__).parent.parent
    shared = [package / f"{name}.py" for name in ("model", "script", "stems")]
    code = [*shared, *source_files(package, "compiler/*.py"), *source_files(package, "compiler/*.lark")]
    return digest_files(code, package)


def source_key(folder: Path) -> str:
    sources = [path for path in source_files(folder, "**/*") if path.suffix.lower() in _SOURCE_SUFFIXES]
    sources = [path for path in sources if path.name not in _NOT_COMPILED]
    return digest(compiler_key(), digest_files(sources, folder))

"""The content hash under which a build is cached. Every start-up computes it, so it imports no reader."""

from pathlib import Path

from ...core.cache import code_key, digest, digest_files
from ...core.files import source_files

_SOURCE_SUFFIXES = frozenset([".toml", ".tsv", ".csv", ".xlsx", ".txt", ".json", ".rules", ".foma"])
_NOT_COMPILED = frozenset(["transliteration.toml"])  # read when needed, so editing one rebuilds nothing
# All the code that the compiler imports from this package. A test checks that nothing is missing.
COMPILER_CODE = ("morphology/compiler", "morphology/transducers", "morphology/model.py", "morphology/text/script.py")


def compiler_key() -> str:
    return code_key(*COMPILER_CODE)


def source_key(folder: Path) -> str:
    sources = [path for path in source_files(folder, "**/*") if path.suffix.lower() in _SOURCE_SUFFIXES]
    sources = [path for path in sources if path.name not in _NOT_COMPILED]
    return digest(compiler_key(), digest_files(sources, folder))

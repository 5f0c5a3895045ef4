"""Reading every tool's data file, so that `build` reports a mistake before the tool is next used."""

from collections.abc import Callable

from ...core.errors import Problems
from ..morphology import Morphology
from .names.entity_cues import read_cues
from .spelling.sandhi import Sandhi
from .spelling.speller import Speller
from .text_rules import read_repairs, read_sentence_cues

_READERS: dict[str, Callable[[Morphology], object]] = {
    "numbers.foma": lambda morphology: morphology.numbers,
    "spell.toml": Speller,
    "sandhi.toml": Sandhi,
    "typing.toml": lambda morphology: morphology.everyday,
    "repairs.toml": read_repairs,
    "sentences.toml": read_sentence_cues,
    "entities.toml": read_cues,
}


def check_tools(morphology: Morphology) -> None:
    """Raises `SourceError` with every mistake. A language need not have all the files."""
    problems = Problems()
    for name, read in _READERS.items():
        if (morphology.folder / "tools" / name).is_file():
            with problems.collecting():
                read(morphology)
    problems.raise_errors()

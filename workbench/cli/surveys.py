"""Parsing a corpus for a command that sums up what it finds, in one process or in several."""

import io
import json
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TextIO, TypeVar, cast

from ...core.formats.treebank import read_treebank
from ...morphology import Sentence
from ...parser import Parser, Result
from ..batches.job import Engine
from .batches import Workers
from .corpus import sentences_in
from .options import ScriptChoice, input_files, input_lines, json_line

_Counted = TypeVar("_Counted")
_Item = tuple[int, Sentence]  # numbered from 1


class Survey(ABC):
    """A job that makes a record of plain data from each sentence's result. It is pickled for the workers."""

    batch_size = 8
    items_recur = False

    @abstractmethod
    def examiner(self, parser: Parser) -> Callable[[Result], Any]:
        """What makes the records, in one process."""

    def name_of(self, item: _Item) -> str:
        return f"sentence {item[0]}"

    def renderer(self, engine: Engine, note: Callable[[str], None]) -> Callable[[_Item], str]:
        parser = engine.parser
        assert parser
        examine = self.examiner(parser)

        def render(item: _Item) -> str:
            result = parser.parse(item[1])
            if result.limit:
                note(f"{self.name_of(item)} is left out: {result.limit}")
            return "" if result.limit else json_line(examine(result))

        return render

    def of_sentences(
        self, sentences: Iterable[Sentence], parser: Parser, workers: Workers, take: Callable[[Any], None]
    ) -> None:
        """Hand each sentence's record to `take`, as JSON gives it back."""
        workers.write(self, Engine(parser.morphology, parser), enumerate(sentences, 1), cast(TextIO, _Records(take)))

    def of_corpus(
        self,
        input_file: Path | None,
        by_line: bool,
        script: ScriptChoice,
        parser: Parser,
        workers: Workers,
        take: Callable[[Any], None],
    ) -> None:
        """The same for the text of -i FILE or of standard input, with progress on a terminal."""
        files, tokeniser = input_files(input_file), parser.morphology.tokeniser
        if files and all(file.suffix.lower() == ".conllu" for file in files):
            texts = (sentence.text for file in files for sentence in read_treebank(file))
            sentences: Iterator[Sentence] = map(tokeniser.sentence, texts)
            self.of_sentences(counted(sentences, "sentences"), parser, workers, take)
            return
        with workers.reading(input_lines([], input_file), False, input_file, cast(TextIO, _Records(take))) as read:
            self.of_sentences(sentences_in(map(script.read, read), tokeniser, by_line, False), parser, workers, take)


def counted(items: Iterable[_Counted], what: str) -> Iterator[_Counted]:
    """The items, with a progress bar on a terminal."""
    if not sys.stderr.isatty():
        return iter(items)
    from rich.console import Console
    from rich.progress import track

    return iter(track(items, what, console=Console(stderr=True), transient=True))


class _Records(io.TextIOBase):
    """Stands where the output would, and reads back the lines that a job writes."""

    def __init__(self, take: Callable[[Any], None]) -> None:
        self._take = take

    def write(self, text: str) -> int:
        for line in text.split("\n")[:-1]:
            self._take(json.loads(line))
        return len(text)

"""The text of the files that a command names."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...core.files import as_seen
from ...morphology.tokens import Sentence, Tokeniser
from .options import input_lines


def corpus_lines(files: Sequence[Path], input_file: Path | None) -> Iterator[str]:
    """The lines of each FILE and of -i FILE, else of standard input. Of a CoNLL-U file, only the text counts."""
    for path in [*files, input_file] if input_file or not files else files:
        lines = input_lines((), path)
        yield from _forms(lines) if path and path.suffix.lower() == ".conllu" else lines


def sentences_in(texts: Iterable[str], tokeniser: Tokeniser, by_line: bool, typed: bool) -> Iterator[Sentence]:
    """Those that have tokens. With `by_line` each line is one; else one may span lines, but not `typed` arguments."""
    found: Iterator[Sentence]
    if by_line:
        found = (tokeniser.sentence(line) for text in texts for line in text.split("\n"))
    elif typed:
        found = (sentence for text in texts for sentence in tokeniser.sentences(text.split("\n")))
    else:
        found = tokeniser.sentences(texts)
    return (sentence for sentence in found if sentence.tokens)


def _forms(lines: Iterator[str]) -> Iterator[str]:
    """The written tokens: a multiword token, and not the words that it is split into."""
    covered = 0
    for line in map(as_seen, lines):
        number, _, rest = line.partition("\t")
        first, _, last = number.partition("-")
        if not line.strip():
            covered = 0
        elif first.isdecimal() and int(first) > covered:
            covered = int(last) if last.isdecimal() else covered
            yield rest.partition("\t")[0]

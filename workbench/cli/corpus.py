"""The text of the files that a command names."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...core.encodings.decoding import FirstLine, PlacedLine
from ...core.files import as_seen
from ...morphology.text.passages import Locator
from ...morphology.text.tokens import Sentence, Tokeniser
from .loading import note
from .texts import file_texts


def corpus_lines(files: Sequence[Path], input_file: Path | None) -> Iterator[str]:
    """The lines of `file_texts`. Of a CoNLL-U file, only the text counts."""
    for name, lines in file_texts(files, input_file):
        yield from _forms(lines) if name.lower().endswith(".conllu") else lines


def note_unquoted(sentences: Sequence[str]) -> None:
    if len(sentences) > 1 and all(len(sentence.split()) == 1 for sentence in sentences):
        note("each argument is a sentence of its own; put quotes around the words of one sentence")


def sentences_in(texts: Iterable[str], tokeniser: Tokeniser, by_line: bool, typed: bool) -> Iterator[Sentence]:
    """Those that have tokens. With `by_line` each line is one; else one may span lines, but not `typed` arguments."""
    if typed:
        for lines in (text.split("\n") for text in texts):
            found = map(tokeniser.sentence, lines) if by_line else tokeniser.sentences(lines)
            yield from (sentence for sentence in found if sentence.tokens)
        return
    locator, as_written = Locator(), True

    def taken() -> Iterator[str]:
        nonlocal as_written
        for line in texts:
            as_written &= isinstance(line, PlacedLine)  # one that was read as romanised no longer matches its file
            if isinstance(line, FirstLine):
                yield ""  # no sentence goes on into the next file
            yield locator.take(line)

    for sentence in map(tokeniser.sentence, taken()) if by_line else tokeniser.sentences(taken()):
        if spans := locator.spans(sentence):
            yield sentence._replace(file_offsets=tuple(span[2:] for span in spans)) if as_written else sentence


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

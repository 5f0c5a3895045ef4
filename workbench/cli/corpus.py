"""The text of the files that a command names."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...core.encodings.decoding import FirstLine
from ...morphology.text.passages import Locator
from ...morphology.text.tokens import Sentence, Tokeniser
from ..documents.treebanks import TreebankLine
from .loading import note
from .options.inputs import NamedFirstLine
from .options.scripts import RespeltLine
from .texts import file_texts

if TYPE_CHECKING:
    from ...core.formats.treebank import GoldSentence


class Sourced(NamedTuple):
    """A sentence with the name of its file, if that is one of several, and its rows, if it came from a treebank."""

    sentence: Sentence
    file: str | None = None
    gold: "GoldSentence | None" = None


def corpus_lines(files: Sequence[Path], input_file: Path | None) -> Iterator[str]:
    """The lines of all the `file_texts`."""
    return chain.from_iterable(lines for _, lines in file_texts(files, input_file))


def note_unquoted(sentences: Sequence[str]) -> None:
    if len(sentences) > 1 and all(len(sentence.split()) == 1 for sentence in sentences):
        note("each argument is a sentence of its own; put quotes around the words of one sentence")


def sentences_in(texts: Iterable[str], tokeniser: Tokeniser, by_line: bool, typed: bool) -> Iterator[Sentence]:
    """Those that have tokens. With `by_line` each line is one; else one may span lines, but not `typed` arguments."""
    return (found.sentence for found in sourced_sentences(texts, tokeniser, by_line, typed))


def sourced_sentences(texts: Iterable[str], tokeniser: Tokeniser, by_line: bool, typed: bool) -> Iterator[Sourced]:
    """`sentences_in`, with where each one came from."""
    if typed:
        for lines in (text.split("\n") for text in texts):
            found = map(tokeniser.sentence, lines) if by_line else tokeniser.sentences(lines)
            yield from (Sourced(sentence) for sentence in found if sentence.tokens)
        return
    part = _Part(0, None, False)

    def part_of(line: str) -> _Part:
        nonlocal part
        if isinstance(line, FirstLine):
            part = _Part(part.number + 1, line.file if isinstance(line, NamedFirstLine) else None, False)
        elif isinstance(line, TreebankLine):
            part = part._replace(is_treebank=True)
        return part

    for (_, file, is_treebank), group in groupby(texts, part_of):
        if is_treebank:
            given = (line for line in group if isinstance(line, TreebankLine))
            yield from (Sourced(_as_given(line, tokeniser), file, line.gold()) for line in given)
        else:
            yield from (Sourced(sentence, file) for sentence in _located(group, tokeniser, by_line))


class _Part(NamedTuple):
    """One file among the lines of several. No sentence goes on into the next."""

    number: int
    file: str | None
    is_treebank: bool


def _located(lines: Iterable[str], tokeniser: Tokeniser, by_line: bool) -> Iterator[Sentence]:
    locator, as_written = Locator(), True

    def taken() -> Iterator[str]:
        nonlocal as_written
        for line in lines:
            as_written &= not isinstance(line, RespeltLine)
            yield locator.take(line)

    for sentence in map(tokeniser.sentence, taken()) if by_line else tokeniser.sentences(taken()):
        if spans := locator.spans(sentence):
            yield sentence._replace(file_offsets=tuple(span[2:] for span in spans)) if as_written else sentence


def _as_given(line: TreebankLine, tokeniser: Tokeniser) -> Sentence:
    spaced = tokeniser.given([line[piece.first : piece.stop] for piece in line.pieces]).tokens
    tokens = [token._replace(start=p.first, end=p.stop) for token, p in zip(spaced, line.pieces, strict=True)]
    return Sentence(str(line), tokens, tuple(piece.span[2:] for piece in line.pieces))

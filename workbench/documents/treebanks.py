"""The sentences of a CoNLL-U file as text, each of which remembers the tokens that it was given."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...core.errors import Place, mistake
from ...morphology.text.passages import ExtractedLine, Piece, Span
from .blocks import Document, placed

# The reader of CoNLL-U is imported only when there is some, since every command that parses imports this module.
if TYPE_CHECKING:
    from ...core.formats.treebank import GoldSentence


class TreebankLine(ExtractedLine):
    """A sentence whose `pieces` are its tokens."""

    __slots__ = ("block", "file")
    file: str
    block: list[tuple[int, str]]

    def gold(self) -> "GoldSentence":
        from ...core.formats.treebank import read_sentence

        return read_sentence(self.file, self.block)


def treebank_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    from ...core.formats.treebank import sentence_blocks, written_tokens

    offsets: dict[int, int] = {}

    def noting_offsets() -> Iterator[str]:
        for number, offset, line in placed(lines):
            offsets[number] = offset
            yield line

    line = None
    for block in sentence_blocks(noting_offsets()):
        text, is_tight, pieces = "", True, []
        for number, row in written_tokens(block):
            label, form = [*row.split("\t"), ""][:2]
            column, form = len(label) + 1 + len(form) - len(form.lstrip()), form.strip()
            if not form:
                raise mistake(Place(document.name, number), "this word has no form", "Tabs stand between the columns.")
            span = Span(number, column + 1, offsets[number] + column, offsets[number] + column + len(form))
            form = document.font.convert(form) if document.font else form
            # Two words that touch would be read as one by a command that cuts the text into tokens anew.
            text += "" if is_tight and not (text and form[0].isalnum() and _ends_word(text)) else " "
            pieces.append(Piece(len(text), len(text) + len(form), span))
            text, is_tight = text + form, "SpaceAfter=No" in row.rpartition("\t")[2]
        if not pieces:
            raise mistake(Place(document.name, block[0][0]), "this is not CoNLL-U", "Or give --input-format text.")
        line = TreebankLine.of(text, pieces)
        line.file, line.block = document.name, block
        offsets.clear()
        yield from (line, "")
    if line is None and offsets:
        raise mistake(Place(document.name), "this CoNLL-U file has no line of words", "Or give --input-format text.")


def _ends_word(text: str) -> bool:
    return text[-1] not in "([{\"'“‘«-/"

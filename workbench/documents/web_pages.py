"""The text of HTML, and of the HTML inside Markdown and subtitles."""

import html
import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from .blocks import RAISED, Blocks, Document, Source, placed

# These run on within a sentence. Any other element, such as a heading, a list item or a cell, is a block.
_INLINE = re.compile(
    r"a|abbr|acronym|b|bdi|bdo|big|cite|code|data|del|dfn|em|font|i|img|ins|kbd|label|mark|nobr|q|rb|ruby|s|samp|small"
    r"|span|strike|strong|sub|sup|time|tt|u|var|wbr|[cv](\..*)?|lang"  # the last three are WebVTT's
)
_NOT_TEXT = frozenset(["script", "style", "template", "svg", "math", "rt", "rp"])
_REFERENCE = re.compile(r"&#?\w+;?")


def html_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    source, blocks = Source(placed(lines), document), Blocks(document)
    add_html(source, 0, len(source.text), blocks)
    blocks.end()
    yield from blocks.take()


def add_html(source: Source, start: int, end: int, blocks: Blocks) -> None:
    """Adds the text of the HTML that stands in this stretch of the source."""
    reader = _Reader(source, start, end, blocks)
    # Character references are undone here and not by the parser, which would not say where each of them stood.
    reader.feed(source.text[start:end].replace("&", "\ufffc").replace("<![", "<!?"))
    reader.close()


class _Reader(HTMLParser):
    def __init__(self, source: Source, start: int, end: int, blocks: Blocks) -> None:
        super().__init__(convert_charrefs=False)
        self._source, self._blocks = source, blocks
        self._line_starts = [start, *(start + found.end() for found in re.finditer("\n", source.text[start:end]))]
        self._hidden: list[str] = []  # the open elements whose contents are not text
        self._is_raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _NOT_TEXT:
            self._hidden.append(tag)
        else:
            self._pass_tag(tag, opens=True)

    def handle_endtag(self, tag: str) -> None:
        if tag in self._hidden:
            del self._hidden[self._hidden.index(tag) :]
        elif tag == "ruby":  # its annotations need no end tags
            self._hidden = [name for name in self._hidden if name not in ("rt", "rp")]
        else:
            self._pass_tag(tag, opens=False)

    def _pass_tag(self, tag: str, opens: bool) -> None:
        if tag == "sup":
            self._is_raised = opens
        elif tag == "br":
            self._blocks.end_line()
        elif not (self._hidden or _INLINE.fullmatch(tag)):
            self._blocks.end()

    def handle_data(self, data: str) -> None:
        if self._hidden:
            return
        source, (line, column) = self._source, self.getpos()
        start = self._line_starts[line - 1] + column
        end = start + len(data)
        if self._is_raised and data.isdecimal():
            self._blocks.add(data.translate(RAISED), source.span(start, end))
            return
        for reference in _REFERENCE.finditer(source.text, start, end):
            source.copy(start, reference.start(), self._blocks)
            self._blocks.add(html.unescape(reference[0][:40]) + reference[0][40:], source.span(*reference.span()))
            start = reference.end()
        source.copy(start, end, self._blocks)

"""The text of Markdown. The parser says on which lines a block stands, and its words are then found in those lines."""

import re
from collections.abc import Iterable, Iterator

from markdown_it import MarkdownIt
from markdown_it.token import Token

from .blocks import RAISED, Blocks, Document, Source, placed
from .web_pages import add_html

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?=[\w-]+:).*?\n(?:---|\.\.\.)[ \t]*(?=\n|$)", re.DOTALL)
_FOOTNOTE_HEAD = re.compile(r"(?m)^\[\^[^\]\s]+\]:")
_TASK_BOX = re.compile(r"^\[[ xX]\] ")
_TARGET = re.compile(r"\](?:\((?:[^()\\]|\\.|\([^()]*\))*\)|\[[^\]]*\])?")  # what follows the text of a link


def markdown_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    source, blocks = Source(placed(lines), document), Blocks(document)
    # What is blanked keeps its length, so that places hold. A footnote's text is left as an item of a list.
    text = _FOOTNOTE_HEAD.sub(lambda head: "- " + "\u200b" * (len(head[0]) - 2), source.text)
    if front := _FRONT_MATTER.match(text):
        text = re.sub(".", " ", front[0]) + text[front.end() :]
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("text_join")
    position = 0
    for token in parser.parse(text):
        if token.map and token.type in ("inline", "html_block"):
            start, end = (source.line_starts[line] for line in token.map)
            if token.type == "inline":
                position = _add_inline(token.children or [], source, max(start, position), end, blocks)
            else:
                add_html(source, start, end, blocks)
            blocks.end()
            yield from blocks.take()


def _add_inline(children: list[Token], source: Source, position: int, end: int, blocks: Blocks) -> int:
    """Adds the text of one block, and says how far into the source it went."""

    def find(written: str) -> tuple[int, int]:
        nonlocal position
        start = source.text.find(written, position, end)
        if start < 0:  # the parser has rewritten it, as it does an address, so the place is the nearest known
            return min(position, end - 1), min(position, end - 1)
        position = start + len(written)
        return start, position

    is_raised = False
    for number, child in enumerate(children):
        if child.type in ("text", "code_inline"):
            content = child.content.lstrip("\u200b") if number else _TASK_BOX.sub("", child.content.lstrip("\u200b"))
            for run in re.findall(r"\S+|\s+", content):
                if run.isspace():
                    blocks.space()
                else:
                    blocks.add(run.translate(RAISED) if is_raised and run.isdecimal() else run, source.span(*find(run)))
        elif child.type == "text_special":
            blocks.add(child.content, source.span(*find(child.markup)))
        elif child.type in ("softbreak", "hardbreak"):
            blocks.space()
        elif child.type == "html_inline":
            find(child.content)
            is_raised = child.content.lower().startswith("<sup")
            if child.content.lower().startswith("<br"):
                blocks.space()
        elif child.type == "image" or (child.type == "link_close" and child.markup != "autolink"):
            target = _TARGET.search(source.text, position, end)
            position = target.end() if target else position
    return position

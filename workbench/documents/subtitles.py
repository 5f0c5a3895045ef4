"""The text of the cues in SubRip, WebVTT, SubViewer and SubStation files."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from .blocks import Blocks, Document, Source, placed
from .web_pages import add_html

TIMING = re.compile(r"\s*\d+:[\d:.,]+\s*(?:-->|,)\s*\d+:[\d:.,]+")
_EVENT = re.compile(r"Dialogue:(?:[^,]*,){9}")  # SubStation has a cue on one line, with its text as the tenth field
_VTT_HEADER = re.compile(r"WEBVTT|NOTE|STYLE|REGION")
# Styles in braces, the times of single words, SubStation's line breaks, and the dash before each speaker's words.
_NOT_TEXT = re.compile(r"\{\\[^}]*\}|<\d[\d:.]*>|(?P<space>\\[Nnh])|(?P<speaker>^\s*[-–]\s*)", re.MULTILINE)


def subtitle_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    blocks, in_substation = Blocks(document), False
    for filled, group in groupby(placed(lines), key=lambda line: bool(line[2].strip())):
        if not filled:
            continue
        source, start = Source(group, document), None
        in_substation = in_substation or source.text.startswith(("[Script Info]", "[Events]"))
        for begin, after in zip(source.line_starts, source.line_starts[1:], strict=False):
            if event := _EVENT.match(source.text, begin, after):
                _add_cue(source, event.end(), after, blocks)
            elif TIMING.match(source.text, begin, after):
                if start is not None:  # the blank line between two cues is missing, so a number may end the first
                    number = re.search(r"(?m)^\d+\s*\Z", source.text[start:begin])
                    _add_cue(source, start, start + number.start() if number else begin, blocks)
                start = after
        if start is not None:
            _add_cue(source, start, len(source.text), blocks)
        elif not (in_substation or _VTT_HEADER.match(source.text) or source.text.strip().isdecimal()):
            _add_cue(source, 0, len(source.text), blocks)  # the rest of a cue that has a blank line in it
        yield from blocks.take()


def _add_cue(source: Source, start: int, end: int, blocks: Blocks) -> None:
    for found in _NOT_TEXT.finditer(source.text, start, end):
        add_html(source, start, found.start(), blocks)
        if found["speaker"]:
            blocks.end()
        elif found["space"]:
            blocks.space()
        start = found.end()
    add_html(source, start, end, blocks)
    blocks.end()

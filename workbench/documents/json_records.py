"""The text in JSON Lines and JSON: each record's `text`, or else every string that has letters beyond ASCII."""

import json
import re
from collections.abc import Iterable, Iterator

from ...core.errors import Place, mistake
from .blocks import Blocks, Document, Source, placed

_USUAL_FIELD = "text"
_STRING = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[][{}]')
_ESCAPE = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")


def json_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    blocks, without_text = Blocks(document), []
    for line in placed(lines):
        number, _, text = line
        if not text.strip():
            continue
        if fault := _fault(text):
            document.left_out(number, f"the line is not JSON, so it is left out: {fault[1]}")
        elif not _add_strings(Source([line], document), document, blocks):
            without_text.append(number)
        yield from blocks.take()
    if without_text:
        _note_missing(document, without_text[0], len(without_text))


def json_file_lines(lines: Iterable[str], document: Document) -> Iterator[str]:
    source, blocks = Source(placed(lines), document), Blocks(document)
    if fault := _fault(source.text):
        if not _fault(first := source.text.partition("\n")[0]) and first != source.text:  # it is JSON Lines after all
            yield from json_lines(source.lines(), document)
            return
        raise mistake(Place(document.name, fault[0]), f"not valid JSON: {fault[1]}", "Or give --input-format text.")
    if not _add_strings(source, document, blocks):
        _note_missing(document, 0, 1)
    yield from blocks.take()


def _fault(text: str) -> tuple[int, str] | None:
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        return error.lineno, error.msg.lower()
    except (RecursionError, ValueError):
        return 1, "it is nested too deeply, or holds a huge number"
    return None


def _note_missing(document: Document, first: int, count: int) -> None:
    others = f" (and likewise in {count - 1:,} later records)" if count > 1 else ""
    message = f"there is no text under '{document.field or _USUAL_FIELD}'{others}"
    document.left_out(first, message, "Name the key that holds the text with --field.")


def _add_strings(source: Source, document: Document, blocks: Blocks) -> bool:
    strings = list(_strings(source.text))
    chosen = [span for key, span in strings if key == (document.field or _USUAL_FIELD)]
    if not chosen and not document.field:
        values = ((json.loads(source.text[start:end]), (start, end)) for _, (start, end) in strings)
        chosen = [span for value, span in values if any(sign.isalpha() and not sign.isascii() for sign in value)]
    for start, end in chosen:
        _add_string(source, start + 1, end - 1, blocks)
    return bool(chosen)


def _strings(text: str) -> Iterator[tuple[str, tuple[int, int]]]:
    """Where each string stands that is a value, with the key that it, or the list that holds it, is under."""
    keys = [""]
    for found in _STRING.finditer(text):
        if found[2]:
            keys[-1] = json.loads(found[1])
        elif found[1]:
            yield keys[-1], found.span(1)
        elif found[0] in "[{":
            keys.append(keys[-1])
        else:
            keys.pop()


def _add_string(source: Source, start: int, end: int, blocks: Blocks) -> None:
    """Its line breaks count as they do in plain text."""
    for escape in _ESCAPE.finditer(source.text, start, end):
        source.copy(start, escape.start(), blocks)
        if escape[0] != "\\n":
            blocks.add(json.loads(f'"{escape[0]}"'), source.span(*escape.span()))
        elif source.text.startswith(("\\n", "\\r\\n"), escape.end()):
            blocks.end()
        else:
            blocks.end_line()
        start = escape.end()
    source.copy(start, end, blocks)
    blocks.end()

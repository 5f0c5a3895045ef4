"""Self-contained web pages of parses. A browser shapes Tamil correctly where a terminal may not."""

import os
import sys
import tempfile
import webbrowser
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from ...core.display import font_families
from ...core.errors import PattaraiError
from ...parser import Parse, Result
from ...parser.output.text import describe_arguments, describe_subjects
from .captions import parse_captions
from .style import DEFAULT_STYLE, Style
from .tree import Tree, glossed
from .views.constituents import tree_picture
from .views.dependencies import dependency_picture

_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pattarai</title>
<style>
body { font: 15px/1.6 system-ui, sans-serif; color: #111827; background: #fff; max-width: 80rem; margin: 2rem auto;
  padding: 0 1.5rem }
section + section { border-top: 1px solid #cbd5e1; margin-top: 2.5rem }
h1 { font-size: 1.3rem; font-weight: 500; overflow-wrap: anywhere }
h2 { font-size: .8rem; letter-spacing: .06em; text-transform: uppercase; color: #475569; margin: 2rem 0 .4rem }
figure { margin: 0; overflow-x: auto; break-inside: avoid }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse }
th, td { text-align: left; padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid #e2e8f0 }
th { color: #475569; font-weight: 500 }
ul { margin: 0; padding-left: 1.2rem }
</style></head><body>
"""


def page(sections: Iterable[str]) -> Iterator[str]:
    """A page, piece by piece."""
    yield _HEAD
    yield from sections
    yield "</body></html>\n"


def parse_section(result: Result, parse: Parse, style: Style, rank: int | None = None) -> str:
    morphology = result.morphology

    def text(content: object) -> str:
        return escape(style.show(str(content)))

    def row(tag: str, *cells: object) -> str:
        return "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in cells) + "</tr>"

    tree = tree_picture(Tree.from_parse(parse, morphology), style, parse_captions(result, parse, rank))
    parts = [f'<section style="font-family: {font_families(result.text)}">']
    titles = filter(None, [style.show(result.text, is_word=True), style.second_script(result.text)])
    parts += [f"<h1>{'<br>'.join(map(escape, titles))}</h1>", f"<figure>{tree.svg()}</figure>"]
    for title, lines in (("Subjects", describe_subjects(parse)), ("Shared arguments", describe_arguments(parse))):
        if lines:
            parts += [f"<h2>{title}</h2><ul>", *(f"<li>{text(line)}</li>" for line in lines), "</ul>"]
    parts += ["<h2>Dependencies</h2>", f"<figure>{dependency_picture(parse, morphology, style).svg()}</figure>"]
    parts += ["<h2>Words</h2><figure><table>", row("th", "", "word", "morphs", "gloss", "analysis")]
    for leaf in parse.leaves:
        if not leaf.is_punctuation:
            analysis = leaf.reading.analysis + " (guess)" * leaf.reading.guessed
            parts.append(row("td", leaf.position, leaf.form, *glossed(leaf, morphology), analysis))
    return "\n".join([*parts, "</table></figure></section>\n"])


def parse_page(result: Result, parse: Parse | None = None, style: Style = DEFAULT_STYLE) -> str:
    """A parse (default: the best) with its tree, subjects, dependencies and words. The page loads nothing."""
    return "".join(page([parse_section(result, parse or result.best, style)] if result.tokens else []))


def open_in_browser(html: str) -> Path:
    """Show a page from a private temporary file. It can block while the browser starts, so call it in a worker."""
    descriptor, name = tempfile.mkstemp(prefix="pattarai-", suffix=".html")
    with os.fdopen(descriptor, "w", encoding="utf-8") as stream:
        stream.write(html)
    path = Path(name)
    if not (_has_display() and webbrowser.open(path.as_uri())):
        raise PattaraiError(f"No browser could be started. The page is in {path}")
    return path


def _has_display() -> bool:
    """Without one, `webbrowser` would start a text browser on top of the terminal UI."""
    return sys.platform != "linux" or any(map(os.environ.get, ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER"]))

"""Trees as source for LaTeX's forest package."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from .style import DEFAULT_STYLE, PLAIN, Style, script_of
from .tree import Tree
from .words import gloss_of

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
)
_PREAMBLE = r"""% Compile with xelatex or lualatex.
\documentclass[multi=forest, border=10pt]{standalone}
\usepackage{fontspec}
\usepackage[linguistics]{forest}
\IfFontExistsTF{Noto Serif}{\setmainfont{Noto Serif}[Ligatures=TeXOff]}{}
"""
_FONT_COMMAND = re.compile(r"\\text([A-Z][a-z]+)\{")


def forest_source(tree: Tree, style: Style = DEFAULT_STYLE) -> str:
    r"""One forest environment. Words are set in a command named for their script, such as \textTamil."""
    words, colours = tree.words(), tree.colours()
    in_tree_order = [node for node in tree.walk() if not node.children]

    def text(content: str) -> str:
        return _latex(style.show(content))

    def lines(node: Tree, depth: int) -> Iterator[str]:
        rows = [text(node.label)] * bool(node.label) + [rf"\scriptsize\itshape {text(node.role)}"] * bool(node.role)
        options = [f"text={_colour(colours[node].ink)}"] * (colours[node] != PLAIN)
        if not node.children:
            rows += [text(node.form)] + [rf"\footnotesize {text(gloss_of(node))}"] * bool(gloss_of(node))
            options += ["tier=word", f"name=w{node.position}"]
        content = r"\\".join(f"{{{row}}}" for row in rows)
        opening = "  " * depth + "[" + ", ".join([f"{{{content}}}", *options])
        yield opening if node.children else opening + "]"
        for child in node.children:
            yield from lines(child, depth + 1)
        if node.children:
            yield "  " * depth + "]"

    settings = ["for tree={align=center, base=top, l sep=14pt}"]
    if words != in_tree_order:
        settings.append(_in_sentence_order(words))
    return "\n".join([r"\begin{forest}", "  " + ",\n  ".join(settings), *lines(tree, 1), r"\end{forest}", ""])


def _in_sentence_order(words: list[Tree]) -> str:
    """Forest keeps a constituent's words together, so they are moved afterwards, and their branches then cross."""
    names = ",".join(f"name=w{word.position}" for word in words)
    return (
        "before drawing tree={\n"
        f"    tempdima=0pt, for nodewalk={{{names}}}{{tempdima-/.option=min x, x/.register=tempdima,\n"
        "      tempdima+/.option=max x, tempdima+=6pt},\n"
        '    for tree children-first={if n children=0{}{x/.pgfmath={(x("!1")+x("!l"))/2}}}}'
    )


def forest_document(sources: Iterable[str]) -> str:
    """A whole document, with a page for each of the environments and a Noto font for each script in them."""
    body = "".join(sources)
    fonts = "".join(
        rf"\newfontfamily\font{script}{{Noto Serif {script}}}[Script={script}]"
        + "\n"
        + rf"\newcommand\text{script}[1]{{{{\font{script} #1}}}}"
        + "\n"
        for script in sorted(set(_FONT_COMMAND.findall(body)))
    )
    return f"{_PREAMBLE}{fonts}\\begin{{document}}\n{body}\\end{{document}}\n"


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return f"{{{{rgb,255:red,{red};green,{green};blue,{blue}}}}}"


def _latex(text: str) -> str:
    runs = ((script, "".join(run)) for script, run in groupby(text, script_of))
    return "".join(rf"\text{script}{{{run}}}" if script else run.translate(_ESCAPES) for script, run in runs)

"""Trees as source for LaTeX's forest package."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ..layout import Layout
from ..style import CLAUSES, DEFAULT_STYLE, SUBJECT, Style, script_of
from ..tree import Tree
from ..words import gloss_of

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
_STYLES = r"""  storey/.style={before drawing tree={y=#1*4em}},
  role/.style={edge label={node[at end, above=1pt, fill=white, inner sep=1pt, font=\scriptsize\itshape]{#1}}},
  where n children=0{tier=word}{},
  for tree={align=center, base=top, edge path'={(!u.south) -- ++(0,-3pt) -| (.north)}},"""
_INKS = {"subject": SUBJECT.ink} | {label: colour.ink for label, colour in CLAUSES.items()}
_FONT_COMMAND = re.compile(r"\\text([A-Z][a-z]+)\{")


def forest_source(tree: Tree, style: Style = DEFAULT_STYLE) -> str:
    r"""One forest environment. Words are set in a command named for their script, such as \textTamil."""
    words, nodes = tree.words(), list(tree.walk())
    layout = Layout(tree, {word: number for number, word in enumerate(words)})
    crossing = words != [node for node in nodes if not node.children]
    names = {node: f"p{number}" if node.children else f"w{node.position}" for number, node in enumerate(nodes)}
    along = layout.along
    apart = {child for node in nodes for child in node.children if layout.has_gap(node, along[node], along[child])}

    def text(content: str) -> str:
        return _latex(style.show(content))

    def lines(node: Tree, depth: int) -> Iterator[str]:
        rows = [text(node.label), text(node.form), gloss_of(node) and rf"\footnotesize {text(gloss_of(node))}"]
        options = ["{" + r"\\".join(f"{{{row}}}" for row in rows if row) + "}", f"storey={layout.level[node]}"]
        options += [f"role={{{text(node.role)}}}"] * bool(node.role)
        options += [f"minimum width={len(node.role) * 0.36:.1f}em"] * (len(node.role) > 2 * len(node.words()[0].form))
        options += [f"text=tree-{_colour_name(node)}"] * bool(_colour_name(node))
        options += ["edge=dashed"] * (node in apart)
        options += [f"name={names[node]}"] * crossing
        yield "  " * depth + "[" + ", ".join(options) + "]" * (not node.children)
        for child in node.children:
            yield from lines(child, depth + 1)
        if node.children:
            yield "  " * depth + "]"

    used = sorted(set(filter(None, map(_colour_name, nodes))))
    colours = [rf"\definecolor{{tree-{name}}}{{HTML}}{{{_INKS[name][1:].upper()}}}%" for name in used]
    order = _in_sentence_order(words, layout, names) if crossing else []
    return "\n".join([*colours, r"\begin{forest}", _STYLES, *order, *lines(tree, 1), r"\end{forest}", ""])


def _colour_name(node: Tree) -> str:
    return "subject" if node.is_subject else node.label if node.label in CLAUSES else ""


def _in_sentence_order(words: list[Tree], layout: Layout, names: dict[Tree, str]) -> list[str]:
    """Forest keeps a constituent's words together, so they are moved afterwards, and their branches then cross."""
    walk = ", ".join(f"name={names[word]}" for word in words)
    return [
        f"  before drawing tree={{tempdima=0pt, for nodewalk={{{walk}}}%",
        "    {tempdima-/.option=min x, x/.register=tempdima, tempdima+/.option=max x, tempdima+=6pt},",
        *(
            f'    for name={{{names[node]}}}{{x/.pgfmath={{x("{names[before]}")/2+x("{names[after]}")/2}}}},'
            for node, (before, after) in layout.middle.items()
        ),
        "  }",
    ]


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


def _latex(text: str) -> str:
    runs = ((script, "".join(run)) for script, run in groupby(text, script_of))
    return "".join(rf"\text{script}{{{run}}}" if script else run.translate(_ESCAPES) for script, run in runs)

"""Trees as source for LaTeX's forest package."""

from collections.abc import Iterable, Iterator

from ..latex import escaped, font_commands, latex_document
from ..layout import Layout
from ..style import CLAUSES, DEFAULT_STYLE, SUBJECT, Style
from ..tree import Tree
from ..words import gloss_of

_PACKAGES = r"""\documentclass[multi=forest, border=10pt]{standalone}
\usepackage{fontspec}
\usepackage[linguistics]{forest}
"""
_STYLES = r"""  storey/.style={before drawing tree={y=#1*4em}},
  role/.style={edge label={node[at end, above=1pt, fill=white, inner sep=1pt, font=\scriptsize\itshape]{#1}}},
  where n children=0{tier=word}{},
  for tree={align=center, base=top, edge path'={(!u.south) -- ++(0,-3pt) -| (.north)}},"""
_INKS = {"subject": SUBJECT.ink} | {label: colour.ink for label, colour in CLAUSES.items()}


def forest_source(tree: Tree, style: Style = DEFAULT_STYLE) -> str:
    r"""One forest environment. Words are set in a command named for their script, such as \textTamil."""
    words, nodes = tree.words(), list(tree.walk())
    layout = Layout(tree, {word: number for number, word in enumerate(words)})
    crossing = words != [node for node in nodes if not node.children]
    names = {node: f"p{number}" if node.children else f"w{node.position}" for number, node in enumerate(nodes)}
    along = layout.along
    apart = {child for node in nodes for child in node.children if layout.has_gap(node, along[node], along[child])}

    def text(content: str, is_word: bool = False) -> str:
        return escaped(style.show(content, is_word))

    def colour(node: Tree) -> str:
        return "" if style.black_and_white else _colour_name(node)

    arrows = [
        rf"  \draw[-stealth, dashed] (w{predicate}.south)"
        f" to[out=-90, in=-90, distance={0.6 + 0.9 * abs(predicate - word.position):.1f}em]"
        rf" node[below, font=\scriptsize\itshape] {{{text(role)}}} (w{word.position}.south);"
        for word in words
        for predicate, role, _ in word.serves
    ]

    def lines(node: Tree, depth: int) -> Iterator[str]:
        romanised, gloss = text(style.second_script(node.form)), text(gloss_of(node))
        rows = [text(node.label), text(node.form, is_word=True)]
        rows += [romanised and rf"\itshape {romanised}", gloss and rf"\footnotesize {gloss}"]
        options = ["{" + r"\\".join(f"{{{row}}}" for row in rows if row) + "}", f"storey={layout.level[node]}"]
        options += [f"role={{{text(node.role)}}}"] * bool(node.role)
        options += [f"minimum width={len(node.role) * 0.36:.1f}em"] * (len(node.role) > 2 * len(node.words()[0].form))
        options += [f"text=tree-{colour(node)}"] * bool(colour(node))
        options += ["edge=dashed"] * (node in apart)
        options += [f"name={names[node]}"] * (crossing or bool(arrows))
        yield "  " * depth + "[" + ", ".join(options) + "]" * (not node.children)
        for child in node.children:
            yield from lines(child, depth + 1)
        if node.children:
            yield "  " * depth + "]"

    used = sorted(set(filter(None, map(colour, nodes))))
    colours = [rf"\definecolor{{tree-{name}}}{{HTML}}{{{_INKS[name][1:].upper()}}}%" for name in used]
    order = _in_sentence_order(words, layout, names) if crossing else []
    forest = "\n".join([r"\begin{forest}", _STYLES, *order, *lines(tree, 1), *arrows, r"\end{forest}", ""])
    return "\n".join([*font_commands(forest), *colours, forest])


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
    return latex_document(_PACKAGES, "".join(sources))

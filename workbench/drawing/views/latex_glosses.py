"""Sentences as numbered examples with Leipzig glosses, for LaTeX's gb4e and expex packages."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....core.errors import PattaraiError
from ....morphology import Morphology
from ....parser import Parse, Result
from ..latex import escaped, font_commands, latex_document
from ..style import DEFAULT_STYLE, Style
from ..tree import glossed

_PAGE = r"""\documentclass{article}
\usepackage[a4paper, margin=25mm]{geometry}
\usepackage{fontspec}
\linespread{1.2}
"""
_PREAMBLES = {
    "gb4e": r"\usepackage{gb4e}\noautomath\glossglue=4pt plus 2pt",
    "expex": r"\usepackage{expex}\lingset{everygla=, glspace=0.7em}",
}
_BETWEEN_GLOSSES = re.compile(r"([-=~.])")


class _Column(NamedTuple):
    """A word with the punctuation that is written onto it. Each line is in LaTeX already."""

    written: str
    morphs: str
    glosses: str


def gloss_source(
    result: Result, parse: Parse | None = None, style: Style = DEFAULT_STYLE, package: str = "gb4e"
) -> str:
    """One example for "gb4e" or "expex", with the readings of a parse (default: the best).

    Its lines are the words as written, their morphs, and their glosses. An example that is wholly romanised has only
    the last two. A sentence with a grammatical error is starred.
    """
    _check(package)
    parse = parse or result.best
    columns = _columns(result, parse, style)
    if not columns:
        return ""
    lines = [[f"{{{cell}}}" for cell in line] for line in zip(*columns, strict=True)]
    if style.scheme and not style.both_scripts:
        del lines[0]
    write = _for_gb4e if package == "gb4e" else _for_expex
    example = write([" ".join(line) for line in lines], is_starred=bool(parse.diagnostics))
    return "\n".join([*font_commands("".join(example)), *example, ""])


def gloss_document(sources: Iterable[str], package: str = "gb4e") -> str:
    """A whole document of the examples."""
    _check(package)
    return latex_document(_PAGE + _PREAMBLES[package], "".join(sources))


def _check(package: str) -> None:
    if package not in _PREAMBLES:
        raise PattaraiError(f"Glosses cannot be written for '{package}'. The packages are gb4e and expex.")


def _for_gb4e(lines: Sequence[str], is_starred: bool) -> list[str]:
    first, *others = (line + r"\\" for line in lines)
    gloss = [rf"\g{'l' * len(lines)} {first}", *others, "% \\glt ‘Your translation.’"]
    return [r"\begin{exe}", *([r"\ex[*]{%", *gloss, "}"] if is_starred else [r"\ex", *gloss]), r"\end{exe}"]


def _for_expex(lines: Sequence[str], is_starred: bool) -> list[str]:
    star = r"\ljudge{*}" * is_starred
    glossed_lines = [rf"\gl{name} {star * (name == 'a')}{line} //" for name, line in zip("abc", lines, strict=False)]
    return [r"\ex", r"\begingl", *glossed_lines, "% \\glft ‘Your translation.’ //", r"\endgl", r"\xe"]


def _columns(result: Result, parse: Parse, style: Style) -> list[_Column]:
    columns: list[_Column] = []
    opening = ""  # the marks that wait for the word which they come before
    for leaf, token in zip(parse.leaves, result.tokens, strict=True):
        written = escaped(style.show(result.text[token.start : token.end] if leaf.is_punctuation else leaf.form, True))
        if not leaf.is_punctuation:
            morphs, glosses = glossed(leaf, result.morphology)
            morphs = escaped(style.show(morphs))
            morphs = rf"\textit{{{morphs}}}" if style.scheme else morphs
            glosses = "?" * leaf.reading.guessed + _typeset(glosses, style, result.morphology)
            columns.append(_Column(opening + written, opening + morphs, glosses))
            opening = ""
        elif not columns or opening or _opens(result.text, token.start, token.end):
            opening += written
        else:
            columns[-1] = _Column(columns[-1].written + written, columns[-1].morphs + written, columns[-1].glosses)
    return columns + [_Column(opening, opening, "")] * bool(opening)


def _opens(text: str, start: int, end: int) -> bool:
    """Whether a mark is written onto what follows it, and apart from what comes before."""
    return text[start - 1].isspace() and bool(text[end : end + 1].strip())


def _typeset(glosses: str, style: Style, morphology: Morphology) -> str:
    """The glosses of labels go in small capitals, and those of stems stay as they are, even if they are capitals."""
    grammatical = {part for label in morphology.model.labels.values() for part in label.gloss.split(".")}
    stem, *others = _BETWEEN_GLOSSES.split(style.show(glosses))
    parts = (rf"\textsc{{{escaped(p.lower())}}}" if p in grammatical and p.isupper() else escaped(p) for p in others)
    return escaped(stem) + "".join(parts)

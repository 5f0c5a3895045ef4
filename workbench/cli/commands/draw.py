import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ....core.errors import PattaraiError
from ..groups import Group
from ..loading import load_morphology, load_parser, note
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    input_option,
    output_option,
    script_option,
    workspace_option,
)
from ..pictures import IMAGE_FORMATS, Look, look_options, picture_name, write_pictures

if TYPE_CHECKING:
    from ....parser import Parser
    from ...drawing import Picture, Tree


@click.group("draw", cls=Group)
def command() -> None:
    """Draw a word's path, a stored tree, or the difference between two trees.

    `parse --format svg` draws a sentence's own tree.
    """


@command.command("word")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("-n", "most", type=click.IntRange(1, 10**9), default=1, metavar="K", help="Draw the best K readings.")
@format_option(*IMAGE_FORMATS)
@look_options("black_and_white")
@input_option
@output_option
@script_option
@workspace_option
def word(
    words: tuple[str, ...],
    most: int,
    output_format: str,
    look: Look,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Draw each word's path through the transducer: its rules, labels, morphs and spelling."""
    from ...drawing import path_picture
    from ...drawing.views.word_path import has_path

    lines = input_lines(words, input_file)
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=bool(words))
    style = look.style(script.scheme, morphology)

    def pictures() -> Iterator[tuple[str, "Picture"]]:
        forms = (token.form for line in lines for token in morphology.tokeniser.tokens(script.read(line)))
        for number, form in enumerate(forms, 1):
            readings = [reading for reading in morphology.analyse(form) if has_path(reading)][:most]
            if not readings:
                note(script.show(f"{form} has no path through the transducer"))
            for rank, reading in enumerate(readings, 1):
                yield picture_name(number, rank, most), path_picture(form, reading, morphology, style)

    write_pictures(pictures(), output_format, output_file)


@command.command("tree")
@click.argument("trees", metavar="[BRACKETS]...", nargs=-1)
@format_option(*IMAGE_FORMATS)
@look_options("layout", "black_and_white", "both_scripts")
@input_option
@output_option
@script_option
@workspace_option
def tree(
    trees: tuple[str, ...],
    output_format: str,
    look: Look,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Draw trees given in brackets, one a line, as `parse --format brackets` writes them."""
    from ...drawing import Tree, tree_picture

    lines = filter(str.strip, input_lines(trees, input_file))
    morphology = load_morphology(folder) if script_name or look.both_scripts else None
    style = look.style(ScriptChoice(script_name, morphology).scheme if morphology else None, morphology)
    pictures = ((str(number), tree_picture(Tree.from_brackets(line), style)) for number, line in enumerate(lines, 1))
    write_pictures(pictures, output_format, output_file)


@command.command("diff")
@click.argument("first")
@click.argument("second", required=False)
@click.option(
    "--against", type=click.IntRange(2, 10**5), default=2, metavar="K", help="For one sentence, the Kth tree."
)
@format_option(*IMAGE_FORMATS)
@look_options("layout", "black_and_white", "both_scripts")
@output_option
@script_option
@workspace_option
def diff(
    first: str,
    second: str | None,
    against: int,
    output_format: str,
    look: Look,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Draw two trees with their differences in colour.

    \b
    draw diff SENTENCE             its best tree and its second best
    draw diff BRACKETS             this tree and the parser's best for its words
    draw diff BRACKETS BRACKETS    two given trees; either may be a sentence
    """
    from ...drawing import Tree, difference_picture

    first, *others = input_lines([first] if second is None else [first, second], None)
    parser = load_parser(folder)
    script = ScriptChoice(script_name, parser.morphology, typed=True)

    def tree_of(text: str, rank: int = 1) -> Tree:
        return Tree.from_brackets(text) if _is_brackets(text) else _ranked(parser, script.read(text), rank)

    old = tree_of(first)
    if others:
        new, names = tree_of(others[0]), ("first", "second")
    elif _is_brackets(first):
        new, names = _ranked(parser, " ".join(word.form for word in old.words()), 1), ("expected", "actual")
    else:
        new, names = tree_of(first, against), ("parse 1", f"parse {against}")
    picture = difference_picture(old, new, look.style(script.scheme, parser.morphology), names)
    write_pictures([("1", picture)], output_format, output_file)


def _is_brackets(text: str) -> bool:
    """A sentence may begin with a bracket too, but hardly with a capital label just after it."""
    return re.match(r"\s*\(\s*[A-Z]", text) is not None


def _ranked(parser: "Parser", sentence: str, rank: int) -> "Tree":
    from ...drawing import Tree

    result = parser.parse(sentence)
    if not result.tokens:
        raise PattaraiError("There is nothing to draw: the sentence has no words.")
    parses = list(islice(result.parses(), rank))
    if len(parses) < rank:
        raise PattaraiError(f"There is no parse {rank} to compare with: the sentence has only {len(parses)}.")
    return Tree.from_parse(parses[-1], parser.morphology)

"""Where a command's pictures go: to one sheet, to a file each, or into a page or a document."""

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial, wraps
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import click

from ...core.errors import PattaraiError
from ...core.files import output_path
from ...morphology import Morphology, Scheme, Transliteration
from .loading import note

if TYPE_CHECKING:
    from ...parser import Parse, Result
    from ..drawing import Picture, Style

IMAGE_FORMATS = ("svg", "png", "pdf", "dot")
_GLOSS_FORMATS = ("gb4e", "expex")
PARSE_FORMATS = (*IMAGE_FORMATS, "html", "forest", "latex", *_GLOSS_FORMATS)
_NUMBER, _MOST_ON_A_SHEET, _MOST_TOKENS = "{n}", 30, 400
_Item = TypeVar("_Item")
_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = {
    "view": click.option(
        "--view", type=click.Choice(["tree", "dependencies"]), default="tree", help="What a picture shows."
    ),
    "layout": click.option(
        "--layout",
        type=click.Choice(["auto", "across", "down"]),
        default="auto",
        help="In pictures, words go across or down the page. Default: down for a long sentence.",
    ),
    "black_and_white": click.option("--black-and-white", is_flag=True, help="Draw without colour or grey, for print."),
    "both_scripts": click.option(
        "--both-scripts", is_flag=True, help="In pictures and glosses, give each word in its script and romanised."
    ),
    "standalone": click.option(
        "--standalone", is_flag=True, help="For forest, gb4e and expex, write a whole LaTeX document."
    ),
}


class Look(NamedTuple):
    """What the options on pictures say."""

    view: str = "tree"
    layout: str = "auto"
    black_and_white: bool = False
    both_scripts: bool = False
    standalone: bool = False

    def style(self, scheme: Scheme | None, morphology: Morphology | None) -> "Style":
        """Without a `scheme` from --script, --both-scripts takes the language's first romanisation."""
        from ..drawing import Style

        if self.both_scripts and morphology and not scheme:
            schemes = Transliteration(morphology)
            scheme = schemes.scheme(next(iter(schemes.schemes), ""))
        return Style(scheme, self.layout, black_and_white=self.black_and_white, both_scripts=self.both_scripts)


def look_options(*names: str) -> Callable[[_Command], _Command]:
    """The options for these fields of `Look` (default: all). The command is given them together, as `look`."""
    chosen = names or Look._fields

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def gathering(**values: Any) -> Any:
            look = Look(**{name: values.pop(name) for name in chosen})
            return command(**values, look=look)

        for name in reversed(chosen):
            _OPTIONS[name](gathering)
        return cast(_Command, gathering)

    return decorate


def picture_name(number: int, rank: int, most: int) -> str:
    return f"{number}-{rank}" if most > 1 else str(number)


def write_pictures(pictures: Iterable[tuple[str, "Picture"]], file_format: str, output_file: Path | None) -> None:
    """Each picture comes with the name that it has if -o asks for a file each."""
    from ..drawing import stacked

    def sheet(batch: Iterable["Picture"]) -> Iterator[bytes]:
        first = list(islice(batch, _MOST_ON_A_SHEET + 1))
        if len(first) > _MOST_ON_A_SHEET:
            advice = f"For a file each, use -o 'NAME-{_NUMBER}.{file_format}'."
            raise PattaraiError(f"One sheet holds at most {_MOST_ON_A_SHEET} pictures. {advice}")
        if not first:
            raise PattaraiError("There is nothing to draw.")
        yield stacked(first).render(file_format)

    if file_format in ("png", "pdf") and _is_standard(output_file) and sys.stdout.isatty():
        raise click.UsageError(f"A terminal cannot show a {file_format.upper()}. Add -o FILE.")
    _write(pictures, sheet, output_file)


class PictureOptions(NamedTuple):
    file_format: str
    look: Look
    style: "Style"
    analyses: bool
    most: int


def write_parses(results: Iterable["Result"], options: PictureOptions, output_file: Path | None) -> None:
    from ..drawing import (
        Tree,
        dependency_picture,
        forest_document,
        forest_source,
        gloss_document,
        gloss_source,
        tree_picture,
    )
    from ..drawing.captions import parse_captions
    from ..drawing.page import page, parse_section

    file_format, look, style, analyses, most = options
    if look.view == "dependencies" and file_format in ("forest", "latex"):
        raise click.UsageError("LaTeX's forest draws only trees. For dependencies, use --format pdf.")
    parses = (
        (picture_name(number, rank, most), result, parse, rank if most > 1 else None)
        for number, result in enumerate(results, 1)
        if _is_drawable(number, result)
        for rank, parse in enumerate(islice(result.parses(), most), 1)
    )

    def picture(result: "Result", parse: "Parse", rank: int | None) -> "Picture":
        captions = parse_captions(result, parse, rank)
        if look.view == "dependencies":
            return dependency_picture(parse, result.morphology, style, captions, analyses)
        return tree_picture(Tree.from_parse(parse, result.morphology, analyses), style, captions)

    if file_format in IMAGE_FORMATS:
        write_pictures(((name, picture(r, p, rank)) for name, r, p, rank in parses), file_format, output_file)
    elif file_format == "html":
        sections = ((name, parse_section(result, parse, style, rank)) for name, result, parse, rank in parses)
        _write(sections, lambda batch: map(str.encode, page(batch)), output_file)
    elif file_format in _GLOSS_FORMATS:
        examples = ((name, gloss_source(result, parse, style, file_format)) for name, result, parse, _ in parses)
        _write_latex(examples, partial(gloss_document, package=file_format) if look.standalone else None, output_file)
    else:
        sources = ((name, forest_source(Tree.from_parse(p, r.morphology, analyses), style)) for name, r, p, _ in parses)
        _write_latex(sources, forest_document if file_format == "latex" or look.standalone else None, output_file)


def _write_latex(
    sources: Iterable[tuple[str, str]], document: Callable[[Iterable[str]], str] | None, output_file: Path | None
) -> None:
    _write(sources, lambda batch: map(str.encode, [document(batch)] if document else batch), output_file)


def _is_drawable(number: int, result: "Result") -> bool:
    if len(result.tokens) > _MOST_TOKENS:
        note(f"sentence {number} is not drawn: a picture holds at most {_MOST_TOKENS} tokens")
    return len(result.tokens) <= _MOST_TOKENS


def _is_standard(output_file: Path | None) -> bool:
    return output_file is None or str(output_file) == "-"


def _write(
    items: Iterable[tuple[str, _Item]], contents: Callable[[Iterable[_Item]], Iterable[bytes]], target: Path | None
) -> None:
    if target is None or _is_standard(target):
        sys.stdout.buffer.writelines(contents(item for _, item in items))
    elif _NUMBER in target.name:
        for name, item in items:
            _write([(name, item)], contents, target.with_name(target.name.replace(_NUMBER, name)))
    else:
        with output_path(target) as scratch, scratch.open("wb") as stream:
            stream.writelines(contents(item for _, item in items))

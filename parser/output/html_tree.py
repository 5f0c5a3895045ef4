"""A parse as a notebook shows it: a table with a column for each word, and a bracket over each phrase.

The browser lays it out, so it needs neither Graphviz nor a script, and it stays readable where styles are stripped.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ...core.display import html_block, html_text
from ..result import Result
from ..trees import Leaf, Parse, Phrase
from .text import describe_arguments, describe_subjects

_CELL = "text-align:center;vertical-align:bottom;padding:1px 5px;border:0;white-space:nowrap"
_BAR = "height:7px;border:1.5px solid;border-bottom:0;border-radius:6px 6px 0 0"
_GAP = "height:7px;border-top:1.5px dashed;margin:0 -5px"
_SMALL = "font-size:85%;opacity:.75"


def result_html(result: Result) -> str:
    if not result.complete:
        about = "No complete parse: these are fragments." + f" The reason is that {result.limit}." * bool(result.limit)
    else:
        about = f"The best of {result.count:,} parses." if result.count > 1 else "The only parse."
    heading = f'<p><b>{html_text(result.text)}</b><br/><span style="{_SMALL}">{html_text(about)}</span></p>'
    return html_block(heading + _parse(result.best))


def parse_html(parse: Parse) -> str:
    return html_block(_parse(parse))


def phrase_html(phrase: Phrase) -> str:
    return html_block(_table(phrase))


def _parse(parse: Parse) -> str:
    errors = (f"{diagnostic.code} error: {diagnostic.message}" for diagnostic in parse.diagnostics)
    notes = [*(f"<b>{html_text(error)}</b>" for error in errors)]
    notes += map(html_text, [*describe_subjects(parse), *describe_arguments(parse)])
    return _table(parse.tree) + (f"<ul>{''.join(f'<li>{note}</li>' for note in notes)}</ul>" if notes else "")


def _table(tree: Phrase) -> str:
    leaves = sorted(tree.leaves(), key=lambda leaf: leaf.position)
    columns = {leaf.position: column for column, leaf in enumerate(leaves)}
    rows = [_phrase_row(phrases, columns) for phrases in reversed(_storeys(tree))]
    rows += [
        _word_row(_label(leaf) for leaf in leaves),
        _word_row((html_text(leaf.form) for leaf in leaves), "font-size:120%"),
        _word_row((html_text(_lemma(leaf)) for leaf in leaves), _SMALL),
        _word_row((str(leaf.position) for leaf in leaves), _SMALL),
        _word_row(
            (html_text(f"{leaf.relation} of {leaf.head}" if leaf.head else leaf.relation) for leaf in leaves), _SMALL
        ),
    ]
    body = "".join(f'<tr style="background:none">{row}</tr>' for row in rows)
    return (
        f'<table style="border-collapse:collapse;table-layout:auto;width:auto;margin:0"><tbody>{body}</tbody></table>'
    )


def _storeys(tree: Phrase) -> list[list[Phrase]]:
    """The phrases by their height over the words. Each stands above all the shorter ones that it overlaps."""
    spans = {phrase: _span(phrase) for phrase in reversed(list(tree.phrases())) if phrase.children}
    heights: dict[int, int] = {}  # by position, how many storeys are taken there
    storeys: list[list[Phrase]] = []
    for phrase in sorted(spans, key=lambda phrase: len(spans[phrase])):
        level = max(heights.get(position, 0) for position in spans[phrase])
        heights |= dict.fromkeys(spans[phrase], level + 1)
        storeys += [[]] * (level == len(storeys))
        storeys[level].append(phrase)
    return storeys


def _span(phrase: Phrase) -> range:
    positions = [leaf.position for leaf in phrase.leaves()]
    return range(min(positions), max(positions) + 1)


def _phrase_row(phrases: list[Phrase], columns: dict[int, int]) -> str:
    owners = {position: phrase for phrase in phrases for position in _span(phrase)}
    cells: list[str] = []
    for phrase, run in groupby(columns, key=owners.get):
        positions = list(run)
        cells += _bracket(phrase, positions) if phrase else [_cell("", len(positions))]
    return "".join(cells)


def _bracket(phrase: Phrase, positions: list[int]) -> Iterator[str]:
    """It is dashed over words that are not the phrase's own. The label stands on its last part."""
    own = {leaf.position for leaf in phrase.leaves()}
    runs = [(is_own, len(list(run))) for is_own, run in groupby(positions, key=own.__contains__)]
    for number, (is_own, width) in enumerate(runs, 1):
        label = _label(phrase) if number == len(runs) else ""
        yield _cell(f'{label}<div style="{_BAR if is_own else _GAP}"></div>', width)


def _label(node: Phrase | Leaf) -> str:
    role = f' <i style="{_SMALL}">{html_text(node.role)}</i>' if node.role else ""
    return f"<b>{html_text(node.label)}</b>{role}"


def _lemma(leaf: Leaf) -> str:
    reading = leaf.reading
    gloss = f" ‘{reading.gloss}’" if reading.gloss else ""
    return "" if leaf.is_punctuation else reading.lemma + gloss + " (guess)" * reading.guessed


def _word_row(contents: Iterable[str], style: str = "") -> str:
    return "".join(_cell(content, 1, style) for content in contents)


def _cell(content: str, width: int, style: str = "") -> str:
    return f'<td colspan="{width}" style="{_CELL};{style}">{content}</td>'

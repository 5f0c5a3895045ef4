"""What the Parse pane says of a sentence, beside its tree."""

from collections.abc import Iterable, Iterator
from itertools import dropwhile, groupby, islice, takewhile
from pathlib import Path

from ....core.errors import PattaraiError, Place
from ....core.files import read_lines
from ....parser import Explanation, Parse, Parser, Result
from ....parser.explaining.explanation import chart_pieces
from ....parser.explaining.explanation_text import Line, describe
from ....parser.output.text import brackets, ranges
from ..widgets.editor.highlighting import highlights
from ..widgets.rows import Row, heading, remark
from ..widgets.styled_text import Span

_MOST_PIECES = 600
_MOST_WORDS_QUOTED = 3


def span_name(first: int, last: int) -> str:
    return ranges(list(range(first, last + 1)))


def span_words(result: Result, first: int, last: int) -> str:
    if last - first < _MOST_WORDS_QUOTED:
        return result.words(first, last)
    return f"{result.words(first, first)} … {result.words(last, last)}"


def subject_rows(parse: Parse) -> Iterator[Row]:
    """The errors, and then each predicate with its subject and its other arguments."""
    for found in parse.diagnostics:
        mend = [Span(f" → {', '.join(found.suggestions)}", "good")] if found.suggestions else []
        yield Row([Span(f"✗ {found.code}: ", "bad"), Span(found.message), *mend])
    for predicate, subject, reason in parse.subjects:
        verb = Span(parse.leaves[predicate - 1].form)
        others = [found for found in parse.arguments if found.predicate == predicate and found.argument != subject]
        if subject:
            word = Span(parse.leaves[subject - 1].form, "subject")
            yield Row([word, Span(" of ", "muted"), verb, Span(f": {reason}", "muted")])
        else:
            yield Row([Span("no subject beside " if others else "none for ", "muted"), verb])
        for argument in others:
            leaf = parse.leaves[argument.argument - 1]
            elsewhere = [Span(" from outside its clause", "muted")] * (leaf.head != predicate)
            yield Row([Span(f"  {argument.role} ", "role"), Span(leaf.form), *elsewhere], hang="    ")


def word_rows(result: Result, parse: Parse) -> Iterator[Row]:
    """Each row's value is its word, to look up."""
    readings = {word.position: word.readings for word in result.lattice.words}
    for leaf in (leaf for leaf in parse.leaves if not leaf.is_punctuation):
        chosen = leaf.reading
        spans = [Span(f"{leaf.position} ", "muted"), Span(leaf.form, "strong")]
        spans += [Span(f" ‘{chosen.gloss}’", "muted")] * bool(chosen.gloss)
        spans += [Span(" not in the lexicon", "warn")] * chosen.guessed
        about = "⏎ add to the lexicon" if chosen.guessed else "⏎ look up"
        yield Row(spans, value=leaf.form, about=about)
        others = {
            other.analysis: other for other in readings.get(leaf.position, ()) if other.analysis != chosen.analysis
        }
        for reading in (chosen, *others.values()):
            mark, ink = (Span("  ● ", "good"), "") if reading is chosen else (Span("  ○ ", "muted"), "muted")
            spans = [mark, Span(reading.analysis, ink), *[Span(" guess", "warn")] * reading.guessed]
            yield Row(spans, value=leaf.form, about=about, hang="    ")


def _rows(lines: Iterable[Line]) -> Iterator[Row]:
    for text, place, is_heading in lines:
        yield heading(text) if is_heading else Row([Span(text)], place, hang="    ")


def failure_rows(explanation: Explanation) -> Iterator[Row]:
    lines = list(describe(explanation))
    return _rows(lines if explanation.result.limit or len(lines) == 1 else lines[1:])


def reason_rows(explanation: Explanation, parse: Parse, parser: Parser) -> Iterator[Row]:
    # The first block is the count and the subjects, which have boxes of their own.
    lines = dropwhile(lambda line: not line.is_heading, islice(describe(explanation), 1, None))
    yield from _rows(line for line in lines if line.text.strip() != brackets(parse.tree))
    yield heading("The rules of this tree:")
    for name, place, first, last in parse.rules:
        yield Row([Span(f"  {name} "), Span(span_name(first, last), "muted")], parser.locate(place))


def source_rows(place: Place) -> list[Row]:
    """The statement that begins at a line, and goes on over the indented lines below."""
    try:
        first, *others = list(islice(read_lines(Path(place.file)), place.line - 1, None)) or [""]
    except PattaraiError:
        return []  # The next build reports it.
    rows = []
    for line in (first, *takewhile(lambda line: line[:1].isspace(), others)):
        spans: list[Span] = []
        done = 0
        for start, end, ink in highlights(Path(place.file).suffix, line, place.line):
            spans, done = [*spans, Span(line[done:start]), Span(line[start:end], ink)], end
        rows.append(Row([*spans, Span(line[done:])], place, hang="    "))
    return rows


def chart_rows(parser: Parser, result: Result) -> Iterator[Row]:
    pieces = chart_pieces(parser, result)
    for (first, last), group in groupby(pieces[:_MOST_PIECES], key=lambda piece: (piece.first, piece.last)):
        yield Row([Span(f"{span_name(first, last)} ", "muted"), Span(span_words(result, first, last), "strong")])
        for piece in group:
            features = " ".join(f"{name}={value}" for name, value in piece.features.items() if value != "none")
            spans = [Span(f"  {piece.label} ", "phrase"), Span(features, "muted")]
            yield Row(spans, piece.place, about=f"rule {piece.rule}" if piece.rule else "word rule", hang="    ")
    if len(pieces) > _MOST_PIECES:
        yield remark(f"`pattarai explain --chart` lists the other {len(pieces) - _MOST_PIECES:,} pieces.")

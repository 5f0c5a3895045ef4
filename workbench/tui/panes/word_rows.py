"""What the Words pane finds for a query: readings, generated forms, entries and guesses."""

from collections.abc import Iterator
from typing import NamedTuple

from ....core.errors import Place
from ....morphology import Entry, Morphology, Reading, find_entries, propose_entries
from ....morphology.lexicon.search import Found
from ..lettering import Lettering
from ..widgets.rows import Row, heading, remark
from ..widgets.styled_text import Span

_MOST_ENTRIES = 500
_MOST_WORDS = 40
_ADD = "⏎ add to the lexicon"


class Word(NamedTuple):
    """A row's value: the word whose paradigm goes with it."""

    entry: Entry
    is_guess: bool = False


def query_rows(morphology: Morphology, lettering: Lettering, typed: str) -> list[Row]:
    """An analysis is generated, a pattern is searched for, and anything else is both analysed and searched for."""
    query = lettering.read(typed)
    if "+" in query.strip("+"):
        return list(_generated(morphology, lettering.read_native(query)))[1:]
    rows: list[Row] = []
    is_pattern = "*" in query or "?" in query.rstrip("?") or (query.endswith("?") and " " not in query)
    found = find_entries(morphology, typed)
    if query != typed or not found:
        query = lettering.read_native(typed) if is_pattern or " " not in typed else query
        found += [hit for hit in find_entries(morphology, query) if hit not in found]
    if not is_pattern and not (found and query.isascii()):
        for token in morphology.tokeniser.tokens(query)[:_MOST_WORDS]:
            rows += _analysed(morphology, token.form) if any(map(str.isalnum, token.form)) else ()
    if found:
        rows += [Row(), heading(f"In the lexicon: {len(found):,}"), *map(_entry_row, found[:_MOST_ENTRIES])]
    if len(found) > _MOST_ENTRIES:
        rows.append(remark(f"These are the first {_MOST_ENTRIES}. Narrow the pattern to see the others."))
    return rows[1:] or [remark("Nothing matches.")]


def guess_rows(morphology: Morphology, word: str) -> Iterator[Row]:
    for proposal in propose_entries(morphology, word):
        entry = proposal.entry
        spans = [Span("+ ", "good", "add"), Span(f"{proposal.preview.upos} ", "phrase")]
        spans += [Span(" ".join([entry.word_class, *entry.labels, ""]), "role"), Span(entry.lemma, "strong")]
        yield Row(spans, value=Word(entry, is_guess=True), about=_ADD)
        yield Row([Span(f"  {proposal.reading.analysis}", "muted")], None, Word(entry, True), _ADD, "    ")


def _analysed(morphology: Morphology, word: str) -> Iterator[Row]:
    readings = morphology.analyse(word, guess=False)
    yield Row()
    if readings:
        yield heading(f"Readings of {word}")
        yield from (row for reading in readings for row in _reading_rows(morphology, reading))
    elif guesses := list(guess_rows(morphology, word)):
        yield from (Row([Span("Not in the lexicon. ", "warn"), Span(f"Guesses for {word}", "heading")]), *guesses)
    else:
        yield remark(f"No reading and no guess for {word}", "warn")


def _reading_rows(morphology: Morphology, reading: Reading) -> Iterator[Row]:
    def located(place: Place | None) -> Place | None:
        return place and morphology.locate(place)

    entry = reading.members[0].entry if reading.members else None
    word = Word(entry) if entry and entry.word_class in morphology.model.starts else None
    spans = [Span(f"{reading.upos} ", "phrase"), Span(reading.analysis)]
    spans += [Span(f" ‘{reading.gloss}’", "muted")] * bool(reading.gloss)
    yield Row(spans, located(entry and entry.place), word, hang="    ")
    if reading.feats:
        features = " ".join(f"{name}={value}" for name, value in reading.feats.items())
        yield Row([Span(f"  {features}", "muted")], located(entry and entry.place), word)
    for rule in dict.fromkeys((rule.name, rule.place) for rule in reading.rules):
        yield Row([Span("  rule ", "muted"), Span(rule[0], "role")], located(rule[1]), word)


def _generated(morphology: Morphology, request: str) -> Iterator[Row]:
    forms = morphology.generate(request)
    entries = morphology.generator.entries(morphology.generator.lemma_of(request), guess=True)
    word = Word(entries[0], bool(forms) and forms[0].guessed) if entries else None
    yield from (Row(), heading(f"Forms of {request}"))
    for form in forms:
        yield Row([Span(form.text, "strong"), *[Span(" guess", "warn")] * form.guessed], value=word)
        yield Row([Span(f"  {form.analysis}", "muted")], value=word, hang="    ")
    if not forms:
        yield Row([Span("There is none. The paradigm shows what there is.", "warn")], value=word)


def _entry_row(found: Found) -> Row:
    entry = found.entry
    spans = [Span(f"{found.upos:<5} ", "phrase"), Span(f"{entry.word_class:<7} ", "role"), Span(entry.lemma, "strong")]
    spans += [Span(f" ‘{entry.gloss}’")] * bool(entry.gloss) + [Span(" ".join(["", *entry.labels]), "muted")]
    return Row(spans, entry.place, Word(entry), found.layer)

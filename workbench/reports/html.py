"""A run as one web page that loads nothing: its figures, their trend, and the trees of the items that changed."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path

from ...core.display import script_of
from ...testsuites import Outcome, Run, RunInfo, Status, Summary
from ..drawing.style import DEFAULT_STYLE, Style
from .figures import STATUS_NAMES, amount, percent, phenomenon_rows, when
from .text import NEWS, details
from .trees import tree_figures
from .trend import chart

_MOST_PICTURES, _MOST_RUNS, _MOST_ROWS_OPEN = 60, 50, 12
_CHARTS: list[tuple[str, Callable[[Summary], float | None], Callable[[float], str]]] = [
    ("Coverage", lambda summary: summary.coverage, percent),
    ("Over-generation", lambda summary: summary.overgeneration, percent),
    ("Mean parses", lambda summary: summary.ambiguity if summary.covered else None, lambda mean: amount(mean, 2)),
    ("Failed or changed", lambda summary: summary.statuses["failed"] + summary.statuses["changed"], amount),
]


def html_report(run: Run, history: Sequence[RunInfo] = (), style: Style = DEFAULT_STYLE) -> str:
    """The whole page. Its trend is drawn from the runs in `history` that had the same items."""
    info, css = run.info, (Path(__file__).parent / "assets" / "report.css").read_text("utf-8")
    about = [f"Run {info.number}" * bool(info.number), info.name, when(info), f"grammar {info.grammar}"]
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>Pattarai: {run.summary.describe()}</title><style>\n{css}{_fonts(run)}</style></head><body>",
        f"<h1>{_verdict(run.summary)}</h1>",
        f'<p class="quiet">{_text(" · ".join(filter(None, [*about, ", ".join(info.suites)])), style)}</p>',
        *_cards(run.summary),
        *_trend(info, history),
        *_table(run, style),
        *_items(run, style),
        "</body></html>\n",
    ]
    return "\n".join(parts)


def _fonts(run: Run) -> str:
    """The scripts' fonts are named, or a browser may take a word from a font that has only some of its letters."""
    scripts = sorted(set(filter(None, map(script_of, {c for outcome in run.outcomes for c in outcome.item.text}))))
    names = "".join(f'"Noto Sans {name}", "Nirmala UI", "{name} Sangam MN", "Lohit {name}", ' for name in scripts)
    return f"body, pre {{ font-family: system-ui, {names}sans-serif }}\n"


def _text(text: str, style: Style) -> str:
    return escape(style.show(text))


def _verdict(summary: Summary) -> str:
    alarms = [
        f"{summary.statuses[status]:,} {status}" for status in Status if status.is_alarm and summary.statuses[status]
    ]
    return f"{' and '.join(alarms)} of {summary.items:,} items" if alarms else "Nothing failed and nothing changed"


def _cards(summary: Summary) -> Iterator[str]:
    yield '<div class="cards">'
    for status in Status:
        count = summary.statuses[status]
        link = f' href="#{status}"' if count and status is not Status.PASSED else ""
        yield f'<a class="card {status * bool(count)}"{link}><b>{count:,}</b>{STATUS_NAMES[status]}</a>'
    for title, measure, show in _CHARTS[:-1]:
        if (value := measure(summary)) is not None:
            yield f'<div class="card"><b>{show(value)}</b>{title.lower()}</div>'
    yield "</div>"


def _trend(info: RunInfo, history: Sequence[RunInfo]) -> Iterator[str]:
    earlier = [old for old in history if old.scope == info.scope and (not info.number or old.number < info.number)]
    runs = [*earlier, info][-_MOST_RUNS:]
    yield "<h2>Trend</h2>"
    if not earlier:
        yield '<p class="quiet">This is the first run of these suites. The trend begins with the second.</p>'
        return
    yield '<div class="charts">'
    for title, measure, show in _CHARTS:
        if points := [(run, value) for run in runs if (value := measure(run.summary)) is not None]:
            yield chart(title, points, show)
    yield "</div>"


def _table(run: Run, style: Style) -> Iterator[str]:
    headings, *rows = phenomenon_rows(run)
    is_in_the_way = len(rows) > _MOST_ROWS_OPEN and not run.ok
    yield f"<h2>By phenomenon</h2><details{' open' * (not is_in_the_way)}><summary>The table</summary><figure><table>"
    yield "<tr>" + "".join(f"<th>{heading}</th>" for heading in headings) + "</tr>"
    for row in rows:
        classes = (
            f' class="{name}"' if cell and name in NEWS else "" for name, cell in zip(headings, row, strict=True)
        )
        yield (
            "<tr>"
            + "".join(f"<td{c}>{_text(cell, style)}</td>" for c, cell in zip(classes, row, strict=True))
            + "</tr>"
        )
    yield "</table></figure></details>"


def _items(run: Run, style: Style) -> Iterator[str]:
    groups = {status: [o for o in run.outcomes if o.status is status] for status in (*NEWS, Status.KNOWN)}
    sentences = [outcome for status in NEWS for outcome in groups[status] if outcome.actual.brackets]
    drawn = sorted(sentences, key=lambda outcome: not any(outcome.difference))[:_MOST_PICTURES]
    with ThreadPoolExecutor() as threads:  # each picture waits for Graphviz
        pictures = dict(
            zip(map(id, drawn), threads.map(lambda outcome: tree_figures(outcome, style), drawn), strict=True)
        )
    if len(drawn) < len(sentences):
        yield f'<p class="quiet">Trees are drawn for {len(drawn)} of the {len(sentences):,} sentences below.</p>'
    for status, outcomes in groups.items():
        if outcomes:
            yield f'<h2 id="{status}">{STATUS_NAMES[status]}{"s" * (status is Status.KNOWN)}</h2>'
            articles = "\n".join(_article(outcome, pictures.get(id(outcome), ""), style) for outcome in outcomes)
            folded = f"<details><summary>Show all {len(outcomes):,}</summary>{articles}</details>"
            yield folded if status is Status.KNOWN else articles


def _article(outcome: Outcome, picture: str, style: Style) -> str:
    item = outcome.item

    def marked(line: str) -> str:
        tag = {"- ": "del", "+ ": "ins"}.get(line.lstrip()[:2], "span")
        return f"{'    ' * line.startswith(' ')}<{tag}>{_text(line, style)}</{tag}>"

    meaning = " · ".join(filter(None, [item.gloss, item.translation and f"‘{item.translation}’"]))
    about = " · ".join(filter(None, [item.id, str(item.place), ", ".join(item.tags)]))
    lines = "\n".join(map(marked, details(outcome, with_tree=not picture)))
    return (
        f'<article class="{outcome.status}"><h3>{_text(item.marked_text, style)}</h3>'
        + (f"<p>{_text(meaning, style)}</p>" if meaning else "")
        + f'<p class="quiet">{_text(about, style)}</p><pre>{lines}</pre><div>{picture}</div></article>'
    )

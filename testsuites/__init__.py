"""Regression suites: their formats, runs, history and comparison."""

from .exchange import import_items
from .format.constituents import Difference, Node
from .format.items import Expectation, Item, Judgement, Pairing, Suite, select
from .format.observations import Observation
from .format.writing import format_item, parse_item
from .history.comparing import Comparison, Kind, Shift, compare_runs
from .history.history import History
from .history.runs import Run, RunInfo, Summary, summarise
from .running.assertions import item_from_parse
from .running.outcomes import Outcome, Status
from .running.word_memo import WordMemo
from .suite_folder import Bench

__all__ = [
    "Bench",
    "Comparison",
    "Difference",
    "Expectation",
    "History",
    "Item",
    "Judgement",
    "Kind",
    "Node",
    "Observation",
    "Outcome",
    "Pairing",
    "Run",
    "RunInfo",
    "Shift",
    "Status",
    "Suite",
    "Summary",
    "WordMemo",
    "compare_runs",
    "format_item",
    "import_items",
    "item_from_parse",
    "parse_item",
    "select",
    "summarise",
]

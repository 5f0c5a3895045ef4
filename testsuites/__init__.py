"""Regression suites: their formats, runs, history and comparison."""

from .assertions import item_from_parse
from .bench import Bench
from .comparing import Comparison, Kind, Shift, compare_runs
from .constituents import Difference, Node
from .exchange import import_items
from .history import History
from .items import Expectation, Item, Judgement, Pairing, Suite, select
from .observations import Observation
from .outcomes import Outcome, Status
from .runs import Run, RunInfo, Summary, summarise
from .word_memo import WordMemo
from .writing import format_item, parse_item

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

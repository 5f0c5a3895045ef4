"""Suite items as the rows of a table. The text comes last, so that no column depends on its width."""

from collections.abc import Callable, Sequence

from ....testsuites import Item
from .rows import Row, RowList
from .styled_text import Span, padded

_STATUS_COLUMN = 10
_NAME_COLUMN = (8, 40)


def show_items(
    table: RowList, items: Sequence[Item], state_of: Callable[[Item], tuple[Span, str]], title: str, cursor: int = 0
) -> None:
    """`state_of` gives an item's status and its number of parses."""
    longest = max((len(_name(item)) for item in items), default=0)

    def names() -> int:
        return max(_NAME_COLUMN[0], min(longest, _NAME_COLUMN[1], table.size.width * 3 // 10))

    def row_at(number: int) -> Row:
        item = items[number]
        status, count = state_of(item)
        name = _name(item) if len(_name(item)) <= names() or item.id == item.default_id else item.id
        spans = [status._replace(text=padded(status.text, _STATUS_COLUMN)), Span(padded(name, names()), "phrase")]
        text = Span(str(item.pairing) if item.pairing else item.text)
        return Row([*spans, Span(f" {count:>6}  ", "muted"), Span(item.judgement.mark, "bad"), text], value=item)

    def header() -> Row:
        return Row([Span(f"{'status':<{_STATUS_COLUMN}}{'item':<{names()}} parses  text", "heading")])

    table.show_table(len(items), row_at, header, title, cursor)


def _name(item: Item) -> str:
    return item.key if item.id.isascii() else item.suite


def short_count(count: int) -> str:
    return f"{count:,}" if count < 100_000 else f"10^{len(str(count)) - 1}"

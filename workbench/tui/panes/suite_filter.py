"""Which items the Suites pane shows."""

from collections.abc import Collection

from ....testsuites import Item, Status
from ..item_statuses import Standing
from ..lettering import Lettering

ALL, NEWS = "All items", "Need a look"
FILTERS: dict[str, Collection[Status | None]] = {
    ALL: [*Status, None],
    NEWS: [Status.FAILED, Status.CHANGED, Status.FIXED],
    "Failed": [Status.FAILED],
    "Changed": [Status.CHANGED],
    "Fixed": [Status.FIXED],
    "Known failures": [Status.KNOWN],
    "Passed": [Status.PASSED],
    "Not run": [None],
}


def filtered(standing: Standing, name: str, search: str, lettering: Lettering) -> list[Item]:
    """The items that hold each word of the search, as it is typed or as any romanisation would read it."""
    items = [item for item in standing.items if standing.status(item) in FILTERS[name]]
    for word in search.split():
        spellings = {word.casefold()}
        for scheme in lettering.schemes.values():
            # A search may stop inside a letter, where a consonant has no vowel yet.
            native = scheme.to_native(word)
            spellings |= {native.removesuffix(lettering.virama) or native}
        items = [item for item in items if any(map(_searched(item).__contains__, spellings))]
    return items


def _searched(item: Item) -> str:
    texts = [item.key, item.marked_text, str(item.pairing or ""), item.gloss, item.translation, item.note, *item.tags]
    return "\n".join(texts).casefold()

"""The command palette: every action of every pane, and every file."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, Protocol, cast

from textual.binding import Binding
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content
from textual.dom import DOMNode

from ...core.errors import Place
from .messages import GoTo
from .session import Session


class Command(NamedTuple):
    name: str
    run: Callable[[], object]


class _Host(Protocol):
    """What the palette needs of the app."""

    session: Session

    def commands(self) -> Iterator[Command]: ...


def described_bindings(node: DOMNode) -> list[Binding]:
    """The keys that the palette and the help list, which are those with a tooltip."""
    return [binding for binding in type(node).BINDINGS if isinstance(binding, Binding) and binding.tooltip]


class _Commands(Provider):
    @property
    def workbench(self) -> _Host:
        return cast(_Host, self.app)

    def commands(self) -> Iterator[Command]:
        raise NotImplementedError

    async def discover(self) -> Hits:
        for name, run in self.commands():
            yield DiscoveryHit(Content(name), run, name)

    async def search(self, query: str) -> Hits:
        matcher = self.matcher(query)
        for name, run in self.commands():
            score, offsets = matcher.fuzzy_search.match(query, name)
            if score > 0:
                shown = Content(name)  # the matcher's own `highlight` would read the name as markup
                for offset in offsets:
                    shown = shown.stylize(matcher.match_style, offset, offset + 1)
                if f"/{query}" in name:  # a file's own name comes before a longer one that ends in it
                    score *= 2
                yield Hit(score, shown, run, name)


class Actions(_Commands):
    def commands(self) -> Iterator[Command]:
        return self.workbench.commands()


class Files(_Commands):
    def commands(self) -> Iterator[Command]:
        session = self.workbench.session
        for path in session.files():
            yield Command(session.name_of(path), partial(self.app.post_message, GoTo(Place(str(path)))))

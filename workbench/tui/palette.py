"""The command palette: every action of every pane, and every file."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, cast

from textual.binding import Binding
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content
from textual.dom import DOMNode

from ...core.errors import Place
from .messages import GoTo

if TYPE_CHECKING:
    from .app import Workbench


class Command(NamedTuple):
    name: str
    run: Callable[[], object]


def described_bindings(node: DOMNode) -> list[Binding]:
    """A binding with a tooltip is an action for the palette and the help."""
    return [binding for binding in type(node).BINDINGS if isinstance(binding, Binding) and binding.tooltip]


class _Commands(Provider):
    @property
    def workbench(self) -> "Workbench":
        return cast("Workbench", self.app)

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
        app = self.workbench
        for owner in [app.pane, None, *(pane for pane in app.panes if pane is not app.pane)]:
            for binding in described_bindings(owner or app):
                key = app.get_key_display(binding.with_key(binding.key.split(",")[0]))
                # People search for the word that the footer shows.
                short = "" if binding.description.lower() in binding.tooltip.lower() else f"{binding.description}. "
                name = f"{f'{owner.TITLE}: ' if owner else ''}{short}{binding.tooltip}  ({key})"
                yield Command(name, partial(app.run_in_pane, owner, binding.action))
        for scheme in app.session.lettering.schemes.values():
            yield Command(f"Romanise every pane: {scheme.title}", partial(app.use_script, scheme.name))
        if app.session.workspace.root is None:
            yield Command("Make a workspace, to edit the grammar in", app.offer_workspace)


class Files(_Commands):
    def commands(self) -> Iterator[Command]:
        session = self.workbench.session
        for path in session.files():
            yield Command(session.name_of(path), partial(self.app.post_message, GoTo(Place(str(path)))))

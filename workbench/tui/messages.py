"""What a pane asks of the app, or of another pane by way of it."""

from collections.abc import Callable
from dataclasses import dataclass

from textual.message import Message

from ...core.errors import Place
from ...testsuites import Item


@dataclass
class GoTo(Message):
    """Open a file in Edit, at this place."""

    place: Place


@dataclass
class OpenItem(Message):
    """Show a sentence in Parse, or a word item in Words."""

    item: Item


@dataclass
class LookUp(Message):
    """Show a word or an analysis in Words."""

    word: str


@dataclass
class ShowSamples(Message):
    """Show in Hunt the sentences that use a rule, or a category of words."""

    rule: str


@dataclass
class NeedsWorkspace(Message):
    """`then` is called once there are files that can be changed, and `otherwise` if the user wants none."""

    then: Callable[[], object]
    otherwise: Callable[[], object] | None = None


@dataclass
class Wrote(Message):
    """Files were changed. A `note` stands in the status line, in place of what the next run fixes and breaks."""

    note: str = ""


@dataclass
class RunItems(Message):
    keys: frozenset[str]


@dataclass
class Failed(Message):
    """Some work ended in an error, whose text is fit to show."""

    text: str

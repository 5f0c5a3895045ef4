"""What the client and its workers agree on."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ...core.errors import PattaraiError
from ...morphology import Morphology

if TYPE_CHECKING:
    from ...parser import Parser


class Engine(NamedTuple):
    morphology: Morphology
    parser: "Parser | None" = None


class Job(Protocol):
    """The work of a command: it turns each item into text, whatever came before. It is pickled for the workers."""

    @property
    def batch_size(self) -> int: ...

    @property
    def items_recur(self) -> bool:
        """Whether items are short strings whose text is worth remembering."""

    def renderer(self, engine: Engine, note: Callable[[str], None]) -> Callable[[Any], str]: ...

    def name_of(self, item: Any) -> str:
        """How a message names the item."""


class Reply(NamedTuple):
    texts: list[str]  # one for each item
    notes: list[str]


class WorkerLostError(PattaraiError):
    """The process that had a batch died."""


class Pool(Protocol):
    @property
    def size(self) -> int:
        """How many batches can run at once."""

    def submit(self, items: Sequence[Any]) -> Callable[[], Reply]:
        """Start a batch. The function that is returned waits for it, and may raise `WorkerLostError`."""

    def close(self) -> None:
        """Stop at once, whatever is running."""
